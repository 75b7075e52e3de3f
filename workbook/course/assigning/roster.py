"""Reads a class list, as a spreadsheet or a learning platform exports it."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...data.grid import Row
from ...data.reading import read_grid
from .students import MAX_NAME_BYTES, Student, folded, printable

# Column names, best first, in lower case and with nothing but their letters and digits.
IDS = (
    *("studentid", "studentnumber", "studentno", "studentidnumber", "idnumber", "id", "sid"),
    *("matriculationnumber", "matriculation", "matricno", "registrationnumber", "candidatenumber"),
    *("sisuserid", "orgdefinedid", "userid", "uid", "netid", "username", "login", "loginid"),
    *("sisloginid", "identifier"),
)
EMAILS = ("email", "emailaddress", "studentemail", "mail")
NAMES = ("fullname", "studentname", "displayname", "name", "student")
FIRST_NAMES = ("firstname", "givenname", "forename", "firstnames", "givennames", "first")
LAST_NAMES = ("lastname", "surname", "familyname", "last")


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    notes: list[str]


def read_roster(
    path: Path, id_column: str | None = None, tab: str | None = None, encoding: str | None = None
) -> Roster:
    try:
        with warnings.catch_warnings(record=True, action="always") as doubts:
            grid = read_grid(path, tab, encoding)
        roster = _roster(
            [row for row in grid.rows(range(len(grid.lines))) if row.filled], id_column
        )
    except (ValueError, FileNotFoundError) as error:
        raise ValueError(f"{path.name}: {as_options(str(error))}") from None
    return Roster(roster.students, [*(as_options(str(d.message)) for d in doubts), *roster.notes])


def as_options(message: str) -> str:
    """The table reader's remedies are keywords, and a command's are options."""
    return re.sub(r"\b(encoding|sheet)=", lambda k: f"--{k[1].replace('sheet', 'tab')} ", message)


def _roster(rows: list[Row], id_column: str | None) -> Roster:
    wanted = [_key(id_column)] if id_column else [*IDS, *EMAILS]
    headers = [row for row in rows if {*map(_key, row.cells)} & {*wanted}]
    if not headers:
        first = rows[0].cells if rows else "empty"
        raise ValueError(
            f"No column is called {id_column or 'id, student number, username or email'}. The "
            f"first row is {first}. Put the names in a row above the students, or choose a column "
            "with --id-column."
        )
    # A line above the table, such as "ID, BIO101", names fewer known columns than the header.
    known = {*wanted, *IDS, *EMAILS, *NAMES, *FIRST_NAMES, *LAST_NAMES}
    header = max(headers, key=lambda row: len({*map(_key, row.cells)} & known))
    records, notes = _records(header, [row for row in rows if row.line > header.line])
    filled = {key for record in records.values() for key, cell in record.items() if cell}
    if not records:
        raise ValueError("It lists no students. Put one in each row under the column names.")
    present = [key for key in wanted if key in map(_key, header.cells)]
    chosen = next((key for key in present if key in filled), present[0])
    students = {line: _student(record, chosen) for line, record in records.items()}
    _require_sound_ids(students)
    title = next(cell for cell in header.cells if _key(cell) == chosen)
    return Roster(list(students.values()), [*notes, f"The ids come from the column {title!r}."])


def _records(header: Row, body: list[Row]) -> tuple[dict[int, dict[str, str]], list[str]]:
    """Each student's cells by column, under the number of their line."""
    keys = list(map(_key, header.cells))
    marked_ids = all(row.comment for row in body)  # Brightspace puts # before every id
    records, notes = {}, []
    for row in body:
        cells = [" ".join(cell.split()) for cell in row.cells]
        if not any(map(_key, cells)):  # a rule or a fence, and no one's row
            continue
        if "Points Possible" in cells or "Manual Posting" in cells:  # Canvas's second header
            continue
        is_note = len(keys) > 1 and not any(cells[1:]) and re.search(r": |\S+ \S+ \S", cells[0])
        if is_note or (row.comment and not marked_ids) or list(map(_key, cells)) == keys:
            notes.append(f"Line {row.line} is left out as a note: {printable(cells[0][:40])}")
        elif any(cells[len(keys) :]):
            raise ValueError(
                f"Line {row.line} has more cells than there are columns: {cells[:8]}. "
                "Put a name that holds a comma in double quotes."
            )
        else:
            pairs = list(zip(keys, cells, strict=False))
            records[row.line] = dict(reversed(pairs))  # of two columns with one name, the first
    return records, notes


def _student(record: dict[str, str], id_key: str) -> Student:
    def first(keys: Iterable[str]) -> str:
        return next(filter(None, map(record.get, keys)), "")

    given, family, whole = first(FIRST_NAMES), first(LAST_NAMES), first(NAMES)
    if not (whole and family and family in whole):  # beside a surname, "name" is the first name
        whole = f"{given or whole} {family}".strip() if family else whole or given
    others = [record[key].lstrip("#") for key in IDS if key != id_key and record.get(key)]
    return Student(record.get(id_key, "").lstrip("#"), whole, first(EMAILS), others)


def _require_sound_ids(students: dict[int, Student]) -> None:
    lines, faults = defaultdict(list), []
    for line, student in students.items():
        lines[folded(student.id)].append(line)
        if not student.id:
            faults.append(f"line {line} ({student.name or student.email or 'no name'}) has no id")
        elif len(student.stem.encode()) > MAX_NAME_BYTES:
            faults.append(f"the id on line {line} is too long for a file name")
        elif re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student.id):
            faults.append(f"a spreadsheet has rounded the id on line {line} to {student.id}")
    for key, shared in lines.items():
        if key and len(shared) > 1:
            places = " and ".join(map(str, shared))
            faults.append(f"the id {students[shared[0]].id} is on lines {places}")
    if faults:
        listed = "".join(f"\n  {printable(fault)}" for fault in faults)
        raise ValueError(
            "Each student needs an id of their own. Mend or delete these lines, or choose another "
            f"column with --id-column:{listed}"
        )


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()
