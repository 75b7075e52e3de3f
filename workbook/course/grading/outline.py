"""What the grader knows of the sheet, and where a student's own cells lie in it."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from nbformat import NotebookNode

from ..assigning.handouts import OWNER_CELL, OWNER_LINE
from ..sheets import markup
from ..sheets.markup import CHECK_CALL, HEADING, SOLUTION, is_solution, is_test
from ..sheets.points import Item, items
from ..sheets.practice import ANY_PROMPT, METADATA, PROMPT
from ..sheets.stubs import defined_names

ELSEWHERE = "Outside the exercises"
_BINDING = re.compile(r"(?m)^(?:(?:def|class) +(\w+)|([\w, ]+)=(?!=)|from [\w.]+ import (.+))")


@dataclass(frozen=True)
class Work:
    cells: dict[str, list[NotebookNode]]
    """The cells that the student wrote or changed, by exercise."""
    answers: dict[str, str]
    """The text of each answer that is marked by hand, by its label."""


class Outline:
    def __init__(self, master: NotebookNode, tag: str) -> None:
        found = markup.exercises(master)
        code = [cell.source for cell in master.cells if cell.cell_type == "code"]
        self.tag = tag
        self.items = items(master)
        self.headings = {exercise.name: exercise.heading.lstrip("# ") for exercise in found}
        self.check_cells = {item.cell_id: item.label for item in self.items if not item.by_hand}
        self.names = {name for source in code for name in defined_names(source)}
        self.names |= {name for source in code for name, _ in markup.numbers_in(source)}
        bound = (found for source in code for found in _BINDING.findall(source))
        self.names |= {name for found in bound for name in re.findall(r"\w+", " ".join(found))}
        self.draws = any(re.search(r"matplotlib|wb\.(use_style|plots|explore)", s) for s in code)
        self._exercise_of = {cell.id: e.name for e in found for cell in e.cells}
        self._given = {_gist(cell.source) for cell in master.cells if not is_test(cell)}
        self._solved = {cell.id for cell in master.cells if is_solution(cell)}
        self._given -= {_gist(cell.source) for cell in master.cells if is_solution(cell)}
        self._given |= {_gist(SOLUTION.sub(PROMPT, cell.source)) for cell in master.cells}

    def points(self, exercise: str | None = None) -> float:
        return sum(item.points for item in self.items if exercise in (None, item.exercise))

    def resembles(self, notebook: NotebookNode, checked: Callable[[], set[str]]) -> bool:
        """Is this the sheet at all? `checked` gives the names of its answers."""
        headings = (found[0] for cell in notebook.cells for found in HEADING.finditer(cell.source))
        titles = {heading.lstrip("# ") for heading in headings}
        own = stated(notebook)
        if own.get("assignment") == self.tag or titles & {*self.headings.values()}:
            return True
        if own and titles:  # another of the course's sheets, which may share a name or two
            return False
        code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
        return bool(checked() & {*re.findall(r"\w+", code)})

    def work(self, notebook: NotebookNode) -> Work:
        cells: dict[str, list[NotebookNode]] = defaultdict(list)
        answers: dict[str, str] = defaultdict(str)
        exercise, slots = ELSEWHERE, {item.cell_id: item for item in self.items if item.by_hand}
        latest: Item | None = None
        for cell in notebook.cells:
            key = str(cell.get("id"))
            heading = HEADING.search(cell.source) if cell.cell_type == "markdown" else None
            named = heading and f"Exercise {heading[1]}"
            exercise = self._exercise_of.get(key, named if named in self.headings else exercise)
            latest = slots.get(key, latest)
            if self._is_own(cell):
                cells[exercise].append(cell)
                if slot := self._slot(exercise, cell, latest, answers):
                    answers[slot.label] = f"{answers[slot.label]}\n{cell.source}".strip()
        return Work(dict(cells), dict(answers))

    def _slot(
        self, exercise: str, cell: NotebookNode, latest: Item | None, taken: dict[str, str]
    ) -> Item | None:
        """A new cell goes with the answer above it, or else fills the first that is empty."""
        key, word = str(cell.get("id")), "code" if cell.cell_type == "code" else "written"
        slots = [item for item in self.items if item.by_hand and item.exercise == exercise]
        if key in self._exercise_of:
            return next((item for item in slots if item.cell_id == key), None)
        alike = [item for item in slots if f", {word}" in item.label]
        if latest in alike:
            return latest
        empty = [item for item in alike if item.label not in taken]
        return next(iter(empty or alike[-1:]), None)

    def _is_own(self, cell: NotebookNode) -> bool:
        if cell.get("id") == OWNER_CELL or OWNER_LINE.match(cell.source):
            return False
        lines = [line for line in cell.source.splitlines() if not CHECK_CALL.match(line)]
        if cell.cell_type == "code" and all(map(_STUB_LINE.fullmatch, lines)):
            return False
        if str(cell.get("id")) in self._solved and cell.cell_type == "code":
            return True  # even if it only gives numbers
        return bool(cell.source.strip()) and _gist(cell.source) not in self._given


_STUB_LINE = re.compile(
    r'\s*(|(\w+ = |return )?\.\.\.( +#.*)?|def .*:|""".*"""|# (Your code here|Run this cell).*)'
)


def stated(notebook: NotebookNode) -> dict[str, object]:
    """What a sheet's metadata says of it, if that has survived."""
    own = notebook.metadata.get(METADATA) if isinstance(notebook.metadata, dict) else None
    return own if isinstance(own, dict) else {}


def _gist(source: str) -> str:
    """A cell's text without the numbers that differ from student to student."""
    source = ANY_PROMPT.sub(PROMPT, source)
    return " ".join(re.sub(r"(?m)^(\w+) *= *[-+.\deE_]+ *(#.*)?$", r"\1", source).split())
