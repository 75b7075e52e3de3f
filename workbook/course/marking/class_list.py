"""What the page knows of the whole class: its items, its students and every entry."""

from typing import Any

from ..grading.hand_marks import ADJUSTMENT, CLASH, WHOLE_SHEET, digest
from ..grading.outline import Outline
from ..grading.results import Score
from ..grading.sorting import MISSING
from ..grading.standing import Standing
from .desk import Desk


def class_list(desk: Desk) -> dict[str, Any]:
    standing = desk.standing
    return {
        "revision": desk.revision,
        "edition": desk.edition,
        "title": standing.title,
        "items": _items(standing.outline),
        "students": [_student(standing, score, desk) for score in desk.scores.values()],
        "strays": len(standing.strays),
        "notes": [note for note in desk.notes if not note.startswith(CLASH)],
        "clashes": [[*key, lost] for key, lost in desk.clashes.items()],
        "problem": desk.problem,
    }


def _items(outline: Outline) -> list[dict[str, Any]]:
    items = [
        {
            "row": outline.row(item),
            "kind": "answer" if item.by_hand else "check",
            "exercise": item.exercise,
            "most": round(item.points, 4),
        }
        for item in outline.items
    ]
    rows = {item["row"] for item in items}
    items += [
        {"row": name, "kind": "exercise", "exercise": name, "most": round(outline.points(name), 4)}
        for name in outline.headings
        if name not in rows and outline.points(name)
    ]
    whole = {"exercise": "", "most": round(outline.points(), 4)}
    return [
        *items,
        {"row": ADJUSTMENT, "kind": "adjustment"} | whole,
        {"row": WHOLE_SHEET, "kind": "overall"} | whole,
    ]


def _student(standing: Standing, score: Score, desk: Desk) -> dict[str, Any]:
    result, outline, key = score.result, score.outline, score.result.student.id
    rows: dict[str, dict[str, Any]] = {}
    for item in outline.items:
        row = rows[outline.row(item)] = {}
        whole = score.given_for(item.exercise) is not None or item.exercise in result.fixed
        if whole and outline.row(item) != item.exercise:
            row["overruled"] = True
        if not item.by_hand:
            row["automatic"] = round(score.automatic(item) or 0, 4)
        elif result.fault != MISSING:
            row["due"] = "overruled" not in row  # a PDF in place of the notebook needs a look too
            if result.written.get(item.label) == "":
                row["blank"] = digest("")
                row["alone"] = item.label in result.unanswered
            if desk.marks.has_changed(key, item.label, result.written.get(item.label)):
                row["changed"] = True
    for name in (*rows, *outline.headings, ADJUSTMENT, WHOLE_SHEET):
        found = {"mark": desk.marks.mark(key, name), "comment": desk.marks.comment(key, name)}
        rows.setdefault(name, {}).update({k: v for k, v in found.items() if v not in (None, "")})
    return {
        "id": key,
        "label": str(result.student),
        "shuffle": digest(standing.assignment.tag + key),
        "fault": result.fault_kind,
        "total": round(score.total, 2),
        "rows": rows,
    }
