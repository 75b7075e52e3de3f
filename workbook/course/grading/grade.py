"""Grades a class: sorts the files, runs each, reaches the verdicts and writes the results."""

import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from nbformat import NotebookNode

from ..assigning.assignment import Assignment
from ..assigning.keys import right_values
from ..assigning.master import load_master
from ..assigning.parallel import for_each
from ..assigning.students import Student
from ..checking.verdicts import LIBRARY_NAMES, compare, names_in
from ..sheets.files import files_in, write_whole
from .answers import collect_answers
from .feedback import feedback_page
from .gradebook import NAME as GRADES
from .gradebook import Gradebook
from .hand_marks import NAME as MARKS
from .hand_marks import HandMarks
from .kernel import Conditions
from .limits import Limits, unenforced
from .outline import Outline
from .results import Result, Score
from .sandbox import find_sandbox
from .sorting import MISSING, UNREADABLE, Submission, sort_files
from .spreadsheet import require_closed
from .submissions import list_files
from .summary import summary


def grade(
    folder: Path,
    places: Sequence[Path],
    limits: Limits,
    jobs: int,
    encoding: str | None = None,
    say: Callable[[str], None] = print,
) -> None:
    assignment = Assignment.load(folder)
    if not assignment.students:
        raise ValueError(f"{folder} has no students yet. Run workbook assign again.")
    master = load_master(assignment.master)
    outline = Outline(master, assignment.tag)

    def entered() -> tuple[HandMarks, Gradebook]:
        marks = HandMarks(folder, assignment.students, outline, encoding)
        return marks, Gradebook(folder, outline, marks, encoding)

    for name in (GRADES, MARKS, "grades.xlsx"):
        require_closed(folder / name)
    marks, _ = entered()  # a slip in a mark is reported before any work is done
    with contextlib.ExitStack() as open_zips:
        for place in places:
            if folder.resolve().is_relative_to(place.resolve()):
                raise ValueError(f"{place} holds the keys. Give a folder with only submissions.")
        files = [file for place in places for file in list_files(place, open_zips)]
        checked = _checked_names(assignment, master)
        submissions, strays = sort_files(files, assignment, outline, checked)
        conditions = _conditions(assignment, outline, places, limits)
        say("\n".join(filter(None, [str(conditions.sandbox), unenforced()])))

        def grade_one(student: Student) -> Result:
            submission = submissions.get(student.id)
            result, work = _result(student, submission, assignment, master, outline, conditions)
            page = feedback_page(Score(result, outline, marks), _title(master), work)
            write_whole(assignment.feedback(student), page)
            return result

        students = list(assignment.students.values())
        results = for_each(grade_one, students, jobs, "Grading", conditions.stop)

    marks, gradebook = entered()  # again, since marking may have gone on meanwhile
    for result in results:
        for label, text in result.written.items():
            if marks.list_answer(result.student.id, label, text):
                result.notes.append(f"{label} has changed since you marked it")
    marks.save()
    scores = [Score(result, outline, marks) for result in results]
    gradebook.save(scores, strays)
    report = summary(scores, strays, outline)
    write_whole(folder / "summary.txt", f"{report}\n".encode(errors="replace"))
    ending = f"The marks are in {folder / GRADES}, and the pages in {folder / 'feedback'}."
    say("\n".join(["", report, "", *gradebook.notes, ending]))


def _result(
    student: Student,
    submission: Submission | None,
    assignment: Assignment,
    master: NotebookNode,
    outline: Outline,
    conditions: Conditions,
) -> tuple[Result, dict[str, list[NotebookNode]]]:
    if not submission:
        return Result(student, fault=MISSING), {}
    result = Result(student, submission.file.name, submission.fault, submission.notes)
    if submission.fault:
        return result, {}
    try:
        notebook = submission.file.notebook()
    except ValueError as error:  # it has changed since it was sorted
        return replace(result, fault=f"{UNREADABLE}: {error}"), {}
    right = right_values(assignment, master, student)
    asked = {label: [expected.expression for expected in right[label]] for label in right}
    answers = collect_answers(notebook, asked, outline.check_cells, outline.names, conditions)
    for label, expectations in right.items():
        values = (answers.values[label, e.expression] for e in expectations)
        result.verdicts[label] = list(map(compare, expectations, values))
    work = outline.work(notebook)
    result.problems = answers.problems
    by_hand = (item.label for item in outline.items if item.by_hand)
    result.written = {label: work.answers.get(label, "")[:20_000] for label in by_hand}
    return result, work.cells


def _checked_names(assignment: Assignment, master: NotebookNode) -> set[str]:
    first = next(iter(assignment.students.values()))
    expectations = [e for found in right_values(assignment, master, first).values() for e in found]
    return {name for e in expectations for name in names_in(e.expression)} - LIBRARY_NAMES


def _conditions(
    assignment: Assignment, outline: Outline, places: Sequence[Path], limits: Limits
) -> Conditions:
    files = {f"work/{name}": file for name, file in files_in(assignment.data).items()}
    preload = []
    if outline.draws:
        import matplotlib.font_manager  # it lists the fonts, which takes a kernel seconds

        lists = Path(matplotlib.get_cachedir()).glob("fontlist-*.json")
        files |= {f"home/{file.name}": file for file in lists}
        preload.append("matplotlib.pyplot")
    return Conditions(find_sandbox([assignment.folder, *places]), limits, files, preload)


def _title(master: NotebookNode) -> str:
    texts = (cell.source for cell in master.cells if cell.cell_type == "markdown")
    found = re.match(r"# +(.+)", next(texts, ""))
    return found[1] if found else "Feedback"
