"""Reads columns of numbers, with a decimal point or a decimal comma."""

import io
import re
from collections import Counter
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from .grid import BREAK

_SPACES = r"'’ \xa0\u202f\u2009"
_PLAIN = str.maketrans({"−": "-", "–": "-", BREAK: "\n"} | dict.fromkeys("'’"))


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands}{_SPACES}]"
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:{group}\d\d)*(?:{group}\d{{3}})+)"  # lakhs too: 1,20,000
    return re.compile(rf"[-+−–]?(?:{whole}(?:[{decimal}]\d*)?(?:e[-+−]?\d+)?|inf)", re.IGNORECASE)


GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def evidence(shapes: dict[str, int]) -> Counter[str]:
    """Count the cells that can be read with one decimal mark only."""
    votes: Counter[str] = Counter()
    for shape, count in shapes.items():
        marks = [mark for mark, grammar in GRAMMARS.items() if grammar.fullmatch(shape)]
        if len(marks) == 1:
            votes[marks[0]] += count
    return votes


def floats(cells: str, shapes: Collection[str], decimal: str) -> Any:
    """Convert joined cells, whose shapes keep to the grammar of this decimal mark."""
    text = "".join(cells.split()).replace("," if decimal == "." else ".", "")
    text = text.replace(decimal, ".").translate(_PLAIN)
    # Every version of pandas rounds correctly up to 15 digits, and it is much the quicker.
    if shapes and all(len(shape) <= 15 and "e" not in shape.lower() for shape in shapes):
        return pd.read_csv(io.StringIO(text), names=[0], dtype=float)[0].to_numpy()
    return np.array(text.split(), float)
