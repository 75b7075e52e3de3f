"""A control problem as the user states it, checked, and its model at one point or at many."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.arguments import (
    Array,
    brief,
    extra_arguments,
    initial_state,
    positive_count,
    real_array,
    real_if_it_is,
    time_span,
)
from ..._core.errors import SolverError
from ..._core.user_function import CheckedModel, Model, State, call_fault, in_rows

MAX_UNKNOWNS = 5000
OUTSIDE_DOMAIN = (ArithmeticError, ValueError, SolverError)


class Problem:
    """Inside the solvers, states and controls have a row each, and time as their last axis."""

    def __init__(
        self,
        f: Model,
        running: Model | None,
        terminal: Model | None,
        t_span: Any,
        y0: Any,
        bounds: Any,
        intervals: Any,
        args: Any,
    ) -> None:
        self.start, self.end = time_span(t_span)
        if self.end < self.start:
            raise ValueError(f"t_span is {brief(t_span)}. A control problem runs only forwards.")
        self.y0, self.args = initial_state(y0), extra_arguments(args)
        if self.y0.ndim > 1:
            raise ValueError(f"y0 has shape {self.y0.shape}. Give one value for each variable.")
        self.single, self.low, self.high = _limits(bounds)
        self.intervals = positive_count("intervals", intervals)
        if self.intervals * len(self.low) > MAX_UNKNOWNS:
            raise ValueError(
                f"intervals is {intervals}, and the limit is {MAX_UNKNOWNS:,} over all the "
                "controls. Take fewer."
            )
        _require_form("f", f, "t, y, u", self.args)
        for name, function, form in (("running", running, "t, y, u"), ("terminal", terminal, "y")):
            if function is not None:
                _require_form(name, function, form, self.args)
        self._f, self._running, self._terminal = f, running, terminal
        self._scalar = not self.y0.ndim
        self._control: Any = None
        self._checked = CheckedModel(
            lambda t, y: f(t, y, self._control, *self.args), self.start, self.y0, ()
        )
        self.takes_arrays = True  # until it is seen not to
        self.evaluations = 0

    def rates(self, t: float, y: State, u: State) -> tuple[State, float]:
        """The rates of the state and of the objective at one point. A NaN goes unnoticed here."""
        self.evaluations += 1
        scalar, args = self._scalar, self.args
        slope = self._f(t, y if scalar else y.copy(), u if self.single else u.copy(), *args)
        if not (scalar and type(slope) is float):
            slope = self._checked.as_rates(slope, t, y)
        if self._running is None:
            return slope, 0.0
        gain = self._running(t, y if scalar else y.copy(), u if self.single else u.copy(), *args)
        return slope, float(gain) if isinstance(gain, float) else _one_number("running", gain)

    def first_state(self) -> State:
        return self.y0 if self.y0.ndim else float(self.y0)

    def each(self, u: Array) -> list[State]:
        """The controls at each time, in the form that the model takes."""
        return points(u[0] if self.single else u)

    def explain(self, t: float, y: State, u: State) -> None:
        """Raise a clear error if the model is faulty at this point."""
        self._control = u
        self._checked(t, y)
        with suppress(ArithmeticError):
            self.rates(t, y, u)

    def many_rates(self, t: Array, y: Array, u: Array) -> tuple[Array, Array]:
        """The same at many points, with NaN outside the model's domain."""
        slopes, gains = np.empty(y.shape), np.zeros(len(t))
        y, u = y[0] if self._scalar else y, u[0] if self.single else u
        if self.takes_arrays:
            try:
                returned = self._f(t.copy(), y.copy(), u.copy(), *self.args)
                in_rows([returned] if self._scalar else returned, slopes)
                if self._running is not None:
                    np.copyto(gains, self._running(t.copy(), y.copy(), u.copy(), *self.args))
                self.evaluations += 1
                return slopes, gains
            except Exception:  # it is written for one point, with math or if
                self.takes_arrays = False
        for k, point in enumerate(zip(t.tolist(), points(y), points(u), strict=True)):
            try:
                slopes[:, k], gains[k] = self.rates(*point)
            except OUTSIDE_DOMAIN:
                slopes[:, k] = np.nan
        return slopes, gains

    def payoff(self, y: Array) -> float:
        if self._terminal is None:
            return 0.0
        try:
            value = self._terminal(y.copy() if self.y0.ndim else float(y[0]), *self.args)
            return _one_number("terminal", value)
        except OUTSIDE_DOMAIN:
            return np.nan

    def guesses(self, u0: Any) -> list[Array]:
        """The user's first control, or else a few constant ones to choose from."""
        shape = len(self.low), self.intervals
        if u0 is None:
            rest = np.clip(0, self.low, self.high)
            low, high = (
                np.where(np.isfinite(self.low), self.low, rest - 1),
                np.where(np.isfinite(self.high), self.high, rest + 1),
            )
            levels = {level.tobytes(): level for level in (rest, (low + high) / 2, low, high)}
            return [np.broadcast_to(level, shape).copy() for level in levels.values()]
        if callable(u0):
            middles = np.linspace(self.start, self.end, 2 * self.intervals + 1)[1::2]
            u0 = np.transpose([u0(t) for t in middles.tolist()])
        guess = real_array("u0", u0)
        guess = guess[:, None] if not self.single and guess.shape == shape[:1] else guess
        if guess.shape not in ((), shape, shape[1:], (shape[0], 1)):
            raise ValueError(
                f"u0 has shape {guess.shape}. Give a constant, a function of t, or one value for "
                f"each of the {self.intervals} intervals."
            )
        return [np.clip(np.broadcast_to(guess, shape), self.low, self.high)]


def points(values: Array) -> list[State]:
    """One float for each entry of a flat array; one array for each column of a table."""
    return list(values.T) if values.ndim == 2 else values.tolist()


def _limits(bounds: Any) -> tuple[bool, Array, Array]:
    try:
        limits = np.array(bounds, dtype=float)  # None becomes NaN: no limit
        low, high = np.where(np.isnan(limits), [-np.inf, np.inf], limits).reshape(-1, 2).T
        if limits.shape[-1] != 2 or limits.ndim > 2 or not (low.size and (low < high).all()):
            raise ValueError
    except (TypeError, ValueError, IndexError):
        raise ValueError(
            f"bounds is {brief(bounds)}. Give (low, high) with low < high, or a list with one such "
            "pair for each control. None leaves a side open."
        ) from None
    return limits.ndim == 1, low[:, None], high[:, None]


def _require_form(name: str, function: Any, form: str, args: tuple[Any, ...]) -> None:
    if fault := call_fault(function, len(form.split()) + len(args)):
        raise TypeError(
            f"{name} cannot be called with {form} and {len(args)} parameter(s): {fault}. Write "
            f"it as def {name}({form}, a, b). Every function gets the same args=(a, b)."
        )


def _one_number(name: str, value: Any) -> float:
    number = real_if_it_is(np.asarray(value))
    if number.dtype.kind == "c":
        return np.nan
    if number.size != 1 or number.dtype.kind not in "biuf":
        raise TypeError(f"{name} returned {brief(value)}. Return one number.")
    return float(number.item())
