"""marks.csv: the answers that need a reader, and the marks and comments that they were given."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

from ..assigning.students import Student, folded
from ..sheets.files import signature
from .mark_log import Entered, MarkLog
from .outline import Outline
from .spreadsheet import Cell, number, read_csv, storable, write_csv

NAME = "marks.csv"
COLUMNS = ("id", "name", "item", "max", "mark", "comment", "answer", "ref")
WHOLE_SHEET = "Overall"  # an item that takes a comment, and no mark
ADJUSTMENT = "Adjustment"  # its mark is added to the score, and may be negative
EXCERPT = 500  # characters of an answer
CLASH = f"{NAME} was an older copy, and these were changed in both. It prevails"
LISTED = 10  # marks in one note


class HandMarks:
    """A row names a student and an item: an answer, a check or a whole exercise.

    A spreadsheet turns the id 0071 into 71, so `ref` names the student too, in a form that it
    leaves alone. Its second part stands for the answer as it was when it was marked, and its third
    is the version of the file.
    """

    def __init__(
        self, folder: Path, students: Mapping[str, Student], outline: Outline, encoding: str | None
    ) -> None:
        self._path, self._students = folder / NAME, students
        self._by_ref = {_ref(key): key for key in students}
        self._most: dict[str, float] = {}
        for exercise in outline.headings:
            parts = (item for item in outline.items if item.exercise == exercise)
            self._most |= {outline.row(item): item.points for item in parts}
            self._most[exercise] = outline.points(exercise)
        self._most |= {ADJUSTMENT: outline.points(), WHOLE_SHEET: 0}
        self._rows: dict[tuple[str, str], dict[str, str]] = {}
        self._unmarked: dict[tuple[str | None, str], dict[str, str]] = {}
        self.clashes: Entered = {}
        """The later entries that gave way to others, typed in an older copy of the file."""
        self._require_no_newer_copy()
        self._as_read = signature(self._path)
        table = read_csv(self._path, COLUMNS, encoding)
        self.decimal_comma, self.notes = table.decimal_comma, list(table.notes)
        for line, row in enumerate(table.rows, 2):
            own = [cell for name, cell in row.items() if name not in COLUMNS]
            if not "".join([row["mark"], row["comment"], *own]).strip():
                self._unmarked[self._by_ref.get(_parts(row)[0]), row["item"]] = row
                continue
            try:
                self._take(row)
            except ValueError as error:
                raise ValueError(f"{self._path}, row {line}: {error}") from None
        self._log = MarkLog(folder)
        versions = [
            int(v) if (v := _parts(r)[2]).isdecimal() else 0 for r in table.rows if r["ref"]
        ]
        self._catch_up(max(versions, default=self._log.version) if self._path.exists() else -1)

    def mark(self, student: str, item: str) -> float | None:
        return number(self._rows.get((student, item), {}).get("mark", ""), signed=True)

    def comment(self, student: str, item: str) -> str:
        return self._rows.get((student, item), {}).get("comment", "").strip()

    def enter(self, student: str, item: str, mark: str) -> None:
        self._require_mark(item, mark)
        self._rows.setdefault((student, item), {})["mark"] = mark

    def assess(self, student: str, item: str, mark: str, comment: str, answer: str) -> None:
        """`answer` is the `digest` of the answer that the marker saw."""
        if item not in self._most:
            raise ValueError(f"there is no item {item!r}.")
        self._require_mark(item, mark)
        row = self._rows.setdefault((student, item), {})
        row |= {"mark": mark, "comment": storable(comment), "ref": f"{_ref(student)}-{answer}"}

    def clear(self, student: str) -> bool:
        """Return whether they had any mark or comment."""
        items = {item for key, item, _ in self.entered() if key == student}
        for item in items:
            self._rows[student, item] |= {"mark": "", "comment": ""}
        return bool(items)

    def has_changed(self, student: str, item: str, text: str | None) -> bool:
        """Is this another answer than the one that was marked?"""
        if text is None or self.mark(student, item) is None:
            return False
        return _parts(self._rows[student, item])[1] not in ("", digest(text))

    def list_answer(self, student: str, item: str, text: str | None) -> None:
        """Add or update a row. With no text, the row stays as it was."""
        if text is None:
            self._rows.setdefault((student, item), self._unmarked.get((student, item), {}))
            return
        row, now = self._rows.setdefault((student, item), {}), digest(text)
        then = _parts(row)[1] if row.get("mark", "").strip() else ""
        short = " ".join(text.split())
        row["answer"] = f"{short[:EXCERPT]} …" if len(short) > EXCERPT else short or "(none found)"
        row["ref"] = f"{_ref(student)}-{then or now}"

    def save(self) -> None:
        """Rows are in order of item, so that one question can be marked for the whole class."""
        version = self._log.record(self.entered())
        extra = [*dict.fromkeys(n for row in self._rows.values() for n in row if n not in COLUMNS)]
        lines: list[list[Cell]] = [[*COLUMNS, *extra]]
        for item, most in self._most.items():
            for key, student in self._students.items():
                if (row := self._rows.get((key, item))) is not None:
                    ref = f"{_ref(key)}-{_parts(row)[1]}-{version or ''}".rstrip("-")
                    mark = self.mark(key, item)
                    ours: dict[str, Cell] = {"id": key, "name": student.name, "item": item}
                    ours |= {"max": most, "mark": "" if mark is None else mark, "ref": ref}
                    lines.append([ours.get(name, row.get(name, "")) for name in (*COLUMNS, *extra)])
        write_csv(self._path, lines, self.decimal_comma, self._require_as_read)
        self._as_read = signature(self._path)

    @property
    def is_current(self) -> bool:
        return signature(self._path) == self._as_read

    def _require_as_read(self) -> None:
        if not self.is_current:
            raise ValueError(f"Another program saved {self._path} at the same moment. Try again.")

    def student(self, key: str, name: str) -> str:
        """Find a student from an id that may have lost its zeros, or been rounded."""
        key, known = key.strip(), self._students.values()
        alike = [s for s in known if folded(s.id).lstrip("0") == folded(key).lstrip("0")]
        named = [s for s in alike or known if name and s.name == name]
        exact = [s for s in alike if s.id == key]
        for found in (named, alike, exact):
            if len(found) == 1:
                return found[0].id
        raise ValueError(f"no one student has the id {key!r}. Give it as the roster does.")

    def entered(self) -> Entered:
        found: Entered = {}
        for student, item in self._rows:
            if (mark := self.mark(student, item)) is not None:
                found[student, item, "mark"] = f"{round(mark, 4) + 0:.12g}"
            if comment := self.comment(student, item):
                found[student, item, "comment"] = comment
        return found

    def _catch_up(self, version: int) -> None:
        """An older copy may have been saved over the file. Only what was typed in it is new."""
        typed, then, latest = (
            self.entered(),
            self._log.at(version),
            self._log.at(self._log.version),
        )
        found: dict[str, list[str]] = {"kept": [], "clash": [], "gone": [], "lost": []}
        for key in dict.fromkeys([*latest, *then]):
            student, item, column = key
            now, old, new = typed.get(key, ""), then.get(key, ""), latest.get(key, "")
            if now == new or student not in self._students or item not in self._most:
                continue
            what = f"{item} of {self._students[student]}, {column} {new[:30] or 'blank'}"
            if now == old or _has_lost_letters(now, old):
                self.list_answer(student, item, None)
                self._rows[student, item][column] = new
                found["kept" if now == old else "lost"].append(what)
            elif new != old:
                found["clash"].append(f"{what}, is now {now[:30] or 'blank'}")
                self.clashes[key] = new
            elif not now:
                found["gone"].append(what)
        for kind, heading in (
            ("kept", f"{NAME} was missing, or an older copy. These later entries are put back"),
            ("lost", f"{NAME} was not saved as UTF-8. These comments get their letters back"),
            ("clash", CLASH),
            ("gone", f"No longer in {NAME}, and so taken away"),
        ):
            if listed := found[kind]:
                more = [f"and {len(listed) - LISTED} more"] if len(listed) > LISTED else []
                self.notes.append("\n  ".join([f"{heading}:", *listed[:LISTED], *more]))

    def _take(self, row: dict[str, str]) -> None:
        by_ref = self._by_ref.get(_parts(row)[0])
        typed = self._students.get(row["id"].strip())
        # A row copied for another student has a new id, and still the old ref.
        if typed and by_ref and typed.id.lstrip("0") != by_ref.lstrip("0"):
            student = self.student(row["id"], "")
        else:
            student = by_ref or self.student(row["id"], row["name"])
        items = {label.casefold(): label for label in self._most}
        if not (item := items.get(" ".join(row["item"].split()).casefold())):
            raise ValueError(f"there is no item {row['item']!r}. Give one of {list(self._most)}.")
        if (student, item) in self._rows:
            raise ValueError(f"{item} of {self._students[student]} is marked twice. Keep one row.")
        self._require_mark(item, row["mark"])
        self._rows[student, item] = row | {"ref": row["ref"].strip() if student == by_ref else ""}

    def _require_mark(self, item: str, text: str) -> None:
        mark, most = number(text, signed=item == ADJUSTMENT), self._most[item]
        if text.strip() and (mark is None or abs(mark) > most + 1e-4):
            span = f"{-most if item == ADJUSTMENT else 0:g} to {most:g}"
            remedy = f"For a penalty, call it {ADJUSTMENT}" if item == WHOLE_SHEET else ""
            remedy = remedy or f"Give a number from {span}"
            raise ValueError(f"the mark for {item} is {text!r}. {remedy}.")

    def _require_no_newer_copy(self) -> None:
        copies = map(self._path.with_suffix, (".xlsx", ".xls", ".ods", ".numbers"))
        for copy in filter(Path.exists, copies) if self._path.exists() else ():
            if copy.stat().st_mtime > self._path.stat().st_mtime:
                raise ValueError(
                    f"{copy} is newer than {NAME}, and only {NAME} is read. Save it under that "
                    "name as CSV UTF-8, or move it away."
                )


def _has_lost_letters(now: str, before: str) -> bool:
    """Excel's plain CSV has a ? or two, or a plainer letter, for one that its encoding lacks."""
    if now.count("?") <= before.count("?"):
        return False
    for text in (before, re.sub(r"[^\0-\uffff]", "ĀĀ", before)):
        if len(text) == len(now) and all(
            a == b or a > "\x7f" for a, b in zip(text, now, strict=True)
        ):
            return True
    return False


def _parts(row: Mapping[str, str]) -> list[str]:
    return [*row.get("ref", "").strip().split("-"), "", ""][:3]


def _ref(student: str) -> str:
    return f"s{digest(student)}"


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:10]
