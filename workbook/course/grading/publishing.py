"""Writes what follows from the results and the marks. The caller holds the folder's lock."""

from collections.abc import Sequence

from ..sheets.files import write_whole
from .feedback import feedback_page
from .gradebook import NAME as GRADES
from .gradebook import Gradebook
from .hand_marks import NAME as MARKS
from .hand_marks import HandMarks
from .results import Score
from .standing import Standing
from .summary import summary

SPREADSHEETS = (GRADES, MARKS, "grades.xlsx")


def publish(
    standing: Standing, scores: Sequence[Score], marks: HandMarks, gradebook: Gradebook
) -> str:
    """The marks go first, since some may have come from the old gradebook. Return the summary."""
    marks.save()
    gradebook.save(scores, standing.strays)
    report = summary(scores, standing.strays, standing.outline)
    write_whole(standing.assignment.folder / "summary.txt", f"{report}\n".encode(errors="replace"))
    return report


def publish_page(standing: Standing, score: Score) -> None:
    write_whole(standing.assignment.feedback(score.result.student), feedback_page(standing, score))
