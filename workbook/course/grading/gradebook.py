"""Writes grades.csv, and keeps whatever the instructor has typed into the last one."""

import json
import shutil
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from ..sheets.files import write_whole
from .hand_marks import NAME as MARKS
from .hand_marks import HandMarks
from .outline import Outline
from .results import Score
from .sorting import MISSING, UNKNOWN, Submission
from .spreadsheet import Cell, number, read_csv, write_csv, write_xlsx

NAME = "grades.csv"
COLUMNS = ("id", "name", "score", "max_score", "status")
WRITTEN = ".grades.json"  # the marks that we last wrote, to tell them from the instructor's


class Gradebook:
    """Opening it moves each exercise's mark that was changed in grades.csv into `marks`."""

    def __init__(
        self, folder: Path, outline: Outline, marks: HandMarks, encoding: str | None
    ) -> None:
        self._path, self._outline = folder / NAME, outline
        self._rows: dict[str, dict[str, str]] = {}
        self._reasons: list[str] = []  # for keeping a copy of the old file
        self.notes: list[str] = []
        try:
            self._written = dict(json.loads((folder / WRITTEN).read_bytes()))
        except (OSError, ValueError, TypeError):
            self._written = {}
        try:
            rows = read_csv(self._path, COLUMNS, encoding, outline.headings)
        except ValueError:
            rows, self._reasons = [], ["it could not be read, so no mark typed into it counts"]
        for line, row in enumerate(rows, 2):
            if not any(row.values()) or (not row["id"] and row["status"].startswith(UNKNOWN)):
                continue
            try:
                student = marks.student(row["id"], row["name"])
            except ValueError:
                self._reasons.append(f"its row {line} is no student's")
                continue
            self._rows[student] = row
            try:
                self._adopt(student, row, marks)
            except ValueError as error:
                raise ValueError(f"{self._path}, row {line}: {error}") from None

    def save(self, scores: Sequence[Score], strays: Sequence[Submission]) -> None:
        exercises = list(self._outline.headings)
        names = dict.fromkeys(name for row in self._rows.values() for name in row)
        extra = [name for name in names if name not in (*COLUMNS, *exercises)]
        rows: list[list[Cell]] = [[*COLUMNS, *exercises, *extra]]
        now = {}
        for score in scores:
            student, parts = score.result.student, list(map(score.of_exercise, exercises))
            old = self._rows.get(student.id, {})
            row: list[Cell] = [student.id, student.name, score.total, self._outline.points()]
            rows.append([*row, score.status, *parts, *(_kept(old.get(name, "")) for name in extra)])
            pairs = zip(["score", *exercises], [score.total, *parts], strict=True)
            now[student.id] = {name: [round(value, 4)] for name, value in pairs}
            if score.result.fault == MISSING and old.get("status", "").startswith("graded"):
                self._reasons.append(f"{student} was graded then, and is missing now")
        for stray in strays:
            status = "; ".join(filter(None, [UNKNOWN, stray.fault]))
            rows.append(["", stray.file.name, "", "", status, *[""] * len(exercises + extra)])
        self._keep_a_copy()
        # Until grades.csv has been replaced, either set of marks may be the one that is in it.
        either = {
            student: {n: v + self._written.get(student, {}).get(n, []) for n, v in parts.items()}
            for student, parts in now.items()
        }
        write_whole(self._path.with_name(WRITTEN), json.dumps(either).encode())
        write_csv(self._path, rows)
        write_whole(self._path.with_name(WRITTEN), json.dumps(now).encode())
        write_xlsx(self._path.with_suffix(".xlsx"), rows)

    def _adopt(self, student: str, row: dict[str, str], marks: HandMarks) -> None:
        if not (written := self._written.get(student)):
            self._reasons.append("there is no record of what was written in it")
            return
        changed = [n for n, ours in written.items() if row.get(n) and number(row[n]) not in ours]
        exercises = [name for name in changed if name in self._outline.headings]
        for exercise in exercises:
            marks.enter(student, exercise, row[exercise])
            moved = f"your mark {row[exercise]} for {exercise} of {student}"
            self.notes.append(f"Moved to {MARKS}: {moved}.")
        if changed and not exercises:
            self._reasons.append(f"the score of {student} was changed, and a score is always a sum")

    def _keep_a_copy(self) -> None:
        if self._reasons:
            copies = (self._path.with_name(f"grades-before-{n}.csv") for n in count(1))
            copy = next(path for path in copies if not path.exists())
            shutil.copyfile(self._path, copy)
            self.notes.append(f"The last gradebook is kept as {copy.name}: {self._reasons[0]}.")


def _kept(text: str) -> Cell:
    """In the instructor's own column, a negative number is not to be guarded as a formula."""
    size = number(text.removeprefix("-"))
    return -size if text.startswith("-") and size is not None else text
