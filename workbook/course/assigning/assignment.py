"""The assignment folder: where each thing lies in it, and its record."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..sheets.files import write_whole
from .students import Student
from .variants import Numbers

FORMAT = 1  # of the whole folder
RECORD = "assignment.json"


@dataclass
class Assignment:
    folder: Path
    tag: str
    """The mark by which its handouts name it."""
    source: str
    """The fingerprint of the sheet as it was first assigned."""
    only: list[int]
    full_checks: bool
    same_numbers: bool
    students: dict[str, Student] = field(default_factory=dict)
    numbers: dict[str, Numbers] = field(default_factory=dict)

    @property
    def master(self) -> Path:
        return self.folder / "solution.ipynb"

    @property
    def data(self) -> Path:
        return self.folder / "data"

    @property
    def key_data(self) -> Path:
        return self.folder / "key-data"

    def handout(self, student: Student) -> Path:
        return self.folder / "handouts" / f"{student.stem}.ipynb"

    def key(self, student: Student) -> Path:
        return self.folder / "keys" / f"{student.stem}.ipynb"

    def feedback(self, student: Student) -> Path:
        return self.folder / "feedback" / f"{student.stem}.html"

    def save(self) -> None:
        settings = ("tag", "source", "only", "full_checks", "same_numbers")
        record = {"format": FORMAT} | {name: getattr(self, name) for name in settings}
        students = self.students.values()
        record["students"] = [asdict(s) | {"numbers": self.numbers[s.id]} for s in students]
        write_whole(self.folder / RECORD, json.dumps(record, indent=1).encode())

    @classmethod
    def load(cls, folder: Path) -> "Assignment":
        if not (folder / RECORD).is_file():
            raise ValueError(f"{folder} has no {RECORD}. Give the --out folder of workbook assign.")
        try:
            record = json.loads((folder / RECORD).read_bytes())
            if record.pop("format") <= FORMAT:
                listed = record.pop("students")
                numbers = {entry["id"]: dict(entry.pop("numbers")) for entry in listed}
                students = {entry["id"]: Student(**entry) for entry in listed}
                return cls(folder, **record, students=students, numbers=numbers)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ValueError(
                f"{folder / RECORD} is damaged. Restore it from a backup. Or copy secret.txt to a "
                "new folder and assign the same sheet there: it gives the same numbers."
            ) from None
        raise ValueError(f"{folder} was made by a later version. Upgrade biomath-workbook.")
