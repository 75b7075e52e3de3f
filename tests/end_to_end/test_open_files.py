"""Many kernels at once under a low limit on open files, as macOS has."""

import os
import subprocess
import sys

import pytest

from tests.course.samples import rows_of, write_solution

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="It has no such limit")]


@pytest.mark.parametrize(("ulimit", "can_be_raised"), [("-Sn 64", True), ("-n 130", False)])
def test_a_class_is_assigned_and_graded(tmp_path, ulimit, can_be_raised):
    def run(*words):
        limited = ["sh", "-c", f'ulimit {ulimit} && exec "$@"', "sh"]
        command = [*limited, sys.executable, "-m", "workbook", *words, "--jobs", "8"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert ("Kernels at once: 2," in done.stdout) != can_be_raised

    (tmp_path / "roster.csv").write_text("\n".join(["id", *(f"madeup{n}" for n in range(8))]))
    run("assign", write_solution(tmp_path), "--roster", "roster.csv", "--out", "hw")
    run("grade", "hw", "hw/keys")
    assert [row["score"] for row in rows_of(tmp_path / "hw/grades.csv")] == ["7"] * 8
