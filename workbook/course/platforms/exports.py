"""Finds its way in a gradebook that a learning platform has exported."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .downloads import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, participant_number

Rows = Sequence[Sequence[str]]
END_OF_LINE = "End-of-Line Indicator"
POINTS_POSSIBLE = "Points Possible"
_NUMBER = r"\d+(?:[.,]\d+)?"
_TITLES = {
    CANVAS: r"(?P<name>.+) \(\d+\)",
    BLACKBOARD: rf"(?P<name>.+?)(?: \[[^\[\]]*?(?P<most>{_NUMBER})[^\[\]]*\])? ?\|\d+",
    BRIGHTSPACE: rf"(?P<name>.+) Points Grade(?: <(?:.*MaxPoints:(?P<most>{_NUMBER}))?.*>)?",
    MOODLE: r"(?:[^:]+: )?(?P<name>.+) \((?!Feedback|Percentage|Letter|grade|submission)[^()]+\)",
}
_WHERE = {
    CANVAS: "Grades, Export",
    BLACKBOARD: "Gradebook, Download, or Grade Center, Work Offline",
    BRIGHTSPACE: "Grades, Enter Grades, Export, with points",
    MOODLE: "the assignment's Download grading worksheet, or Grades, Export",
}


@dataclass(frozen=True)
class Column:
    place: int
    name: str
    """The assignment's, without what the platform adds."""
    most: float | None = None


@dataclass(frozen=True)
class Export:
    platform: str
    titles: list[str]
    rows: list[list[str]]
    """One for each student."""
    columns: list[Column]
    """Those that can take a mark."""
    personal: int
    """So many columns, from the first, say who the student is."""
    is_worksheet: bool = False
    """It is Moodle's for one assignment, which goes back whole."""


def read_export(platform: str, table: Rows) -> Export:
    titles, *rows = [[cell.strip() for cell in row] for row in table if any(row)] or [[]]
    rows = [row + [""] * (len(titles) - len(row)) for row in rows]
    participants = [row for row in rows if participant_number(row[0])]
    if platform == MOODLE and 2 * len(participants) > len(rows):
        return _worksheet(titles, participants)
    found = {
        j: m for j, title in enumerate(titles) if (m := re.fullmatch(_TITLES[platform], title))
    }
    most = {j: match.groupdict().get("most") for j, match in found.items()}
    personal, looks_right = min(found, default=len(titles)), bool(found)
    if platform == CANVAS:
        looks_right = {"ID", "Section"} <= {*titles[1:9]}
        personal = titles.index("Section") + 1 if looks_right else 0
        for row in rows:
            if not any(row[1:personal]):  # or the row that says which marks are hidden
                most |= {j: row[j] for j in found if re.fullmatch(_NUMBER, row[j])}
        rows = [row for row in rows if any(row[1:personal])]
    elif platform == BRIGHTSPACE:
        looks_right = bool({"OrgDefinedId", "Username"} & {*titles})
        marks = (j for j, title in enumerate(titles) if re.search(r" Grade\b|^End-of-Line", title))
        personal = min(marks, default=len(titles))
    elif platform == BLACKBOARD:
        looks_right |= "Username" in titles
    elif platform == MOODLE:
        looks_right &= not ({"ID", "Section"} <= {*titles} or "OrgDefinedId" in titles)
    if not (looks_right and personal and rows):
        raise ValueError(
            f"It is not a gradebook of {platform.title()}'s with students in it. Give the file "
            f"from {_WHERE[platform]}."
        )
    columns = [Column(j, m["name"], _number(most[j])) for j, m in found.items() if j >= personal]
    return Export(platform, titles, rows, columns, personal)


def _worksheet(titles: list[str], rows: list[list[str]]) -> Export:
    """Its titles are translated. The grade stands before the maximum, and words after that."""

    def is_maximum(j: int) -> bool:
        same = len({row[j] for row in rows}) == 1 and _number(rows[0][j])
        after_grade = all(re.fullmatch(f"({_NUMBER})?", row[j - 1]) for row in rows)
        return bool(same) and after_grade and all(_number(row[j + 1]) is None for row in rows)

    maxima = [j for j in range(2, len(titles) - 1) if is_maximum(j)]
    most = _number(rows[0][maxima[-1]]) if maxima else None
    place = titles.index("Grade") if "Grade" in titles else maxima[-1] - 1 if maxima else 0
    if not place or titles[place + 1 : place + 2] == ["Scale"]:
        raise ValueError(
            "It has no grade beside a maximum grade. In the assignment's settings, make the "
            "grade's type Point, and download the worksheet again."
        )
    return Export(MOODLE, titles, rows, [Column(place, "", most)], place, is_worksheet=True)


def _number(text: str | None) -> float | None:
    return float(text.replace(",", ".")) if text and re.fullmatch(_NUMBER, text) else None
