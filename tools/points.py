"""Writes nbgrader's metadata into a solution notebook, from its markup and `points=N`."""

from typing import Any

from nbformat import NotebookNode

from workbook.course.sheets.markup import Exercise, exercises, is_explanation, is_solution, is_test
from workbook.course.sheets.points import stated_points
from workbook.course.sheets.running import opening


def stamp(notebook: NotebookNode) -> None:
    for exercise in exercises(notebook):
        total = 0
        for position, cell in enumerate(exercise.cells):
            old = cell.metadata.pop("nbgrader", {})
            points = cell.metadata.pop("points", old.get("points"))
            if is_test(cell) or is_solution(cell):
                cell.metadata["nbgrader"] = _metadata(exercise, position, cell, points)
                total += points or 0
        if stated_points(exercise) != total:
            raise ValueError(f"The cells under `{exercise.heading}` add up to {total} points.")


def _metadata(exercise: Exercise, position: int, cell: NotebookNode, points: Any) -> dict[str, Any]:
    marked = is_test(cell) or (cell.cell_type == "markdown" and not is_explanation(cell))
    if marked and points is None:
        raise ValueError(f"In {exercise.name}, the cell {opening(cell)} needs points=N.")
    return {
        "grade": points is not None,
        "grade_id": f"ex{exercise.number}-{position}",
        "locked": is_test(cell),
        **({} if points is None else {"points": points}),
        "schema_version": 3,
        "solution": not is_test(cell),
        "task": False,
    }
