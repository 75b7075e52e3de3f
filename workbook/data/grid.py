"""Holds the cells of a file in arrays, so that whole columns can be examined at once."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .cells import COMMENT, EMPTY, GAP, NUMBER, TEXT, kind_of

MAX_CELLS = 10_000_000  # from the first cell to the last in use
BREAK = "\0"  # between cells; no text holds it
_TO_SHAPES = bytes.maketrans(b"0123456789\xff\0\n\r\x1f", b"11111111110\n\t\t\t")


class Row(NamedTuple):
    place: int  # in the grid
    line: int  # counted from 1, as an editor or a spreadsheet shows it
    cells: list[str]
    text: str  # the line as it was typed; a spreadsheet has none
    comment: bool
    filled: set[int]  # these three are sets of columns
    words: set[int]
    values: set[int]


class Grid:
    """`rows` maps lines to their joined cells. Short rows are padded with empty ones."""

    def __init__(self, rows: dict[int, str], text: Sequence[str] = (), delimiter: str = "") -> None:
        self.text, self.delimiter, self.lines = text, delimiter, np.fromiter(rows, int)
        self.widths = np.fromiter(map(str.count, rows.values(), repeat(BREAK)), int) + 1
        width = self.widths.max(initial=1)
        if width * len(rows) > self.widths.sum() + MAX_CELLS:
            line = self.lines[self.widths.argmax()]
            raise ValueError(f"Line {line} has {width:,} cells, far more than the rest. Delete it.")
        content = BREAK.join(["", *rows.values(), ""]).encode()  # cell 0 is the padding
        self._bytes = np.frombuffer(content, np.uint8)
        self._starts = np.append(0, np.flatnonzero(self._bytes == 0) + 1)
        present = np.arange(width) < self.widths[:, None]
        self._cells = np.zeros(present.shape, np.int32)
        self._cells[present] = np.arange(1, self.widths.sum() + 1)
        codes, self.shapes = _shapes(content)
        self.codes = codes[self._cells]
        self.kinds = np.array(list(map(kind_of, self.shapes)), np.int8)[self.codes]
        above_values = (self.kinds >= NUMBER).any(axis=1).cumsum() == 0
        self.kinds[self.matches("Na".__eq__, np.s_[:]) & above_values[:, None]] = TEXT  # sodium
        self.filled = (self.kinds != EMPTY).sum(axis=1)
        self.marked = self.matches(COMMENT.match, 0)
        self.stored = np.full(present.shape, np.nan)  # a spreadsheet's own numbers

    def matches(self, test: Any, j: int | slice) -> Any:
        """Which cells of these columns have a shape that passes the test?"""
        return np.array([bool(test(shape)) for shape in self.shapes])[self.codes[:, j]]

    def joined(self, at: Any) -> str:
        """The cells at an index, each followed by a break."""
        cells = self._cells[at]
        sizes = self._starts[cells + 1] - self._starts[cells]
        shifts = np.repeat(self._starts[cells + 1] - sizes.cumsum(), sizes)
        return bytes(self._bytes[shifts + np.arange(len(shifts))]).decode()

    def cells(self, at: Any) -> list[str]:
        return list(map(str.strip, self.joined(at).split(BREAK)[:-1]))

    def rows(self, places: Iterable[Any]) -> list[Row]:
        return list(map(self.row, places))

    def row(self, i: Any, cells: list[str] | None = None) -> Row:
        """Other `cells` may stand in for the row's own."""
        at, line = np.s_[i, : self.widths[i]], int(self.lines[i])
        kinds = list(map(kind_of, cells)) if cells else self.kinds[at].tolist()
        filled = {j for j, kind in enumerate(kinds) if kind != EMPTY}
        words, values = (
            {j for j in filled if kinds[j] == TEXT},
            {j for j in filled if kinds[j] >= NUMBER},
        )
        text = self.text[line - 1] if self.text else ""
        return Row(i, line, cells or self.cells(at), text, self.marked[i], filled, words, values)

    def mark_gaps(self, marks: list[str]) -> None:
        if marks:
            at = np.nonzero(self.kinds != EMPTY)
            found = pd.Index(self.cells(at)).isin(marks)
            at = at[0][found], at[1][found]
            self.kinds[at], self.codes[at] = GAP, 0  # the shapes are sorted, so 0 is the empty one


def _shapes(content: bytes) -> tuple[Any, Any]:
    """A cell's shape has 1 for each digit but a leading zero. Many cells have few shapes."""
    for start in "\0 \t-+−–":
        if start.encode() in content:  # much quicker than a search for two bytes
            content = content.replace(start.encode() + b"0", start.encode() + b"\xff")
    # pandas sorts the cells into categories without making a Python string of each. A word at the
    # top keeps it from taking the shapes for numbers.
    source = io.BytesIO(b"shape\n" + content.translate(_TO_SHAPES))
    plainly = {"quoting": csv.QUOTE_NONE, "na_filter": False, "skip_blank_lines": False}
    shapes = pd.read_csv(
        source, sep="\x1f", names=[0], dtype="category", low_memory=False, **plainly
    )[0].array
    return shapes.codes[1:], np.array(
        [shape.strip() for shape in shapes.categories.tolist()], object
    )
