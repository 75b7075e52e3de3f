"""Evaluates an autonomous model at many states, as searches and pictures need to."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, real_array
from ..._core.errors import SolverError
from ..._core.rates import Rates
from ..._core.user_function import Model


class VectorField:
    """Maps states, one a column, to their rates at t = 0. Where f is undefined they are NaN."""

    def __init__(self, f: Model, args: Any, state: Array) -> None:
        """The model is tried at `state`, which also has the shape that it takes."""
        self.model = Rates(f, state, args)
        with suppress(SolverError), np.errstate(all="ignore"):
            self.model.quick(0.0, state)

    def each(self, states: Array) -> Array:
        return self._rates(self.model.each, states)

    def propose(self, states: Array) -> Array:
        """Often a hundred times as quick, but whatever rests on it must be confirmed by `each`."""
        return self._rates(self.model.propose, states)

    @np.errstate(all="ignore")
    def _rates(self, call: Callable[..., Array], states: Array) -> Array:
        rates = call(0.0, states if self.model.shape else states[0]).reshape(states.shape)
        rates[:, ~np.isfinite(rates).all(axis=0)] = np.nan
        return rates


def box_limits(box: Any) -> tuple[Array, Array]:
    limits = real_array("box", box)
    limits = limits[None] if limits.ndim == 1 else limits
    if limits.shape[1:] != (2,) or not limits.size or (limits[:, 0] >= limits[:, 1]).any():
        raise ValueError(
            f"box is {brief(box)}. Give (low, high) for each variable, low first, as in "
            "[(0, 10), (0, 5)]."
        )
    return limits[:, 0], limits[:, 1]


def field_in_box(f: Model, args: Any, low: Array, high: Array) -> VectorField:
    """For one variable, the model may take a float or an array of one."""
    state = low + (high - low) * np.random.default_rng(0).uniform(0.02, 0.98, len(low))
    if len(low) == 1:
        with suppress(TypeError, IndexError):
            return VectorField(f, args, state[0])
    return VectorField(f, args, state)
