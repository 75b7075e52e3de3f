"""`workbook grade` beside `nbgrader autograde`, on a class ten times the size, and then marking."""

import csv
import shutil
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from tools.notebooks import ROOT
from workbook.course.assigning.parallel import default_jobs
from workbook.course.sheets.markup import exercises, is_solution

from . import marking
from .commands import measured
from .report import header, row

WEEK, SMALL, LARGE = "02_single_population", 30, 300


def answered(sheet: Path, solution: NotebookNode, student: int) -> NotebookNode:
    """Each student leaves out one exercise, and saves the figures of the others."""
    notebook, found = nbformat.read(sheet, 4), exercises(solution)
    del found[student % len(found)]
    answers = {c.id: c for exercise in found for c in exercise.cells if is_solution(c)}
    for cell in notebook.cells:
        cell.update(
            {k: v for k, v in answers.get(cell.id, {}).items() if k in ("source", "outputs")}
        )
    return notebook


def prepare_ours(folder: Path, solution: NotebookNode, size: int) -> None:
    (folder / "roster.csv").write_text("\n".join(["id", *(f"s{n}" for n in range(size))]))
    measured(folder, f"workbook assign {WEEK} --roster roster.csv --out hw{size} --same-numbers")
    (folder / f"in{size}").mkdir()
    for n in range(size):
        work = answered(folder / f"hw{size}/handouts/s{n}.ipynb", solution, n)
        nbformat.write(work, folder / f"in{size}/s{n}.ipynb")


def prepare_nbgrader(folder: Path, solution: NotebookNode) -> None:
    (folder / "source/hw").mkdir(parents=True)
    shutil.copy(ROOT / f"solutions/{WEEK}.ipynb", folder / "source/hw")
    measured(folder, "nbgrader generate_assignment hw")
    for n in range(SMALL):
        (folder / f"submitted/s{n}/hw").mkdir(parents=True)
        work = answered(folder / f"release/hw/{WEEK}.ipynb", solution, n)
        nbformat.write(work, folder / f"submitted/s{n}/hw/{WEEK}.ipynb")


def same_marks(folder: Path) -> bool:
    with (folder / f"hw{SMALL}/grades.csv").open(encoding="utf-8-sig") as file:
        ours = {line["id"]: float(line["score"]) for line in csv.DictReader(file)}
    with Gradebook(f"sqlite:///{folder / 'gradebook.db'}") as book:
        return ours == {student.id: student.score for student in book.students}


def enter_marks(path: Path) -> None:
    with path.open(encoding="utf-8-sig", newline="") as file:
        lines = [line | {"mark": "1", "comment": "Say why."} for line in csv.DictReader(file)]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, lines[0])
        writer.writeheader()
        writer.writerows(lines)


def main() -> None:
    solution, jobs = nbformat.read(ROOT / f"solutions/{WEEK}.ipynb", 4), default_jobs()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        prepare_nbgrader(folder, solution)
        for size in (SMALL, LARGE):
            prepare_ours(folder, solution, size)
        runs = [
            ("`nbgrader autograde`", SMALL, "nbgrader autograde hw"),
            ("`workbook grade --jobs 1`", SMALL, f"workbook grade hw{SMALL} in{SMALL} --jobs 1"),
            *(
                (
                    f"`workbook grade`, {jobs} jobs",
                    size,
                    f"workbook grade hw{size} in{size} --afresh",
                )
                for size in (SMALL, LARGE)
            ),
        ]
        header("grader", "students", "s a student", "ratio", "grader, MB", "with its kernels, MB")
        rival = 0.0
        for name, size, command in runs:
            seconds, own, whole = measured(folder, command)
            rival = rival or seconds / size
            row(name, size, seconds / size, f"{rival * size / seconds:.1f}×", own, whole)
        if not same_marks(folder):
            raise RuntimeError("The two graders gave different marks.")
        shutil.copytree(folder / f"hw{LARGE}", folder / "unmarked")
        enter_marks(folder / f"hw{LARGE}/marks.csv")
        seconds, own, whole = measured(folder, f"workbook grade hw{LARGE}")
        row(f"a regrade with new marks: {seconds:.1f} s", LARGE, seconds / LARGE, "", own, whole)
        print()
        marking.compare(folder, "unmarked", LARGE)
