"""Looks for a written question with no place to answer it, or with its answer on show."""

import re

from nbformat import NotebookNode

from ..sheets.markup import Exercise, is_explanation, is_solution, is_test
from .draft import MARKERS, Draft, prose, quoted

_ORDER = r"(?:Explain|Justify|Discuss|Describe|Interpret|Comment on)\b"
_ORDERS = re.compile(rf"(?m)(?:^|[.?!:)] )[*_]{{0,3}}({_ORDER}.*)")
_LABEL = re.compile(
    r"(?im)^(?:[#*_> ]|<!--|<\w+>)*+(?:(?:model|sample|suggested) )?(?:solution|answer)"
    r"(?:[*_]|</\w+>)*+(?:[:.]|$)(?:[*_.…\s]|</\w+>|-->)*+"
    r"(?!\W{0,3}(?:your|type|write|give|store|double)\b)\S.*"
)
_UNMARKED = re.compile(
    r"(?i)optional|think about|for thought|ponder|ungraded|not (?:marked|graded|assessed)"
    r"|\b(?:next (?:week|exercise)|stuck|hint|ready|in class)\b"
)
_REMEDY = f"Put the answer in a Markdown cell, {MARKERS}."


def check_questions(draft: Draft, exercise: Exercise) -> None:
    """Prose cannot be told from a question for sure, so only the plain cases are refused."""
    cells = [cell for cell in exercise.cells if cell.source.strip() and not is_explanation(cell)]
    last_work = max((n for n, c in enumerate(cells) if is_solution(c) or is_test(c)), default=-1)
    last_written = max((n for n, cell in enumerate(cells) if _is_written(cell)), default=-1)
    above = ""  # the text of the cell above, unless it holds an answer
    for n, cell in enumerate(cells):
        text = "" if cell.cell_type == "code" else "\n".join(prose(cell)).strip()
        if n > max(last_work, 0) and re.match(r"##? (?!(?i:solution|answer)\b)", text):
            return  # a closing section, which is no part of the exercise
        if _shows_answer(draft, cell, above, text):
            return
        near_answer = any(map(is_solution, cells[n : n + 2]))
        if not text or _UNMARKED.search(text):
            pass
        elif n > max(last_work, last_written) >= 0 and _is_question(text):
            remedy = f"{_REMEDY} If it is not to be marked, start it with the word Optional."
            draft.refuse(cell, f"This question has no answer cell and no points. {remedy}")
            return
        elif n > last_written and exercise.tests and (order := _ORDERS.search(text)):
            fault = f"no answer cell follows {quoted(order[1])}, so it earns nothing"
            draft.note(cell, f"{fault}. {_REMEDY}")
        elif 1 < n < last_written and _is_question(above) and not _asks(text) and not near_answer:
            draft.note(cell, f"it follows a question, and is handed out. {_REMEDY}")
        above = "" if is_solution(cell) else text


def _shows_answer(draft: Draft, cell: NotebookNode, above: str, text: str) -> bool:
    """Refuse text that is labelled as an answer, if a question stands just before it."""
    if is_solution(cell):  # a label here introduces the region
        return False
    answer = _LABEL.search(text) or (_is_question(above) and re.match(r"Because\b.*", text))
    if not answer or re.search(r"(?i)\bexample\b", before := f"{above}\n{text[: answer.start()]}"):
        return False
    if _asks(before):
        draft.refuse(cell, f"{quoted(answer[0])} would be handed out. {_REMEDY}")
    else:
        draft.note(cell, f"{quoted(answer[0])} is in no solution region, so it is handed out.")
    return _asks(before)


def _is_written(cell: NotebookNode) -> bool:
    marks = cell.metadata.get("nbgrader", {})
    by_hand = marks.get("task") or marks.get("grade") or "points" in cell.metadata
    return not is_test(cell) and bool(by_hand or (is_solution(cell) and cell.cell_type != "code"))


def _asks(text: str) -> bool:
    return "?" in text or _ORDERS.search(text) is not None


def _is_question(text: str) -> bool:
    last = text.rpartition("\n\n")[2]
    ends = re.search(r"\?[*_ ]{0,4}(?:[(\[][^()\[\]]{1,40}[)\]][*_]{0,2})?$", last)
    return bool(ends or re.match(rf"[\W\d]*+(?:\w\) )?{_ORDER}", last))
