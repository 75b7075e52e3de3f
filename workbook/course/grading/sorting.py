"""Decides which file is graded for each student, and what is to be said of the rest."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode

from ..assigning.assignment import Assignment
from ..assigning.handouts import OWNER_LINE
from ..assigning.variants import Numbers
from ..sheets.markup import numbers_in
from .outline import Outline, stated
from .owners import Owners
from .submissions import File

UNREADABLE, WRONG_FILE, MISSING, UNKNOWN = "unreadable", "wrong file", "missing", "unknown student"


@dataclass(frozen=True)
class Submission:
    """With a `fault`, it cannot be graded. Its notebook is read again when its turn comes."""

    file: File
    fault: str = ""
    notes: list[str] = field(default_factory=list)
    is_own: bool = True
    is_blank: bool = False


def sort_files(
    files: Sequence[File], assignment: Assignment, outline: Outline, checked: set[str]
) -> tuple[dict[str, Submission], list[Submission]]:
    """Return each student's submission, and the files that are no one's."""
    owners = Owners(assignment.students.values())
    found: dict[str | None, list[Submission]] = defaultdict(list)
    for file in files:
        try:
            notebook = file.notebook()
        except ValueError as error:
            fault = f"{UNREADABLE if file.is_notebook else WRONG_FILE}: {error}"
            found[owners.of(file.name, None)].append(Submission(file, fault))
            continue
        numbers = _numbers(notebook, assignment)
        named, twins = _named(notebook, assignment), _with_numbers(numbers, assignment)
        owner = owners.of(file.name, named or (twins[0] if len(twins) == 1 else None))
        if not outline.resembles(notebook, checked):
            found[owner].append(Submission(file, f"{WRONG_FILE}: it is not this sheet"))
            continue
        notes, own = _variant(owner, named, twins, numbers, assignment) if owner else ([], True)
        found[owner].append(Submission(file, "", notes, own, not outline.work(notebook).cells))
    strays = found.pop(None, [])
    return {str(owner): _chosen(several) for owner, several in found.items()}, strays


def _chosen(submissions: list[Submission]) -> Submission:
    """The latest, among those that can be graded, are the student's own and are not blank."""

    def rank(entry: Submission) -> tuple[object, ...]:
        sent = re.findall(r"_attempt_(\d{4}(?:-\d\d){5})", entry.file.name)
        stem = entry.file.name.rpartition(".")[0]
        natural = re.sub(r"\d+", lambda digits: digits[0].zfill(20), stem)
        sound = (not entry.fault, entry.file.is_notebook, not entry.is_blank, entry.is_own)
        return (*sound, sent, entry.file.modified, natural)

    best, *others = sorted(submissions, key=rank, reverse=True)
    if rivals := [entry.file.name for entry in others if entry.file.is_notebook]:
        best.notes.append(f"duplicate: took {best.file.name}, and not {', '.join(rivals[:5])}")
    return best


def _numbers(notebook: NotebookNode, assignment: Assignment) -> Numbers:
    """The first value that the notebook gives to each varying name."""
    names = next(iter(assignment.numbers.values()), {})
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    return {name: value for name, value in reversed(numbers_in(code)) if name in names}


def _named(notebook: NotebookNode, assignment: Assignment) -> str | None:
    """The student for whom the notebook says that it was made."""
    lines = (OWNER_LINE.match(cell.source) for cell in notebook.cells)
    claims = [stated(notebook).get("student"), *(line[2] for line in lines if line)]
    return next((c for c in claims if isinstance(c, str) and c in assignment.students), None)


def _with_numbers(numbers: Numbers, assignment: Assignment) -> list[str]:
    """The students who were given these numbers. One or two could agree by chance."""
    if not numbers:
        return []
    alike = [key for key, given in assignment.numbers.items() if numbers.items() <= given.items()]
    return [key for key in alike if len(numbers) >= min(3, len(assignment.numbers[key]))]


def _variant(
    owner: str, named: str | None, twins: list[str], numbers: Numbers, assignment: Assignment
) -> tuple[list[str], bool]:
    """Notes on a file that is not the one its owner was given, and whether it is theirs."""
    given = assignment.numbers[owner]
    changed = [name for name, value in numbers.items() if given.get(name) != value]
    if changed and twins:
        source = named if named in twins else twins[0]
        return [f"another's variant: it has the numbers of {assignment.students[source]}"], False
    if named not in (None, owner):
        return [f"another's variant: it was prepared for {assignment.students[named]}"], False
    return [f"changed the given {', '.join(reversed(changed))}"] if changed else [], True
