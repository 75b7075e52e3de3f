"""What a search sees: a value to lower, its slope, and whether it has reached the bottom."""

import sys
import time
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._core.arguments import Array
from .adjoint import Sweep, backward, control_scales, payoff_slope
from .control_problem import Problem
from .time_mesh import Mesh
from .trajectory import Trajectory

COARSE = 30  # times the allowed error: an iterate beyond it has the mesh refined
UNRELIABLE = 3000  # a trial beyond it is rejected, however good it looks
RESCALE = 100  # iterations, after which several controls have their step lengths tried again
PATIENCE = 8.0  # seconds of work before progress is shown


class Interrupted(Exception):
    """The search must pause, to refine its mesh or its steps, or because it has run too long."""


@dataclass
class Point:
    """A control with its trajectory. The adjoint is found only if it is asked for."""

    landscape: "Landscape"
    run: Trajectory

    @cached_property
    def miss(self) -> Array:
        """By how much each prescribed end value is missed, relative to its size."""
        return np.nan_to_num((self.run.y[:, -1] - self.landscape.final) / self.landscape.final_size)

    @cached_property
    def value(self) -> float:
        scape = self.landscape
        price = scape.multipliers + scape.penalty / 2 * self.miss
        return float(scape.sign * self.run.objective + price @ self.miss)

    @cached_property
    def sweep(self) -> Sweep:
        scape = self.landscape
        price = (scape.multipliers + scape.penalty * self.miss) / scape.final_size
        last_adjoint = payoff_slope(scape.problem, self.run) + scape.sign * price
        return backward(scape.problem, self.run, last_adjoint)

    @property
    def slope(self) -> Array:
        """The gradient of `value`: ∂H/∂u times an interval's length, with the search's sign."""
        return self.landscape.sign * self.sweep.gradient

    @cached_property
    def projected_gradient(self) -> float:
        """How far a standard step would move a control, after projection onto its bounds."""
        problem, u = self.landscape.problem, self.run.u
        scale = control_scales(problem, u)
        size = np.maximum(self.sweep.size, self.landscape.faint)
        moved = np.clip(u - scale * self.slope / size, problem.low, problem.high)
        return float((np.abs(moved - u) / scale).max())


class Landscape:
    """The objective, signed so that lower is better, plus a price on missing the prescribed end."""

    def __init__(self, problem: Problem, sign: float, final: Array, progress: "Progress") -> None:
        self.problem, self.sign, self.final, self.progress = problem, sign, final, progress
        self.mesh = Mesh(problem)
        self.final_size, self.multipliers, self.penalty = (
            np.ones_like(final),
            np.zeros_like(final),
            0.0,
        )
        # For each control: terms of ∂H/∂u this small count as none, for they may all vanish.
        self.faint: Array = np.full(problem.low.shape, 1e-300)
        self.radius = 0.25  # how far a quadratic is trusted, in units of each control's scale
        self.latest: Point
        self.rejected: Array | None = None  # the last trial that the mesh was too coarse for

    def at(self, u: Array) -> Point | None:
        """Return None for a control that cannot be followed, so that a search steps back."""
        run = self.mesh.follow(u, near=(self.latest.run.y, self.latest.sweep.response))
        if run and run.error >= UNRELIABLE:
            self.rejected = u
        return Point(self, run) if run and run.error < UNRELIABLE else None

    def line_search(self, point: Point, direction: Array) -> Point | None:
        """Move along `direction`, projected onto the bounds, halving it until the move pays."""
        u = point.run.u
        for _ in range(40):
            moved = np.clip(u + direction, self.problem.low, self.problem.high)
            promised = np.sum(point.slope * (moved - u))
            if -1e-16 * abs(point.value) <= promised <= 0:  # rounding would hide any gain
                break
            trial = self.at(moved) if promised < 0 else None
            if trial and trial.value < point.value + 1e-4 * promised:
                return trial
            direction = direction / 2
        return None

    def step_lengths(self, point: Point) -> Array:
        """A first step along the slope for each control. With several, each is tried alone."""
        u, scale = point.run.u, control_scales(self.problem, point.run.u)
        steepest = np.abs(point.slope).max(axis=1, keepdims=True)
        lengths = 0.1 * scale**2 / (scale * steepest).max()
        for j in np.flatnonzero(steepest) if len(u) > 1 else ():
            direction = np.zeros_like(u)
            direction[j] = -scale[j] * point.slope[j] / steepest[j]
            if trial := self.line_search(point, direction):
                move, change = trial.run.u[j] - u[j], trial.slope[j] - point.slope[j]
                curved = move @ move / (move @ change) if move @ change > 0 else np.inf
                bounded = (
                    np.isfinite(self.problem.high[j] - self.problem.low[j]) or curved == np.inf
                )
                lengths[j] = np.where(bounded, np.minimum(curved, scale[j] / steepest[j]), curved)
        return np.asarray(lengths)

    def accept(self, point: Point) -> None:
        """Record one iteration of a search."""
        self.latest = point
        self.progress.add(point)
        rescale = len(point.run.u) > 1 and len(self.progress.history) % RESCALE == 0
        if point.run.error > COARSE or rescale or self.progress.exhausted:
            raise Interrupted


class Progress:
    """Counts iterations. Once a run has become long, it keeps a line on the screen up to date."""

    def __init__(self, limit: int) -> None:
        self.history: list[float] = []
        self._limit, self._due, self._shown = limit, time.thread_time() + PATIENCE, False

    @property
    def exhausted(self) -> bool:
        return len(self.history) > self._limit

    def add(self, point: Point) -> None:
        self.history.append(point.run.objective)
        if time.thread_time() > self._due:
            self._due, self._shown = time.thread_time() + 0.5, True
            line = (
                f"iteration {len(self.history) - 1}: objective {point.run.objective:.8g}, "
                f"projected gradient {point.projected_gradient:.1e}"
            )
            print(f"\r{line:78}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._shown:
            print(file=sys.stderr)
