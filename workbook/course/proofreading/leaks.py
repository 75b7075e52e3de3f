"""Looks in each exercise for an answer that is not hidden, and for work that earns nothing."""

import ast
import re
from collections.abc import Iterable

from nbformat import NotebookNode

from ..sheets.markup import SOLUTION, Exercise, is_explanation, is_solution, is_test
from ..sheets.points import items_of, stated_points
from .calls import USE_EXPECT, expect_calls, expect_names
from .draft import MARKERS, Draft, quoted, shown, statements
from .questions import check_questions
from .stated_points import compare_points


def check_exercises(draft: Draft) -> None:
    found, names = draft.exercises, expect_names(draft)
    placed = {id(cell) for exercise in found for cell in exercise.cells}
    code = [cell for cell in draft.of_type("code") if not is_test(cell)]
    answers = _answers(code)
    for cell in draft.cells:
        unmarked = not (is_solution(cell) or is_test(cell) or cell.metadata.get("nbgrader"))
        if cell.metadata.get("points") and unmarked and not draft.is_faulty([cell]):
            draft.refuse(cell, f"It has points, but no solution region. Put its answer {MARKERS}.")
        elif id(cell) not in placed and cell.cell_type == "markdown" and is_solution(cell):
            draft.note(cell, "its answer stands before the first heading, and earns no points.")
    for exercise in found:
        if not draft.is_faulty(exercise.cells):
            _check_asserts(draft, exercise, answers)
            _check_hidden(draft, exercise, answers, names)
        if not draft.is_faulty(exercise.cells):
            check_questions(draft, exercise)
        if not draft.is_faulty(exercise.cells):
            _check_points(draft, exercise)


def _answers(cells: list[NotebookNode]) -> set[str]:
    """The names that a solution mentions, and those that are worked out from its results."""
    found: set[str] = set()
    for cell in cells:
        regions = [
            range(cell.source.count("\n", 0, r.start()), cell.source.count("\n", 0, r.end()) + 1)
            for r in SOLUTION.finditer(cell.source)
        ]
        for node in statements(cell.source):
            own = any(node.lineno <= r.stop and r.start <= (node.end_lineno or 0) for r in regions)
            if own or found & _names([node], ast.Load):
                found |= _bound(node)
    return found


def _bound(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    parts = [n for n in ast.walk(node) if isinstance(n, ast.Subscript | ast.Attribute)]
    changed = [part.value for part in parts if isinstance(part.ctx, ast.Store)]
    calls = [n.value for n in ast.walk(node) if isinstance(n, ast.Expr)]
    changed += [c.func for c in calls if isinstance(c, ast.Call) and c.func in parts]  # x.append(y)
    return _names([node], ast.Store) | _names(changed, ast.Load)


def _names(trees: Iterable[ast.AST], use: type) -> set[str]:
    found = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {node.id for node in found if isinstance(node.ctx, use)}


def _check_asserts(draft: Draft, exercise: Exercise, answers: set[str]) -> None:
    for cell in (cell for cell in exercise.cells if cell.cell_type == "code"):
        lines = re.findall(r"(?m)^[^\S\n]*+(?:[\w.]+\.)?assert(?:_\w+)?\b.*", shown(cell))
        about = [line for line in lines if answers.intersection(re.findall(r"\w+", line))]
        if about and not exercise.tests and not is_solution(cell):
            fault = f"{quoted(about[0])} is handed out, and no answer is held to an assert"
            draft.refuse(cell, f"{fault}. {USE_EXPECT}")
        elif about:
            draft.note(cell, f"{quoted(about[0])} is handed out, and earns no points.")


def _check_hidden(draft: Draft, exercise: Exercise, answers: set[str], names: set[str]) -> None:
    """Refuse a checked name that the handout would work out with no help from the student."""
    code = [cell for cell in exercise.cells if cell.cell_type == "code" and not is_test(cell)]
    hidden = "\n".join(region[0] for cell in code for region in SOLUTION.finditer(cell.source))
    given = {*re.findall(r"\w+", hidden), *(g.name for g in exercise.givens if g.ends)}
    calls = [call for cell in exercise.tests.values() for call in expect_calls(cell, names)]
    asked = [call.args[0] for call in calls if call.args]
    for text in (str(first.value) for first in asked if isinstance(first, ast.Constant)):
        words = re.findall(r"\w+", text)
        if not words or words[0] in given or answers.intersection(words):
            continue
        for cell in code:
            if any(words[0] in _bound(node) for node in statements(cell.source)):
                fault = f"{words[0]} is checked, but is in no solution region"
                draft.refuse(cell, f"{fault}, so it would be handed out. Put it {MARKERS}.")


def _check_points(draft: Draft, exercise: Exercise) -> None:
    heading, stated = exercise.cells[0], stated_points(exercise)
    try:
        parts = items_of(Exercise(exercise.number, "", exercise.cells)) and items_of(exercise)
    except ValueError as error:
        draft.refuse(heading, str(error))
        return
    if not parts and stated != 0 and (stated or not any(map(is_solution, exercise.cells))):
        draft.refuse(
            heading,
            f"{exercise.name} has nothing to mark. Add a test that calls wb.expect, or a Markdown "
            f"cell with the written answer {MARKERS}; or end its heading with `(0 points)`.",
        )
        return
    marked = {item.cell_id for item in parts}
    for cell in exercise.cells if stated != 0 else ():
        unmarked = cell.id not in marked and not is_explanation(cell)
        if not (cell.cell_type == "code" and is_solution(cell) and unmarked):
            continue
        if not statements(cell.source):
            remedy = "If it is a written answer, make it a Markdown cell."
            draft.note(cell, f"its solution holds no code, and earns no points. {remedy}")
        elif not (exercise.tests or any(", code" in item.label for item in parts)):
            draft.note(cell, f"no test checks this solution, so it earns no points. {USE_EXPECT}")
    compare_points(draft, exercise, parts)
