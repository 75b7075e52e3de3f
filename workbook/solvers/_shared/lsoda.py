"""The one driver of SciPy's compiled LSODA, which is stiff or not as the problem needs.

LSODA measures error by the largest component, so each run of an ensemble is as accurate as it
would be alone. It cannot be entered twice, which a model that itself calls a solver would do.
"""

import math
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import LSODA, ODEintWarning, Radau, odeint, solve_ivp

from ..._core.arguments import Array
from .fortran_output import IS_FORTRAN, without_chatter

FlatRate = Callable[[float, Array], Any]
Step = tuple[float, Array, Any]

MAX_EVALUATIONS = 2_000_000
"""The most calls of the model in one run: from start to end, or from break to break."""
GIVEN_UP = 1e-6  # LSODA shortens its first step this much, then gives up; a stiff start needs more
_THREAD = threading.local()
_GIVING_UP = [  # SciPy says so by a warning, which these filters raise
    ("error", None, ODEintWarning, re.compile(re.escape(__name__)), 0),
    ("error", re.compile("lsoda"), UserWarning, re.compile("scipy"), 0),
]


class Stalled(Exception):
    """LSODA gave up, or ran out of steps or calls."""


@contextmanager
def running() -> Iterator[None]:
    """Hold this while LSODA is in use. `catch_warnings` would not be safe on several threads."""
    filters: Any = warnings.filters
    filters[:0] = _GIVING_UP
    _THREAD.depth = getattr(_THREAD, "depth", 0) + 1
    try:
        with without_chatter():
            yield
    finally:
        _THREAD.depth -= 1
        for entry in _GIVING_UP:
            with suppress(ValueError):
                filters.remove(entry)


@dataclass
class Lsoda:
    rtol: float
    atol: Array
    max_step: float
    band: int | None = None  # how far from its diagonal the Jacobian reaches
    max_steps: int = MAX_EVALUATIONS  # between two output times
    max_calls: int = MAX_EVALUATIONS
    calls: list[float] = field(default_factory=list)  # the time of each, in the latest run

    def noting(self, rate: FlatRate) -> FlatRate:
        """Prepare a function for `run`: its calls are noted, and limited."""
        calls, limit = self.calls, self.max_calls

        def noted(t: float, y: Array) -> Any:
            calls.append(t)
            if len(calls) > limit:
                raise Stalled
            return _flushed(rate, t, y)

        return noted

    def run(
        self, rate: FlatRate, y: Array, times: Array, first: float = 0, stops: Any = None
    ) -> tuple[Array, Array]:
        """Return the state at each of the rising times, and the steps taken to reach it.

        `first` is the first step. No step passes over one of the `stops`, by default the last
        of the times. All but the last stop must be among the times.
        """
        if getattr(_THREAD, "depth", 0) and not IS_FORTRAN:  # each thread has an LSODA of its own
            with ThreadPoolExecutor(1) as pool:
                task = pool.submit(copy_context().run, self.run, rate, y, times, first, stops)
                return task.result()
        self.calls.clear()
        options: dict[str, Any] = {"rtol": self.rtol, "atol": self.atol}
        with running(), suppress(ODEintWarning):
            if _THREAD.depth > 1:
                options["max_step"] = self.max_step
                shaped = lambda t, y: np.reshape(rate(t, y), y.shape)  # noqa: E731
                sol = solve_ivp(shaped, times[[0, -1]], y, "Radau", times, **options)
                states, steps, done = np.transpose(sol.y), np.zeros(len(times) - 1), sol.success
            else:
                options |= {"tcrit": times[-1:] if stops is None else stops, "h0": first}
                options |= {"hmax": self.max_step, "mxstep": self.max_steps}
                options |= {"ml": self.band, "mu": self.band}
                states, info = odeint(rate, y, times, tfirst=True, full_output=True, **options)
                steps, done = info["nst"], info["message"] == "Integration successful."
            if done and np.isfinite(states[-1]).all():
                return states, steps
        tried = np.array(self.calls[:100]) - times[0]
        if 1 < len(tried) < 100 and (np.diff(tried[tried > 0]) <= 0).all():  # it took no step
            first = GIVEN_UP * tried.max()
            if first > _shortest_step(times[0]):
                return self.run(rate, y, times, first, stops)
        raise Stalled

    def steps(self, rate: FlatRate, t: float, y: Array, end: float) -> Iterator[Step]:
        """Yield each step's end, state and polynomial. Call it inside `running`."""
        first = min(max(self.first_step(y, rate(t, y), self.max_step), 8 * math.ulp(t)), end - t)
        options = {"max_step": self.max_step, "rtol": self.rtol, "atol": self.atol}
        method, start, rate = Radau if _THREAD.depth > 1 else LSODA, t, partial(_flushed, rate)
        solver = method(rate, t, y.copy(), end, first_step=first, **options)
        while solver.status == "running":
            with suppress(UserWarning):
                solver.step()
            if solver.t > t:
                t = solver.t
                yield t, solver.y, solver.dense_output()
            elif t == start and (first := first * GIVEN_UP) > _shortest_step(t):
                solver = method(rate, t, y.copy(), end, first_step=first, **options)
            else:
                raise Stalled

    def first_step(self, y: Array, slope: Array, longest: float) -> float:
        """LSODA's own choice depends on the first output time, and so could not be repeated."""
        speed = (np.abs(slope) / (self.atol + self.rtol * np.abs(y))).max()
        root = math.sqrt(self.rtol)
        return float(min(root * longest, 1 / (root * speed) if speed else math.inf))


def earliest_time(start: float, length: float) -> float:
    """LSODA cannot start towards a time that is nearer than this."""
    return start + 100 * math.ulp(start) + 1e-100 * length


def _flushed(rate: FlatRate, t: float, y: Array) -> Any:
    """Round rates below 1e-285 to zero, or a decay ends in a Jacobian that overflows."""
    return rate(t, y) + 1e-269 - 1e-269


def _shortest_step(t: float) -> float:
    return max(8 * math.ulp(t), 1e-100)
