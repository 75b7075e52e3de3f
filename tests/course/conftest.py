import shutil
from pathlib import Path

import pytest

from tests.course.made_up_class import build
from tests.course.samples import small_solution, workbook
from workbook.course.sheets.practice import practice_sheet
from workbook.course.sheets.running import run

FORMAT_1 = Path(__file__).with_name("assignment_format_1.zip")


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
    shutil.unpack_archive(FORMAT_1, tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def regraded_once(tmp_path_factory):
    home = tmp_path_factory.mktemp("regraded")
    shutil.unpack_archive(FORMAT_1, home)
    assert workbook("grade", home / "hw", home / "in") == 0
    return home


@pytest.fixture
def home(regraded_once, tmp_path):
    """The same after a run of this version: 0071 has 7.5 points, and b2 has 3."""
    return shutil.copytree(regraded_once, tmp_path / "home")


@pytest.fixture(scope="session")
def class_built_once(tmp_path_factory):
    return build(tmp_path_factory.mktemp("class"))


@pytest.fixture
def made_up(class_built_once, tmp_path):
    """The class of made_up_class.py, graded from Moodle's download and not yet marked."""
    return shutil.copytree(class_built_once, tmp_path / "made up")
