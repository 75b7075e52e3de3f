import shutil
from pathlib import Path

import pytest

from tests.course.samples import small_solution
from workbook.course.sheets.practice import practice_sheet
from workbook.course.sheets.running import run


@pytest.fixture(scope="session")
def solution_with():
    return small_solution


@pytest.fixture(scope="session")
def sheet(solution_with, tmp_path_factory):
    solution = solution_with()
    run(solution, tmp_path_factory.mktemp("solution"))
    return practice_sheet(solution)


@pytest.fixture
def stored(tmp_path):
    """A graded assignment in format 1, for the made-up students 0071 and b2, with their files."""
    shutil.unpack_archive(Path(__file__).with_name("assignment_format_1.zip"), tmp_path)
    return tmp_path
