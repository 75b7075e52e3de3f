"""Checks on the arguments that solvers share. Each names the argument, its value and a remedy."""

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Args = Sequence[Any] | Mapping[str, Any]  # a model's parameters, in order or by name

MAX_NUMBERS = 100_000_000
"""The most numbers that one call may store: 0.8 GB."""


def brief(value: Any) -> str:
    """Write a value for a message: on one line, and short however large it is."""
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f":
            digits: Any = {"float_kind": "{:.6g}".format}
            options: Any = {"threshold": 6, "edgeitems": 2, "separator": ", ", "formatter": digits}
            return np.array2string(np.asarray(value), **options).replace("\n", "")
        value = value.tolist()
    return f"{value:.6g}" if isinstance(value, float) else reprlib.repr(value)


def real_if_it_is(array: NDArray[Any]) -> NDArray[Any]:
    """Drop imaginary parts that are exactly zero, as NumPy 2.5 gives to real eigenvalues."""
    return array.real if array.dtype.kind == "c" and not array.imag.any() else array


def real_array(name: str, value: Any, *, gaps: bool = False) -> Array:
    """Copy `value` into an array of finite floats. With `gaps`, NaN is allowed too."""
    if isinstance(value, np.ma.MaskedArray):  # what is masked is missing
        value = np.where(np.ma.getmaskarray(value), np.nan, value.data)
    try:
        given = real_if_it_is(np.asarray(value))
        if value is None or given.dtype.kind not in "biufO":
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} is {brief(value)}. Give real numbers: one, a list, or rows of equal length."
        ) from None
    if (np.isinf(array) if gaps else ~np.isfinite(array)).any():
        raise ValueError(f"{name} is {brief(array)}. Give finite numbers.")
    return array


def one_number(name: str, value: Any, least: float = -np.inf) -> float:
    number = real_array(name, value)
    if number.ndim or number < least:
        limit = f", {least:g} or more" if least > -np.inf else ""
        raise ValueError(f"{name} is {brief(value)}. Give one number{limit}.")
    return float(number)


def positive_number(name: str, value: Any) -> float:
    if (number := one_number(name, value)) <= 0:
        raise ValueError(f"{name} is {brief(value)}. Give one number above zero.")
    return number


def positive_count(name: str, value: Any) -> int:
    if type(value) is int and value > 0:
        return value
    number = 0 if isinstance(value, int) else positive_number(name, value)
    if number < 1 or abs(number - round(number)) > 1e-12 * number:
        raise ValueError(
            f"{name} is {brief(value)}. Give a whole number, 1 or more: a count, not a length."
        )
    return round(number)


def time_span(t_span: Any, forwards_only: str = "") -> tuple[float, float]:
    """`forwards_only` names a kind of problem that cannot run backwards."""
    span = real_array("t_span", t_span)
    if span.shape != (2,):
        raise ValueError(f"t_span is {brief(span)}. Give two times, (start, end), as in (0, 10).")
    start, end = span.tolist()
    if not abs(end - start) > 1e-9 * max(abs(start), abs(end), 1e-200):
        raise ValueError(
            f"t_span is ({start!r}, {end!r}). Give an end that differs from the start "
            "within their first nine digits, if need be by counting time from the start."
        )
    if forwards_only and end < start:
        raise ValueError(
            f"t_span is {brief(span)}. {forwards_only} runs only forwards, and not backwards. "
            "Give an end after the start."
        )
    return start, end


def one_state(name: str, value: Any) -> Array:
    state = real_array(name, value)
    if state.ndim > 1 or not state.size:
        raise ValueError(f"{name} has shape {state.shape}. Give one value for each variable.")
    return state


def initial_state(y0: Any) -> Array:
    state = real_array("y0", y0)
    if state.ndim > 2 or state.size == 0:
        raise ValueError(
            f"y0 has shape {state.shape}. Give a number, a list with one value for each "
            "variable, or an array of shape (variables, runs) for an ensemble."
        )
    return state


def times_within(name: str, value: Any, start: float, end: float) -> Array:
    """Check that times lie in the span. One that rounding put just outside is moved to the end."""
    times = real_array(name, value)
    low, high = sorted((start, end))
    rounding = 1e-12 * (high - low) + 4 * np.spacing(max(abs(low), abs(high)))
    outside = times[(times < low - rounding) | (times > high + rounding)]
    if outside.size:
        raise ValueError(
            f"{name} holds {outside.flat[0]:.12g}, outside the span from {start:.12g} to "
            f"{end:.12g}. Widen t_span, or leave that time out."
        )
    return np.clip(times, low, high)


def require_memory(numbers: int, remedy: str) -> None:
    if numbers > MAX_NUMBERS:
        raise ValueError(
            f"This would store {numbers:,} numbers, and the limit is {MAX_NUMBERS:,} "
            f"({MAX_NUMBERS * 8e-9:.1f} GB). {remedy}"
        )
