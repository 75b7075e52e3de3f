"""A student's feedback page: their marks, the hints, and their own work as plain text."""

import re
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from nbformat import NotebookNode

from ..checking.verdicts import NOT_YET, RIGHT
from ..sheets.points import Item
from .hand_marks import ADJUSTMENT, WHOLE_SHEET
from .outline import ELSEWHERE
from .results import Score
from .sorting import MISSING

MAX_TEXT = 20_000  # characters of one cell
MAX_OUTPUT = 3_000
MAX_OUTPUTS = 12
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"  # a second line of defence
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; display: flex; justify-content: space-between; gap: 1em }
h2 span, td:last-child { white-space: nowrap; text-align: right }
table { border-collapse: collapse; width: 100% }
td { padding: .3em .6em; vertical-align: top; overflow-wrap: anywhere }
td:first-child { border-left: 4px solid #888; width: 9em }
.right td:first-child { border-color: #009E73 } .wrong td:first-child { border-color: #D55E00 }
pre, .text, .comment { white-space: pre-wrap; overflow-wrap: anywhere; padding: .5em .8em }
pre { background: #f4f4f4; font-size: 85% } .output { background: none; color: #444 }
.text { border: 1px solid #ddd } .comment { background: #fff6dc } img { max-width: 100% }
summary { margin-top: .6em; color: #555 }
"""


def feedback_page(score: Score, title: str, work: Mapping[str, str]) -> bytes:
    """`work` is that of each exercise, as `shown` gives it."""
    result, outline = score.result, score.outline
    waiting = f" Answers still to be marked by hand: {score.unmarked}." if score.unmarked else ""
    parts = [
        f"<h1>{escape(title)}</h1>",
        f"<p>{escape(str(result.student))}: <b>{score.total:g} of {outline.points():g} points</b>."
        f"{waiting}</p>",
        _comment(score, WHOLE_SHEET),
    ]
    if score.adjustment is not None:
        parts += [f"<p>This includes an adjustment of {score.adjustment:+g}.</p>"]
    parts.append(_comment(score, ADJUSTMENT))
    if result.fault == MISSING:
        parts.append("<p>No file of yours was found.</p>")
    elif result.fault:
        reason = result.fault.partition(": ")[2]
        parts.append(f"<p>Your file could not be graded: {escape(reason)}.</p>")
    if any(note.startswith(("changed", "another")) for note in result.notes):
        parts.append("<p>Your answers were checked against the numbers on your own handout.</p>")
    if result.problems:
        listed = "".join(f"<li>{escape(problem)}</li>" for problem in result.problems)
        parts.append(f"<p>When your notebook was run from the top:</p><ul>{listed}</ul>")
    for name, heading in outline.headings.items():
        listed_items = [] if name in result.fixed else outline.items
        rows = "".join(_row(score, item) for item in listed_items if item.exercise == name)
        bare = re.sub(r" *\([\d.]+ \w+\)", "", heading)
        earned = f"{score.of_exercise(name):g} / {outline.points(name):g}"
        parts += [
            f"<h2>{escape(bare)} <span>{earned}</span></h2>",
            "" if score.given_for(name) is None else "<p>Your instructor set this mark.</p>",
            f"<table>{rows}</table>{_comment(score, name)}",
            _work("Your work, with its outputs as you saved them", work.get(name, "")),
        ]
    parts.append(_work(ELSEWHERE, work.get(ELSEWHERE, "")))
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{escape(title)}: {escape(result.student.id)}</title><style>{_STYLE}</style>"
    )
    body = "\n".join(filter(None, parts))
    page = f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
    return page.encode(errors="replace")


def _row(score: Score, item: Item) -> str:
    points, result = score.of_item(item), score.result
    label = item.label.partition(", ")[2] or "check"
    if item.label in result.verdicts:
        lines = []
        for verdict in result.verdicts[item.label]:
            status = "wrong" if verdict.status == NOT_YET else verdict.status
            advice = "" if verdict.status == RIGHT else escape(verdict.advice)
            lines.append(f"<code>{escape(verdict.expression)}</code>: {status}. {advice}")
        said = "<br>".join(lines)
    elif points is None:
        said = "to be marked by hand"
    else:
        said = "" if result.fault else "marked by hand"
    look = "" if points is None else "right" if points >= item.points else "wrong"
    comment = "" if item.label == item.exercise else _comment(score, item.label)
    earned = "–" if points is None else f"{points:g}"
    return f'<tr class="{look}"><td>{label}<td>{said}{comment}<td>{earned} / {item.points:g}</tr>'


def _comment(score: Score, item: str) -> str:
    text = score.marks.comment(score.result.student.id, item)
    return f'<div class="comment">{escape(text)}</div>' if text else ""


def shown(cells: list[NotebookNode]) -> str:
    return "".join(part for cell in cells for part in _cell(cell))


def _work(title: str, cells: str) -> str:
    return f"<details open><summary>{title}</summary>{cells}</details>" if cells else ""


def _cell(cell: NotebookNode) -> Iterator[str]:
    """Only text and bitmaps are shown: HTML, SVG and JavaScript can all carry scripts."""
    text = _cut(cell.source, MAX_TEXT)
    yield f"<pre>{text}</pre>" if cell.cell_type == "code" else f'<p class="text">{text}</p>'
    outputs, attached = cell.get("outputs"), cell.get("attachments")
    bundles = list(attached.values()) if isinstance(attached, dict) else []
    for output in outputs if isinstance(outputs, list) else ():
        if isinstance(output, dict):
            said = output.get("text") or output.get("evalue")
            bundles.append(output.get("data") or {"text/plain": said})
    yield from (_output(bundle) for bundle in bundles[:MAX_OUTPUTS] if isinstance(bundle, dict))
    if len(bundles) > MAX_OUTPUTS:
        yield f'<pre class="output">… ({len(bundles) - MAX_OUTPUTS} outputs are left out)</pre>'


def _output(bundle: dict[str, Any]) -> str:
    for form in ("image/png", "image/jpeg"):
        data = bundle.get(form)
        if isinstance(data, str) and re.fullmatch(r"[A-Za-z0-9+/=\s]+", data):
            return f'<img alt="a saved figure" src="data:{form};base64,{"".join(data.split())}">'
    text = bundle.get("text/plain")
    return f'<pre class="output">{_cut(text, MAX_OUTPUT)}</pre>' if isinstance(text, str) else ""


def _cut(text: str, most: int) -> str:
    return escape(text[:most]) + ("\n… (cut short)" if len(text) > most else "")
