"""Steps an ODE with SciPy's LSODA, stiff or not, and keeps each step's polynomial."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import LSODA

from ..._core.arguments import Array
from ..._core.errors import SolverError
from .._shared.dense_output import Curve
from .system import Accuracy

MARGIN = 100  # steps are this much more accurate than asked, so that events can be told from error


class Stuck(Exception):
    """No step is short enough."""


class Track:
    """The steps taken in one structure."""

    def __init__(
        self,
        rate: Callable[[float, Array], Array],
        period: tuple[float, float],
        y: Array,
        accuracy: Accuracy,
        max_step: float,
    ) -> None:
        self.times, self.states = [period[0]], [y]
        self.pieces: list[Any] = []
        self._rate, self._end, self._max_step = rate, period[1], max_step
        self._rtol, self._atol = max(accuracy.rtol / MARGIN, 1e-13), accuracy.atol / MARGIN
        self._solver: Any = None
        self._reach = math.inf  # how far the next run of LSODA may go

    def step(self) -> None:
        """Take one step. If it leaves the model's domain, creep up to the edge."""
        t = self.times[-1]
        while True:
            try:
                if self._solver is None or self._solver.status != "running":
                    self._solver = self._start(t)
                self._solver.step()
            except SolverError:
                tried = t - self.times[-2] if self.pieces else self._max_step
                self._solver, self._reach = None, min(self._reach / 8, 2 * tried)
                if self._reach < 8 * math.ulp(max(abs(t), self._max_step)):
                    raise
                continue
            except UserWarning:  # LSODA's way of giving up
                raise Stuck from None
            if not self._solver.t > t:
                raise Stuck
            self.times.append(self._solver.t)
            self.states.append(self._solver.y)
            self.pieces.append(self._solver.dense_output())
            return

    def __call__(self, t: float) -> Array:
        k = bisect_left(self.times, t)
        return np.asarray(self.states[k] if self.times[k] == t else self.pieces[k - 1](t))

    def cut(self, t: float) -> None:
        """Forget all after `t`."""
        k, y = bisect_left(self.times, t), self(t)
        self.times[k:], self.states[k:], self.pieces[k:] = [t], [y], []
        self._solver = None

    def _start(self, t: float) -> Any:
        self._reach *= 2
        y, end = self.states[-1], min(t + self._reach, self._end)
        speed = (np.abs(self._rate(t, y)) / (self._atol + self._rtol * np.abs(y))).max()
        root = math.sqrt(self._rtol)
        first = min(root * self._max_step, 1 / (root * speed) if speed else math.inf)
        return LSODA(
            self._rate,
            t,
            y.copy(),
            end,
            first_step=min(max(first, 8 * math.ulp(t)), end - t),
            max_step=self._max_step,
            rtol=self._rtol,
            atol=self._atol,
        )


class TrackCurve(Curve):
    """The tracks of a solution, end to end. At an event it has the state that restarts."""

    def __init__(self, tracks: list[Track], shape: tuple[int, ...]) -> None:
        starts = [t for track in tracks for t in track.times[:-1]]
        states = [y for track in tracks for y in track.states[:-1]]
        self.t = self.edges = np.array([*starts, tracks[-1].times[-1]])
        self.y = np.array([*states, tracks[-1].states[-1]]).reshape(-1, *shape)
        self._pieces = [piece for track in tracks for piece in track.pieces]

    def _evaluate(self, piece: NDArray[np.intp], fraction: Array) -> Array:
        ends = fraction == 1
        values: Array = self.y[piece + ends]
        (inside,) = np.nonzero((fraction != 0) & ~ends)
        inside = inside[np.argsort(piece[inside], kind="stable")]
        times = self.t[piece] + fraction * (self.t[piece + 1] - self.t[piece])
        groups = np.split(inside, np.flatnonzero(np.diff(piece[inside])) + 1)
        for rows in groups if len(inside) else ():
            values[rows] = self._pieces[piece[rows[0]]](times[rows]).T.reshape(values[rows].shape)
        return values
