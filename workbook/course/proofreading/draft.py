"""A sheet that is being read: its cells, and what has been said about each."""

import ast
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import pairwise

from nbformat import NotebookNode

from ..sheets.markup import MARK_SCHEME, SOLUTION, Exercise, exercises, is_explanation, is_test
from ..sheets.stubs import parsed

MARKERS = "between the lines `### BEGIN SOLUTION` and `### END SOLUTION`"


@dataclass(frozen=True)
class _Remark:
    cell: NotebookNode
    number: int
    text: str
    is_fault: bool


class Draft:
    """Cells are named as the instructor sees them, whatever has been split or rewritten since."""

    def __init__(self, cells: list[NotebookNode]) -> None:
        self.cells = cells
        # Holding each cell keeps its id() from passing to another.
        self._places = {id(c): (c, n, _opening(c.source)) for n, c in enumerate(cells, 1)}
        self._remarks: list[_Remark] = []

    @property
    def exercises(self) -> list[Exercise]:
        return exercises(NotebookNode(cells=self.cells))

    def of_type(self, *kinds: str) -> list[NotebookNode]:
        return [cell for cell in self.cells if cell.cell_type in kinds]

    def number(self, cell: NotebookNode) -> int:
        return self._places[id(cell)][1]

    def replace(self, cell: NotebookNode, parts: Sequence[NotebookNode]) -> None:
        at = next(n for n, other in enumerate(self.cells) if other is cell)
        self.cells[at : at + 1] = parts
        self._places |= {id(part): (part, *self._places[id(cell)][1:]) for part in parts}
        if parts and not any(part is cell for part in parts):
            self._remarks = [
                replace(r, cell=parts[0]) if r.cell is cell else r for r in self._remarks
            ]

    def become(self, cells: list[NotebookNode]) -> None:
        """Forget the cells that are left out. A new cell is named after the one below it."""
        for cell, below in reversed(list(pairwise(cells))):
            self._places.setdefault(id(cell), (cell, *self._places[id(below)][1:]))
        self.cells, kept = cells, set(map(id, cells))
        self._remarks = [remark for remark in self._remarks if id(remark.cell) in kept]

    def note(self, cell: NotebookNode, text: str) -> None:
        number = self.number(cell)
        self._remarks.append(_Remark(cell, number, f"Cell {number}: {text}", False))

    def read_as(self, cell: NotebookNode, written: str, exact: str) -> None:
        self.note(cell, f"{quoted(written)} is read as {quoted(exact)}.")

    def refuse(self, cell: NotebookNode, text: str) -> None:
        _, number, opening = self._places[id(cell)]
        self._remarks.append(_Remark(cell, number, f"Cell {number} ({opening}): {text}", True))

    def is_faulty(self, cells: Iterable[NotebookNode]) -> bool:
        """One slip should be reported once, and not again through all that follows from it."""
        return not {id(r.cell) for r in self._remarks if r.is_fault}.isdisjoint(map(id, cells))

    def said(self, faults: bool) -> list[str]:
        ordered = sorted(self._remarks, key=lambda remark: remark.number)
        return list(dict.fromkeys(r.text for r in ordered if r.is_fault == faults))


def shown(cell: NotebookNode) -> str:
    """What a student would see of a cell, line for line: the hidden lines are empty."""
    text: str = cell.source
    if is_test(cell) or is_explanation(cell):
        return "\n" * text.count("\n")
    for region in (SOLUTION,) if cell.cell_type == "code" else (SOLUTION, MARK_SCHEME):
        text = region.sub(lambda found: "\n" * found[0].count("\n"), text)
    return text


def prose(cell: NotebookNode) -> list[str]:
    """The lines that are shown, with those of fenced code left empty."""
    lines, fenced = [], False
    for line in shown(cell).split("\n"):
        fenced ^= bool(re.fullmatch(r" *(`{3,}+|~{3,}+)[^`]*", line))
        lines.append("" if fenced else line)
    return lines


def statements(source: str) -> list[ast.stmt]:
    """None where the code is not Python: running it will say why."""
    try:
        return parsed(source).body
    except ValueError:
        return []


def misspells(word: str, right: str) -> bool:
    """Is it that word, but for its case and a slip or two of the fingers?"""
    word = word.lower()
    if abs(len(word) - len(right)) > 2:
        return False
    swapped = sorted(word) == sorted(right) and sum(map(str.__ne__, word, right)) <= 2
    return swapped or SequenceMatcher(None, word, right).ratio() >= (
        0.85 if len(right) > 5 else 0.75
    )


def quoted(text: str, limit: int = 70) -> str:
    text = " ".join(text.replace("`", "").split())
    return f"`{text[:limit]}…`" if len(text) > limit else f"`{text}`"


def _opening(source: str) -> str:
    """A marker would not tell one cell from another."""
    lines = [line for line in source.splitlines() if line.strip()]
    telling = (line for line in lines if not re.match(r"(?i)[\W_]*+(begin|start|end)\b", line))
    return quoted(next(telling, lines[0]), 40) if lines else "empty"
