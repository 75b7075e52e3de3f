"""A later roster never doubles the class. Every name here is made up."""

import json

import pytest

from tests.course.samples import workbook, write_solution
from workbook.course.assigning.assignment import Assignment
from workbook.course.assigning.enrolment import recognised
from workbook.course.assigning.students import Student

AL, BO = Student("1", "Al Madeup", "al@example.org", ["am"]), Student("2", "Bo Sample")


def ids(*listed, known=(AL, BO)):
    assignment = Assignment(None, "", "", [], False, False, {s.id: s for s in known})
    return [student.id for student in recognised(listed, assignment)[0]]


def test_the_column_of_ids_is_remembered(tmp_path):
    sheet, roster = write_solution(tmp_path), tmp_path / "roster.csv"
    command = ["assign", sheet, "--roster", roster, "--out", tmp_path / "hw"]
    roster.write_text("id,seat\n1,r1\n")
    assert workbook(*command, "--id-column", "seat", "--timeout", 90) == 0
    roster.write_text("id,seat\n1,r1\n2,r2\n")
    assert workbook(*command) == 0
    record = json.loads((tmp_path / "hw/assignment.json").read_bytes())
    assert ([s["id"] for s in record["students"]], record["timeout"]) == (["r1", "r2"], 90)


@pytest.mark.parametrize(
    ("listed", "found"),
    [
        ([Student("am", "Madeup, Al")], ["1"]),
        ([Student("x9", "Al Madeup", "AL@example.org")], ["1"]),
        ([Student("bs", "Bo Sample", "", ["2"])], ["2"]),
        ([Student("002", "Bo Sample")], ["2"]),
        ([Student("1", "Al Married", "new@example.org")], ["1"]),
        ([BO, Student("3", "Bo Sample")], ["2", "3"]),
        ([Student("3", "Al Madeup", "another@example.org")], ["3"]),
        ([Student("am", "Cy Invented")], ["am"]),
    ],
)
def test_a_person_keeps_their_id_and_a_namesake_gets_their_own(listed, found):
    assert ids(*listed) == found


@pytest.mark.parametrize(
    "listed",
    [
        [Student("x", "Al Madeup"), Student("y", "Bo Sample")],
        [Student("1", "Cy Invented", "cy@example.org")],
    ],
)
def test_ids_from_another_column_are_refused(listed):
    with pytest.raises(ValueError, match="--id-column"):
        ids(*listed)
