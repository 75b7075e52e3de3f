"""A random made-up table, in a random dialect, comes back whole or is asked about."""

import csv
import io
import random
import warnings

import pandas as pd
import pytest

NAMES = ["time", "OD 600", "% cover", "mass (g)", "n", "Na", "well", "Größe", "x.1", "site"]
LABELS = [
    ["North", "South", "East", "West", "Far West", "control"],
    ["#1", "#2", "#10", "blank", "#3b"],
    ["%N", "%C", "#a", "pH", "//x"],
    ["plot_01", "plot_02", "A1", "B12"],
    ["Doe, A", 'a 5" pot', "wild type", "St. Mary's", "x;y", "Žofia"],
]
TITLES = ["Made up", "Growth of a made-up culture", "# made up, by nobody"]
NOTES = ["Made up.", "Source: nobody", "# the end"]


def random_table(rng):
    """Return the names and rows, with None for a gap. No row or column is all gaps."""
    height, width, share = rng.randint(2, 9), rng.randint(1, 5), rng.choice([0, 0.15, 0.4])
    columns = []
    for _ in range(width):
        labels = rng.choice(LABELS)
        draw = rng.choice(
            [
                lambda: rng.randint(-20, 3000),
                lambda: round(rng.uniform(-1, 50), 2),
                lambda: rng.gauss(0, 1) * 10.0 ** rng.randint(-9, 9),
                lambda labels=labels: rng.choice(labels),
            ]
        )
        columns.append([None if rng.random() < share else draw() for _ in range(height)])
    columns = [column for column in columns if any(cell is not None for cell in column)]
    rows = [list(row) for row in zip(*columns, strict=True) if any(c is not None for c in row)]
    if not rows:
        return random_table(rng)
    names = rng.sample([*NAMES, "a,b"] if len(columns) > 1 else NAMES, len(columns))
    if rng.random() < 0.3:
        return [None, *names], [[f"row{i}", *row] for i, row in enumerate(rows)]
    return names, rows


def written(names, rows, rng):
    style = rng.choice(["csv", "csv", "csv", "R", "xlsx"])
    delimiter, decimal = rng.choice([",.", ";,", ";.", "\t.", "\t,", "|."])
    gap = rng.choice(["", "", "NA", "n/a"])
    lines = [names, *rows]
    if style == "R":
        delimiter, decimal, gap = rng.choice(" \t,"), ".", "NA"
        lines[0] = [name for name in names if name]
    elif rng.random() < 0.2:
        lines.insert(rng.randint(1, len(lines)), [])
    # In a single column of text, nothing tells a title or a note from a row.
    framed = len(names) > 1 or not isinstance(rows[0][0], str)
    if framed and rng.random() < 0.3:
        lines = [[rng.choice(TITLES)], [], *lines]
    if framed and rng.random() < 0.3:
        lines = [*lines, [], [rng.choice(NOTES)]]
    if style == "xlsx":
        return lines

    def text(cell):
        if not isinstance(cell, str):
            return gap if cell is None else str(cell).replace(".", decimal)
        return '"' + cell.replace('"', '""') + '"' if style == "R" else cell

    cells = [["" if line is names and c is None else text(c) for c in line] for line in lines]
    if style == "R":
        return "".join(delimiter.join(line) + "\n" for line in cells)
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(cells)
    return file.getvalue()


def comes_back(read, seed):
    """Return False if the reader asks or warns. Anything that it reads in silence is right."""
    rng = random.Random(seed)
    names, rows = random_table(rng)
    content = written(names, rows, rng)
    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            table = read(content)
    except (ValueError, UserWarning) as doubt:
        assert str(doubt).startswith("môj pokus.dat: ") and "=" in str(doubt), (seed, content)
        return False
    assert list(table) == [name or "column 1" for name in names], (seed, content)
    found = [[None if pd.isna(cell) else cell for cell in row] for row in table.to_numpy(object)]
    if isinstance(content, list):  # openpyxl writes 16 digits
        rows = [[float(f"{c:.16g}") if isinstance(c, float) else c for c in row] for row in rows]
    assert found == rows, (seed, content)
    return True


@pytest.mark.parametrize("start", [0, 50, 100])
def test_a_random_table_comes_back_or_is_asked_about(read, start):
    outcomes = [comes_back(read, seed) for seed in range(start, start + 50)]
    assert sum(outcomes) >= 40  # a reader that always asked would be of no use
