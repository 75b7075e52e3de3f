"""Where a student's words lie in the sheet, and which answers are surely blank."""

import copy

import pytest
from nbformat import v4

from tests.course.samples import cell_with, small_solution
from workbook.course.grading.outline import Outline
from workbook.course.sheets.practice import PROMPT, practice_sheet
from workbook.course.sheets.running import run

PARTS = """
# %% [markdown]
# ## Exercise 3. Two parts (2 points)
# Why?
# ### BEGIN SOLUTION
# Because.
# ### END SOLUTION

# %% [markdown]
# === BEGIN MARK SCHEME ===
# first
# === END MARK SCHEME ===

# %% [markdown]
# How?
# === BEGIN MARK SCHEME ===
# second
# === END MARK SCHEME ===

# %% [markdown]
# ### BEGIN SOLUTION
# So.
# ### END SOLUTION
"""
WRITTEN = "Exercise 1, written answer"


@pytest.fixture(scope="module")
def solution(tmp_path_factory):
    solution = small_solution(more=PARTS)
    run(solution, tmp_path_factory.mktemp("solution"))
    return solution


def test_an_untouched_handout_has_no_work_even_without_its_ids(solution):
    outline, handout = Outline(solution, ""), practice_sheet(solution)
    bare = copy.deepcopy(handout)
    for cell in bare.cells:
        del cell["id"]
    for notebook in (handout, bare):
        work = outline.work(notebook)
        assert work.cells == {} and len(outline.unanswered(work)) == 3


@pytest.mark.parametrize(
    "change",
    [
        lambda cells: cells["stub"].update(source='doubling_time = ...\n"""MINE"""'),
        lambda cells: cells["stub"].update(source="doubling_time = ...  # MINE"),
        lambda cells: cells["stub"].update(source="doubling_time = 2  # MINE"),
        lambda cells: cells["answer"].update(cell_type="code", source='"""MINE"""'),
        lambda cells: cells["all"].insert(5, v4.new_code_cell('"""MINE"""')),
        lambda cells: cells["all"].append(v4.new_markdown_cell("Answers: 1. MINE")),
        lambda cells: cells["all"].insert(0, v4.new_raw_cell("MINE " * 30)),
    ],
)
def test_words_in_an_odd_place_are_kept_and_stop_a_zero_unseen(solution, change):
    outline, handout = Outline(solution, ""), practice_sheet(solution)
    stub, answer = cell_with(handout, "doubling_time = ..."), cell_with(handout, PROMPT)
    change({"stub": stub, "answer": answer, "all": handout.cells})
    work = outline.work(handout)
    assert any("MINE" in own.cell.source for cells in work.cells.values() for own in cells)
    assert WRITTEN not in outline.unanswered(work)


def test_each_mark_scheme_goes_with_its_own_part(solution):
    outline = Outline(solution, "")
    schemes = [[c.source.split("\n")[-2] for c in outline.schemes(i)] for i in outline.items]
    assert schemes == [[], [], [], ["first"], ["second"]]
