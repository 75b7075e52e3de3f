"""`read_table` on simulated files of eight columns, beside pandas told the layout."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import workbook as wb

from .report import header, ratio, row
from .timing import interleaved


def main() -> None:
    header("cells", "rows", "`read_table`, ms", "`pandas.read_csv`, ms", "ratio")
    rng = np.random.default_rng(0)
    exact = pd.DataFrame(rng.random((50_000, 8))).add_prefix("well ")
    rounded = exact.round(4)
    labels = rng.choice(["wild; young", "mutant; young", "mutant; old"], len(exact))
    moments = pd.date_range("2026-04-13", periods=len(exact), freq="s")

    def first(column: Any) -> pd.DataFrame:
        return rounded.assign(**{"well 0": column})

    compare("4 decimals", rounded[:1000])
    compare("4 decimals", rounded)
    compare("16 digits", exact)
    compare("a column of quoted labels", first(labels))
    compare("a column of ISO dates", first(moments), parse_dates=[0])
    compare("a column of h:mm:ss", first(moments.strftime("%H:%M:%S")))


def compare(cells: str, table: pd.DataFrame, **options: Any) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.csv")
        text = table.to_csv(sep=";", decimal=",", index=False, lineterminator="\n")
        path.write_text(f"Simulated\n\n{text}")
        rivals = {
            "ours": partial(wb.read_table, path),
            "pandas": partial(pd.read_csv, path, sep=";", decimal=",", skiprows=2, **options),
        }
        ms = interleaved(rivals, rounds=5)
    row(cells, f"{len(table):,}", ms["ours"], ms["pandas"], ratio(ms["pandas"] / ms["ours"]))
