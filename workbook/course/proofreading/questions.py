"""Looks for a written question with no place to answer it, or with its answer on show."""

import re

from nbformat import NotebookNode

from ..sheets.markup import Exercise, is_explanation, is_solution, is_test
from .draft import MARKERS, Draft, prose, quoted, shown, statements

_IN_WORDS = "Explain|Justify|Discuss|Describe|Interpret|Comment on"
_ORDER = rf"(?:{_IN_WORDS}|State|Suggest|List|Name|Give|Compare|Prove|Show that|Derive) [a-z$`]"
_START = r"(?:^|[.?!:)] )[*_]{0,3}"
_WANTS_WORDS = re.compile(rf"(?m){_START}((?:{_IN_WORDS})\b.*)")
_ASKS = re.compile(rf"(?m)^.*(?:\?(?!\w)|{_START}{_ORDER}).*")
_WORD = r"(?:(?:model|sample|suggested) )?(?:solution|answer)"
_LABEL = re.compile(
    r"(?im)^(?=\W|(?-i:[A-Z])|(?<![^\n]\n))"  # not a sentence that runs on from the line above
    rf"(?:[#*_> ]|<\w+>)*+{_WORD}(?:(?:[*_]|</\w+>)*+(?:[:.]|$)|</summary>)"
    r"(?:[*_.…\s]|</\w+>)*+(?!\W{0,3}(?:your|type|write|give|store|double)\b)\S.*"
)
_COMMENTED = re.compile(rf"(?i)<!--\s*+{_WORD}\b[:.\s]*+(?!-->)\S.*")
_IN_CODE = re.compile(rf"(?im)^#++ *{_WORD}[:# ]*+$")
_UNMARKED = re.compile(
    r"(?i)optional|think about|for thought|ponder|ungraded|not (?:marked|graded|assessed)"
    r"|\b(?:next (?:week|exercise)|stuck|hint|ready|in class|example)\b"
)
_REMEDY = f"Put the answer in a Markdown cell, {MARKERS}."


def check_questions(draft: Draft, exercise: Exercise) -> None:
    """Prose cannot be told from a question for sure, so only the plain cases are refused."""
    cells = [cell for cell in exercise.cells if cell.source.strip() and not is_explanation(cell)]
    texts = ["" if c.cell_type == "code" else "\n".join(prose(c)).strip() for c in cells]
    work = [n for n, c in enumerate(cells) if is_solution(c) or is_test(c) or _is_written(c)]
    last_written = max((n for n in work if _is_written(cells[n])), default=-1)
    # Code below a question may answer it, as an explorer does.
    code = [n for n, c in enumerate(cells) if c.cell_type == "code" and statements(c.source)]
    last_code = max(code, default=-1)
    for n, (cell, text) in enumerate(zip(cells, texts, strict=True)):
        if n > max(work, default=0) and re.match(rf"##? (?!(?i:{_WORD})\b)", text):
            return  # a closing section, which is no part of the exercise
        if _shows_answer(draft, cell, texts[n - 1] if n and n - 1 not in work else "", text):
            return
        if not work or n in work or _UNMARKED.search(text):
            continue
        if n > max(work[-1], last_code) and _is_question(text):
            remedy = f"{_REMEDY} If it is not to be marked, start it with the word Optional."
            draft.refuse(cell, f"This question has no answer cell and no points. {remedy}")
            return
        following = next((m for m in work if m > n), len(cells))
        passed_over = n > work[-1] or any(map(_ASKS.search, texts[n + 1 : following + 1]))
        asked = _ASKS.search(text) if passed_over and (n > work[0] or _is_question(text)) else None
        order = _WANTS_WORDS.search(text) if n > last_written else None
        if question := (order and order[1]) or (asked and asked[0]):
            fault = f"no answer cell follows {quoted(question)}, and all text near it is handed out"
            draft.note(cell, f"{fault}. {_REMEDY}")


def _shows_answer(draft: Draft, cell: NotebookNode, above: str, text: str) -> bool:
    """Refuse text that is labelled as an answer, if a question stands just before it."""
    if answer := _COMMENTED.search(text):
        draft.refuse(cell, f"{quoted(answer[0])} would be handed out, as a comment. {_REMEDY}")
        return True
    if is_solution(cell):  # a label here introduces the region
        return False
    if cell.cell_type == "code":
        if label := _IN_CODE.search(shown(cell)):
            draft.note(cell, f"the code under {quoted(label[0])} is handed out. Put it {MARKERS}.")
        return False
    answer = _LABEL.search(text) or (
        re.match(r"Because\b.*", text) if _is_question(above) else None
    )
    if not answer or re.search(r"(?i)\bexample\b", before := f"{above}\n{text[: answer.start()]}"):
        return False
    if _ASKS.search(before):
        draft.refuse(cell, f"{quoted(answer[0])} would be handed out. {_REMEDY}")
        return True
    draft.note(cell, f"{quoted(answer[0])} is in no solution region, so it is handed out.")
    return False


def _is_written(cell: NotebookNode) -> bool:
    marks = cell.metadata.get("nbgrader", {})
    by_hand = marks.get("task") or marks.get("grade") or "points" in cell.metadata
    return not is_test(cell) and bool(by_hand or (is_solution(cell) and cell.cell_type != "code"))


def _is_question(text: str) -> bool:
    last = text.rpartition("\n\n")[2]
    ends = re.search(r"\?[*_ ]{0,4}(?:[(\[][^()\[\]]{1,40}[)\]][*_]{0,2})?$", last)
    return bool(ends or re.match(rf"[\W\d]*+(?:\w\) )?(?:{_IN_WORDS})\b", last))
