"""Every row that grades.csv has been given, to tell an old mark from one that was typed."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..sheets.files import write_whole
from .spreadsheet import number

NAME = ".grades.json"


@dataclass(frozen=True)
class Row:
    score: float
    status: str
    marks: dict[str, float]

    @classmethod
    def of(cls, score: float, status: str, marks: Mapping[str, float]) -> "Row":
        """With no more digits than the file has."""
        return cls(round(score, 4), status, {name: round(x, 4) for name, x in marks.items()})

    def changed(self, cells: Mapping[str, str]) -> list[str]:
        filled = (name for name in self.marks if cells.get(name, "").strip())
        return [name for name in filled if number(cells[name], signed=True) != self.marks[name]]


class GradeLog:
    def __init__(self, folder: Path) -> None:
        self._path = folder / NAME
        try:
            self._rows = _read(json.loads(self._path.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError, KeyError, AttributeError):
            self._rows = {}

    def latest(self, student: str) -> Row | None:
        return next(reversed(self._rows.get(student, [])), None)

    def origin(self, student: str, cells: Mapping[str, str]) -> Row | None:
        """The row from which these cells came. Its score and status are the least often typed."""

        rows = self._rows.get(student, [])
        columns = {name for row in rows for name in row.marks if name in cells}

        def distance(row: Row) -> tuple[bool, int, int]:
            other_status = bool(row.status) and _bare(row.status) != _bare(cells["status"])
            untyped = (number(cells["score"]) != row.score) + other_status
            return columns != row.marks.keys(), untyped, len(row.changed(cells))

        return min(reversed(rows), key=distance, default=None)

    def record(self, now: Mapping[str, Row]) -> None:
        for student, row in now.items():
            self._rows[student] = [*(old for old in self._rows.get(student, []) if old != row), row]
        listed = [[student, list(map(vars, rows))] for student, rows in self._rows.items()]
        write_whole(self._path, json.dumps(listed).encode())


def _read(record: Any) -> dict[str, list[Row]]:
    if isinstance(record, list):
        return {student: [Row(**row) for row in rows] for student, rows in record}
    rows: dict[str, list[Row]] = {}  # format 1 has each column's values, the latest first
    for student, columns in record.items():
        for place in (-1, 0):
            marks = {name: values[place] for name, values in columns.items()}
            rows.setdefault(student, []).append(Row(marks.pop("score"), "", marks))
    return rows


def _bare(text: str) -> str:
    """Without what a spreadsheet's encoding may have changed."""
    return re.sub(r"[^a-z0-9]", "", text)
