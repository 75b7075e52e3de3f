"""Drives SciPy's compiled LSODA, and turns its samples into a curve as accurate as its steps.

`odeint` reports values at times chosen in advance, and keeps no steps. So a segment is first
sampled on equal pieces. If one is too coarse for the solution, the run is repeated, taking the
same steps, with that piece cut along them.

The model is first called bare, for speed. If anything goes wrong, a run with every call checked
finds out what. LSODA measures error by the largest component, so each run of an ensemble is as
accurate as it would be alone.
"""

import math
import warnings
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ODEintWarning, odeint

from ..._core.arguments import Array, require_memory
from ..._core.errors import SolverError
from ..._core.user_function import CheckedModel, blow_up, place
from .._shared.dense_output import DEGREE, ChebyshevCurve, chebyshev_times, interpolation_error
from .._shared.flat_rates import MAX_EVALUATIONS, FlatRate, TooMuchWork, checked_rate, fast_rate
from .._shared.fortran_output import without_chatter
from .._shared.plain_floats import floats_will_do

STALL = 30_000  # steps between two samples, which lie under 1/1500 of the span apart
CROWDED = 60  # steps in one piece: so many could hide a spike between its samples
STEPS_A_PIECE = 3  # in a piece that has been cut
TAIL = 10  # in tolerances: the last coefficients overstate a piece's error about this much
NOT_REPEATABLE = (
    "f gave two different results for the same t and y. Draw any random numbers before "
    "solving, and pass them in args."
)


class Stalled(Exception):
    """LSODA gave up."""


class Integrator:
    """Integrates segment after segment, and gathers the curve."""

    def __init__(
        self, model: CheckedModel, y0: Array, rtol: float, atol: Array, max_step: float
    ) -> None:
        self.evaluations = 0
        self._model, self._shape = model, y0.shape
        self._state, self._atol = y0.T.ravel(), atol.T.ravel()
        self._rtol, self._max_step = rtol, max_step
        self._times: list[Array] = []
        self._values: list[Array] = []
        self._stored = 0
        self._calls: list[float] = []  # the time of each call in the latest run
        self._sign = 1.0
        self._start = self._end = self._first_step = 0.0

    def advance(self, edges: Array) -> None:
        """Integrate from the first edge to the last. On failure, keep what was sound and raise."""
        self._sign = 1.0 if edges[-1] > edges[0] else -1.0
        edges = self._sign * edges
        # Stay a rounding error inside the segment, so that f is never on the far side of a jump.
        self._start = float(edges[0]) + 2 * math.ulp(edges[0]) * bool(self._times)
        self._end = float(edges[-1]) - 2 * math.ulp(edges[-1])
        self._calls = []
        checked = checked_rate(self._model, self._sign, self._calls)
        origin = self._start, self._state
        slope = checked(*origin)
        self.evaluations += 1
        self._first_step = self._choose_first_step(slope, edges[1] - edges[0])
        fast = fast_rate(self._model, self._sign, self._calls, self._floats_serve(slope))
        try:
            self._integrate(fast, edges)
            return
        except TooMuchWork as error:
            if not np.array_equal(checked_rate(self._model, self._sign, [])(*origin), slope):
                raise ValueError(NOT_REPEATABLE) from None
            raise self._salvage(error, fast, edges[0]) from None
        except Exception:  # whatever it was, the checked run meets it again and explains it
            pass
        try:
            self._integrate(checked, edges)
        except (TooMuchWork, Stalled, SolverError) as error:
            raise self._salvage(error, checked, edges[0]) from error.__cause__

    def curve(self) -> ChebyshevCurve | None:
        if not self._times:
            return None
        y = self._values[0] if len(self._values) == 1 else np.concatenate(self._values)
        y = y.reshape(-1, *self._shape[::-1])
        return ChebyshevCurve(np.concatenate(self._times), y.swapaxes(1, 2) if y.ndim == 3 else y)

    def _integrate(self, rate: FlatRate, edges: Array) -> None:
        times = chebyshev_times(edges)
        y, steps_taken = self._run(rate, times)
        size = np.abs(y[::DEGREE])
        allowed = self._atol + self._rtol * np.maximum(size[:-1], size[1:])
        coarse = np.asarray((interpolation_error(y) > TAIL * allowed).any(axis=1))
        steps_taken = steps_taken[DEGREE - 1 :: DEGREE]
        coarse[0] |= steps_taken[0] > CROWDED
        coarse[1:] |= steps_taken[1:] - steps_taken[:-1] > CROWDED
        if coarse.any():
            last = np.flatnonzero(coarse)[-1] + 1
            head = chebyshev_times(_cut(edges[: last + 1], coarse, self._steps()))
            times = np.concatenate([head, times[last * DEGREE + 1 :]])
            require_memory(
                self._stored + len(times) * self._state.size,
                "Solve a shorter span or fewer runs, or raise rtol.",
            )
            y = np.concatenate([self._run(rate, head)[0], y[last * DEGREE + 1 :]])
        self._keep(times, y)

    def _run(self, rate: FlatRate, times: Array) -> tuple[Array, Array]:
        """Return the state at each time, and the number of steps taken to reach it."""
        band = self._shape[0] - 1 if len(self._shape) == 2 else None
        self._calls.clear()
        try:
            with warnings.catch_warnings(action="error", category=ODEintWarning), without_chatter():
                y, info = odeint(
                    rate,
                    self._state,
                    np.minimum(np.maximum(times, self._start), self._end),
                    tfirst=True,
                    full_output=True,
                    rtol=self._rtol,
                    atol=self._atol,
                    tcrit=[self._end],
                    h0=self._first_step,
                    hmax=self._max_step,
                    mxstep=STALL,
                    ml=band,
                    mu=band,
                )
        except ODEintWarning as warning:
            raise (TooMuchWork if "Excess work" in str(warning) else Stalled) from None
        finally:
            self.evaluations += len(self._calls)
        if not np.isfinite(y[-1]).all():
            raise Stalled
        return y, info["nst"]

    def _keep(self, times: Array, y: Array) -> None:
        shared = int(bool(self._times))  # a segment starts on the last one's final point
        self._times.append(self._sign * times[shared:])
        self._values.append(y[shared:])
        self._stored += y.size
        self._state = y[-1]

    def _steps(self) -> Array:
        """The ends of the latest run's accepted steps: the calls that it never went back on."""
        return np.unique(np.minimum.accumulate(np.array(self._calls)[::-1]))

    def _choose_first_step(self, slope: Array, piece: float) -> float:
        """LSODA's own choice depends on the first sample, and would differ in a repeated run."""
        speed = (np.abs(slope) / (self._atol + self._rtol * np.abs(self._state))).max()
        root = math.sqrt(self._rtol)
        step = min(root * min(piece, self._max_step) / 10, 1 / (root * speed) if speed else np.inf)
        return float(max(step, 4 * math.ulp(self._start)))

    def _floats_serve(self, slope: Array) -> bool:
        """Does the model, given a list of floats, return what it did for an array?"""
        model = self._model
        if len(self._shape) != 1 or self._sign < 0 or not floats_will_do(model.f, model.args):
            return False
        self.evaluations += 1
        try:
            rates = model.f(self._start, self._state.tolist(), *model.args)
            return all(map(math.isclose, rates, slope.tolist()))
        except Exception:
            return False

    def _salvage(self, error: Exception, rate: FlatRate, start: float) -> SolverError:
        """Keep the curve up to just before the failure, and say what happened."""
        steps, initial = self._steps(), self._state
        edges = _spaced(np.concatenate([[start], steps[:-1]]))
        stride = 1 + len(edges) * initial.size // 400_000  # a long, large failure is thinned
        times = chebyshev_times(np.union1d(edges[::stride], edges[-1:]))
        if len(times) > 1:
            with suppress(TooMuchWork, Stalled, SolverError):  # then there is nothing to keep
                self._keep(times, self._run(rate, times)[0])
        if isinstance(error, SolverError):
            return error
        t, y = self._sign * steps[-1], self._state.reshape(self._shape, order="F")
        if np.abs(y).max() > 1e9 * max(np.abs(initial).max(), 1):
            return SolverError(blow_up(t, y))
        lately = steps[-1] - steps[-min(len(steps), STALL // 10)]
        if len(steps) > STALL // 2 and lately > 1e-4 * (steps[-1] - start):
            cause = (
                f"The solver stopped {place(t, y)}, after too many steps (the limits are {STALL:,} "
                f"in 1/1500 of the span, and {MAX_EVALUATIONS:,} calls of f). If the solution "
                "oscillates many times, solve a shorter span or raise rtol."
            )
        else:
            cause = (
                f"The solver is stuck {place(t, y)}: no step is short enough. "
                "The solution or its slope may become infinite here."
            )
        return SolverError(
            f"{cause} If f jumps back and forth as y crosses a threshold, smooth the jump; "
            "sliding along one is a job for solve_switching."
        )


def _cut(edges: Array, coarse: NDArray[np.bool_], steps: Array) -> Array:
    """Add edges along the solver's steps, inside the coarse pieces."""
    steps = steps[(steps > edges[0]) & (steps < edges[-1])][::STEPS_A_PIECE]
    inside = steps[coarse[np.searchsorted(edges, steps) - 1]]
    return _spaced(np.union1d(edges, inside))


def _spaced(edges: Array) -> Array:
    """Drop each edge that is too near the one before for a piece's points to differ as floats."""
    spaced = edges[np.diff(edges, prepend=-np.inf) > 500 * np.abs(np.spacing(edges))]
    if len(spaced) > 1:
        spaced[-1] = edges[-1]
    return np.asarray(spaced)
