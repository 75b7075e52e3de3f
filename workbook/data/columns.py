"""Converts a table column by column, and names any cell that does not fit."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, NamedTuple, NoReturn

import numpy as np
import pandas as pd

from . import numbers, times
from .cells import DATE, GAP, KIND_NAMES, NUMBER, TEXT
from .layout import Table

GAPS_IN_TEXT = ("", "NA", "N/A", "n/a", "#N/A", "NaN")  # "Na" and "None" may be meant as words
_WITH_UNIT = re.compile(
    r"[-<>]?(?:[\d.,]+(?: [^\d\s]{1,7}|[%$€£]|°[CF]?)|[A-Z]*[$€£¥₹] ?-?[\d.,]+)"
)


class Conventions(NamedTuple):
    """What the caller has said, and what the rest of the file shows."""

    decimal: str | None
    dayfirst: bool | None
    elapsed: str | None
    gaps: list[float]  # numbers that mark one, however they are written
    votes: Counter[str]


class Column:
    def __init__(self, table: Table, name: str | int, j: int) -> None:
        self.table, self.grid, self.name, self.j = table, table.grid, name, j
        self.codes, self.kinds = self.grid.codes[table.body, j], self.grid.kinds[table.body, j]
        self.stored = np.where(self.kinds == NUMBER, self.grid.stored[table.body, j], np.nan)
        self.typed = (self.kinds == NUMBER) & np.isnan(self.stored)  # the numbers written as text
        self.shapes = self._shapes(self.typed)
        self.votes = numbers.evidence(self.shapes)

    @cached_property
    def cells(self) -> Any:
        return np.array(self.grid.cells((self.table.body, self.j)), object)

    def as_words(self) -> pd.Series:
        words = pd.Series(self.cells, dtype="str")
        return words.mask(words.isin(GAPS_IN_TEXT) | (self.codes == 0))

    def converted(self, said: Conventions) -> Any:
        counts = np.bincount(self.kinds, minlength=6)
        kind = NUMBER + int(counts[NUMBER:].argmax())
        if counts[TEXT] and not counts[kind]:
            if all(map(_WITH_UNIT.fullmatch, self._shapes(self.kinds == TEXT))):
                self.table.doubts.append(
                    f"Column {self.name!r} is text, since its numbers have units. Move the unit "
                    f"to the header, or end this warning with text={[self.name]}."
                )
            return self.as_words()
        if (strays := (self.kinds != kind) & (self.kinds > GAP)).any():
            self._refuse_stray(int(strays.argmax()), KIND_NAMES[kind])
        if kind == NUMBER:
            return self._numbers(said.decimal or self._decimal_mark(said.votes), said.gaps)
        return self._dates(said.dayfirst) if kind == DATE else self._hours(said.elapsed)

    def _shapes(self, where: Any) -> Counter[str]:
        counts, shapes = np.bincount(self.codes[where]), Counter[str]()
        for code in pd.unique(self.codes[where]):
            shapes[self.grid.shapes[code]] += counts[code]
        return shapes

    def _first(self, shape: str) -> Any:
        return (self.typed & (self.grid.shapes[self.codes] == shape)).argmax()

    def _decimal_mark(self, table: Counter[str]) -> str:
        if self.votes or len(table) == 1:
            return (self.votes or table).most_common(1)[0][0]
        for shape in self.shapes:
            # Where semicolons separate the cells, 1.200 is as likely to be twelve hundred.
            if "," in shape or ("." in shape and (self.grid.delimiter == ";" or table)):
                self._refuse(
                    self._first(shape),
                    "whose mark could be a decimal one or a thousands separator. "
                    'Name the decimal mark: decimal="." or decimal=",".',
                )
        return "."

    def _numbers(self, decimal: str, gaps: list[float]) -> Any:
        for shape in self.shapes:
            if not numbers.GRAMMARS[decimal].fullmatch(shape):
                reason = f'which is not a number with the decimal mark "{decimal}"'
                self._refuse_as_wrong(self._first(shape), reason)
        values, cells = self.stored.copy(), self.grid.joined((self.table.body[self.typed], self.j))
        values[self.typed] = numbers.floats(cells, self.shapes, decimal)
        values[np.isin(values, gaps)] = np.nan
        for i in np.flatnonzero(self.typed & (values >= 2**53)):
            if self.cells[i].isdigit():
                self._refuse_as_wrong(i, "which has more digits than a number can keep")
        whole = ((values == np.round(values)) & (np.abs(values) < 2**53)).all()
        return values.astype(np.int64) if whole else values

    def _dates(self, dayfirst: bool | None) -> Any:
        cells = np.where(self.kinds == DATE, self.cells, "").tolist()
        order = times.day_comes_first(cells) if dayfirst is None else dayfirst
        if not isinstance(order, bool):
            self._refuse(
                order, "whose day could come first or second. Say dayfirst=True or dayfirst=False."
            )
        return pd.to_datetime(self._each(partial(times.date, dayfirst=order))).as_unit("us")

    def _hours(self, elapsed: str | None) -> Any:
        values = np.array(self._each(partial(times.hours, elapsed=elapsed)), float)
        seen = values[~np.isnan(values)]
        if seen.max() < 24 and ((np.diff(seen) < -12) & (seen[1:] != seen[0])).any():
            self.table.doubts.append(
                f"Column {self.name!r} seems to be a clock that passes midnight, and starts again "
                "from 0 there. For hours that go on rising, use np.unwrap(column, period=24)."
            )
        return values

    def _each(self, read: Callable[[str], Any]) -> list[Any]:
        """Read each distinct cell once."""
        values = dict.fromkeys(self.cells[self.kinds > GAP].tolist())
        try:
            for cell in values:
                values[cell] = read(cell)
        except LookupError:
            reason = 'which could be hours or minutes. Say elapsed="h:mm" or elapsed="m:ss".'
            self._refuse((self.cells == cell).argmax(), reason)
        except ValueError as error:
            self._refuse_as_wrong((self.cells == cell).argmax(), str(error))
        return list(map(values.get, self.cells.tolist()))

    def _refuse_stray(self, i: int, kind: str) -> NoReturn:
        table = self.table
        row, end = self.grid.row(table.body[i]), table.end_above(i) if i else 0
        if i and len(row.words) > 1 and not row.values and row.line > end + 1:
            raise ValueError(f"{table.second_table(i)} For this one, say header={row.line}.")
        ways = [
            f"missing={[self.cells[i][:60]]} if it marks a gap",
            f"text={[self.name]} if the column is text",
        ]
        if i:
            ways.append(f"last={end} if the table ends above it")
        elif table.head and len(table.body) > 1:
            ways.append(
                f"header={[r.line for r in (*table.head, row)]} if it is part of the header"
            )
        if i and row.words >= table.pattern.columns:
            ways.append(f"header={row.line} if the table starts there")
        self._refuse(i, f"among {kind}s. Correct it, or say {', or '.join(ways)}.")

    def _refuse_as_wrong(self, i: Any, reason: str) -> NoReturn:
        self._refuse(i, f"{reason}. Correct it, or keep the column as text={[self.name]}.")

    def _refuse(self, i: Any, reason: str) -> NoReturn:
        line, cell = self.grid.lines[self.table.body[i]], self.cells[i][:60]
        raise ValueError(f"On line {line}, column {self.name!r} holds {cell!r}, {reason}") from None
