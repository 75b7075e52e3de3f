"""Finds the table among the titles, comments and notes of a file, and says what it leaves out."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .cells import EMPTY, NUMBER, TEXT
from .comments import marked_names, may_be_data, numbered_labels, uncommented
from .grid import Grid, Row
from .header import find_header, repeats
from .pattern import NEARLY_A_NUMBER, Pattern

_NOTE = re.compile(r"^[*†]|:")  # and not a long label, such as "Old mill pond" or "Carex sp."


class Table:
    """The `head` holds rows, and the `body` places in the grid. The `doubts` become warnings."""

    def __init__(
        self, grid: Grid, header: Sequence[int] | None, last: int | None, comments: bool | None
    ) -> None:
        self.grid, self.doubts = grid, list[str]()
        used = (grid.filled > 0) & (grid.lines <= (last or np.inf))
        if not comments:
            grid.marked &= comments is None and ~(numbered_labels(grid) | marked_names(grid))
        self.head = grid.rows(np.flatnonzero(used & np.isin(grid.lines, header or [])))
        if header and len(self.head) < len(set(header)):
            raise ValueError(f"header is {header[-1]}, but that line is empty. Lines count from 1.")
        used &= grid.lines > max(header or [0])
        self.body = rows = self._required(np.flatnonzero(used & ~grid.marked))
        self.pattern = pattern = Pattern(grid, rows)
        self.head = [uncommented(row, pattern) if row.comment else row for row in self.head]

        other = rows[(rows < pattern.typical[0]) & ~pattern.is_data[rows]]
        top, end = rows[rows > other.max(initial=-1)][0], rows[-1] if last else self._end(rows)
        self.body = rows[(rows >= top) & (rows <= end)]
        above = grid.rows(np.flatnonzero(used[:top]))
        if header is None:
            ending = f", last={grid.lines[end]}" if end < rows[-1] else ""
            self.head = find_header(above, self.body, ending, pattern, self.doubts)
        if self.head:
            body = rows[(rows > self.head[-1].place) & (rows <= end)]
            dashes = body.size and re.fullmatch("[-–—]+", "".join(grid.cells(body[0])))
            self.body = self._required(body[1:] if dashes and len(pattern.columns) > 1 else body)
        if header is None:
            self._check_subheaders()
            self._report_above(above)
        if last is None:
            self._check_blocks()
            self._check_total()
            self._check_gaps()
            self._report_below(grid.rows(rows[rows > end]))
        self._check_quotes()
        if comments is None:
            used &= grid.marked & (grid.lines > (self.head[-1].line if self.head else 0))
            doubtful = [row for row in grid.rows(np.flatnonzero(used)) if may_be_data(row, pattern)]
            self._report(doubtful, "If it is, say comments=False. If not, say comments=True.")

    def end_above(self, i: Any) -> int:
        """The line on which the table would end, if row `i` of its body began something else."""
        rows = self.body[:i]
        full = rows[(self.grid.filled[rows] > 1) | (len(self.pattern.columns) == 1)]
        return int(self.grid.lines[self._end(rows, full)])

    def second_table(self, i: Any) -> str:
        line, end = self.grid.lines[self.body[i]], self.end_above(i)
        return f"On line {line} another table seems to start. For the first, say last={end}."

    def _required(self, rows: Any) -> Any:
        if not rows.size:
            remedy = "Check that it is the right file."
            if self.grid.marked.any():
                remedy += " If the lines that start with #, % or // are data, say comments=False."
            raise ValueError(f"It holds no rows of data. {remedy}")
        return rows

    def _end(self, rows: Any, full: Any = None) -> int:
        """Go to the last row that starts as the typical ones do, and on as far as a note."""
        grid, pattern = self.grid, self.pattern
        lead, sure = min(pattern.numeric, default=None), rows if full is None else full
        if lead is None:
            sure = sure[grid.filled[sure] >= min(2, len(pattern.columns))]
        else:
            kinds = grid.kinds[sure, lead]
            sure = sure[(kinds >= NUMBER) | ((kinds != TEXT) & pattern.is_data[sure])]
        end = int(sure.max(initial=rows[0]))
        for row in map(grid.row, rows[rows > end]):
            gappy = pattern.fits(row) and pattern.could_be_data(row)
            stray = lead in row.words and NEARLY_A_NUMBER.fullmatch(row.cells[lead])
            full = row.filled >= pattern.columns and not pattern.is_prose(row)
            if row.place > end + 1 or not (pattern.is_data[row.place] or gappy or stray or full):
                break
            end = row.place
        return end

    def _check_subheaders(self) -> None:
        """If only the first rows lack a first cell, they may number columns that share a name."""
        empty = self.grid.kinds[self.body, self.pattern.first] == EMPTY
        if self.head and (count := empty.argmin()) and not empty[count:].any():
            row = self.head[0]
            lines = [row.line, *self.grid.lines[self.body[:count]].tolist()]
            doubt = (
                f"Line {lines[1]} has no first cell. If it belongs to the header, say "
                f"header={lines}. If it is data, say header={row.line}."
            )
            if repeats(row) or self.pattern.numeric - row.filled - {0, len(row.cells)}:
                raise ValueError(doubt)
            full = self.grid.filled[self.body[:count]] == len(row.filled) - 1
            if count > 1 and full.all() and len(self.pattern.numeric) > 2:
                self.doubts.append(doubt)

    def _check_blocks(self) -> None:
        """A second table repeats the top line, or has a title after an empty line."""
        grid, body = self.grid, self.body
        top = self.head[-1].place if self.head else body[0]
        after_gap = np.diff(body, prepend=body[0]) > 1
        titles = after_gap & (grid.filled[body] == 1) & (grid.kinds[body, 0] == TEXT)
        alike = (grid.codes[body] == grid.codes[top]).all(axis=1) & (after_gap | bool(self.head))
        if len(self.pattern.columns) == 1 or TEXT not in grid.kinds[top]:
            return
        for i in np.flatnonzero((titles | alike)[1:-1]) + 1:
            row, below, first = grid.rows([body[i], body[i + 1], top])
            if row.cells == first.cells or (titles[i] and below.cells[0] == first.cells[0]):
                raise ValueError(self.second_table(i))
            if titles[i] and self.pattern.fits(row) and not self.pattern.is_label(row):
                reading_on = f" If it is a row, say last={grid.lines[body[-1]]}."
                return self.doubts.append(self.second_table(i) + reading_on)

    def _check_total(self) -> None:
        row = self.grid.row(self.body[-1])
        if len(self.body) > 1 and re.fullmatch("(?i)(totals?|sum|mean|average):?", row.cells[0]):
            self.doubts.append(
                f"Line {row.line}, {row.cells[0]!r}, was read as a row. To leave it out, say "
                f"last={self.end_above(len(self.body) - 1)}. To keep it, say last={row.line}."
            )

    def _check_gaps(self) -> None:
        """In a single column, an empty line may be a gap, unless the file is double-spaced."""
        spacing, end = np.diff(self.body), self.grid.lines[self.body[-1]]
        empty = (spacing > 1) & (self.grid.filled[self.body[:-1] + 1] == 0)
        if len(self.pattern.columns) == 1 and empty.any() and (len(empty) < 2 or not empty.all()):
            line = self.grid.lines[self.body[empty.argmax()] + 1]
            self.doubts.append(
                f"Line {line} is empty, and was left out. If it is a gap, write NA there. If not, "
                f"say last={end}."
            )

    def _check_quotes(self) -> None:
        """Two ditto marks, or other stray quotes, make one cell of the rows between them."""
        grid = self.grid
        for i in np.flatnonzero(np.diff(grid.lines) > 1):
            lines = grid.text[grid.lines[i] - 1 : grid.lines[i + 1] - 1]
            if all(line.count(grid.delimiter) + 1 == self.pattern.width > 1 for line in lines):
                return self.doubts.append(
                    f"A quote on line {grid.lines[i]} takes {len(lines)} lines into one row. "
                    "If they are rows, delete the quotes."
                )

    def _report_above(self, rows: list[Row]) -> None:
        pattern = self.pattern
        rows = [
            r for r in rows if not r.comment and not (self.head and r.line >= self.head[0].line)
        ]
        if self.head:  # a setting, such as "Plate,4", is no row of data
            rows = [row for row in rows if len(row.values) > max(1, len(row.words))]
            self._report(rows, f"If the table is the one below, say header={self.head[0].line}.")
        else:
            rows = [row for row in rows if len(row.filled) > 1 or row.place == self.body[0] - 1]
            rows = [row for row in rows if pattern.fits(row) and pattern.could_be_data(row)]
            self._report(rows, "If it is, write NA in its gaps. If not, say header=False.")

    def _report_below(self, rows: list[Row]) -> None:
        pattern, end = self.pattern, self.body[-1]
        notes = {row.place for row in rows if not pattern.could_be_data(row)}

        named = pattern.columns.union(*(row.filled for row in self.head))

        def doubtful(row: Row) -> bool:
            # Right below the table, or past its first column, even an odd word may be a label.
            placed = row.filled != {min(named)} or (row.place == end + 1 and pattern.fits(row))
            note = pattern.is_prose(row) and (row.place > end + 1 or _NOTE.search(row.cells[0]))
            if placed and row.filled <= named - pattern.numeric and not note:
                return True
            heads_notes = pattern.is_label(row) and row.place + 1 in notes and row.place > end + 1
            return row.place not in notes and not heads_notes

        if self.grid.filled[self.body].sum() > 1 or len(rows) < 3:  # a date may head a list
            rows = list(filter(doubtful, rows))
        remedy = f"If the table ends above, say last={self.grid.lines[end]}."
        if rows and all(map(pattern.fits, rows)):
            remedy += f" To read on, say last={rows[-1].line}."
        elif rows and not rows[0].values:
            remedy += f" If it starts there, say header={rows[0].line}."
        self._report(rows, remedy)

    def _report(self, rows: list[Row], remedy: str) -> None:
        if rows:
            lines = ", ".join(str(row.line) for row in rows[:8])
            more = f" and {len(rows) - 8} more" if len(rows) > 8 else ""
            cells = [cell[:30] for cell in rows[0].cells[:4]]
            self.doubts.append(
                f"What was left out on line {lines}{more} could be data: {cells}. {remedy}"
            )
