"""Presents a user's model to LSODA: time runs forward, the state is flat, each call is noted.

`odeint` oversteps the end of a backward span, so a backward problem is solved in s = -t. An
ensemble is flattened run after run, which makes its Jacobian banded.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._core.arguments import Array
from ..._core.user_function import CheckedModel, in_rows

FlatRate = Callable[[float, Array], Any]

MAX_EVALUATIONS = 2_000_000
"""The most calls of the model in one run: from start to end, or from break to break."""


class TooMuchWork(Exception):
    """A run took more steps or calls than it may."""


def checked_rate(model: CheckedModel, sign: float, calls: list[float]) -> FlatRate:
    """Check every call, so that a fault is explained where it happens."""

    def rate(s: float, y: Array) -> Any:
        calls.append(s)
        if len(calls) > MAX_EVALUATIONS:
            raise TooMuchWork
        return sign * np.ravel(model(sign * s, y.reshape(model.shape, order="F")), order="F")

    return rate


def fast_rate(model: CheckedModel, sign: float, calls: list[float], floats: bool) -> FlatRate:
    """Check nothing: `odeint` refuses a wrong number of rates, and a NaN shows in its result."""
    f, args, shape, limit = model.f, model.args, model.shape, MAX_EVALUATIONS
    own_copy: Any = np.ndarray.copy if shape else np.ndarray.item
    if floats:
        own_copy = np.ndarray.tolist

    def ensemble(t: float, y: Array, *args: Any) -> Array:
        returned = model.f(t, y.reshape(shape[::-1]).T.copy(), *args)
        if type(returned) in (list, tuple):
            return in_rows(returned, np.empty(shape, order="F")).ravel(order="F")
        return model.shaped(returned, t, y).ravel(order="F")

    if len(shape) == 2:
        f, own_copy = ensemble, np.asarray

    def forward(t: float, y: Array) -> Any:
        calls.append(t)
        if len(calls) > limit:
            raise TooMuchWork
        return f(t, own_copy(y), *args) if args else f(t, own_copy(y))

    def backward(s: float, y: Array) -> Any:
        calls.append(s)
        if len(calls) > limit:
            raise TooMuchWork
        return np.multiply(f(-s, own_copy(y), *args), -1.0)

    return forward if sign > 0 else backward
