"""Finds the test cells, and those that are meant as tests but would not work as one."""

import ast
import re
from collections.abc import Iterator

from nbformat import NotebookNode

from ..checking.expectations import WRITE_A_CALL
from ..sheets.files import new_cell
from ..sheets.markup import is_explanation, is_solution, is_test
from .cell_kinds import enclose
from .draft import MARKERS, Draft, prose, quoted, shown, statements

USE_EXPECT = 'Write each check as wb.expect("name", right_value), in a cell of its own.'


def nodes(source: str) -> Iterator[ast.AST]:
    return (node for statement in statements(source) for node in ast.walk(statement))


def expect_calls(cell: NotebookNode, names: set[str]) -> list[ast.Call]:
    if cell.cell_type != "code" or not any(name.split(".")[-1] in cell.source for name in names):
        return []
    return [n for n in nodes(cell.source) if isinstance(n, ast.Call) and _dotted(n.func) in names]


def _dotted(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        return f"{node.value.id}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def expect_names(draft: Draft) -> set[str]:
    """What this sheet calls our `expect`. SciPy's distributions have one too."""
    names = {"wb.expect"}
    for cell in draft.of_type("code"):
        for node in nodes(cell.source) if "workbook" in cell.source else ():
            if isinstance(node, ast.Import):
                ours = [alias for alias in node.names if alias.name == "workbook"]
                names |= {f"{alias.asname or alias.name}.expect" for alias in ours}
            elif isinstance(node, ast.ImportFrom) and node.module == "workbook":
                names |= {a.asname or "expect" for a in node.names if a.name in ("expect", "*")}
    return names


def hide_tests(draft: Draft) -> None:
    names = expect_names(draft)
    for cell in draft.of_type("code"):
        if not (is_test(cell) or is_explanation(cell)) and (calls := expect_calls(cell, names)):
            enclose(cell, "HIDDEN TESTS")
            draft.note(cell, f"it calls `{_dotted(calls[0].func)}`, and is read as a hidden test.")


def check_tests(draft: Draft) -> None:
    names, placed = expect_names(draft), {id(c) for e in draft.exercises for c in e.cells}
    headless = draft.is_faulty(cell for cell in draft.cells if id(cell) not in placed)
    for cell in draft.cells:
        marks = cell.metadata.get("nbgrader", {})
        graded = cell.cell_type == "code" and marks.get("grade") and not marks.get("solution")
        if draft.is_faulty([cell]):
            continue
        if cell.cell_type != "code":
            if any(re.match(r"""wb\.expect\(($|["'])""", line) for line in prose(cell)):
                draft.refuse(cell, "It holds a test, but is not code. Make it a code cell.")
        elif is_test(cell) and is_solution(cell):
            remedy = "Move the calls of wb.expect to a cell of their own, below."
            draft.refuse(cell, f"It is both a solution and a test. {remedy}")
        elif (graded or is_test(cell)) and re.search(r"(?m)^[^\S\n]*assert\b", cell.source):
            draft.refuse(cell, f"It has an assert, to which no answer is held. {USE_EXPECT}")
        elif (graded or is_test(cell)) and not (is_test(cell) and "expect(" in cell.source):
            remedy = f"{USE_EXPECT} A solution goes {MARKERS}."
            draft.refuse(cell, f"It is marked as a test, but does not call wb.expect. {remedy}")
        elif is_test(cell) and is_explanation(cell):
            draft.refuse(cell, "It is a test, but is tagged `explanation`. Remove the tag.")
        elif is_test(cell) and id(cell) not in placed and not headless:
            remedy = (
                "Put a Markdown cell such as `## Exercise 1. A title (2 points)` above its text."
            )
            draft.refuse(cell, f"This test stands before the first heading. {remedy}")
        for call in expect_calls(cell, names):
            if any(isinstance(argument, ast.Lambda) for argument in call.args[:2]):
                line = quoted(cell.source.split("\n")[call.lineno - 1])
                draft.refuse(cell, f"{line} gives a function. {WRITE_A_CALL}")


def import_workbook(draft: Draft) -> None:
    """A handout's checks call `wb.check`, so its students need that name."""
    code = draft.of_type("code")
    binds = r"\bas +wb\b|\bwb *=|import +wb\b|%run\b|from +(?!workbook)[\w.]+ +import +\*"
    if any(map(is_test, code)) and not any(re.search(binds, shown(cell)) for cell in code):
        added = new_cell("code", "import workbook as wb")
        added.id = ""
        draft.note(code[0], "`import workbook as wb` is added above it, for the handout's checks.")
        draft.replace(code[0], [added, code[0]])
