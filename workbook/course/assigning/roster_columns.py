"""Chooses a roster's columns of ids, names and addresses: by title, or else by what they hold."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from .roster_cells import is_address, is_id, is_name, is_participant, is_user_name, mostly
from .roster_header import ADD_TITLES
from .roster_rows import Listing
from .roster_titles import (
    EMAILS,
    FIRST_NAMES,
    FOR_IDS,
    IDS,
    KNOWN,
    LAST_NAMES,
    NAMES,
    NOT_PERSONAL,
    key,
)

DISTINCT = 0.6  # of a column's cells. Namesakes and slips repeat a few, and a group repeats most.


@dataclass(frozen=True)
class NameColumns:
    """Of each list, the first column that is filled counts."""

    whole: list[int]
    given: list[int]
    family: list[int]

    def name(self, cells: list[str]) -> str:
        whole, given, family = (first(cells, js) for js in (self.whole, self.given, self.family))
        if whole and (family or given) in whole:
            return whole
        # "Name" is the first name beside a surname, and the surname beside a first name.
        parts = [given or whole, family] if family else [given, whole]
        return " ".join(filter(None, parts))

    @property
    def columns(self) -> list[int]:
        halves = self.given[:1] + self.family[:1]
        return sorted(halves if len(halves) == 2 else halves + self.whole[:1])


def first(cells: list[str], columns: list[int]) -> str:
    return next((cells[j] for j in columns if cells[j]), "")


def name_columns(table: Listing) -> NameColumns:
    titled = NameColumns(*map(table.titled, (NAMES, FIRST_NAMES, LAST_NAMES)))
    if titled.whole or len(titled.columns) > 1:
        return titled
    worded = _holding(table, is_name)
    for j in titled.columns or worded:
        column = table.column(j)
        is_half = titled.columns or not mostly(re.compile(r"[ ,]").search, column)
        for other in (k for k in (j + 1, j - 1) if is_half and k in worded):
            halves = table.column(other)
            both = [a + b for a, b in zip(column, halves, strict=True)]
            # In some countries most of a class shares a few family names.
            if _distinct(both) and min(len(set(column)), len(set(halves))) >= min(2, len(both)):
                return NameColumns([], [min(j, other)], [max(j, other)])
        if not titled.columns and _distinct(column):
            return NameColumns([j], [], [])
    return titled


def address_columns(table: Listing) -> list[int]:
    columns = range(len(table.titles))
    return table.titled(EMAILS) or [j for j in columns if mostly(is_address, table.column(j))][:1]


def find_column(table: Listing, title: str) -> int | None:
    keys = list(map(key, table.titles))
    return keys.index(key(title)) if key(title) in keys else None


def chosen_column(table: Listing, title: str) -> int:
    """By its title, or by its number from 1."""
    if (found := find_column(table, title)) is not None:
        return found
    if (number := key(title).removeprefix("column")) in map(str, range(1, len(table.titles) + 1)):
        return int(number) - 1
    raise ValueError(
        f"No column is called {title}. The columns are {table.titles[:12]}. Give --id-column one "
        "of them, or its number."
    )


def id_column(table: Listing) -> int:
    if titled := table.titled(FOR_IDS):
        return titled[0]
    for test in (is_participant, _is_long_id, is_user_name, is_address, is_id):
        found = address_columns(table) if test is is_address else _ids_by_look(table, test)
        if len(found) > 1:
            offers = " or ".join(
                f"{option(table, j)} (as in {next(filter(None, table.column(j)))!r})"
                for j in found[:5]
            )
            raise ValueError(f"It is unclear which column holds the ids. Give {offers}.")
        if found:
            _require_no_titles(table, found[0])
            return found[0]
    if empty := [j for j, title in enumerate(table.titles) if key(title) in FOR_IDS]:
        return empty[0]  # and each student is then named as lacking one
    raise ValueError(
        f"No column has the title or the look of ids. The columns are {table.titles[:12]}. "
        f"Choose one with --id-column. Or: {ADD_TITLES}"
    )


def alias_columns(table: Listing) -> list[int]:
    """Beside a usual title, an unknown column of numbers is more likely marks or phones."""
    titled = table.titled(IDS)
    tests = [is_participant] if titled else [is_participant, _is_long_id, is_user_name]
    return list(dict.fromkeys([*titled, *(j for t in tests for j in _ids_by_look(table, t))]))


def option(table: Listing, j: int) -> str:
    title = table.titles[j]
    return f"--id-column {j + 1}" if title == f"column {j + 1}" else f'--id-column "{title}"'


def _holding(table: Listing, test: Callable[[str], bool]) -> list[int]:
    """The columns whose titles say nothing, and most of whose cells pass the test."""
    unknown = [j for j, t in enumerate(table.titles) if key(t) not in (*KNOWN, *NOT_PERSONAL)]
    return [j for j in unknown if mostly(test, table.column(j))]


def _ids_by_look(table: Listing, test: Callable[[str], bool]) -> list[int]:
    counting = [str(n) for n in range(1, len(table.rows) + 1)] if test is _is_long_id else []
    found = ((j, table.column(j)) for j in _holding(table, test))
    return [j for j, column in found if _distinct(column) and column[:99] != counting[:99]]


def _is_long_id(cell: str) -> bool:
    """A shorter number may be the row's, or a mark."""
    return is_id(cell) and not re.fullmatch(r"\d\d?\.?|100", cell)


def _distinct(column: list[str]) -> bool:
    filled = [cell for cell in column if cell]
    return len(set(filled)) > DISTINCT * len(filled) and 2 * len(filled) >= len(column)


def _require_no_titles(table: Listing, j: int) -> None:
    """Titles that were not recognised must not get a handout."""
    for line, cell in zip(table.rows, table.column(j), strict=True):
        if cell.strip("#") and not (is_id(cell) or is_user_name(cell) or is_address(cell)):
            raise ValueError(
                f"Line {line} has {cell[:40]!r} where the others have an id. Mend or delete it, or "
                f"if it is one, say {option(table, j)}."
            )
