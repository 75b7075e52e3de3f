"""The table of grades, and the names in the archive of feedback, that each platform takes.

A student with no mark has no row: a blank cell erases a grade in Canvas and in Moodle's gradebook.
Other assignments' columns are left out too, since their marks may have changed since the export.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from .downloads import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, download
from .exports import END_OF_LINE, POINTS_POSSIBLE, Column, Export

FEEDBACK_TITLES = ["Grading Notes", "Notes Format", "Feedback to Learner", "Feedback Format"]
ADVICE = {  # on the grades, and on the pages
    CANVAS: [
        "Upload grades.csv under Grades, Import.",
        "Upload feedback.zip with Re-Upload Submissions. Canvas shows a returned page under the "
        "name of the student's own file, so tell the class to save it with the ending .html.",
    ],
    MOODLE: [
        "Upload grades.csv as the assignment's grading worksheet, or under Grades, Import.",
        "After that, upload feedback.zip as multiple feedback files in a zip.",
    ],
    BLACKBOARD: [
        "Upload grades.csv in the gradebook. It holds your comments as text, since Blackboard "
        "takes no archive of pages: to send those, use --to mail."
    ],
    BRIGHTSPACE: [
        "Upload grades.csv under Grades, Import, which can publish the marks at once.",
        "Upload feedback.zip with Add Feedback Files.",
    ],
}


@dataclass(frozen=True)
class Grade:
    row: Sequence[str]
    """The student's, in the export."""
    mark: float
    comments: Sequence[str]


def upload(export: Export, column: Column, grades: Sequence[Grade]) -> list[list[str]]:
    place, titles = column.place, export.titles
    kept = [*range(export.personal), place]
    if export.is_worksheet:
        kept = list(range(len(titles)))
    elif export.platform == BRIGHTSPACE:
        kept = [j for j in kept if j == place or titles[j] in ("OrgDefinedId", "Username")]
    table = [[titles[j] for j in kept]]
    for grade in grades:
        table.append([_written(grade.mark) if j == place else grade.row[j] for j in kept])
    if export.platform == CANVAS and column.most is not None:
        table.insert(1, [POINTS_POSSIBLE, *[""] * (len(kept) - 2), _written(column.most)])
    elif export.platform == BRIGHTSPACE:
        table = [[*row, "#" if n else END_OF_LINE] for n, row in enumerate(table)]
    elif export.platform == BLACKBOARD:
        has_notes = titles[place + 1 : place + 3] == FEEDBACK_TITLES[:2]
        table[0] += FEEDBACK_TITLES
        for row, grade in zip(table[1:], grades, strict=True):
            notes = grade.row[place + 1 : place + 3] if has_notes else ["", "SMART_TEXT"]
            row += [*notes, "".join(map(_paragraph, grade.comments)), "SMART_TEXT"]
    return table


def feedback_name(platform: str, path: str, participant: str, name: str, page: str) -> str | None:
    """`path` is that of the student's file in the download. Moodle can do without one."""
    sent = download(path)
    sent = sent if sent and sent.platform == platform else None
    if platform == MOODLE and (participant or sent):
        number = participant or (sent.number if sent else "")
        label = re.sub(r"[_/\\\0-\x1f]|^[.~]", " ", name).strip() or "Student"
        prefix = f"{label}_{number}_assignsubmission_file"
        if sent and sent.number == number and "_" not in sent.name:
            prefix = re.sub(r"[a-z]+$", "file", sent.prefix)
        # Before 4.1 the folder's name must end in _, and later it may.
        return f"{prefix}/{page}" if f"{prefix}/" in path else f"{prefix}_/{page}"
    if sent and platform == CANVAS and sent.serial:
        return f"{sent.prefix}_{sent.serial}_{page}"
    if sent and platform == BRIGHTSPACE:
        return f"{sent.prefix}/{page}"
    return None


def _written(mark: float) -> str:
    """A decimal point is read rightly in every language, and a comma is not."""
    return f"{mark:.2f}".rstrip("0").rstrip(".")


def _paragraph(text: str) -> str:
    """On one line, and with nothing that a spreadsheet would split off as a formula."""
    html = re.sub(r"([;\t] *)(?='*[=+\-@])", r"\1<span></span>", escape(text, quote=False))
    return f"<p>{html}</p>".replace("\n", "<br>")
