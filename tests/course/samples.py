"""A small solution notebook, and the means to hand it in as students do."""

import csv

import jupytext
import nbformat

from tools.notebooks import tidy
from workbook.cli import main
from workbook.course.sheets.practice import PROMPT

SOLUTION = '''
# %%
import numpy as np

import workbook as wb

# %% [markdown]
# ## Exercise 1. Doubling (3 points)

# %%
r = 0.35  # varies: 0.2 to 0.6  # per hour

# %%
### BEGIN SOLUTION
secret_step = np.log(2)
doubling_time = secret_step / r
### END SOLUTION

# %% points=2
### BEGIN HIDDEN TESTS
wb.expect("doubling_time", 0.693147 / r, hint="When is exp(r t) equal to 2?")
### END HIDDEN TESTS

# %% [markdown] points=1
# ### BEGIN SOLUTION
# A secret in words.
# ### END SOLUTION

# %% [markdown] tags=["explanation"]
# ### BEGIN SOLUTION
# A secret explanation.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 2. A model (1 point)

# %%
### BEGIN SOLUTION
def decay(t, y, k=2):
    """The rate of change."""
    secret = -k
    return secret * y
### END SOLUTION

# %% points=1
### BEGIN HIDDEN TESTS
wb.expect("decay(0, 3)", -6.0, hint="Mind the sign.")
### END HIDDEN TESTS
'''

WITH_DATA = """
# %% [markdown]
# ## Exercise 3. Counts (4 points)

# %%
dilution = 10  # varies: 2 to 400
counts = np.loadtxt("counts.txt")

# %%
### BEGIN SOLUTION
density = dilution * counts.mean()
### END SOLUTION

# %% points=4
### BEGIN HIDDEN TESTS
wb.expect("density", dilution * 5.0, hint="Undo the dilution.")
### END HIDDEN TESTS
"""
FIRST_PROMPT = "*Your answer: double-click here to write it.*"  # as version 0.1.0 wrote it
ANSWERS = {
    "doubling_time = ...": "doubling_time = np.log(2) / r",
    "    return ...": "    return -k * y",
    "density = ...": "density = dilution * counts.mean()",
    PROMPT: "Every cell divides at the same rate.",
    FIRST_PROMPT: "Every cell divides at the same rate.",
}


def small_solution(*changes, more=""):
    """Each (old, new) is replaced in its text."""
    text = SOLUTION + more
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    notebook = jupytext.reads(text.lstrip(), "py:percent")
    tidy(notebook)
    return notebook


def write_solution(folder, *changes):
    (folder / "counts.txt").write_text("3\n5\n7\n")
    nbformat.write(small_solution(*changes, more=WITH_DATA), folder / "sheet.ipynb")
    return folder / "sheet.ipynb"


def answered(handout, **instead):
    """The handout with right answers, but for the cells that define the names in `instead`."""
    notebook = nbformat.read(handout, 4)
    for name, source in instead.items():
        cell_with(notebook, "def decay" if name == "decay" else f"{name} = ...").source = source
    for cell in notebook.cells:
        for stub, answer in ANSWERS.items():
            cell.source = cell.source.replace(stub, answer)
    return notebook


def cell_with(notebook, text):
    return next(cell for cell in notebook.cells if text in cell.source)


def workbook(*words):
    return main(list(map(str, words)))


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def snapshot(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


def scores(home):
    rows = rows_of(home / "hw/grades.csv")
    return {row["id"]: float(row["score"]) for row in rows if row["id"]}


def statuses(home):
    return {row["id"] or row["name"]: row["status"] for row in rows_of(home / "hw/grades.csv")}


def page(home, student):
    return (home / f"hw/feedback/{student}.html").read_text(encoding="utf-8")


def write_rows(path, rows):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def enter(home, student, item, mark, comment=""):
    """Type a mark into marks.csv, in a row of its own if it has none."""
    rows = rows_of(home / "hw/marks.csv")
    row = next((r for r in rows if (r["id"], r["item"]) == (student, item)), None)
    if row is None:
        rows.append(row := {"id": student, "item": item})
    row |= {"mark": mark, "comment": comment}
    write_rows(home / "hw/marks.csv", rows)


def hand_in(home, student, path, **instead):
    (home / path).parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(answered(home / f"hw/handouts/{student}.ipynb", **instead), home / path)
    return home / path
