"""Finds which student each row of a platform's gradebook stands for. A doubt matches nobody."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..assigning.roster_cells import is_address, is_id, is_name, is_user_name
from ..assigning.roster_titles import FIRST_NAMES, IDS, LAST_NAMES, NAMES, NOT_PERSONAL, key
from ..assigning.students import Student, folded
from ..grading.labels import Labels, words
from ..platforms.downloads import CANVAS, Download, participant_number
from ..platforms.exports import Export

Row = list[str]


@dataclass
class Matches:
    rows: dict[str, Row] = field(default_factory=dict)
    """By the student's id."""
    by_name_alone: list[str] = field(default_factory=list)
    strangers: list[str] = field(default_factory=list)
    """The rows that are no student's."""


def match(export: Export, students: Sequence[Student], sent: Mapping[str, Download]) -> Matches:
    """`students` includes those who have withdrawn, so that their rows go to nobody else."""
    labels, numbers = Labels(students), defaultdict(set)
    for student, download in sent.items():
        if download.number:
            numbers[download.number].add(student)
    claims: dict[str, list[tuple[bool, Row]]] = defaultdict(list)
    found = Matches()
    for row in export.rows:
        owner, by_id = _owner(export, row, labels, numbers)
        if owner is None:
            found.strangers.append(name_in(export, row) or row[0])
        else:
            claims[owner].append((by_id, row))
    for owner, rivals in claims.items():
        best = [row for by_id, row in rivals if by_id] or [row for _, row in rivals]
        if len(best) == 1:
            found.rows[owner] = best[0]
            found.by_name_alone += [] if any(by_id for by_id, _ in rivals) else [owner]
        losers = (row for _, row in rivals if row is not found.rows.get(owner))
        found.strangers += [name_in(export, row) or row[0] for row in losers]
    return found


def name_in(export: Export, row: Row) -> str:
    titled = [
        cell
        for title, cell in zip(export.titles[: export.personal], row, strict=False)
        if key(title) in (*NAMES, *FIRST_NAMES, *LAST_NAMES)
    ]
    # In any language, Moodle's worksheet has the name second, and the others start with it.
    placed = row[1 : min(2, export.personal - 1)] if export.is_worksheet else row[:2]
    return " ".join(titled or filter(is_name, placed)).strip()


def _owner(
    export: Export, row: Row, labels: Labels, numbers: Mapping[str, set[str]]
) -> tuple[str | None, bool]:
    """The student, and whether more than their name says so."""
    name, cells = name_in(export, row), _ids_in(export, row)
    number = participant_number(row[0]) if export.is_worksheet else ""
    if export.platform == CANVAS:  # its own number may be a classmate's id by chance
        number = row[export.titles.index("ID")]
    sure = [labels.accounts.get(cell, set()) for cell in cells]
    sure = [found for found in (*sure, numbers.get(number or "", set())) if found]
    named = labels.called(name) if name else set()
    if not sure:
        unpadded = {k for k in labels.students if k.lstrip("0") in {*cells} - {""}}
        hinted = labels.accounts.get(number or "", set()) | unpadded
        sure = [hinted] if hinted and not named - hinted else []
    agreed = set.intersection(*sure) if sure else named
    if named & agreed or (named and len(sure) < 2):
        agreed = agreed & named
    if len(agreed) != 1:
        return None, False
    student = labels.students[next(iter(agreed))]
    strange_name = name and student.name and not {*words(name)} & {*words(student.name)}
    addresses = [cell for cell in cells if is_address(cell)]
    if sure:
        is_doubtful = len(sure) == 1 and strange_name and folded(student.email) not in addresses
    else:
        is_doubtful = bool(addresses and student.email)  # a namesake
    return (None, False) if is_doubtful else (student.id, bool(sure))


def _ids_in(export: Export, row: Row) -> set[str]:
    found = set()
    for title, cell in zip(export.titles[: export.personal], row, strict=False):
        is_other = key(title) in (*NOT_PERSONAL, *NAMES, *FIRST_NAMES, *LAST_NAMES)
        if not (is_other or (export.platform == CANVAS and title == "ID")) and (
            key(title) in IDS or is_id(cell) or is_address(cell) or is_user_name(cell)
        ):
            found.add(folded(cell.lstrip("#")))
    return found - {""}
