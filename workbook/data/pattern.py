"""Learns what the typical rows of a table look like, and judges the other lines by them."""

import re
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .cells import EMPTY, GAP, NUMBER, TEXT
from .grid import Grid, Row

SENTENCE = re.compile(r"^[*†(]|\S \S+ \S|:( |$)|\w\w[.!?]$")
NEARLY_A_NUMBER = re.compile(r"[<>~]? ?-?\d\S*")


class Pattern:
    """Of the `rows`, the typical ones have the arrangement of values that accounts for most."""

    def __init__(self, grid: Grid, rows: Any) -> None:
        self.grid, kinds = grid, grid.kinds[rows]
        values, filled = kinds >= NUMBER, grid.filled[rows]
        packed = np.packbits(values, axis=1)
        codes, _ = pd.factorize(packed.view(f"S{packed.shape[1]}").ravel())
        best = (np.bincount(codes)[codes] * values.sum(axis=1) ** 2).argmax()
        typical = codes == codes[best]
        texts = np.bincount(filled[~values.any(axis=1) & (filled > 1)], minlength=2)
        wide = max(1, int((texts * np.arange(len(texts)) ** 2).argmax()))
        # A lone number, such as a date above a list of names, does not make a table of values.
        lone = typical.sum() == 1 and texts[wide] > 2 and wide > filled[best]
        numeric = np.flatnonzero(values[best] & ~lone)
        if not numeric.size:
            typical = filled >= wide
        columns = np.flatnonzero((kinds[typical] != EMPTY).any(axis=0))
        self.typical, self.sample = rows[typical], grid.row(rows[typical][-1])
        self.columns, self.numeric = set(columns.tolist()), set(numeric.tolist())
        self.first, self.width = columns[0], columns[-1] + 1

        # A row of data may have gaps or, if it is mostly full, a few stray words.
        kinds = grid.kinds[:, numeric]
        found, strays = (kinds >= NUMBER).sum(axis=1), (kinds == TEXT).sum(axis=1)
        full = 2 * (grid.kinds[:, columns] != EMPTY).sum(axis=1) > len(columns)
        self.is_data = np.where(strays, (found >= strays) & full, (kinds >= GAP).any(axis=1))

    def fits(self, row: Row) -> bool:
        """Could it be read as a row of the table, as it stands?"""
        return len(row.cells) >= self.width and not row.words & self.numeric

    def is_prose(self, row: Row) -> bool:
        start = row.cells[min(row.filled)]
        if len(row.filled) == 1:
            return bool(SENTENCE.search(start)) and not (row.values or self.is_label(row))
        if start.endswith(":") and len(row.values) < 2:
            return True
        if self.fits(row) or len(row.values) > len(row.words):
            return False
        if self.grid.delimiter.startswith(" "):
            return '"' not in row.text and bool(re.search(r"[a-z] [a-z]|[.:=]( |$)", row.text))
        pause = f"{self.grid.delimiter} "  # a sentence has a space after its comma
        return ":" in start or (pause in row.text.split('"')[0] and pause not in self.sample.text)

    def is_label(self, row: Row) -> bool:
        """Is its only cell written like the rows' labels, as B12 is like A1 and West like North?"""
        return (
            row.filled == row.words == {self.first}
            and _style(row.cells[self.first]) in self._styles
        )

    @cached_property
    def _styles(self) -> set[str]:
        codes = np.unique(self.grid.codes[self.typical, self.first])
        return set() if self.first in self.numeric else set(map(_style, self.grid.shapes[codes]))

    def could_be_data(self, row: Row) -> bool:
        if not row.filled or self.is_prose(row):
            return False
        start = min(row.filled)
        if row.values or self.is_label(row) or NEARLY_A_NUMBER.fullmatch(row.cells[start]):
            return True
        return start in self.columns - self.numeric and row.filled != {self.first}


def _style(label: str) -> str:
    for run, sign in (r"\d+", "1"), ("[A-Z]+", "A"), (r"[^\W\dA-Z]+", "a"):
        label = re.sub(run, sign, label)
    return label
