"""`workbook grade` beside `nbgrader autograde`, and then on a class ten times the size."""

import contextlib
import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from tools.notebooks import ROOT
from workbook.course.assigning.parallel import default_jobs
from workbook.course.sheets.markup import exercises, is_solution

from .report import header, row

WEEK, SMALL, LARGE = "02_single_population", 30, 300


def measured(folder: Path, command: str) -> tuple[float, float, float]:
    """Elapsed seconds, and the peak megabytes of the command alone and with its kernels."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    start, own, whole = time.perf_counter(), 0, 0
    process = psutil.Popen(
        [sys.executable, "-m", *command.split()],
        cwd=folder,
        env=os.environ | {"PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            sizes = [p.memory_info().rss for p in (process, *process.children(recursive=True))]
            own, whole = max(own, sizes[0]), max(whole, sum(sizes))
        time.sleep(0.2)
    if process.returncode:
        raise RuntimeError(f"{command} failed.")
    return time.perf_counter() - start, own / 1e6, whole / 1e6


def answered(sheet: Path, solution: NotebookNode, student: int) -> NotebookNode:
    """Each student leaves out one exercise."""
    notebook, found = nbformat.read(sheet, 4), exercises(solution)
    del found[student % len(found)]
    answers = {c.id: c.source for exercise in found for c in exercise.cells if is_solution(c)}
    for cell in notebook.cells:
        cell.source = answers.get(cell.id, cell.source)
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
                (f"`workbook grade`, {jobs} jobs", size, f"workbook grade hw{size} in{size}")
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
