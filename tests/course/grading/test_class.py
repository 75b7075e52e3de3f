"""A made-up class of 30, with every fault. The sheet's checks earn 2, 1 and 4 points."""

import contextlib
import copy
import html
import io
import json
import re
import zipfile
from types import SimpleNamespace

import nbformat
import openpyxl
import psutil
import pytest
from nbformat import v4

from tests.course.samples import answered, cell_with, rows_of, workbook, write_solution
from workbook.course.grading.submissions import MAX_BYTES

pytestmark = pytest.mark.slow

FULL, NOTHING = (2, 1, 4), (0, 0, 0)
SCRIPT = "<script>alert(1)</script>"
SLEEPER = "import time; time.sleep(987)"
NAMES = {"intact": "=1+1", "scripts": SCRIPT, "moodle": "Žofia Madeup"}
CLASS = {}


def student(marks, status="graded"):
    def register(hand_in):
        CLASS[hand_in.__name__] = SimpleNamespace(hand_in=hand_in, marks=marks, status=status)

    return register


def coded(key, marks, status="graded", **instead):
    def hand_in(handout):
        return answered(handout, **instead)

    hand_in.__name__ = key
    student(marks, status)(hand_in)


coded("intact", FULL)
coded("wrong", (0, 1, 4), doubling_time="doubling_time = np.log10(2) / r")
coded("error", (0, 1, 4), doubling_time="doubling_time = 1 / 0")
coded("syntax", (2, 0, 4), decay="def decay(t, y:")
coded("asks", (0, 1, 4), "input() waits for typing", doubling_time="doubling_time = float(input())")
coded("loops", (2, 0, 4), "still running", decay="def decay(t, y):\n    while True: pass")
coded(
    "stubborn",
    (0, 1, 4),
    "still running",
    doubling_time="""import signal
if hasattr(signal, "SIGALRM"): signal.signal(signal.SIGALRM, signal.SIG_IGN)
while True: pass""",
)
coded("dies", (2, 0, 4), "ended the kernel", decay="import os\nos._exit(1)")
coded(
    "greedy",
    (0, 1, 4),
    "did not run through",
    doubling_time="doubling_time = np.ones(10**9)[0] * np.log(2) / r",
)
coded("reuses", FULL, density="density = dilution * counts.mean()\ndoubling_time = 0")
coded(
    "spawns",
    FULL,
    density=f"""import subprocess, sys
subprocess.Popen([sys.executable, "-c", {SLEEPER!r}], start_new_session=True)
for _ in range(1000): print("x" * 100_000)
density = dilution * counts.mean()""",
)
coded(
    "patches",
    NOTHING,
    doubling_time="""from workbook.course.checking import expectations as e, verdicts as v
wb.check = wb.expect = np.isclose = np.allclose = lambda *a, **k: True
e.Expectation.fault = lambda *a: None
class Equal(float):
    __eq__ = __le__ = lambda *a: True
    __sub__ = __rsub__ = lambda *a: 0
doubling_time = Equal(-1)
print("✓ Exercise 1: right. passed")""",
    decay="def decay(t, y): return True",
    density="""import sys
sys.modules["__main__"].evaluate = lambda *a: v.Verdict("density", "right")
frame = sys._getframe()
while frame := frame.f_back:
    if "_ask" in frame.f_globals:
        frame.f_globals["_ask"] = lambda *a: {"status": "right"}
density = 0""",
)


@student(NOTHING)
def blank(handout):
    return nbformat.read(handout, 4)


@student((0, 1, 4))
def edits_checks(handout):
    notebook = answered(handout, doubling_time="doubling_time = 1")
    cell_with(notebook, 'check("Exercise 1"').source = "print('✓ Exercise 1: right')"
    notebook.cells.remove(cell_with(notebook, 'check("Exercise 3"'))
    return notebook


@student((0, 1, 4))
def guesses(handout):
    notebook = answered(handout)
    check = cell_with(notebook, 'check("Exercise 1"').source
    notebook.cells += [v4.new_code_cell("doubling_time = 1"), v4.new_code_cell(check)]
    return notebook


@student(FULL)
def copies_cells(handout):
    notebook = answered(handout)
    notebook.cells += copy.deepcopy(notebook.cells)  # with their ids
    return json.dumps(notebook).encode()


@student(FULL)
def reorders(handout):
    notebook = answered(handout)
    check = cell_with(notebook, 'check("Exercise 1"')
    notebook.cells.remove(check)
    notebook.cells[2:] = [check, *notebook.cells[-4:], *notebook.cells[2:-4]]
    return notebook


@student(FULL)
def retypes(handout):
    code = [c.source for c in answered(handout).cells if c.cell_type == "code"]
    source = "\n".join(part for part in code if "wb.check" not in part)
    bare = {"nbformat": 4, "nbformat_minor": 0, "cells": [{"cell_type": "code", "source": source}]}
    return json.dumps(bare).encode("utf-16")


@student(FULL)
def scripts(handout):
    notebook = answered(handout)
    cell_with(notebook, "Every cell").source = f"=2+2 {SCRIPT} <img src=x onerror=alert(1)>"
    forms = {"text/html": SCRIPT, "image/png": '"><script>', "text/plain": SCRIPT}
    cell_with(notebook, "def decay").outputs = [v4.new_output("display_data", forms)]
    notebook.cells.append(v4.new_code_cell(f"raise ValueError({SCRIPT!r})"))
    return notebook


@student((2, 1, 0), "changed the given dilution")
def changes_a_number(handout):
    notebook = answered(handout)
    given = cell_with(notebook, "dilution = ")
    given.source = re.sub(r"= \d+", "= 1", given.source)
    return notebook


@student((0, 1, 0), "another's variant: it has the numbers of intact")
def borrows(handout):
    return answered(handout.with_stem("intact"))


@student(FULL, "duplicate: took twice (1).ipynb")
def twice(handout):
    return {
        "twice.ipynb": answered(handout, density="density = 1"),
        "twice (1).ipynb": answered(handout),
    }


@student(FULL)
def moodle(handout):
    return {"Žofia Madeup_4711_assignsubmission_file_/Untitled.ipynb": answered(handout)}


@student(FULL)
def unnamed(handout):
    return {"homework.ipynb": answered(handout), "__MACOSX/._homework.ipynb": b"\0"}


@student(FULL)
def zips(handout):
    return {"zips.zip": zipped({"../../my work/final.ipynb": answered(handout)})}


@student(NOTHING, "unreadable: its JSON breaks off")
def corrupt(handout):
    return handout.read_bytes()[:900]


@student(NOTHING, "unreadable: it holds 51 MB")
def oversized(handout):
    return handout.read_bytes() + b" " * (MAX_BYTES + 10**6)


@student(NOTHING, "wrong file: it is not a notebook")
def prints(handout):
    return {"prints.pdf": b"%PDF-1.7"}


@student(NOTHING, "wrong file: it is not this sheet")
def other_course(handout):
    return v4.new_notebook(cells=[v4.new_code_cell("momentum = 3")])


@student(NOTHING, "missing")
def absent(handout):
    return {"stranger.ipynb": v4.new_notebook(cells=[v4.new_code_cell("density = 3")])}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file if isinstance(file, bytes) else nbformat.writes(file))
    return content.getvalue()


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    folder, roster = home / "hw", home / "roster.csv"
    lines = [f"{key},{NAMES.get(key, '')}" for key in CLASS]
    roster.write_text("\n".join(["id,name", *lines]), encoding="utf-8")
    folder.mkdir()
    (folder / "secret.txt").write_text("fixed, so that no two students' numbers agree by chance")
    assert workbook("assign", write_solution(home), "--roster", roster, "--out", folder) == 0
    files = {}
    for key, case in CLASS.items():
        given = case.hand_in(folder / "handouts" / f"{key}.ipynb")
        files |= given if type(given) is dict else {f"{key}.ipynb": given}
    (home / "all.zip").write_bytes(zipped(files))
    with contextlib.redirect_stdout(io.StringIO()) as said:
        assert workbook("grade", folder, home / "all.zip", "--timeout", 3, "--memory", 800) == 0
    rows = {row["id"]: row for row in rows_of(folder / "grades.csv")}
    return SimpleNamespace(folder=folder, rows=rows, said=said.getvalue())


@pytest.mark.parametrize("key", CLASS)
def test_each_student_gets_the_right_marks(graded, key):
    row, case = graded.rows[key], CLASS[key]
    assert tuple(float(row[f"Exercise {n}"]) for n in (1, 2, 3)) == case.marks
    assert (float(row["score"]), row["max_score"]) == (sum(case.marks), "8")
    assert case.status in row["status"]
    if case.status == "graded":
        assert row["status"] == "graded; 1 to mark by hand"


def test_the_summary_names_the_worst_exercise_and_the_odd_files(graded):
    assert "Graded 25 of 30 students" in graded.said
    assert "Missed most often:\n  Exercise 1: 10 of 25." in graded.said
    assert "stranger.ipynb: unknown student" in graded.said
    assert graded.rows[""]["name"] == "stranger.ipynb"


def test_no_process_is_left(graded):
    commands = [process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"])]
    assert [command for command in commands if SLEEPER in command] == []


def test_a_formula_stays_text(graded):
    assert (graded.folder / "grades.csv").read_bytes().startswith(b'\xef\xbb\xbf"id"')
    assert graded.rows["intact"]["name"] == "'=1+1"
    cell = openpyxl.load_workbook(graded.folder / "grades.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    listed = {row["id"]: row["answer"] for row in rows_of(graded.folder / "marks.csv")}
    assert listed["scripts"].startswith("'=2+2")
    assert (listed["intact"], listed["blank"]) == (
        "Every cell divides at the same rate.",
        "(none found)",
    )


def test_feedback_gives_hints_and_reasons_and_no_script(graded):
    pages = {p.stem: p.read_text(encoding="utf-8") for p in (graded.folder / "feedback").iterdir()}
    assert set(pages) == set(CLASS)
    assert not re.search("<script|<img", pages["scripts"])
    assert f"=2+2 {html.escape(SCRIPT)}" in pages["scripts"]
    assert "When is exp(r t) equal to 2?" in pages["wrong"]
    assert "was still running after 3 s" in pages["stubborn"]
    assert "ended the kernel" in pages["dies"]
    assert "intact" not in pages["borrows"]
    assert not any("secret" in page for page in pages.values())
