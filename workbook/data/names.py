"""Names a table's columns, once sure that each cell stands under its own name."""

from collections import Counter

import numpy as np

from .cells import EMPTY, NUMBER
from .grid import Row
from .layout import Table


def named_columns(table: Table) -> dict[str | int, int]:
    """Map names to the grid's columns. With no header, the names are numbers from 0."""
    grid, body = table.grid, table.body
    widths, filled = grid.widths[body], grid.kinds[body] != EMPTY
    names = _joined(table.head) if table.head else [""] * np.bincount(widths).argmax()
    if (widths == len(names) + 1).all() and filled[:, len(names)].any() and _has_row_names(table):
        names.insert(0, "")
    needed = max((j + 1 for j, name in enumerate(names) if name), default=len(names))
    for i in np.flatnonzero((widths < needed) | filled[:, len(names) :].any(axis=1)):
        row = grid.row(body[i])
        ending = f" If the table ends above it, say last={table.end_above(i)}." if i else ""
        raise ValueError(
            f"On line {row.line} there are {len(row.cells)} cell(s), and the table has {needed}: "
            f"{[cell[:30] for cell in row.cells[:8]]}. Give each column a name and one cell, with "
            f"NA for a gap.{ending} If it starts elsewhere, give that line as header=."
        )
    columns, seen = dict[str | int, int](), Counter[str]()
    for j, name in enumerate(names):
        if name or filled[:, j : j + 1].any():
            label = base = name or f"column {len(columns) + 1}"
            while seen[label]:
                seen[base] += 1
                label = f"{base} ({seen[base]})"
            seen[label] += 1
            columns[label if table.head else len(columns)] = j
    return columns


def _joined(head: list[Row]) -> list[str]:
    width = max(len(row.cells) for row in head)
    *upper, lowest = (row.cells + [""] * (width - len(row.cells)) for row in head)
    counts = Counter(filter(None, lowest))
    for cells in upper:  # a name above a group of columns, such as X and Y, serves for each
        for j in range(1, width):
            if not cells[j] and counts[lowest[j]] > 1 and counts[lowest[j - 1]] > 1:
                cells[j] = cells[j - 1]
    return [" ".join(" ".join(words).split()) for words in zip(*upper, lowest, strict=True)]


def _has_row_names(table: Table) -> bool:
    """R writes no name above its row names, and nor does a printed DataFrame."""
    labels = table.grid.cells((table.body, 0))
    if table.pattern.sample.text[:1] == '"' or NUMBER not in table.grid.kinds[table.body, 0]:
        return len(set(labels)) == len(labels)
    counting = [str(n) for n in range(len(labels) + 1)]
    return labels in (counting[:-1], counting[1:])
