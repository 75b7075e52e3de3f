"""A control problem as the user states it, checked, and its model at one point or at many."""

from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, one_state, positive_count, real_array, time_span
from ..._core.rates import Rates
from ..._core.user_function import Model, State, UserFunction

MAX_UNKNOWNS = 5000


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
        self.start, self.end = time_span(t_span, forwards_only="A control problem")
        self.y0 = one_state("y0", y0)
        # Errors are relative to a variable's present size, plus this share of its largest.
        self.floor = np.full(self.y0.size, 0.05)
        self.single, self.low, self.high = _limits(bounds)
        self.intervals = positive_count("intervals", intervals)
        if self.intervals * len(self.low) > MAX_UNKNOWNS:
            raise ValueError(
                f"intervals is {intervals}, and the limit is {MAX_UNKNOWNS:,} over all the "
                "controls. Take fewer."
            )
        form = "t, y, u"
        self.f = Rates(f, self.y0, args, form)
        self.running = None if running is None else UserFunction("running", running, form, args)
        self.terminal = None if terminal is None else UserFunction("terminal", terminal, "y", args)
        self.functions = list(filter(None, [self.f, self.running, self.terminal]))

    @property
    def takes_arrays(self) -> bool:
        return all(function.takes_arrays for function in self.functions)

    def rates(self, t: float, y: State, u: State) -> tuple[State, float]:
        """The rates of the state and of the objective at one point, or NaN."""
        return self.f.probe(t, y, u), self.running.probe(t, y, u) if self.running else 0.0

    def first_state(self) -> State:
        return self.y0 if self.y0.ndim else float(self.y0)

    def each(self, u: Array) -> list[State]:
        """The controls at each time, in the form that the model takes."""
        return u[0].tolist() if self.single else list(u.T)

    def require_start(self, u: Array) -> None:
        """Raise a clear error if the model is faulty or undefined where this control begins."""
        for function in filter(None, [self.f, self.running]):
            function(self.start, self.y0, self.each(u)[0])

    def many_rates(self, t: Array, y: Array, u: Array) -> tuple[Array, Array]:
        """The same at many points. They are proposals, until `stop_proposing` is called."""
        given = t, y if self.y0.ndim else y[0], u[0] if self.single else u
        gains = self.running.propose(*given) if self.running else np.zeros(len(t))
        return self.f.propose(*given).reshape(y.shape), gains

    def stop_proposing(self) -> bool:
        return sum(function.stop_proposing() for function in self.functions) > 0

    def payoff(self, y: Array) -> float:
        return self.terminal.probe(y.reshape(self.y0.shape)) if self.terminal else 0.0

    def guesses(self, u0: Any) -> list[Array]:
        """The user's first control, or else a few constant ones to choose from."""
        shape = len(self.low), self.intervals
        if u0 is None:
            rest = np.clip(0, self.low, self.high)
            low = np.where(np.isfinite(self.low), self.low, rest - 1)
            high = np.where(np.isfinite(self.high), self.high, rest + 1)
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
