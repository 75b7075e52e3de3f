"""Real keys on a sheet: an answer lands in its cell, and no slip harms the course's cells."""

import shutil

import nbformat
import pytest

from tests.course.samples import FIRST_PROMPT, workbook, write_solution
from tests.end_to_end.lab_page import (
    CURRENT,
    DRIVEN,
    SENTENCE,
    command,
    open_start_page,
    place_to_write,
    run_all,
    saved,
    write_as_the_sheet_says,
)
from tools.notebooks import ROOT
from workbook.course.sheets.practice import PROMPT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lab(serve, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "roster.csv").write_text("id\nmadeup\n")
    where = ["--roster", home / "roster.csv", "--out", home / "new"]
    assert workbook("assign", write_solution(home), *where) == 0
    shutil.unpack_archive(ROOT / "tests/course/assignment_format_1.zip", home / "old")
    with serve(home, "course", *DRIVEN) as lab:
        lab.originals = {
            "sheet": lab.folder / "exercises/01_modelling_cycle.ipynb",
            "handout": home / "new/handouts/madeup.ipynb",
            "first release": home / "old/hw/handouts/b2.ipynb",
        }
        yield lab


@pytest.fixture
def opened(browser, lab, request):
    """Open a copy of one of the originals, and give the page, the file and the cells it had."""

    def open_copy(kind, extension=True):
        context = browser.new_context()
        request.addfinalizer(context.close)
        if not extension:
            context.route("**/biomath-workbook/static/*", lambda route: route.abort())
        path = lab.folder / f"{len(list(lab.folder.iterdir()))}.ipynb"
        shutil.copy(lab.originals[kind], path)
        before = contents(nbformat.read(path, 4))
        page = open_start_page(context, lab.link, height=5000)
        command(page, "docmanager:open", path=path.name)
        run_all(page, path.name)
        return page, path, before

    return open_copy


def contents(notebook):
    return [(cell.id, cell.cell_type, cell.source) for cell in notebook.cells if cell.source]


def with_answer(cells, prompt, text):
    place = next(cell for cell in cells if cell[2] == prompt)
    return [(*cell[:2], text) if cell is place else cell for cell in cells]


@pytest.mark.parametrize("kind", ["sheet", "handout"])
def test_following_the_instruction_puts_the_text_in_the_cell(opened, kind):
    page, path, before = opened(kind)
    write_as_the_sheet_says(page, SENTENCE)
    assert contents(saved(page, path)) == with_answer(before, PROMPT, SENTENCE)


@pytest.mark.parametrize(
    ("kind", "prompt"), [("sheet", PROMPT), ("first release", FIRST_PROMPT)], ids=["new", "old"]
)
def test_so_does_a_double_click(opened, kind, prompt):
    page, path, before = opened(kind)
    place_to_write(page).dblclick()
    page.keyboard.type(SENTENCE)
    assert contents(saved(page, path)) == with_answer(before, prompt, SENTENCE)


def press_on_each_cell(page, count, keys):
    for n in range(count):
        page.locator(CURRENT).locator(".jp-Cell").nth(n).click(position={"x": 20, "y": 8})
        for key in keys:
            for stroke in key.split():
                page.keyboard.press(stroke)


def test_no_key_deletes_merges_or_converts_a_cell_of_the_course(opened):
    page, path, before = opened("handout")
    keys = ["d d", "x", "Shift+M", "Control+Shift+M", "Control+Backspace", "r", "m", "y", "1"]
    press_on_each_cell(page, len(before), keys)
    assert contents(saved(page, path)) == before

    page.keyboard.press("b")  # a cell of the student's own still answers to them all
    page.keyboard.press("r")
    assert saved(page, path).cells[len(before)].cell_type == "raw"
    page.keyboard.type("dd")
    assert "raw" not in [cell.cell_type for cell in saved(page, path).cells]


def test_without_our_extension_the_instruction_works_and_no_cell_is_deleted(opened):
    page, path, before = opened("handout", extension=False)
    press_on_each_cell(page, len(before), ["d d", "x"])
    place_to_write(page).click()
    page.keyboard.press("Shift+M")
    write_as_the_sheet_says(page, SENTENCE)
    assert contents(saved(page, path)) == with_answer(before, PROMPT, SENTENCE + PROMPT)
