"""The instructor's guide, followed to the letter."""

import re

import jupytext
import pytest

from tests.course.samples import rows_of, workbook
from tools.notebooks import ROOT

pytestmark = pytest.mark.slow


def test_its_commands_work_on_its_roster_and_its_exercise(tmp_path, monkeypatch):
    guide = (ROOT / "docs/instructors.md").read_text(encoding="utf-8")
    blocks = {
        kind: "".join(re.findall(rf"```{kind}\n(.*?)```", guide, re.S))
        for kind in ("text", "python", "sh")
    }
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text(blocks["text"])
    jupytext.write(jupytext.reads(blocks["python"], "py:percent"), tmp_path / "drugs.ipynb")
    for command in blocks["sh"].splitlines():
        assert workbook(*command.split()[1:]) == 0, command
    key, blank = rows_of(tmp_path / "week2/grades.csv")
    assert float(key["score"]) > float(blank["score"]) == 0
    assert "half_life = ..." in (tmp_path / "drugs/handouts/0072.ipynb").read_text(encoding="utf-8")
