"""Tells the students' rows of a roster from its other lines."""

import re
from dataclasses import dataclass

from ...data.grid import Row
from .roster_cells import is_id, is_name
from .roster_header import ADD_TITLES, NO_ONES_NAME, find_header, is_canvas_header, quoted
from .roster_titles import FIRST_NAMES, LAST_NAMES, NAMES, key

_TOTAL = re.compile(r"(?i)(totals?|average|gesamt|summe|spolu|合計):?( [\d.,%]+)+")


@dataclass(frozen=True)
class Listing:
    titles: list[str]
    """A column with no title of its own is called `column N`."""
    rows: dict[int, list[str]]
    """A cell for each title, under the number of the line."""
    notes: list[str]

    def column(self, j: int) -> list[str]:
        return [cells[j] for cells in self.rows.values()]

    def titled(self, keys: tuple[str, ...]) -> list[int]:
        """The columns with these titles that hold anything, best first."""
        own = list(map(key, self.titles))
        return [own.index(k) for k in keys if k in own and any(self.column(own.index(k)))]


def listing(rows: list[Row], id_title: str | None) -> Listing:
    """`id_title` is one more title by which the header may be known."""
    rows = [row._replace(cells=list(map(_tidy, row.cells))) for row in rows]
    rows = [row for row in rows if any(map(key, row.cells))]  # the rest are rules and fences
    if not rows:
        raise ValueError(f"It lists no students. {ADD_TITLES}")
    header, start = find_header(rows, id_title)
    body = rows[start:]
    titles = header.cells if header else [""] * max(len(row.cells) for row in body)
    notes = [left_out(row, "as a heading") for row in rows[:start] if row is not header]
    if not header:
        notes.append(f"There are no titles, so line {body[0].line} is the first student's.")
    elif not NO_ONES_NAME & {*map(key, titles)}:
        notes.append(f"Line {header.line} is taken for the titles: {quoted(header)}")
    marked_ids = _has_marked_ids(titles, body)
    found: dict[int, list[str]] = {}
    for row in body:
        if is_canvas_header(row):
            continue
        if _is_note(row, titles) or (not found and _is_under_canvas_titles(row, titles)):
            notes.append(left_out(row, "as a note"))
        elif row is body[-1] and _TOTAL.fullmatch(" ".join(filter(None, row.cells))):
            notes.append(left_out(row, "as a total"))
        elif row.comment and not (marked_ids and _is_marked_id(row, titles)):
            notes.append(left_out(row, f"as a note, since it starts with {row.cells[0][:1]}"))
        elif any(row.cells[len(titles) :]):
            raise ValueError(
                f"Line {row.line} has more cells than there are columns: {row.cells[:8]}. "
                "Put a name that holds a comma in double quotes."
            )
        else:
            found[row.line] = (row.cells + [""] * len(titles))[: len(titles)]
    keys = list(map(key, titles))
    unique = [
        t if k and keys.index(k) == j else f"column {j + 1}"
        for j, (t, k) in enumerate(zip(titles, keys, strict=True))
    ]
    return Listing(unique, found, notes)


def left_out(row: Row, why: str) -> str:
    return f"Line {row.line} is left out {why}: {quoted(row)}"


def _tidy(cell: str) -> str:
    """Without what cannot be seen, or the ="007" that keeps Excel from dropping zeros."""
    cell = " ".join(re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", cell).split())
    return re.sub(r'^="(.*)"$', r"\1", cell)


def _has_marked_ids(titles: list[str], body: list[Row]) -> bool:
    """Brightspace puts # before each id and ends each row with it. A row added by hand has none."""
    if {"orgdefinedid", "endoflineindicator"} & {*map(key, titles)}:
        return True
    marked = [row for row in body if _is_marked_id(row, titles)]
    plain = [row for row in body if not row.comment]
    return len(marked) >= len(plain) or any(row.cells[-1] == "#" for row in marked)


def _is_marked_id(row: Row, titles: list[str]) -> bool:
    has_more = len(titles) == 1 or any(row.cells[1:])
    return bool(re.fullmatch(r"#\S*", row.cells[0])) and (has_more or is_id(row.cells[0]))


def _is_note(row: Row, titles: list[str]) -> bool:
    first, *rest = row.cells
    if list(map(key, row.cells)) == list(map(key, titles)):
        return True
    if len(titles) == 1 or any(rest):
        return False
    if key(titles[0]) in (*NAMES, *FIRST_NAMES, *LAST_NAMES) and is_name(first):
        small = [word for word in first.split() if word.islower() and len(word) > 3]
        return bool(small and len(first.split()) > 2)  # not Mary Ann Lee, who lacks an id
    return bool(re.search(r": |\S+ \S+ \S", first))


def _is_under_canvas_titles(row: Row, titles: list[str]) -> bool:
    """The same rows in another language: they have nothing from the id to the first assignment."""
    first = next((j for j, title in enumerate(titles) if re.search(r" \(\d+\)$", title)), 0)
    return first > 2 and not any(row.cells[1:first]) and any(row.cells[first:])
