"""Tells comments from the labels and names that also start with #, % or //."""

import re
from collections import Counter
from typing import Any

import numpy as np

from .cells import COMMENT, NUMBER, TEXT
from .grid import BREAK, Grid, Row
from .pattern import Pattern
from .text_rows import DELIMITERS, split


def numbered_labels(grid: Grid) -> Any:
    """Among labels, #1 is a flask. Among numbers, it is a row that someone has commented out."""
    numeric = (grid.kinds[~grid.marked] >= NUMBER).any(axis=0)
    labels = grid.matches(re.compile(r"[#%]\d\S*").fullmatch, 0)
    return labels & (grid.kinds[:, numeric] != TEXT).all(axis=1)


def marked_names(grid: Grid) -> Any:
    """A header may start with "% cover" or "# of eggs", if no other line could be the header."""
    names, values = np.zeros_like(grid.marked), (grid.kinds >= NUMBER).any(axis=1)
    above = grid.rows(np.flatnonzero(grid.marked & (values.cumsum() == 0)))
    marks = Counter(row.cells[0][0] for row in above)
    words = np.where(values | grid.marked, 0, (grid.kinds == TEXT).sum(axis=1))
    for row in above:
        start, i = row.cells[0], row.place
        rivals = words[max(i - 1, 0) : i + 2] if values.any() else words[:i]
        alone = marks[start[0]] == 1 and (start[0] == "%" or not row.text)
        in_cells = grid.delimiter[:1] != " " and (len(row.filled) > 1 or grid.filled.max() == 1)
        name = row.text[:2] == '"%' or (in_cells and (alone or start.startswith("# of ")))
        names[i] = name and len(row.filled) not in rivals
    return names


def uncommented(row: Row, pattern: Pattern) -> Row:
    """Read a comment as names. Whoever typed it may have used another delimiter than the rows'."""
    grid = pattern.grid
    if row.text[:1] == '"' or row.cells[0] in ("#", "%"):
        return row
    for delimiter in (grid.delimiter, *DELIMITERS) if row.text else ():
        cells = split([row.text.lstrip(" #%/")], delimiter)[1].split(BREAK)
        prose = delimiter != grid.delimiter and re.search(r"[,;] \w+ \w", row.text)
        if len(cells) == pattern.width and not prose:
            return grid.row(row.place, list(map(str.strip, cells)))
    return _without_mark(row, grid)


def may_be_data(row: Row, pattern: Pattern) -> bool:
    if (
        0 not in pattern.numeric
        and re.fullmatch(r"([#%]|//)\w\S*", row.cells[0])
        and pattern.fits(row)
    ):
        return True
    row = _without_mark(row, pattern.grid)
    lone = len(row.filled) < 2 and not (row.values and len(pattern.columns) == 1)
    shaped = pattern.fits(row) or len(row.values) > len(row.words)
    return shaped and not lone and pattern.could_be_data(row)


def _without_mark(row: Row, grid: Grid) -> Row:
    return grid.row(row.place, [COMMENT.sub("", row.cells[0], 1), *row.cells[1:]])
