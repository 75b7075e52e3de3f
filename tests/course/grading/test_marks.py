"""Slips with marks.csv and grades.csv. At the start 0071 has 7.5 points, and b2 has 3."""

import csv
import io
import locale

import pytest

from tests.course.samples import (
    enter,
    hand_in,
    page,
    rows_of,
    scores,
    statuses,
    workbook,
    write_rows,
)

WRITTEN = "Exercise 1, written answer"


def grade(home, *words):
    assert workbook("grade", home / "hw", *words) == 0
    return scores(home)


def test_an_old_gradebook_saved_over_the_new_gives_only_what_was_typed_in_it(home, capsys):
    window = rows_of(home / "hw/grades.csv")
    enter(home, "0071", WRITTEN, "1")
    assert grade(home, hand_in(home, "b2", "late/b2.ipynb")) == {"0071": 8, "b2": 7}
    write_rows(home / "hw/grades.csv", window)
    assert grade(home) == {"0071": 8, "b2": 7}
    assert "grades.csv was an older copy" in capsys.readouterr().out
    assert {row["item"] for row in rows_of(home / "hw/marks.csv")} == {WRITTEN}
    window[1]["Exercise 2"] = "0.5"
    write_rows(home / "hw/grades.csv", window)
    assert grade(home) == {"0071": 8, "b2": 6.5}


def test_an_earlier_mark_can_be_typed_again(home):
    assert grade(home, hand_in(home, "b2", "late/b2.ipynb"))["b2"] == 7
    rows = rows_of(home / "hw/grades.csv")
    rows[1]["Exercise 3"] = "0"
    write_rows(home / "hw/grades.csv", rows)
    assert grade(home)["b2"] == 3


def test_two_markers_copies_are_merged_and_a_clash_is_told(home, capsys):
    second = (home / "hw/marks.csv").read_bytes()
    enter(home, "b2", WRITTEN, "1", "First marker.")
    enter(home, "0071", WRITTEN, "0.75", "Say why.")
    enter(home, "b2", "Exercise 3", "2")
    assert grade(home) == {"0071": 7.75, "b2": 6}
    (home / "hw/marks.csv").write_bytes(second)
    enter(home, "0071", WRITTEN, "0", "Say why.")
    assert grade(home) == {"0071": 7, "b2": 6}
    said = capsys.readouterr().out
    assert "put back" in said and "mark 0.75, is now 0" in said
    assert "First marker." in page(home, "b2")


def test_a_deleted_row_goes_and_a_deleted_file_comes_back(home, capsys):
    enter(home, "b2", "Exercise 3", "2")
    assert grade(home)["b2"] == 5
    (home / "hw/marks.csv").unlink()
    assert grade(home) == {"0071": 7.5, "b2": 5}
    write_rows(home / "hw/marks.csv", rows_of(home / "hw/marks.csv")[:2])
    assert grade(home) == {"0071": 7.5, "b2": 3}
    assert "taken away:\n  Exercise 3 of b2 (Bo Invented), mark 2" in capsys.readouterr().out


def test_a_mark_under_an_overruled_exercise_is_said_not_to_count(home):
    enter(home, "b2", "Exercise 1", "2")
    enter(home, "b2", WRITTEN, "1")
    assert grade(home)["b2"] == 3
    assert f"your mark for {WRITTEN} does not count" in statuses(home)["b2"]


@pytest.mark.parametrize(("typed", "score"), [("-1,5", 6), ("'-2", 5.5), ("+1", 8.5), ("−8", 0)])
def test_an_adjustment_changes_the_score_and_gives_its_reason(home, typed, score):
    enter(home, "0071", "adjustment", typed, "Two days late.")
    for _ in range(2):
        assert grade(home) == {"0071": score, "b2": 3}
    assert "an adjustment of" in page(home, "0071") and "Two days late." in page(home, "0071")
    rows = rows_of(home / "hw/grades.csv")
    rows[1]["Adjustment"] = "-1"
    write_rows(home / "hw/grades.csv", rows)
    assert grade(home) == {"0071": score, "b2": 2}


def test_a_column_of_ones_own_called_adjustment_is_kept_and_is_said_not_to_count(home, capsys):
    rows = [row | {"adjustment": "-1"} for row in rows_of(home / "hw/grades.csv")]
    write_rows(home / "hw/grades.csv", rows)
    assert grade(home) == {"0071": 7.5, "b2": 3}
    assert "counts only if it is given in marks.csv" in capsys.readouterr().out
    assert rows_of(home / "hw/grades.csv")[0]["Adjustment (your own)"] == "-1"


def by_semicolons(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")), delimiter=";"))


@pytest.mark.parametrize("by_option", [True, False])
def test_where_numbers_have_a_comma_the_marks_come_in_columns(home, monkeypatch, by_option):
    if not by_option:
        monkeypatch.setattr(locale, "localeconv", lambda: {"decimal_point": ","})
    grade(home, *["--decimal-comma"] * by_option)
    monkeypatch.undo()
    assert grade(home) == {"0071": 7.5, "b2": 3}
    assert by_semicolons(home / "hw/marks.csv")[1][2:6] == [WRITTEN, "1", "0,5", "Say why."]


def test_rows_that_excel_had_in_one_column_are_read_and_the_next_file_suits_it(home, capsys):
    comment = 'Good; but\nsay "why"; twice'
    enter(home, "0071", WRITTEN, "0.5", comment)
    grade(home)
    text = (home / "hw/marks.csv").read_text(encoding="utf-8-sig")
    cells = [
        line.replace('"', "", 2).split(";") if line[0] == '"' else line.split(";")
        for line in text.splitlines()
    ]
    cells[-1].append("0,75")
    with (home / "hw/marks.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=";").writerows([*row, "", ""][:3] for row in cells)
    assert grade(home) == {"0071": 7.5, "b2": 3}
    assert "in one column" in capsys.readouterr().out
    _, first, second = by_semicolons(home / "hw/marks.csv")
    assert (first[5], second[-1]) == (comment, "0,75")


def test_a_file_that_is_open_in_libreoffice_is_mentioned_first(home, capsys):
    (home / "hw/.~lock.marks.csv#").touch()
    grade(home)
    assert "marks.csv seems to be open" in capsys.readouterr().out.splitlines()[0]
