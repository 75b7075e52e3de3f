"""Finds the line that names a table's columns."""

import re
from itertools import takewhile
from typing import Any

from .comments import uncommented
from .grid import Row
from .pattern import NEARLY_A_NUMBER, Pattern

_PROSE = re.compile(r"^\W+[A-Z][a-z]+ [a-z]|[.:]( |$)| (up|by|of|the|on|in|at|for|and|data)\b")


def find_header(
    above: list[Row], body: Any, ending: str, pattern: Pattern, doubts: list[str]
) -> list[Row]:
    """`body` has the rows that are plainly in the table, and `ending` a keyword for its end."""
    grid, top = pattern.grid, pattern.grid.row(body[0])
    plain = [row for row in above if not row.comment]
    found = _plain_header(plain, top, pattern)
    if above and above[-1].comment and pattern.numeric:
        named = uncommented(above[-1], pattern)
        nearer = found and not grid.filled[found.place + 1] and not named.values
        if named.filled != pattern.columns or (found and len(named.filled) == 1):
            pass
        elif (
            len(named.filled) > 1 and grid.delimiter != " " and " ".join(named.cells) in named.text
        ):
            if not found and not _PROSE.search(named.text):  # any sentence splits at its spaces
                doubts.append(_header_doubt(named))
        elif not found or (nearer and not pattern.is_prose(named)):
            found = named
    if found:
        _check_above(found, above, pattern, doubts)
        return [found]
    suspects = [top] if top.words & pattern.numeric else []
    suspects += [row for row in reversed(plain) if row.words >= pattern.columns]
    if plain and len(plain[-1].filled) > 1 and not pattern.is_prose(plain[-1]):
        fullest = grid.row(body[grid.filled[body].argmax()])  # as in a table that runs sideways
        suspects.append(fullest if len(fullest.words) > 1 else plain[-1])
    if suspects:
        raise ValueError(_header_doubt(suspects[0], ending))
    gaps_or_names = not top.values and {"missing", "none"} & {*map(str.lower, top.cells)}
    if plain and plain[-1].place == top.place - 1 and _may_be_names(plain[-1], pattern):
        doubts.append(_header_doubt(plain[-1]))
    elif gaps_or_names or _numbers_the_columns(top, body, pattern):
        doubts.append(_header_doubt(top))
    return []


def _may_be_names(row: Row, pattern: Pattern) -> bool:
    """Between spaces, too few names for the columns look like a title."""
    several = len(row.words) > 1 and not _PROSE.search(f"#{row.text}")
    return several or _names_one_column(row, pattern)


def _numbers_the_columns(top: Row, body: Any, pattern: Pattern) -> bool:
    """Beside a column of labels, years or an empty corner may head a wide table."""
    if len(body) < 2 or len(top.values) < 2 or pattern.first in pattern.numeric:
        return False

    def years(row: Row) -> bool:
        return all(re.fullmatch(r"(1[89]|20)\d\d", row.cells[j]) for j in row.values)

    return pattern.first not in top.filled or (years(top) and not years(pattern.grid.row(body[1])))


def _header_doubt(row: Row, ending: str = "") -> str:
    return (
        f"Line {row.line}, {row.cells[:4]}, may or may not be the header. If it is, say "
        f"header={row.line}{ending}. If there is none, say header=False."
    )


def repeats(row: Row) -> bool:
    return len({row.cells[j] for j in row.filled}) < len(row.filled)


def _plain_header(above: list[Row], top: Row, pattern: Pattern) -> Row | None:
    def names_the_rest(row: Row) -> bool:
        """Row names have no name. R leaves out even its cell, and quotes the names and the rows."""
        short = len(row.cells) == len(top.cells) - 1 and row.text[:1] == top.text[:1] == '"'
        short &= bool(pattern.numeric) or row.place == top.place - 1
        return short or row.filled & pattern.columns == pattern.columns - {pattern.first} != set()

    def names_most(row: Row) -> bool:
        return 2 * len(row.filled & pattern.columns) > len(pattern.columns) or names_the_rest(row)

    if not pattern.numeric:  # in a table of text, little marks the header but its place
        return next(filter(names_the_rest, above), top)
    # Pass over first rows that have gaps, or stray words among their values and labels.
    for below, row in enumerate(reversed(above)):
        same_label = {*enumerate(row.cells)} & {(j, top.cells[j]) for j in top.words}
        if not (pattern.fits(row) or row.values or same_label):
            adjoining = above[-1].place - row.place == below
            if names_most(row) and (adjoining or all(map(pattern.fits, above[-below:]))):
                return row
            break
    return above[-1] if above and names_most(above[-1]) else None


def _run_above(row: Row, rows: list[Row]) -> list[Row]:
    """The rows above one, nearest first, as far as an empty line."""
    earlier = [other for other in reversed(rows) if other.place < row.place]
    return [other for n, other in enumerate(earlier, 1) if other.place + n == row.place]


def _names_one_column(row: Row, pattern: Pattern) -> bool:
    """One word above one column, which may have row names, is as likely a name as a title."""
    word = row.filled == {pattern.first} and re.fullmatch(r"\S*[\w)]", row.cells[pattern.first])
    row_names = len(pattern.columns) == 2 and len(row.cells) == 1 and 0 not in pattern.numeric
    return bool(word and (len(pattern.columns) == 1 or row_names))


def _check_above(found: Row, above: list[Row], pattern: Pattern, doubts: list[str]) -> None:
    """The lines just above the header may hold names too."""
    columns = pattern.columns

    def has_names(row: Row) -> bool:
        if row.comment != found.comment or pattern.is_prose(row):
            return False
        if row.comment:
            return uncommented(row, pattern).words == columns and not re.search(r"\w \w", row.text)
        if len(row.filled) == 1 and min(row.filled) <= pattern.first:
            stray = len(columns) == 1 and NEARLY_A_NUMBER.fullmatch(found.cells[min(found.filled)])
            as_in_r = not pattern.numeric and pattern.grid.delimiter.isspace()
            return bool(stray) or (
                _names_one_column(row, pattern) and (len(columns) == 1 or as_in_r)
            )
        setting = row.filled == {0, 1} and (row.values or pattern.numeric) and row.words != columns
        return not setting and (repeats(found) or (len(row.filled) > 1 and not row.values))

    if upper := list(takewhile(has_names, _run_above(found, above))):
        lines = [row.line for row in (*reversed(upper), found)]
        doubt = (
            f"Lines {lines[0]} to {found.line} could each be the header. Join them, with "
            f"header={lines}, or choose one: header={lines[0]} or header={found.line}."
        )
        named_twice = pattern.numeric and len(columns) > 1 and upper[0].words >= columns
        if not found.comment and (named_twice or repeats(found)):
            raise ValueError(doubt)
        doubts.append(f"{doubt} Line {found.line} was taken.")
