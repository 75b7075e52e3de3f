"""A sheet as an instructor types it, and the means to spoil it and to see what is handed out."""

import json
from pathlib import Path

from workbook.course.assigning.master import read_sheet
from workbook.course.checking.checks import RECORD
from workbook.course.checking.expectations import encode, expectation
from workbook.course.sheets.markup import is_test, varying
from workbook.course.sheets.points import items
from workbook.course.sheets.practice import practice_sheet

# Each `@` line starts a cell, with its type and its metadata.
SHEET = """\
@markdown
# Drugs
@code
import numpy as np
import workbook as wb
@markdown
## Exercise 1. Clearance (4 points)

Store the half-life as `half_life`.
@code
k = 0.2  # varies: 0.1 to 0.5
@code
### BEGIN SOLUTION
secret_log = np.log(2)
half_life = secret_log / k
### END SOLUTION
@code
### BEGIN HIDDEN TESTS
wb.expect("half_life", 0.693147 / k, hint="secret hint")
### END HIDDEN TESTS
@markdown
Why does the dose not matter?
@markdown
### BEGIN SOLUTION
A secret in words.
### END SOLUTION
@markdown
## Exercise 2. A curve (3 points)

Write `conc(t, dose)`.
@code
def conc(t, dose):
    ### BEGIN SOLUTION
    secret_rate = 0.2
    return dose * np.exp(-secret_rate * t)
    ### END SOLUTION
@code
wb.expect("conc(2, 10)", 6.7032, hint="secret advice")
"""


def changed(*changes):
    """Each (old, new) is replaced at its first place. A third item gives a later place."""
    text = SHEET
    for old, new, *place in changes:
        parts = text.split(old)
        n = place[0] if place else 1
        assert len(parts) > n, old
        text = old.join(parts[:n]) + new + old.join(parts[n:])
    return text


def write(folder: Path, text: str) -> Path:
    cells = []
    for n, part in enumerate(f"\n{text}".split("\n@")[1:]):
        head, _, source = part.partition("\n")
        kind, _, metadata = head.partition(" ")
        cell = {"cell_type": kind, "id": f"c{n}", "source": source.rstrip("\n")}
        cells.append(cell | {"metadata": json.loads(metadata or "{}")})
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    (folder / "sheet.ipynb").write_text(json.dumps(notebook))
    return folder / "sheet.ipynb"


def read(folder, *changes, only=()):
    return read_sheet(write(folder, changed(*changes)), only)


def meaning(master):
    return [(item.label, item.points, item.by_hand) for item in items(master)], varying(master)


def handed_out(master):
    """The handout's text. Each test is given the record of a run, so that no kernel is needed."""
    for cell in filter(is_test, master.cells):
        names = [name for name in ("half_life", "conc") if name in cell.source] or ["other"]
        token = encode([expectation(name, 1, None, 0, "", []) for name in names], {})
        cell.outputs = [{"metadata": {RECORD: {"verdicts": [], "token": token}}}]
    return "\n".join(cell.source for cell in practice_sheet(master, form_only=True).cells)
