"""What importing the library adds to importing the packages that it needs."""

import subprocess
import sys
from statistics import median

from .report import header, row

USES = {
    "`import workbook`": "pass",
    "and `solve_ode`": "wb.solve_ode",
    "and every solver and analysis": (
        "wb.analysis, wb.rk4, wb.solve_dde, wb.linear_spline_dde, wb.forward_difference, "
        "wb.crank_nicolson, wb.method_of_lines, wb.steepest_descent, wb.minimum_time, "
        "wb.solve_switching"
    ),
}
LIST = """
import sys, workbook as wb
{use}
print(*(name for name in sys.modules if name.split(".")[0] in ("numpy", "scipy")
        and name.count(".") < 2 and "._" not in name))
"""
TIME = """
import importlib, time
start = time.process_time()
for name in {needed}:
    importlib.import_module(name)
middle = time.process_time()
import workbook as wb
{use}
print(middle - start, time.process_time() - middle)
"""


def output(script: str) -> list[str]:
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def main() -> None:
    header("in a new process", "NumPy and SciPy, ms", "ours adds, ms")
    for name, use in USES.items():
        script = TIME.format(needed=output(LIST.format(use=use)), use=use)
        theirs, ours = zip(*(map(float, output(script)) for _ in range(5)), strict=True)
        row(name, round(1e3 * median(theirs)), 1e3 * median(ours))
