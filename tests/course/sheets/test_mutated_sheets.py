"""Whatever is typed, a sheet is refused in words or is read with nothing lost and nothing shown."""

import random
import re
import time

import pytest

from tests.course.sheets.slips import SHEET, changed, handed_out, meaning, read, write
from workbook.course.assigning.master import load_master, read_sheet
from workbook.course.assigning.overview import outline
from workbook.course.sheets.files import write_notebook

MARKUP = ("### ", "## Exercise", "# varies")
PIECES = [
    *'#*_-:.,()[] \t\n\r\xa0\x00é²٣`%"',
    *("\n@code\n", "\n@markdown\n", "\n@raw\n", "<!-- ", " -->", "\n```\n", "\n# %% [markdown]\n"),
    *("\n### BEGIN SOLUTION\n", "\n### END SOLUTION\n", "\n## Question 3\n", " (2 pts)"),
]


def mistyped(line, rng):
    at = rng.randrange(len(line) + 1)
    words = line.split(" ")
    del words[rng.randrange(len(words))]
    return rng.choice(
        [
            *(line.lower(), line.title(), line.upper(), line.replace(" ", rng.choice(["", "_"]))),
            *(line.lstrip("# "), f"# {line}", f" {line}", f"**{line.strip('# ')}**"),
            *("", f"{line}\n{line}", " ".join(words), line[:at] + line[at + 1 :]),
            line[:at] + line[at : at + 2][::-1] + line[at + 2 :],
            line[:at] + rng.choice(PIECES) + line[at:],
            line[:at] + rng.choice(PIECES) + line[at:],
        ]
    )


def mutated(rng, slips):
    lines = SHEET.split("\n")
    markup = [n for n, line in enumerate(lines) if any(sign in line for sign in MARKUP)]
    for n in rng.sample(markup, slips):
        lines[n] = mistyped(lines[n], rng)
    return "\n".join(lines)


def try_sheet(folder, text, right):
    """Return whether the sheet was accepted."""
    try:
        master, notes = read_sheet(write(folder, text))
    except ValueError as error:
        assert "Cell " in str(error), text
        return False
    write_notebook(folder / "saved.ipynb", master)
    assert load_master(folder / "saved.ipynb") == master, text
    assert read_sheet(folder / "saved.ipynb")[0] == master, text
    assert outline(master)
    lost_heading = len(re.findall("Clearance|curve", text)) < 2  # nothing shows that it was there
    assert notes or lost_heading or sum(points for _, points, _ in meaning(master)[0]) == right, (
        text
    )
    assert "secret" not in handed_out(master), text
    return True


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_a_slip_shows_no_secret_and_changes_no_points_in_silence(tmp_path, seed):
    rng = random.Random(seed)
    accepted = [try_sheet(tmp_path, mutated(rng, 1), 7) for _ in range(50)]
    assert any(accepted) and not all(accepted)


@pytest.mark.parametrize(
    "piece", ["1", " ", "\n", "#", "(1", "* ", "BEGIN MARK SCHEME ", "\n## Q 1", "<b>"]
)
@pytest.mark.parametrize("after", ["## Exercise 2", "k = 0", "# varies: 0", "Why", "### BEGIN"])
@pytest.mark.slow
def test_a_long_run_of_one_sign_is_read_quickly(tmp_path, piece, after):
    path = write(tmp_path, changed((after, f"{after}{piece * (30_000 // len(piece))}x")))
    start = time.process_time()
    try:
        read_sheet(path)
    except ValueError as error:
        assert len(str(error)) < 1000
    assert time.process_time() - start < 2


@pytest.mark.parametrize(
    "metadata", ['{"tags": null}', '{"tags": [1]}', '{"nbgrader": 1}', '{"tags": "a b"}']
)
def test_garbled_metadata_is_passed_over(tmp_path, metadata):
    assert read(tmp_path, ("@code", f"@code {metadata}", 3))[1] == []


def test_a_long_sum_makes_a_stub(tmp_path):
    master, _ = read(tmp_path, ("np.log(2)", "+".join(["1"] * 1200)))
    assert "half_life = ..." in handed_out(master)
