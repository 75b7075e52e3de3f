"""Finds where each exercise starts, and tells its heading from that of a part, and from prose."""

import copy
import re
from bisect import bisect_left
from dataclasses import dataclass

from nbformat import NotebookNode

from ..sheets.markup import HEADING, SOLUTION, is_solution, is_test
from .draft import Draft, misspells, prose, quoted, shown, statements
from .stated_points import states_points

_WORDS = ("exercise", "question", "problem")
_SHORT = {"ex": "exercise", "excersize": "exercise", "q": "question"}
_OTHERS = ("task", "aufgabe", "übung", "ejercicio", "exercício", "esercizio", "oefening")
_NEAR = re.compile(
    r"(?P<lead>[#\s]*+)(?P<bold>\*\*|__|\*|_|<b>|<strong>)?(?P<word>[^\W\d_]++)[\s.:#_-]*+"
    r"(?:(?:no|nr)\.? ?)?(?P<number>\d{1,6})(?!\d)(?P<part>[a-z]\b|\.\d+| ?\([a-z]\))?(?P<rest>.*)",
    re.IGNORECASE,
)
_UNNUMBERED = re.compile(
    r"(?i)#++ *(exercise\b(?! *\d)|(question|problem) ([ivx]+|two|three|four|five)\b)"
)
_EXAMPLE = "as in `## Exercise 2. A title (3 points)`"
_BOLD, _PLAIN = 7, 8  # levels below Markdown's six


@dataclass(frozen=True)
class _Line:
    """A line that looks like a heading. One with no `word` names no exercise."""

    position: int
    cell: NotebookNode
    at: int
    height: int
    text: str
    level: int
    word: str = ""
    number: int = 0
    part: bool = False
    exact: str = ""

    @property
    def place(self) -> tuple[int, int]:
        return self.position, self.at

    @property
    def is_exact(self) -> bool:
        return self.cell.cell_type == "markdown" and HEADING.match(self.text) is not None


class _Reader:
    """Goes down the sheet. What a line is depends on the heading above it and the work below."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.lines = [line for n, cell in enumerate(draft.cells) for line in _candidates(n, cell)]
        self.next = _successors(self.lines)
        self.work = [(n, at) for n, cell in enumerate(draft.cells) for at in _work(cell)]
        self.named = [x for x in self.lines if x.word and x.cell.cell_type == "markdown"]
        self.taken = {line.number for line in self.lines if line.is_exact}
        self.parts: set[str] = set()  # the words by which the parts of an exercise are numbered
        self.current: _Line | None = None

    def read(self, n: int) -> None:
        line, current = self.lines[n], self.current
        if line.is_exact:
            if not (current and current.cell is line.cell and line.level > current.level):
                self.current = line
        elif not line.word:
            self._check_unnamed(n)
        elif self._starts(n):
            _start(self.draft, line)
            self.current = line
            self.taken.add(line.number)
        elif current and line.word not in ("exercise", current.word):
            self.parts |= set() if line.cell.cell_type == "code" else {line.word}

    def _has_work(self, start: _Line, end: _Line | None) -> bool:
        first = bisect_left(self.work, start.place)
        return first < len(self.work) and (end is None or self.work[first] < end.place)

    def _starts(self, n: int) -> bool:
        line, current, following = self.lines[n], self.current, self.next[n]
        worked, scored = self._has_work(line, following), states_points(line.text)
        if line.cell.cell_type == "code":
            return line.number not in self.taken and _is_misplaced(line, bool(self.named))
        if current is None:  # it may be the sheet's title, or a line of its contents
            listed = following is not None and following.number == line.number + 1
            listed = listed and following is not None and following.level == line.level < _BOLD
            return line.number not in self.taken and (worked or listed)
        if line.word in self.parts:
            return False
        begun, beside = self._has_work(current, line), line.level <= current.level
        if line.number in self.taken:  # a part, unless it repeats a heading
            alike = scored or (line.word == current.word and line.level < _BOLD)
            return alike and beside and begun and worked and (scored or not line.part)
        if beside or (line.word == "exercise" and line.level < _BOLD):
            return worked or scored or line.level < _BOLD
        return begun and line.number == current.number + 1 and (worked or scored)

    def _check_unnamed(self, n: int) -> None:
        line, current = self.lines[n], self.current
        scored, unnumbered = states_points(line.text), _UNNUMBERED.match(line.text)
        if not (scored or unnumbered) or not self._has_work(line, self.next[n]):
            return
        beside = current and line.level <= current.level and self._has_work(current, line)
        if beside or (scored and not self.named and line.level > 1):
            fault = f"{quoted(line.text)} does not start an exercise"
            self.draft.refuse(line.cell, f"{fault}. Give it a number, {_EXAMPLE}.")
        elif scored and not self.named:
            self.draft.note(line.cell, f"{quoted(line.text)} gives no points. Write it {_EXAMPLE}.")


def _successors(lines: list[_Line]) -> list[_Line | None]:
    """For each line, the next that could end an exercise which it started."""
    found: list[_Line | None] = []
    by_level: dict[int, _Line] = {}
    for line in reversed(lines):
        found.append(by_level.get(line.level))
        if line.word and line.cell.cell_type != "code":
            by_level |= dict.fromkeys(range(1 if line.is_exact else line.level, _PLAIN + 1), line)
    return found[::-1]


def read_headings(draft: Draft) -> None:
    reader = _Reader(draft)
    for n, line in enumerate(reader.lines):
        if line.cell.cell_type == "markdown" or not draft.is_faulty([line.cell]):
            reader.read(n)


def _is_misplaced(line: _Line, others_in_text: bool) -> bool:
    """Is this a heading in a code cell, and not a comment?"""
    if states_points(line.text):
        return True
    if line.at == 0 and not statements(line.cell.source) and not is_solution(line.cell):
        return line.word == "exercise" or line.level > 1
    return others_in_text and line.level > 1 and line.word == "exercise"


def _start(draft: Draft, line: _Line) -> None:
    cell = line.cell
    if cell.cell_type != "markdown":
        fault = (
            f"The heading {quoted(line.text)} is in a {cell.cell_type} cell, so it starts nothing"
        )
        draft.refuse(cell, f"{fault}. Put it in a Markdown cell.")
    elif line.part:
        draft.refuse(
            cell,
            f"{quoted(line.text)} has no whole number. Give it one, or make it a part: "
            f"a smaller heading under `## Exercise {line.number}`, which gives all the points.",
        )
    else:
        lines = cell.source.split("\n")
        # The rewritten heading may take two lines, so count from the end, which does not move.
        lines[line.at - line.height] = line.exact
        cell.source = "\n".join(lines)
        draft.read_as(cell, line.text, line.exact.split("\n")[0])


def _work(cell: NotebookNode) -> list[int]:
    """The lines at which an answer or a test starts."""
    starts = [cell.source.count("\n", 0, found.start()) for found in SOLUTION.finditer(cell.source)]
    return [cell.source.count("\n") + 1] if is_test(cell) else starts


def _candidates(position: int, cell: NotebookNode) -> list[_Line]:
    found, lines = [], prose(cell)
    for at, text in enumerate(lines):
        plain = re.sub(r"^ *<h([1-6])\b[^<>]*>", lambda tag: "#" * int(tag[1]) + " ", text)
        plain = re.sub(r"</h\d>", "", plain)
        hashes = re.match(r"\s*+(?:# +(?=#))?(#*)", plain)
        level = min(len(hashes[1]), 6) if hashes else 0
        near = _NEAR.fullmatch(plain)
        if cell.cell_type == "code" and not (text.startswith("#") and near):
            continue
        word = _word(near["word"]) if near else ""
        if near and word and (level or _stands_apart(near, at == 0 or not lines[at - 1].strip())):
            exact = f"{'#' * (level or 2)} Exercise {int(near['number'])}{_title(near, level)}"
            level = level or (_BOLD if near["bold"] else _PLAIN)
            named = word, int(near["number"]), bool(near["part"])
            found.append(_Line(position, cell, at, len(lines), text, level, *named, exact))
        elif level and cell.cell_type == "markdown":
            found.append(_Line(position, cell, at, len(lines), text, level))
    return found


def _word(written: str) -> str:
    word = written.lower()
    if word.removesuffix("s") in _WORDS:
        return word if word in _WORDS else ""  # "Exercises 3" is the title of a sheet
    known = _SHORT.get(word) or (word if word in _OTHERS else "")
    return known or next((right for right in _WORDS if misspells(word, right)), "")


def _stands_apart(near: re.Match[str], starts_paragraph: bool) -> bool:
    """Without a `#`, it is a heading only if it does not run on as a sentence."""
    rest = re.sub(r"\*|_|</\w+>", "", near["rest"]).strip()
    titled = rest[:1] in ".:([-–—" or (
        rest[:1].isupper() and (bool(near["bold"]) or states_points(rest))
    )
    return starts_paragraph and titled and len(near["word"]) > (0 if near["bold"] else 2)


def _title(near: re.Match[str], level: int) -> str:
    title, *after = re.split(r"\*\*?|__|_\b|</(?:b|strong)>", near["rest"], maxsplit=1)
    if not (near["bold"] and after):
        title, after = near["rest"], [""]
    title = f" {title}" if re.match(r"\w", title) else title
    if level or not after[0].strip(" .:"):
        return f"{title}{after[0]}".rstrip()
    return f"{title.rstrip()}\n{after[0].lstrip(' .:')}"


def split_at_headings(draft: Draft) -> None:
    """A cell belongs to one exercise, so it ends where it passes from one to the next."""
    numbers = {exercise.number for exercise in draft.exercises}
    for cell in draft.of_type("markdown"):
        lines, work, cuts, seen = cell.source.split("\n"), _work(cell), [0], list[str]()
        for at, line in enumerate(prose(cell)):
            if heading := HEADING.match(line):
                new = int(heading[1]) not in numbers or line.split()[0] in seen
                if new if seen else any(start < at for start in work):
                    cuts.append(at)
                seen.append(line.split()[0])
                numbers.add(int(heading[1]))
        if len(cuts) == 1 or draft.is_faulty([cell]):
            continue
        parts = [copy.deepcopy(cell) for _ in cuts]
        for part, start, end in zip(parts, cuts, [*cuts[1:], None], strict=True):
            part.source = "\n".join(lines[start:end]).strip("\n")
        marked = next(filter(is_solution, parts), parts[0])
        for part in (part for part in parts if part is not marked):
            part.metadata, part.id = NotebookNode(), ""
        draft.note(
            cell, f"a new cell is started at {', '.join(quoted(lines[n]) for n in cuts[1:])}."
        )
        draft.replace(cell, parts)


def check_headings(draft: Draft) -> None:
    first: dict[int, NotebookNode] = {}
    for exercise in draft.exercises:
        cell = exercise.cells[0]
        if exercise.heading not in shown(cell):
            fault = f"The heading {quoted(exercise.heading)} is in hidden text"
            draft.refuse(cell, f"{fault}. Move it to a cell of its own, or reword it.")
        elif first.setdefault(exercise.number, cell) is not cell:
            fault = f"{exercise.name} is also in cell {draft.number(first[exercise.number])}"
            draft.refuse(cell, f"{fault}. Give each exercise a whole number of its own.")
