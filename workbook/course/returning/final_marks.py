"""An assignment's marks as they now are, with what should be settled before they go out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..assigning.students import printable
from ..grading.results import Score
from ..grading.standing import Standing, entered


@dataclass(frozen=True)
class FinalMarks:
    standing: Standing
    scores: list[Score]
    doubts: list[str]

    @classmethod
    def read(cls, folder: Path, encoding: str | None) -> "FinalMarks":
        """What was typed since the last `grade` counts. The caller holds the folder's lock."""
        standing = Standing.load(folder, encoding)
        marks, gradebook = entered(standing.assignment, standing.outline, encoding)
        scores = standing.scores(marks)
        unmarked = defaultdict(list)
        for score in scores:
            for item in score.unmarked:
                unmarked[item.label].append(score.result.student.id)
        waiting = [f"{label}: {', '.join(ids)}" for label, ids in sorted(unmarked.items())]
        count = sum(map(len, unmarked.values()))
        remarks = [
            f"{score.result.student}: {note}"
            for score in scores
            for note in score.notes
            if not note.startswith(("also sent", "duplicate"))
        ]
        doubts = [
            *marks.notes,
            *listed(f"WARNING: answers not yet marked, which count as 0: {count}", waiting),
            *listed("Files of no known student", (stray.file.name for stray in standing.strays)),
            *listed("These marks need a look", remarks),
        ]
        if gradebook.notes:
            doubts.append("grades.csv has been edited. workbook grade says what of that counts.")
        return cls(standing, scores, doubts)


def listed(heading: str, lines: Iterable[object]) -> list[str]:
    """One note, or none if there is nothing to list."""
    found = [printable(str(line)) for line in lines]
    return (
        ["\n  ".join([f"{heading}{'.' if heading[-1].isdigit() else ':'}", *found])]
        if found
        else []
    )
