"""One student's result, and the points that it earns."""

from dataclasses import dataclass, field

from ..assigning.students import Student
from ..checking.verdicts import RIGHT, Verdict, overall
from ..sheets.points import Item
from .hand_marks import ADJUSTMENT, HandMarks
from .outline import Outline


@dataclass
class Result:
    student: Student
    fault: str = ""
    """Why nothing was graded."""
    notes: list[str] = field(default_factory=list)
    """For the instructor alone."""
    verdicts: dict[str, list[Verdict]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    is_interrupted: bool = False
    """A cell failed that may have run for the student, so a blank answer may not be one."""
    written: dict[str, str | None] = field(default_factory=dict)
    """The answers to mark by hand. None stands for one that a folder of format 1 did not keep."""
    unanswered: list[str] = field(default_factory=list)
    """Those that are blank, with nothing else sent that could hold the answer."""
    fixed: dict[str, float] = field(default_factory=dict)
    """The exercises of which such a folder kept only the mark."""

    @property
    def fault_kind(self) -> str:
        """The fault without its reason."""
        return self.fault.partition(":")[0]

    def status(self, label: str) -> str:
        return overall(verdict.status for verdict in self.verdicts.get(label, ()))


@dataclass(frozen=True)
class Score:
    result: Result
    outline: Outline
    marks: HandMarks

    def of_item(self, item: Item) -> float | None:
        """None means that it waits to be marked."""
        mark = self.given_for(self.outline.row(item))
        return self.automatic(item) if mark is None else mark

    def automatic(self, item: Item) -> float | None:
        """What it earns if the instructor gives it no mark."""
        if self.result.fault:
            return 0.0
        if item.by_hand:
            return None
        if item.label not in self.result.verdicts:
            return 0.0
        return item.points * (self.result.status(item.label) == RIGHT)

    def given_for(self, row: str) -> float | None:
        """The instructor's mark. That for a whole exercise stands in place of its parts."""
        return self.marks.mark(self.result.student.id, row)

    def of_exercise(self, exercise: str) -> float:
        if (mark := self.given_for(exercise)) is not None:
            return mark
        if exercise in self.result.fixed:
            return self.result.fixed[exercise]
        return sum(self.of_item(i) or 0 for i in self.outline.items if i.exercise == exercise)

    @property
    def adjustment(self) -> float | None:
        return self.marks.mark(self.result.student.id, ADJUSTMENT)

    @property
    def total(self) -> float:
        return max(0.0, sum(map(self.of_exercise, self.outline.headings)) + (self.adjustment or 0))

    @property
    def notes(self) -> list[str]:
        """The result's, and one for each mark that is out of date or does not count."""
        changed = [
            f"{label} has changed since you marked it"
            for label, text in self.result.written.items()
            if self.marks.has_changed(self.result.student.id, label, text)
        ]
        overruled = [
            f"your mark for {row} does not count, since {item.exercise} has one as a whole"
            for item in self.outline.items
            if (row := self.outline.row(item)) != item.exercise
            and None not in (self.given_for(item.exercise), self.given_for(row))
        ]
        unearned = (
            ["its points are those that you entered"] if self.result.fault and self.total else []
        )
        return [*self.result.notes, *changed, *overruled, *unearned]

    @property
    def unmarked(self) -> list[Item]:
        waiting = (item for item in self.outline.items if self.of_item(item) is None)
        return [item for item in waiting if self.given_for(item.exercise) is None]

    @property
    def is_absent(self) -> bool:
        """Nothing was graded and no mark was given, so the total of zero says nothing."""
        rows = [*map(self.outline.row, self.outline.items), *self.outline.headings, ADJUSTMENT]
        return bool(self.result.fault) and all(self.given_for(row) is None for row in rows)

    @property
    def status(self) -> str:
        waiting = [f"{count} to mark by hand"] if (count := len(self.unmarked)) else []
        return "; ".join([self.result.fault or "graded", *waiting, *self.notes])
