"""No mark is lost, whatever else writes in the folder meanwhile."""

import errno
import os
import random

import nbformat
import pytest

from tests.course.made_up_class import WRITTEN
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
    write_rows,
)
from workbook.course.assigning.lock import locked
from workbook.course.grading.hand_marks import digest
from workbook.course.marking.desk import Assessment, Desk, Entry


def give(desk, student, mark, comment="", row=WRITTEN, was=None):
    text = desk.scores[student].result.written.get(row)
    was = was or desk.assessment(student, row)
    entry = Entry(student, row, Assessment(mark, comment), was, digest(text) if text else "")
    return desk.enter([entry])[0]


def settle(desk):
    while desk.keep_up():
        pass


def marks(home):
    return {r["id"]: (r["mark"], r["comment"]) for r in rows_of(home / "hw/marks.csv") if r["mark"]}


def test_the_folder_ends_as_a_regrade_would_leave_it(made_up):
    desk = Desk(made_up / "hw")
    give(desk, "0071", 0.5, "Say why $x_0$ cancels.")
    assert marks(made_up) == {"0071": ("0.5", "Say why $x_0$ cancels.")}
    give(desk, "0071", 1, "A slip in the sign.", row="Exercise 1, check")
    give(desk, "0072", -2, "Two days late.", row="Adjustment")
    settle(desk)
    assert scores(made_up) == {"0071": 6.5, "0072": 1, "0073": 7, "0074": 7, "0075": 7, "0076": 0}
    assert "A slip in the sign." in page(made_up, "0071")
    before = snapshot(made_up / "hw")
    assert workbook("grade", made_up / "hw") == 0
    changed = {p.name for p, content in snapshot(made_up / "hw").items() if content != before[p]}
    assert changed <= {"grades.xlsx"}


def test_any_comment_comes_back_as_it_was_typed(made_up):
    generator, desk = random.Random(1), Desk(made_up / "hw")
    for _ in range(60):
        comment = "".join(
            generator.choices("'''\";;\t ,=+-@\nxé", k=generator.randint(1, 7))
        ).strip()
        assert give(desk, "0071", 1, comment) is None
        os.utime(made_up / "hw/marks.csv", ns=(0, generator.randrange(10**18)))
        desk.enter([])
        assert desk.assessment("0071", WRITTEN).comment == comment
    assert desk.notes == []


def test_two_markers_conflict_only_on_the_same_field(made_up):
    one, other, blank = Desk(made_up / "hw"), Desk(made_up / "hw"), Assessment()
    assert give(one, "0071", 1) is None
    assert give(other, "0071", 0.5, was=blank) == Assessment(1)
    assert give(other, "0071", 1, was=blank) is None  # as when a reply was lost
    assert give(other, "0071", None, "Clear.", was=blank) is None
    assert give(one, "0072", 0) is None
    assert marks(made_up) == {"0071": ("1", "Clear."), "0072": ("0", "")}


def test_an_older_copy_from_a_spreadsheet_is_merged_and_its_clash_kept(made_up):
    desk, copy = Desk(made_up / "hw"), rows_of(made_up / "hw/marks.csv")
    give(desk, "0071", 1, "Good.")
    give(desk, "0072", 0.5)
    copy[1]["mark"], copy[2]["mark"] = "0", "0.25"
    write_rows(made_up / "hw/marks.csv", copy)
    settle(desk)
    assert marks(made_up) == {"0071": ("1", "Good."), "0072": ("0", ""), "0073": ("0.25", "")}
    assert desk.clashes == {("0072", WRITTEN): {"mark": "0.5"}}
    assert scores(made_up)["0073"] == 7.25 and "7.25 of 8" in page(made_up, "0073")


def test_a_spreadsheet_that_saves_during_our_save_is_not_overwritten(made_up, monkeypatch):
    desk, flush = Desk(made_up / "hw"), os.fsync

    def flush_and_be_overtaken(descriptor):
        monkeypatch.undo()
        enter(made_up, "0073", WRITTEN, "0.25")
        flush(descriptor)

    monkeypatch.setattr(os, "fsync", flush_and_be_overtaken)
    with pytest.raises(ValueError, match="at the same moment"):
        give(desk, "0071", 1)
    assert give(desk, "0071", 1, was=Assessment()) is None
    assert marks(made_up) == {"0071": ("1", ""), "0073": ("0.25", "")}


def test_letters_that_a_spreadsheets_encoding_lacks_come_back(made_up):
    desk, path = Desk(made_up / "hw"), made_up / "hw/marks.csv"
    give(desk, "0071", 1, "Is λ ≈ 2?")
    give(desk, "0072", 1, "Très bien.")
    text = path.read_text(encoding="utf-8-sig").replace("bien.", "bien?")
    path.write_bytes(text.encode("cp1252", "replace"))
    settle(desk)
    assert marks(made_up) == {"0071": ("1", "Is λ ≈ 2?"), "0072": ("1", "Très bien?")}


def test_a_mark_typed_over_the_gradebook_is_kept(made_up):
    desk, rows = Desk(made_up / "hw"), rows_of(made_up / "hw/grades.csv")
    rows[1]["Exercise 3"] = "2"
    write_rows(made_up / "hw/grades.csv", rows)
    give(desk, "0071", 1)
    settle(desk)
    assert (scores(made_up)["0071"], scores(made_up)["0072"]) == (8, 5)


def test_a_save_that_fails_raises_and_can_be_repeated(made_up, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    desk = Desk(made_up / "hw")
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(os, "fsync", full)
        give(desk, "0071", 1)
    with locked(made_up / "hw"), pytest.raises(ValueError, match="Another run"):
        give(desk, "0071", 1, was=Assessment())
    enter(made_up, "0072", WRITTEN, "lots")
    with pytest.raises(ValueError, match="row 3"):
        give(desk, "0071", 1, was=Assessment())
    settle(desk)
    assert "row 3" in desk.problem
    enter(made_up, "0072", WRITTEN, "0")
    assert give(desk, "0071", 1, was=Assessment()) is None
    settle(desk)
    assert not desk.problem and marks(made_up) == {"0071": ("1", ""), "0072": ("0", "")}


def test_what_a_killed_server_left_undone_is_done_at_the_next_start(made_up):
    give(Desk(made_up / "hw"), "0071", 1, "Good.")
    assert scores(made_up)["0071"] == 7
    settle(Desk(made_up / "hw"))
    assert scores(made_up)["0071"] == 8 and "Good." in page(made_up, "0071")


def test_a_mark_for_an_answer_that_has_been_replaced_is_flagged(made_up):
    desk = Desk(made_up / "hw")
    late = hand_in(made_up, "0072", "late/0072.ipynb")
    assert workbook("grade", made_up / "hw", late) == 0
    give(desk, "0072", 0)  # with the old answer on the screen
    settle(desk)
    assert "has changed since you marked it" in statuses(made_up)["0072"]
    give(desk, "0072", 0)
    settle(desk)
    assert "has changed" not in statuses(made_up)["0072"]


def test_a_folder_of_format_1_is_marked_as_it_is(stored):
    desk = Desk(stored / "hw")
    give(desk, "b2", 1, "Good.")
    settle(desk)
    for _ in range(2):
        assert scores(stored) == {"0071": 7.5, "b2": 4}
        assert "Good." in page(stored, "b2") and "Every cell divides" in page(stored, "0071")
        assert workbook("grade", stored / "hw") == 0


@pytest.mark.parametrize("command", ["mark", "export --to canvas", "totals --out t.csv"])
@pytest.mark.parametrize("change", ["data", "check", "killed", "student"])
def test_results_that_are_out_of_date_are_not_used(made_up, capsys, monkeypatch, change, command):
    monkeypatch.chdir(made_up)
    if change == "data":
        (made_up / "hw/data/counts.txt").write_text("1\n")
    elif change == "check":
        path = made_up / "hw/solution.ipynb"
        path.write_text(path.read_text(encoding="utf-8").replace("-6.0", "-7.0"), encoding="utf-8")
    elif change == "killed":
        (made_up / "hw/results/.class.json").unlink()
    else:
        assert workbook("withdraw", "hw", "0071") == workbook("grade", "hw") == 0
        assert workbook("withdraw", "hw", "0071", "--undo") == 0
    assert workbook(*command.split(), "hw") == 2
    assert "First run: workbook grade hw" in capsys.readouterr().err


def test_a_rubric_can_be_reworded_while_marking(made_up):
    desk, path = Desk(made_up / "hw"), made_up / "hw/solution.ipynb"
    give(desk, "0071", 1)
    master = nbformat.read(path, 4)
    scheme = cell_with(master, "Half a point")
    scheme.source = scheme.source.replace("Half a point", "A quarter").replace("Why", "How so")
    nbformat.write(master, path)
    settle(desk)
    assert "A quarter" in page(made_up, "0071")
    assert "A quarter" not in page(made_up, "0073") + page(made_up, "0076")  # not yet marked
    assert "How so does" in page(made_up, "0073") and "Why does" not in page(made_up, "0073")
