"""The one exception that a failed computation raises, and the words that reports share."""

import sys
import warnings
from typing import Any

import numpy as np

from .arguments import brief

DOMAIN_ADVICE = (
    "Look for a division by zero, or for the root or logarithm of a negative number. "
    "If a variable has only just crossed zero, use max(y, 0) in its place."
)


class SolverError(RuntimeError):
    """A computation failed. The message says where and why.

    Attributes
    ----------
    partial
        The work done before the failure, or None if there was none.
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


def place(t: float, y: Any) -> str:
    return f"at t = {t:.6g}, y = {brief(y)}"


def has_blown_up(state: Any) -> bool:
    """Is it far beyond any model's scale, or NaN?"""
    return not np.abs(state).max() < 1e100


def blow_up(where: str) -> SolverError:
    return SolverError(f"The solution blows up: it grows too large for a float {where}.")


def warn(message: str) -> None:
    """Warn from the user's own line, however deep in the library this is."""
    frame, level, inside = sys._getframe(), 1, ("workbook", "numpy", "scipy", "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in inside:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
