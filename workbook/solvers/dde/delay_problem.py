"""What a delay equation is given: its lags, its past, and a model that looks back."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._core.arguments import brief, extra_arguments, initial_state, real_array, time_span
from ..._core.user_function import CheckedModel, Model, State, call_fault
from .._shared.solution import Solution


class DelaySolution(Solution):
    """A solution that remembers its own past, so that a later run can continue it."""

    past: Callable[[float], State]
    jumps: list[float]  # the times at which it, or its model, may jump


class DelayProblem:
    def __init__(self, f: Model, t_span: Any, history: Any, lags: Any, y0: Any, args: Any) -> None:
        self.start, self.end = time_span(t_span)
        if self.end < self.start:
            raise ValueError(f"t_span is {brief(t_span)}. A delay equation runs only forwards.")
        if callable(lags):
            raise TypeError("lags is a function. Give numbers: lags that vary are not supported.")
        self.lags = real_array("lags", lags)
        if self.lags.ndim > 1 or not self.lags.size or (self.lags < 0).any():
            raise ValueError(f"lags is {brief(lags)}. Give one lag or a list, each 0 or more.")
        self.f, self.args = f, extra_arguments(args)
        self.jumps = [self.start, *getattr(history, "jumps", ())]
        self._history = self._as_function(history)
        before = real_array("history", self._history(self.start))
        self.y0 = initial_state(before if y0 is None else y0)
        self.shape = self.y0.shape
        if before.shape not in (self.shape, ()):
            raise ValueError(
                f"history has shape {before.shape}, but y0 has shape {self.shape}. Give both one "
                "value for each variable."
            )
        self._constant = None if callable(history) else np.broadcast_to(before, self.shape)
        self._require_signature()
        if self.y0.ndim > 1:
            raise ValueError(f"history has shape {self.shape}. Give one value for each variable.")
        self._lagged: Any = None
        self._checked = CheckedModel(
            lambda t, y: f(t, y, self._lagged, *self.args), self.start, self.y0, ()
        )

    def past(self, t: float) -> State:
        """The state at a time up to the start."""
        if self._constant is not None:
            return self._constant.copy() if self.shape else float(self._constant)
        value = self._history(t)
        if not self.shape and isinstance(value, float) and abs(value) < np.inf:
            return float(value)
        state = real_array(f"history({t:.6g})", value)
        if state.shape not in (self.shape, ()):
            raise ValueError(f"history({t:.6g}) has shape {state.shape}, and not {self.shape}.")
        return np.broadcast_to(state, self.shape).copy() if self.shape else float(state)

    def rate(self, t: float, y: State, lagged: Any) -> State:
        """Call the model quickly. A NaN goes unnoticed here."""
        returned = self.f(t, y.copy() if self.shape else y, lagged, *self.args)
        return self._checked.as_rates(returned, t, y)

    def checked_rate(self, t: float, y: State, lagged: Any) -> State:
        """Call the model, and explain any fault."""
        self._lagged = lagged
        return self._checked(t, y)

    def _as_function(self, history: Any) -> Callable[[float], Any]:
        if not isinstance(history, Solution):
            return history if callable(history) else lambda t: history
        first, last = history.span
        needed = self.start if isinstance(history, DelaySolution) else self.start - self.lags.max()
        slack = 1e-12 * (abs(first) + abs(last))
        if needed < min(first, last) - slack or self.start > max(first, last) + slack:
            raise ValueError(
                f"history runs from {first:g} to {last:g}, but is needed from {needed:g} to "
                f"{self.start:g}. Start t_span where it ends, or solve it for longer."
            )
        if isinstance(history, DelaySolution):
            return lambda t: history.past(t) if t < first else history(t)
        return history

    def _require_signature(self) -> None:
        if not callable(self.f):
            raise TypeError(f"f is {brief(self.f)}. Pass the model by its name, with no brackets.")
        if fault := call_fault(self.f, 3 + len(self.args)):
            raise TypeError(
                f"f cannot be called with t, y, lagged and {len(self.args)} parameter(s): {fault}. "
                "Write it as def f(t, y, lagged, a, b), and pass args=(a, b)."
            )
