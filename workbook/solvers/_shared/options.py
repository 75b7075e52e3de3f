"""The options that every adaptive solver takes."""

from typing import Any

import numpy as np

from ..._core import arguments
from ..._core.arguments import Array, brief, positive_number, real_array
from .lsoda import MAX_EVALUATIONS

MIN_STEPS = 200  # so that a pulse of 1/200 of the span cannot be stepped over
MOST_FORCED = 10_000  # steps that are taken only because the output times are so close
SMALL = 1e-4  # a variable that starts below this is taken to be measured in large units


def tolerances(rtol: Any, atol: Any, y0: Array) -> tuple[float, Array]:
    """Return rtol, and an atol for each entry of y0."""
    rtol, atol = positive_number("rtol", rtol), real_array("atol", atol)
    if not 1e-13 <= rtol < 1:
        raise ValueError(f"rtol is {rtol:g}. Give a value from 1e-13, near rounding, to below 1.")
    if (atol <= 0).any() or atol.shape not in ((), y0.shape[:1]):
        raise ValueError(f"atol is {brief(atol)}. Give a number above zero, or one a variable.")
    if atol.ndim:
        return rtol, np.broadcast_to(atol, y0.T.shape).T
    size = np.abs(y0)
    if size.min() >= SMALL:
        return rtol, np.full(y0.shape, atol)
    largest = size.max(axis=0) if y0.ndim else size
    # Zero, or a rounding error beside the others, says nothing about a variable's units.
    size = np.where(size > 1e-14 * largest, size, np.where(largest > 0, largest, 1))
    return rtol, atol * np.clip(size / SMALL, 1e-100, 1)


def longest_step(max_step: Any, length: float, t_eval: Array | None = None) -> float:
    """By default no step spans more than two of the intervals between even output times."""
    if max_step is None:
        return length / min(max(0 if t_eval is None else len(t_eval) // 2, MIN_STEPS), MOST_FORCED)
    step = length if max_step == np.inf else positive_number("max_step", max_step)
    if 2 * length / step > MAX_EVALUATIONS:
        raise ValueError(
            f"max_step is {step:g}, which makes {length / step:.3g} steps, and the limit is "
            f"{MAX_EVALUATIONS // 2:,}. Lengthen it, and give the times of short pulses as breaks."
        )
    return step


def crowded_times(times: Array | None, longest: float, max_step: Any, every: int = 2) -> Array:
    """Where output times lie closer than the longest step, those on which steps must end.

    A pulse that the times resolve is then seen, unless the user has chosen `max_step`.
    """
    if times is None or max_step is not None:
        return np.empty(0)
    marks = np.unique(times)[:: every * (1 + len(times) // (2 * MOST_FORCED + 2))]
    gaps = np.diff(marks)
    return np.asarray(marks[:-1][(gaps < 0.999 * longest) & (gaps > 1e-12 * np.abs(marks[1:]))])


def cut_at_breaks(start: float, end: float, breaks: Any) -> list[float]:
    """Return the start, the distinct breaks that lie inside the span, and the end, in order."""
    resolution = 1e-12 * max(abs(start), abs(end))
    sign, cuts = 1 if end > start else -1, [start]
    for time in sorted(real_array("breaks", breaks).ravel().tolist(), reverse=sign < 0):
        if sign * (time - cuts[-1]) > resolution and sign * (end - time) > resolution:
            cuts.append(time)
    return [*cuts, end]


def output_times(t_eval: Any, start: float, end: float, size: int) -> Array | None:
    if t_eval is None:
        return None
    times = np.atleast_1d(arguments.times_within("t_eval", t_eval, start, end))
    if times.ndim > 1:
        raise ValueError(f"t_eval has shape {times.shape}. Give a flat list of times.")
    arguments.require_memory(times.size * size, "Give fewer times in t_eval.")
    return times
