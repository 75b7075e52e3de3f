"""One student's paper as HTML: the sheet's questions, with the student's cells among them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape

from nbformat import NotebookNode

from ..checking.verdicts import NOT_YET, RIGHT
from ..rendering.renderer import Renderer
from ..sheets.files import files_in, new_cell
from ..sheets.markup import (
    HEADING,
    MARK_SCHEME,
    SOLUTION,
    is_explanation,
    is_solution,
    is_test,
    with_givens,
)
from ..sheets.points import Item
from .outline import Own
from .results import Result
from .standing import Standing


class Paper:
    def __init__(self, standing: Standing, result: Result, colours: bool = False) -> None:
        self._result, self.work, self._colours = result, standing.work(result), colours
        self._outline, assignment = standing.outline, standing.assignment
        self._numbers = assignment.numbers[result.student.id]
        submission = standing.submissions.get(result.student.id)
        self.beside = submission.beside if submission else {}
        self._data = {name: path.read_bytes for name, path in files_in(assignment.data).items()}
        self._renderers: dict[str, Renderer] = {}

    def own(self, exercise: str) -> list[Own]:
        return self.work.cells.get(exercise, [])

    def shown(self, exercise: str, cells: Iterable[Own]) -> str:
        """The student's cells, each in a box of its own."""
        found = self._outline.exercises.get(exercise)
        texts = {c.id: c for c in (found.cells if found else ()) if c.cell_type == "markdown"}
        boxes = []
        for cell in (own.cell for own in cells):
            label = ""
            if given := texts.get(str(cell.get("id"))):
                cell = NotebookNode(cell, source=_without_question(cell.source, given.source))
                label = "" if is_solution(given) else "Typed into the question’s own cell"
            label = label and f'<p class="label">{label}</p>'
            boxes.append(f'<div class="own">{label}{self._renderer(exercise).cell(cell)}</div>')
        return "".join(boxes)

    def question(self, exercise: str, cell: NotebookNode) -> str:
        """A cell of the sheet as the handout had it. Supplied code has the student's outputs."""
        if is_test(cell) or is_explanation(cell):
            return ""
        if cell.cell_type == "markdown":
            text = HEADING.sub("", MARK_SCHEME.sub("", SOLUTION.sub("", cell.source)), count=1)
            return self._text(text, cell)
        if is_solution(cell) or any(own.cell.get("id") == cell.id for own in self.own(exercise)):
            return ""
        copy = self.work.supplied.get(cell.id)
        copy = copy or new_cell(cell.cell_type, with_givens(cell.source, self._numbers))
        return f'<div class="given">{self._renderer(exercise).cell(copy)}</div>'

    def rubric(self, item: Item) -> str:
        """The mark schemes, which a handout leaves out."""
        found = "".join(
            self._text(re.sub(r"=* *(BEGIN|END) MARK SCHEME *=*", "", scheme), cell)
            for cell in self._outline.schemes(item)
            for scheme in MARK_SCHEME.findall(re.sub(r"(?m)^#+ *(?=\w+ MARK SCH)", "", cell.source))
        )
        return f'<div class="rubric"><p class="label">Rubric</p>{found}</div>' if found else ""

    def verdicts(self, label: str) -> str:
        lines = []
        for verdict in self._result.verdicts.get(label, ()):
            status = "wrong" if verdict.status == NOT_YET else verdict.status
            advice = "" if verdict.status == RIGHT else escape(verdict.advice)
            lines.append(f"<code>{escape(verdict.expression)}</code>: {status}. {advice}")
        return "<br>".join(lines)

    def _renderer(self, exercise: str) -> Renderer:
        if exercise not in self._renderers:
            files = self._data | {name: file.content for name, file in self.beside.items()}
            self._renderers[exercise] = Renderer(files, colours=self._colours)
        return self._renderers[exercise]

    def _text(self, text: str, cell: NotebookNode) -> str:
        if "![" in text or "<img" in text:
            return Renderer(self._data, is_trusted=True).text(text, cell.get("attachments"))
        return _plain_text(text)


def _without_question(typed: str, given: str) -> str:
    """The question is on the page already, if it stands unchanged around what was typed."""
    before, _, after = SOLUTION.sub("\0", MARK_SCHEME.sub("", given), count=1).partition("\0")
    return typed.strip().removeprefix(before.strip()).removesuffix(after.strip()) or typed


@lru_cache(maxsize=500)  # the whole class has the same questions
def _plain_text(text: str) -> str:
    return Renderer({}, is_trusted=True).text(text)
