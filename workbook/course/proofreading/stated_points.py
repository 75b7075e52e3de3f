"""Reads the points that a sheet's text states, and compares them with those that are given."""

import math
import re

from ..sheets.markup import HEADING, Exercise
from ..sheets.points import POINTS, Item
from .draft import Draft, prose, quoted

_NUMBER = r"(?<![\d.,])(\d{1,6}(?:\.\d{1,6}|,\d\d?)?|\.\d{1,6})"
_UNIT = r"(?:points?|pts?|pnts?|poins|poinst|ponts?|pionts?|ponits?|marks?|punkte?|puntos?)\b\.?"
_AMOUNT = (
    rf"(?:(?:worth|total|max)\b[:.]? ?)?"
    rf"(?:{_NUMBER}[ -]?{_UNIT}|{_UNIT} ?[:=] ?{_NUMBER})(?: (?:in )?total)?"
)
_BRACKETED = re.compile(
    rf"(?i)[*_]{{0,2}}[(\[{{][ *_]{{0,3}}{_AMOUNT}[ *_]{{0,3}}[)\]}}][*_]{{0,2}}"
)
_TRAILING = re.compile(rf"(?i)(?:[-–—:,;|/] |[–—]|(?<=\d)\.? )[*_]{{0,2}}{_AMOUNT}[*_.# ]*$")
_ALONE = re.compile(rf"(?i)[#*_>(\[ ]*+{_AMOUNT}[*_)\]. ]*")
_COUNT = r"(?:[\d½¼¾]|\b(?:one|two|three|four|five|six|seven|eight|nine|ten|half a))"
_UNCLEAR = re.compile(rf"(?i)[(\[][-+ ]?(?:{_COUNT}[\d.,/+x×*–\- ]{{0,20}}){{1,2}}{_UNIT}")
_MENTION = re.compile(rf"(?i){_COUNT} ?(?:\w+ )?(?:{_UNIT}|p\b)|\[\d+\]|{_UNIT}:? \d")


def states_points(line: str) -> bool:
    line = " ".join(line.split())
    return any(form.search(line) for form in (_BRACKETED, _TRAILING, _UNCLEAR))


def read_points(draft: Draft) -> None:
    usual = any(states_points(exercise.heading) for exercise in draft.exercises)
    for exercise in draft.exercises:
        cell, heading = exercise.cells[0], " ".join(exercise.heading.split())
        if POINTS.search(exercise.heading) or draft.is_faulty([cell]):
            continue
        lines, text = cell.source.split("\n"), [" ".join(line.split()) for line in prose(cell)]
        at = lines.index(exercise.heading)
        below = next((n for n in range(at + 1, len(text)) if text[n].strip("-= ")), at)
        found = _BRACKETED.search(heading) or _TRAILING.search(heading)
        title = heading.replace(found[0], " ", 1) if found else heading
        if _UNCLEAR.search(title) or (found and states_points(title)):
            remedy = "End the heading with one number, as in `(2.5 points)`."
            draft.refuse(cell, f"The points of {quoted(heading)} are unclear. {remedy}")
            continue
        if not found and below != at:
            only = _BRACKETED.search(text[below]) if len(_in_text(exercise)) == 1 else None
            if found := _ALONE.fullmatch(text[below]) or only:
                lines[below] = text[below].replace(found[0], "", 1).strip()
        if found:
            number = _number(found)
            figure = f"{number:f}".rstrip("0").rstrip(".")
            points = f"({figure} {'point' if number == 1 else 'points'})"
            lines[at] = f"{' '.join(title.split())} {points}"
            cell.source = "\n".join(lines)
            draft.read_as(cell, found[0], points)
        elif usual or _MENTION.search(heading.partition(str(exercise.number))[2]):
            remedy = "To state them, end it as in `(2 points)`."
            draft.note(cell, f"{quoted(heading)} is read as stating no points. {remedy}")


def compare_points(draft: Draft, exercise: Exercise, parts: list[Item]) -> None:
    """Points beside a part of a question are only words, and may not be those that it earns."""
    stated, given = _in_text(exercise), [item.points for item in parts]
    if not stated or sorted(stated) == sorted(round(points, 6) for points in given):
        return
    if len(stated) != len(given) and math.isclose(sum(stated), sum(given)):
        return
    said, earned = (", ".join(f"{x:.3g}" for x in xs) or "0" for xs in (stated, given))
    draft.note(
        exercise.cells[0],
        f"the text of {exercise.name} gives the points {said}, but its parts earn {earned}. They "
        "share the heading's points equally, unless a cell's metadata has, say, \"points\": 2.",
    )


def _in_text(exercise: Exercise) -> list[float]:
    lines: list[str] = []
    for cell in exercise.cells:
        if cell.cell_type == "markdown":
            lines += [" ".join(line.split()) for line in prose(cell) if not HEADING.match(line)]
        else:  # as a comment, or in otter's settings
            lines += re.findall(r"(?im)^(?:# ?points ?=|(?:# ?)?points:) ?[\d.]+$", cell.source)
    found = ([*_BRACKETED.finditer(x)] or filter(None, [_ALONE.fullmatch(x)]) for x in lines)
    return [_number(amount) for amounts in found for amount in amounts]


def _number(found: re.Match[str]) -> float:
    return float((found[1] or found[2]).replace(",", "."))
