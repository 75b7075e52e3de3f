"""What a search lowers: its value, its gradient, and whether it has reached the bottom."""

import sys
import time
from typing import NamedTuple

import numpy as np

from ..._core.arguments import Array
from .adjoint import Adjoint, backward, by_control, control_scales, payoff_slope
from .control_problem import Problem
from .time_mesh import Mesh
from .trajectory import Trajectory

COARSE = 30  # times the allowed error: an iterate beyond it has the mesh refined
UNRELIABLE = 3000  # a trial beyond it is rejected, however good it looks
RESCALE = 100  # iterations, after which several controls have their step lengths tried again
PATIENCE = 8.0  # seconds of work before progress is shown
HALVINGS = 40  # of a step that does not pay
SUFFICIENT = 1e-4  # a step must give this share of the decrease that the gradient promises


class Iterate(NamedTuple):
    """A control, `state.u`, and all that follows from it."""

    state: Trajectory
    adjoint: Adjoint
    gradient: Array
    size: Array  # of the terms that cancel in the gradient, for each control


class Objective:
    """The user's objective, signed so that lower is better, plus a price on missing `final`."""

    def __init__(self, problem: Problem, sign: float, final: Array, progress: "Progress") -> None:
        self.problem, self.sign, self.final, self.progress = problem, sign, final, progress
        self.mesh, self.penalty = Mesh(problem), 0.0
        self.final_size, self.multipliers = np.ones_like(final), np.zeros_like(final)
        # For each control: terms of ∂H/∂u this small count as none, for they may all vanish.
        self.faint: Array = np.full(problem.low.shape, 1e-300)
        self.radius = 0.25  # how far a quadratic is trusted, in units of each control's scale
        self.latest: Iterate
        self.rejected: Array | None = None  # the last trial that the mesh was too coarse for

    def state_forward(self, u: Array) -> Trajectory | None:
        """Return None for a control that cannot be followed, so that a search steps back."""
        state = self.mesh.follow(u, near=(self.latest.state.y, self.latest.adjoint.response))
        if state and state.error >= UNRELIABLE:
            self.rejected, state = u, None
        return state

    def miss(self, state: Trajectory) -> Array:
        """By how much each prescribed end value is missed, relative to its size."""
        return np.nan_to_num((state.y[:, -1] - self.final) / self.final_size)

    def value(self, state: Trajectory) -> float:
        miss = self.miss(state)
        return float(
            self.sign * state.objective + (self.multipliers + self.penalty / 2 * miss) @ miss
        )

    def adjoint_backward(self, state: Trajectory) -> Adjoint:
        price = (self.multipliers + self.penalty * self.miss(state)) / self.final_size
        return backward(self.problem, state, payoff_slope(self.problem, state) + self.sign * price)

    def gradient(self, state: Trajectory, adjoint: Adjoint) -> tuple[Array, Array]:
        """That of `value`, which is ∂H/∂u times an interval's length; and the size of its terms."""
        gradient, size = by_control(state, adjoint)
        return self.sign * gradient, size

    def iterate(self, state: Trajectory) -> Iterate:
        adjoint = self.adjoint_backward(state)
        return Iterate(state, adjoint, *self.gradient(state, adjoint))

    def projected_gradient(self, point: Iterate) -> float:
        """How far a standard step would move a control, after projection onto its bounds."""
        problem, u = self.problem, point.state.u
        scale, size = control_scales(problem, u), np.maximum(point.size, self.faint)
        moved = np.clip(u - scale * point.gradient / size, problem.low, problem.high)
        return float((np.abs(moved - u) / scale).max())

    def line_search(self, point: Iterate, direction: Array) -> Iterate | None:
        """Move along `direction`, projected onto the bounds, halving it until the move pays."""
        u, value = point.state.u, self.value(point.state)
        for halving in range(HALVINGS):
            moved = np.clip(u + direction / 2**halving, self.problem.low, self.problem.high)
            promised = np.sum(point.gradient * (moved - u))
            if -1e-16 * abs(value) <= promised <= 0:  # rounding would hide any gain
                break
            state = self.state_forward(moved) if promised < 0 else None
            if state and self.value(state) < value + SUFFICIENT * promised:
                return self.iterate(state)
        return None

    def step_lengths(self, point: Iterate) -> Array:
        """A first step along the gradient for each control. With several, each is tried alone."""
        u, scale = point.state.u, control_scales(self.problem, point.state.u)
        steepest = np.abs(point.gradient).max(axis=1, keepdims=True)
        lengths = 0.1 * scale**2 / (scale * steepest).max()
        for j in np.flatnonzero(steepest) if len(u) > 1 else ():
            direction = np.zeros_like(u)
            direction[j] = -scale[j] * point.gradient[j] / steepest[j]
            if trial := self.line_search(point, direction):
                move, change = trial.state.u[j] - u[j], trial.gradient[j] - point.gradient[j]
                curved = move @ move / (move @ change) if move @ change > 0 else np.inf
                bounded = np.isfinite(self.problem.high - self.problem.low)[j] or curved == np.inf
                lengths[j] = np.where(bounded, np.minimum(curved, scale[j] / steepest[j]), curved)
        return np.asarray(lengths)

    def accept(self, point: Iterate) -> bool:
        """Record one iteration. Return False if the search must pause, as for a finer mesh."""
        self.latest = point
        self.progress.add(point.state.objective, self.projected_gradient(point))
        rescale = len(point.state.u) > 1 and len(self.progress.history) % RESCALE == 0
        return not (point.state.error > COARSE or rescale or self.progress.exhausted)


class Progress:
    """Counts iterations. Once a run has become long, it keeps a line on the screen up to date."""

    def __init__(self, limit: int) -> None:
        self.history: list[float] = []
        self._limit, self._due, self._shown = limit, time.thread_time() + PATIENCE, False

    @property
    def exhausted(self) -> bool:
        return len(self.history) > self._limit

    def add(self, objective: float, gradient: float) -> None:
        self.history.append(objective)
        if time.thread_time() > self._due:
            self._due, self._shown = time.thread_time() + 0.5, True
            count = len(self.history) - 1
            line = (
                f"iteration {count}: objective {objective:.8g}, projected gradient {gradient:.1e}"
            )
            print(f"\r{line:78}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._shown:
            print(file=sys.stderr)
