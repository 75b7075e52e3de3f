"""How long each chapter takes to run, and each of its explorers to answer a move."""

import json
import time
from pathlib import Path
from statistics import median
from typing import Any

from nbformat import v4

from tools.notebooks import ROOT
from workbook.course.sheets.files import read_notebook
from workbook.course.sheets.running import errors, run

from .report import header, row

# Runs last in the chapter's kernel: drags each slider across its range in 20 moves.
DRAG = """
def drag_all():
    import gc, json, time
    from workbook.explorer.widget import Explorer

    def drag(explorer):
        for slider in (c for c in explorer.controls.values() if hasattr(c, "max")):
            for n in range(21):
                value = slider.min + (slider.max - slider.min) * n / 20
                before, start = slider.value, time.process_time()
                slider.value = slider.base**value if hasattr(slider, "base") else value
                if slider.value != before:
                    yield 1e3 * (time.process_time() - start)
            explorer.reset()

    def on_release(explorer):
        return not all(getattr(c, "continuous_update", True) for c in explorer.controls.values())

    ended = {"clock": time.time(), "processor": time.process_time()}
    found = [thing for thing in gc.get_objects() if type(thing) is Explorer]
    moves = [(e._draw.__name__, on_release(e), list(drag(e))) for e in found]
    print(json.dumps(ended | {"explorers": moves}))

drag_all()
"""


def measure(path: Path) -> dict[str, Any]:
    chapter = read_notebook(path)
    source = "".join(cell.source for cell in chapter.cells)
    chapter.cells.append(v4.new_code_cell(DRAG))
    start = time.time()
    if faults := list(filter(None, [run(chapter, path.parent, timeout=600), *errors(chapter)])):
        raise RuntimeError(f"{path.name}: {faults[0]}")
    found = json.loads(chapter.cells[-1].outputs[-1].text)
    found["explorers"].sort(key=lambda explorer: source.find(f"def {explorer[0]}("))
    return found | {"clock": found["clock"] - start}


def main() -> None:
    header("week", "run, s", "processor, s", "explorer", "median move, ms", "slowest, ms")
    medians = []
    for path in sorted(ROOT.glob("chapters/*.ipynb")):
        found = measure(path)
        opening = [int(path.name[:2]), f"{found['clock']:.1f}", f"{found['processor']:.1f}"]
        for name, on_release, moves in found["explorers"]:
            medians.append(median(moves))
            label = f"`{name}`" + ", on release" * on_release
            row(*opening, label, round(medians[-1]), round(max(moves)))
            opening = ["", "", ""]
    row("all", "", "", f"the median of {len(medians)}", round(median(medians)), "")
