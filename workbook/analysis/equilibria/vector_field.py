"""Evaluates an autonomous model at many states, as searches and pictures need to."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, real_array
from ..._core.errors import SolverError
from ..._core.user_function import CheckedModel, Model, in_rows


class Rates:
    """Maps states, one a column, to their rates at t = 0. Where f is undefined they are NaN."""

    def __init__(self, f: Model, args: Any, samples: Array, scalar: bool) -> None:
        """`samples` are a few typical states, on which the model is checked."""
        self._scalar, self.size = scalar, len(samples)
        self.model = CheckedModel(f, 0, samples[0, 0] if scalar else samples[:, 0], args)
        with np.errstate(all="ignore"):
            for state in samples.T:
                with suppress(SolverError):  # a faulty model raises something else, and says why
                    self.model(0.0, state[0] if scalar else state)
            self._takes_arrays = self._agrees_on_arrays(samples)

    @np.errstate(all="ignore")
    def __call__(self, states: Array) -> Array:
        rates = None
        if self._takes_arrays:
            with suppress(Exception):
                rates = self._together(states)
        if rates is None:
            rates = self._singly(states)
        rates[:, ~np.isfinite(rates).all(axis=0)] = np.nan
        return rates

    def _agrees_on_arrays(self, samples: Array) -> bool:
        """Most models take a whole array as it is, which is a hundred times as quick."""
        try:
            # With as many states as variables, a wrong axis could broadcast unnoticed.
            states = samples if samples.shape[1] > self.size else np.tile(samples, self.size + 1)
            singly = self._singly(states)
            alike = np.allclose(self._together(states), singly, rtol=1e-9, atol=0, equal_nan=True)
            return bool(alike and np.isfinite(singly).any())
        except Exception:
            return False

    def _together(self, states: Array) -> Array:
        y = states[0] if self._scalar else states
        returned = self.model.f(0.0, y.copy(), *self.model.args)
        return in_rows([returned] if self._scalar else returned, np.empty_like(states))

    def _singly(self, states: Array) -> Array:
        f, args = self.model.f, self.model.args
        rates = np.full(states.shape[::-1], np.nan)
        for k, y in enumerate(states[0].tolist() if self._scalar else states.T.copy()):
            try:
                returned = f(0.0, y, *args)
            except (ArithmeticError, ValueError):  # outside the model's domain
                continue
            try:
                values = np.asarray(returned)
                np.copyto(rates[k], values.reshape(self.size))
            except (TypeError, ValueError):
                with suppress(SolverError):  # a complex rate is undefined too
                    rates[k] = self.model.shaped(returned, 0, y)
        return rates.T


def box_limits(box: Any) -> tuple[Array, Array]:
    limits = real_array("box", box)
    limits = limits[None] if limits.ndim == 1 else limits
    if limits.shape[1:] != (2,) or not limits.size or (limits[:, 0] >= limits[:, 1]).any():
        raise ValueError(
            f"box is {brief(box)}. Give (low, high) for each variable, low first, as in "
            "[(0, 10), (0, 5)]."
        )
    return limits[:, 0], limits[:, 1]


def rates_in_box(f: Model, args: Any, low: Array, high: Array) -> Rates:
    """For one variable, the model may take a float or an array of one."""
    fractions = np.random.default_rng(0).uniform(0.02, 0.98, (len(low), len(low) + 3))
    samples = low[:, None] + (high - low)[:, None] * fractions
    if len(low) == 1:
        with suppress(TypeError, IndexError):
            return Rates(f, args, samples, scalar=True)
    return Rates(f, args, samples, scalar=False)
