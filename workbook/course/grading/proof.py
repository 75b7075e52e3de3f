"""Grades a sheet's key and its blank handout, just as it would grade a student's work."""

import re
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from nbformat import NotebookNode

from ..assigning.keys import right_values
from ..assigning.sheet import Proof
from ..checking.verdicts import LIBRARY_NAMES, NOT_ATTEMPTED, RIGHT, Verdict, names_in
from ..sheets.markup import is_explanation, is_solution, is_test
from ..sheets.practice import practice_sheet
from .answers import Answers, collect_answers
from .conditions import conditions_for
from .limits import Limits
from .outline import Outline
from .sandbox import find_sandbox


def prove(key: NotebookNode, data: Mapping[str, Path], limits: Limits) -> Proof:
    """The key must earn every automatic point, and the blank handout none."""
    outline, right = Outline(key, tag=""), right_values(key)
    blank = practice_sheet(key, form_only=True)
    shown = {cell.id: cell for cell in blank.cells}
    cells = [shown[c.id] if is_test(c) else c for c in key.cells if not is_explanation(c)]
    conditions = conditions_for(outline, data, find_sandbox([]), limits)

    def answers(notebook: NotebookNode) -> Answers:
        return collect_answers(notebook, right, outline, conditions)

    with ThreadPoolExecutor(2) as pool:
        try:
            solved, unsolved = pool.map(answers, [NotebookNode(cells=cells), blank])
        finally:
            conditions.stop.set()
    proof, free = Proof([], [], []), unsolved.verdicts(right)
    for label, verdicts in solved.verdicts(right).items():
        if wrong := [verdict for verdict in verdicts if verdict.status != RIGHT]:
            proof.missed.append(
                f"Graded as a student's work, the solution misses {label}: "
                + _reason(wrong[0], solved)
            )
    solved_cells = (c.source for c in key.cells if c.cell_type == "code" and is_solution(c))
    hidden = {word for source in solved_cells for word in re.findall(r"\w+", source)}
    hidden -= LIBRARY_NAMES - outline.names
    for item in (item for item in outline.items if not item.by_hand):
        asked = [verdict.expression for verdict in free[item.label]]
        if item.points and all(verdict.status == RIGHT for verdict in free[item.label]):
            proof.leaked.append(
                f"A blank handout earns {item.label}, so its answer would be handed out. Put what "
                f"gives {asked[0]} between the lines ### BEGIN SOLUTION and ### END SOLUTION."
            )
        elif in_the_open := [e for e in asked if hidden.isdisjoint(names_in(e))]:
            proof.doubts.append(
                f"{item.label} asks for {in_the_open[0]}, and the code that gives it is handed "
                "out. If students are to write that, put it in a solution region."
            )
    return proof


def _reason(verdict: Verdict, answers: Answers) -> str:
    if answers.problems:
        return (
            f"{answers.problems[0].rstrip('.')}. A student has no test cell, and only the files "
            "that the questions name or --data gives. For more time or memory, give --timeout or "
            "--memory."
        )
    if verdict.status == NOT_ATTEMPTED or "NameError" in verdict.advice:
        return (
            f"in {verdict.expression}, {verdict.advice.rstrip('.')}. A student has no test cell: "
            "define that name in an ordinary cell, or write its value into the expression."
        )
    return (
        f"{verdict.expression} comes out otherwise. It must not depend on anything that a test "
        "cell sets, or on random numbers without a seed."
    )
