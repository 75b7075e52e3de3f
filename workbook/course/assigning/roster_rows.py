"""Finds a roster's titles, and tells its students' rows from the other lines."""

import re
from dataclasses import dataclass
from statistics import median_low

from ...data.grid import Row
from .roster_cells import is_address, is_id, is_name, is_user_name, shape
from .roster_titles import EMAILS, FIRST_NAMES, FOR_IDS, KNOWN, LAST_NAMES, NAMES, key
from .students import printable

ADD_TITLES = "Put a row of titles, such as id,name,email, above the students."
_CANVAS_STATE = re.compile(r"Manual Posting.*|Muted|\(read only\)|")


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
    header = _known_header(rows, id_title)
    header, start = (header, rows.index(header) + 1) if header else _unknown_header(rows)
    body = rows[start:]
    titles = header.cells if header else [""] * max(len(row.cells) for row in body)
    notes = [left_out(row, "as a heading") for row in rows[:start] if row is not header]
    if not header:
        notes.append(f"There are no titles, so line {body[0].line} is the first student's.")
    marked_ids = _has_marked_ids(titles, body)
    found: dict[int, list[str]] = {}
    for row in body:
        if _is_canvas_header(row):
            continue
        if _is_note(row, titles) or (not found and _is_under_canvas_titles(row, titles)):
            notes.append(left_out(row, "as a note"))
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
    return f"Line {row.line} is left out {why}: {_quoted(row)}"


def _quoted(row: Row) -> str:
    return printable(", ".join(filter(None, row.cells))[:100])


def _tidy(cell: str) -> str:
    """Without what cannot be seen, or the ="007" that keeps Excel from dropping zeros."""
    cell = " ".join(re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", cell).split())
    return re.sub(r'^="(.*)"$', r"\1", cell)


def _known_header(rows: list[Row], id_title: str | None) -> Row | None:
    chosen = {key(id_title)} if id_title and re.search(r"[^\W\d]", id_title) else set()
    keyed = [
        (row, {*map(key, row.cells)} & (KNOWN | chosen), below)
        for row, below in zip(rows, [*rows[1:], None], strict=True)
    ]
    for wanted in (chosen, {*FOR_IDS, *EMAILS}, KNOWN):
        headers = [
            (row, keys)
            for row, keys, below in keyed
            if keys & wanted and not _is_person(row, keys, below or rows[0])
        ]
        if headers:  # a line above the table, such as "ID, BIO101", has fewer known titles
            return max(headers, key=lambda header: len(header[1]))[0]
    return None


def _is_person(row: Row, titles: set[str], other: Row) -> bool:
    """A student may be called Sid, or Last."""
    pairs = zip(row.cells, other.cells, strict=False) if other is not row else ()
    alike = any(len(a) > 2 and is_id(a) and shape(a) == shape(b) for a, b in pairs)
    return any(map(is_address, row.cells)) or (alike and len(titles) == 1 and titles != {"id"})


def _unknown_header(rows: list[Row]) -> tuple[Row | None, int]:
    """The header, if any, and the place of the first row with an id or an address."""

    def labels(row: Row) -> dict[int, str]:
        return {j: cell for j, cell in enumerate(row.cells) if is_id(cell) or is_address(cell)}

    labelled = [row for row in rows if labels(row) and not row.cells[0].startswith("# ")]
    if not labelled:
        raise ValueError(
            f"No column has the title or the look of ids. The first row is {_quoted(rows[0])}. "
            f"{ADD_TITLES} Or choose a column with --id-column."
        )
    typical = labelled[len(labelled) // 2]
    j, example = next(iter(labels(typical).items()))
    width = min(2, median_low(len(row.filled) for row in labelled))

    def is_student(row: Row) -> bool:
        if any(map(is_address, row.cells)):
            return True
        cell = labels(row).get(j, "")
        return bool(cell) and (len(row.filled) >= width or shape(cell) == shape(example))

    start = next(n for n, row in enumerate(rows) if is_student(row))
    above = [row for row in rows[:start] if len(row.filled) >= width and not _is_canvas_header(row)]
    if not above:
        return None, start
    header = max(reversed(above), key=lambda row: len(row.filled))
    title = (header.cells[j:] or [""])[0]
    if not title or (is_user_name(title) and not example.isdigit()):
        raise ValueError(
            f"Line {header.line} may hold titles or a student: {_quoted(header)}. {ADD_TITLES}"
        )
    return header, rows.index(header) + 1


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


def _is_canvas_header(row: Row) -> bool:
    """The rows under Canvas's titles, which say what each assignment is worth and who sees it."""
    is_state = not row.cells[0] and all(map(_CANVAS_STATE.fullmatch, row.cells))
    return is_state or "Points Possible" in row.cells or "Manual Posting" in row.cells


def _is_under_canvas_titles(row: Row, titles: list[str]) -> bool:
    """The same rows in another language: they have nothing from the id to the first assignment."""
    first = next((j for j, title in enumerate(titles) if re.search(r" \(\d+\)$", title)), 0)
    return first > 2 and not any(row.cells[1:first]) and any(row.cells[first:])
