"""Whatever a release offered still works."""

import json
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import workbook as wb
from tests.released import interface
from tests.released.programs_0_1_0 import PROGRAMS, numbers

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "0.1.0.json").read_bytes())


def assert_still_takes(old, new):
    """Arguments may be added with a default, but not before one that is given by position."""
    assert [argument for argument in old if argument not in new] == []
    by_position = [argument for argument in old if argument[1].startswith("POSITIONAL")]
    assert new[: len(by_position)] == by_position
    assert all(a[2] is not None or a[1].startswith("VAR") for a in new if a not in old)


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_name_keeps_its_module_its_arguments_and_its_members(name):
    old, new = RELEASED["names"][name], interface.describe(name)
    assert getattr(import_module(old["module"]), name.split(".")[-1]) is attrgetter(name)(wb)
    assert_still_takes(old["arguments"], new["arguments"])
    for member, arguments in old.get("members", {}).items():
        assert_still_takes(arguments, new["members"][member])


def test_the_old_modules_import_in_a_new_process():
    lines = [
        f"from {old['module']} import {n.split('.')[-1]}" for n, old in RELEASED["names"].items()
    ]
    lines += ["import workbook.course.saving, workbook.course.expectations"]
    lines += ["workbook.course.expectations.decode, workbook.course.saving.keep_still_pictures"]
    subprocess.run([sys.executable, "-c", "\n".join(lines)], check=True)


def test_every_command_keeps_its_flags():
    now = interface.commands()
    for command, flags in RELEASED["commands"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(now[command][flag]), (command, flag)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.__name__)
def test_a_program_gives_the_numbers_that_it_gave(program):
    then = json.loads((HERE / "programs_0_1_0.json").read_bytes())[program.__name__]
    assert_allclose(numbers(program), then, rtol=1e-6, atol=1e-9)
