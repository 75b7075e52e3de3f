import nbformat
import pytest

from tools.points import stamp
from workbook.course.sheets.markup import Given, exercises, with_givens
from workbook.course.sheets.practice import practice_sheet
from workbook.course.sheets.running import run
from workbook.course.sheets.stubs import stubbed


def test_a_sheet_has_stubs_and_checks_and_no_secret(sheet):
    nbformat.validate(sheet)
    sources = [cell.source for cell in sheet.cells]
    assert sources[2:4] == ["r = 0.35  # per hour", "doubling_time = ..."]
    assert sources[5].startswith("*Your answer")
    assert sources[7] == 'def decay(t, y, k=2):\n    """The rate of change."""\n    return ...'
    assert [source.count("wb.check(") for source in sources] == [0, 0, 0, 0, 1, 0, 0, 0, 1]
    assert not any(word in nbformat.writes(sheet) for word in ("secret", "1.98", "exp(r t)"))


def test_no_cell_can_be_deleted_and_only_code_and_answers_can_be_edited(sheet):
    assert {cell.metadata.deletable for cell in sheet.cells} == {False}
    editable = [n for n, cell in enumerate(sheet.cells) if cell.metadata.get("editable", True)]
    assert editable == [0, 2, 3, 5, 7]


@pytest.mark.parametrize(
    ("region", "stub"),
    [
        ("a, (b, c) = 1, (2, 3)", "a = ...\nb = ..."),
        ("for i in range(3):\n    a = i\na += 1", "a = ..."),
        ("c = [a for a in range(3)]", "# Your code here."),
        ("def c():\n    a = 1\n    return a", "# Your code here."),
    ],
)
def test_a_stub_names_the_answers_and_nothing_else(region, stub):
    assert stubbed(f"### BEGIN SOLUTION\n{region}\n### END SOLUTION", {"a", "b"}) == stub


def test_a_region_inside_a_function_keeps_the_function():
    source = "def f(x):\n    ### BEGIN SOLUTION\n    z = 2\n    return z * x\n    ### END SOLUTION"
    assert stubbed(source, {"f"}) == "def f(x):\n    return ..."


def test_varying_numbers_are_read_and_replaced(solution_with):
    assert exercises(solution_with())[0].givens == [Given("r", 0.35, (0.2, 0.6))]
    source = "a = -1e-3  # varies: -2e-3 to 0\nb = 5  # cells; varies later"
    assert with_givens(source, {"a": 0, "b": 1}) == "a = 0\nb = 5  # cells; varies later"


@pytest.mark.parametrize("line", ["0.35  # varies: 0.4 to 0.6", "1 / 3  # varies: 0.2 to 0.6"])
def test_a_malformed_varying_number_is_refused(solution_with, line):
    with pytest.raises(ValueError, match=line):
        _ = exercises(solution_with(("0.35  # varies: 0.2 to 0.6", line)))[0].givens


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("secret_step / r", "secret_step * r"), "misses Exercise 1"),
        (('wb.expect("decay(0, 3)", -6.0, hint="Mind the sign.")', "pass"), "expects nothing"),
        (("secret * y\n### END SOLUTION", "secret * y"), "not closed"),
        (("def decay", "doubling_time = 1\ndef decay"), "reuses doubling_time"),
    ],
)
def test_a_faulty_solution_makes_no_sheet(solution_with, tmp_path, change, message):
    solution = solution_with(change)
    run(solution, tmp_path)
    with pytest.raises(ValueError, match=message):
        practice_sheet(solution)


def test_points_become_nbgrader_metadata_and_must_add_up(solution_with):
    solution = solution_with()
    stamp(solution)
    marks = [cell.metadata.nbgrader for cell in solution.cells if "nbgrader" in cell.metadata]
    assert [(m.solution, m.points) for m in marks if m.grade] == [(False, 2), (True, 1), (False, 1)]
    with pytest.raises(ValueError, match="add up to 3 points"):
        stamp(solution_with(("(3 points)", "(4 points)")))
