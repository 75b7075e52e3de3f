"""The look of the course's figures."""

from pathlib import Path
from typing import Any

import matplotlib.style

GREY = "0.55"  # for guides: whatever is not the point of a figure
DOT: Any = {"marker": "o", "linestyle": "", "color": "black", "clip_on": False, "zorder": 4}


def use_style() -> None:
    """Give later figures the course's look, in colours that survive colour blindness.

    Examples
    --------
    >>> import matplotlib
    >>> with matplotlib.rc_context():
    ...     wb.use_style()
    ...     matplotlib.rcParams["axes.spines.top"]
    False
    """
    # A notebook's backend sets a few of these when it starts, so it must start first.
    matplotlib.get_backend()
    matplotlib.style.use(Path(__file__).with_name("workbook.mplstyle"))
