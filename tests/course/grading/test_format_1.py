"""A folder from version 0.1.0 kept results and no files: 0071 has 7.5 points, and b2 has 3."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest

from tests.course.samples import (
    cell_with,
    enter,
    hand_in,
    page,
    rows_of,
    scores,
    snapshot,
    statuses,
    workbook,
)


def test_it_opens_with_the_same_marks_and_pages_and_every_path(stored):
    before = snapshot(stored / "hw")
    for _ in range(2):
        assert workbook("grade", stored / "hw") == 0
    after = snapshot(stored / "hw")
    changed = {path.name for path in before if after[path] != before[path]}
    pages = {"0071.html", "b2.html"}
    assert changed == {"assignment.json", ".grades.json", "summary.txt", "grades.xlsx", *pages}

    def words(path, files):
        body = files[path].decode().partition("<body>")[2]
        return set(re.findall(r"\w+(?:\.\d+)?", re.sub(r"<[^>]*>", " ", body).lower()))

    for path in (Path("feedback", name) for name in pages):
        assert after[Path("results/format-1", path.name)] == before[path]
        assert words(path, before) - words(path, after) <= {"feedback", "marked", "by", "hand"}


def test_late_work_alone_adds_to_it_and_marking_goes_on(stored):
    enter(stored, "0071", "Exercise 1, written answer", "1", "On reflection, yes.")
    assert workbook("grade", stored / "hw", hand_in(stored, "b2", "late/b2.ipynb")) == 0
    assert scores(stored) == {"0071": 8, "b2": 7}
    assert "On reflection" in page(stored, "0071") and "Every cell divides" in page(stored, "0071")


def test_a_late_student_can_be_added_before_it_is_graded_again(stored):
    (stored / "roster.csv").write_text("id,name\nc3,Cy Madeup\n")
    roster = ["--roster", stored / "roster.csv"]
    assert workbook("assign", stored / "sheet.ipynb", *roster, "--out", stored / "hw") == 0
    assert workbook("grade", stored / "hw", hand_in(stored, "c3", "late/c3.ipynb")) == 0
    assert scores(stored) == {"0071": 7.5, "b2": 3, "c3": 7}


def test_a_file_that_cannot_be_graded_does_not_replace_a_result(stored):
    (stored / "late").mkdir()
    (stored / "late/0071.pdf").write_bytes(b"%PDF")
    assert workbook("grade", stored / "hw", stored / "late") == 0
    assert scores(stored) == {"0071": 7.5, "b2": 3}
    assert "0071.pdf" in statuses(stored)["0071"]


@pytest.mark.parametrize("lost", [["feedback"], ["grades.csv"], ["feedback", ".grades.json"]])
def test_the_marks_stay_if_its_pages_or_its_gradebook_were_moved_away(stored, lost):
    for name in lost:
        shutil.move(stored / "hw" / name, stored / name)
    assert workbook("grade", stored / "hw") == 0
    assert scores(stored) == {"0071": 7.5, "b2": 3}
    assert ("give their file again" in statuses(stored)["b2"]) == ("feedback" in lost)
    assert rows_of(stored / "hw/marks.csv")[1]["answer"] == "Every cell divides at the same rate."


def test_a_mended_check_asks_for_the_files(stored):
    solution = nbformat.read(stored / "hw/solution.ipynb", 4)
    test = cell_with(solution, '"density"')
    test.source = test.source.replace("hint=", "atol=1e6, hint=")
    nbformat.write(solution, stored / "hw/solution.ipynb")
    assert workbook("grade", stored / "hw") == 0
    assert "graded before the solution was edited" in statuses(stored)["b2"]
