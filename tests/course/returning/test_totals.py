"""The term's totals: one row a person, and no gap shown as a zero."""

import json
import shutil

import openpyxl
import pytest

from tests.course.made_up_class import WRITTEN
from tests.course.samples import enter, rows_of, workbook


@pytest.fixture
def term(made_up, monkeypatch):
    """Two assignments whose folders have one name."""
    shutil.copytree(made_up / "hw", made_up / "second/hw")
    monkeypatch.chdir(made_up)
    return made_up


def cells(path):
    return {row["id"]: [*row.values()][2:] for row in rows_of(path)}


def test_gaps_are_named_and_add_nothing(term, stored, capsys):
    enter(term / "second", "0071", WRITTEN, "0.5")
    enter(term / "second", "0076", "Exercise 3", "2")
    assert (
        workbook("withdraw", "second/hw", "0072", "0075") == workbook("withdraw", "hw", "0075") == 0
    )
    old = (stored / "hw").rename(stored / "format 1")
    assert workbook("totals", "hw", "second/hw", "--out", "term.csv", old) == 0
    titles = ["id", "name", "made up/hw", "second/hw", "format 1", "total"]
    assert [*rows_of(term / "term.csv")[0]] == titles
    assert cells(term / "term.csv") == {
        "0071": ["7", "7.5", "7.5", "22"],
        "0072": ["3", "withdrawn", "not assigned", "3"],
        "0073": ["7", "7", "not assigned", "14"],
        "0074": ["7", "7", "not assigned", "14"],
        "0076": ["missing", "2", "not assigned", "2"],
        "b2": ["not assigned", "not assigned", "3", "3"],
    }
    assert "second/hw: WARNING: answers not yet marked" in capsys.readouterr().out


def test_a_workbook_keeps_ids_and_names_as_text(term):
    assert workbook("totals", "hw", "--out", "term.xlsx") == 0
    row = openpyxl.load_workbook(term / "term.xlsx").active[3]
    assert [(c.value, c.data_type) for c in row] == [
        *(("0072", "s"), ("=Bo <b>Invented</b>", "s"), (3, "n"), (3, "n"))
    ]


def reenrolled(folder, **changes):
    """Fay sent nothing, so only this record has her id."""
    record = json.loads((folder / "assignment.json").read_bytes())
    record["students"][-1] |= changes
    (folder / "assignment.json").write_text(json.dumps(record))
    assert workbook("grade", folder) == 0


@pytest.mark.parametrize(
    ("changes", "rows"),
    [
        ({"id": "fpretend", "aliases": []}, 6),
        ({"id": "76", "aliases": [], "email": ""}, 6),
        ({"id": "99", "aliases": [], "email": ""}, 7),
    ],
)
def test_a_student_under_another_id_has_one_row_or_is_named(term, capsys, changes, rows):
    reenrolled(term / "second/hw", **changes)
    assert workbook("totals", "hw", "second/hw", "--out", "term.csv") == 0
    assert len(cells(term / "term.csv")) == rows
    assert ("may be one person" in capsys.readouterr().out) == (rows == 7)


def test_two_people_under_one_id_are_not_added_up(term, capsys):
    reenrolled(term / "second/hw", name="Gus Unreal", email="gus@example.org")
    assert workbook("totals", "hw", "second/hw", "--out", "term.csv") == 2
    assert "Gus Unreal" in capsys.readouterr().err


def test_no_file_is_lost_and_no_folder_counts_twice(term):
    for out in ("roster.csv", "hw/marks.csv", "hw/grades.csv", "hw/grades.xlsx", "sheet.ipynb"):
        before = (term / out).read_bytes()
        assert workbook("totals", "hw", "--out", out) == 2
        assert (term / out).read_bytes() == before
    assert workbook("totals", "hw", "second/../hw", "--out", "term.csv") == 2
    assert workbook("totals", "none", "--out", "term.csv") == 2 and not (term / "none").exists()
    for _ in range(2):
        assert workbook("totals", "hw", "--out", "term.csv") == 0
    assert not (term / "term-before-1.csv").exists()
    edited = (term / "term.csv").read_bytes().replace(b"missing", b"excused")
    (term / "term.csv").write_bytes(edited)
    assert workbook("totals", "hw", "--out", "term.csv") == 0
    assert (term / "term-before-1.csv").read_bytes() == edited
