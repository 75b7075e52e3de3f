"""What a search lowers: its value, its gradient, and whether it has reached the bottom."""

import sys
import time
from typing import NamedTuple

import numpy as np

from ..._core.arguments import Array
from ..._core.errors import has_blown_up
from .adjoint import (
    ROUNDING,
    Adjoint,
    backward,
    by_control,
    control_scales,
    control_sizes,
    payoff_slope,
)
from .control_problem import Problem
from .time_mesh import Mesh
from .trajectory import Trajectory

COARSE = 30  # times the allowed error: an iterate beyond it has the mesh refined
UNRELIABLE = 3000  # a trial beyond it is rejected, however good it looks
RESCALE = 100  # iterations, after which several controls have their step lengths tried again
PATIENCE = 8.0  # seconds of work before progress is shown
NUDGE = 1e-4  # of each control's size, to see how the gradient answers
RADIUS = 0.25  # how far a quadratic is trusted at first, in units of each control's scale
IDLE = 40  # trials that show no gain, after which a search pauses
HALVINGS = 80  # of a step that does not pay
SUFFICIENT = 1e-4  # a step must give this share of the decrease that the gradient promises


class Iterate(NamedTuple):
    """A control, `state.u`, and all that follows from it."""

    state: Trajectory
    adjoint: Adjoint
    gradient: Array
    terms: Array  # the size of those that cancel in the gradient

    @property
    def size(self) -> Array:
        """The largest of them, for each control."""
        return np.asarray(self.terms.max(axis=1, keepdims=True))


class Objective:
    """The user's objective, signed so that lower is better, plus a price on missing `final`."""

    def __init__(self, problem: Problem, sign: float, final: Array, progress: "Progress") -> None:
        self.problem, self.sign, self.final, self.progress = problem, sign, final, progress
        self.mesh, self.penalty = Mesh(problem), 0.0
        self.final_size, self.multipliers = np.ones_like(final), np.zeros_like(final)
        # For each control: terms of ∂H/∂u this small count as none, for they may all vanish.
        self.faint: Array = np.full(problem.low.shape, 1e-300)
        self.influence: Array = np.ones(1)  # of each interval, which a discount lowers
        self.fading: Array = np.ones_like(self.faint)  # as much of that as the search allows for
        # For each control: the most that it has been, and that the terms of its ∂H/∂u have.
        self.peak: Array = np.zeros(problem.low.shape)
        self.peak_terms: Array = np.zeros(problem.low.shape)
        self.radius = RADIUS
        self.latest: Iterate
        self.rejected: Array | None = None  # the last trial that the mesh was too coarse for
        self._marks, self._idle = (np.inf, np.inf), 0  # value and gradient at the last gain
        self.may_steer = False  # by feedback, once a plain step has overshot
        self.undefined = False  # whether a trial has left the model's domain

    def move_to(self, point: Iterate) -> None:
        self.latest, self.mesh.feedback = point, point.adjoint.feedback
        self.peak = np.maximum(self.peak, np.abs(point.state.u).max(axis=1, keepdims=True))
        self.peak_terms = np.fmax(self.peak_terms, point.size)

    def state_forward(self, u: Array) -> Trajectory | None:
        """Return None for a control that cannot be followed, so that a search steps back."""
        state = self.mesh.follow(u, near=(self.latest.state.y, self.latest.adjoint.response))
        self.undefined |= not state
        if state and state.error >= UNRELIABLE:
            self.rejected, state = u, None
        return state

    def miss(self, state: Trajectory) -> Array:
        """By how much each prescribed end value is missed, relative to its size."""
        return np.nan_to_num((state.y[:, -1] - self.final) / self.final_size)

    def value(self, state: Trajectory) -> float:
        miss = self.miss(state)
        price = (self.multipliers + self.penalty / 2 * miss) @ miss
        return float(self.sign * state.objective + price)

    def rounding(self, state: Trajectory) -> float:
        """That of `value`."""
        return 4 * ROUNDING * float(np.abs(state.gains).sum() + abs(self.value(state)))

    def least_gain(self) -> float:
        """The least that counts as progress, which is more where the gradient promises more.

        Feedback that meets a bound makes the value rough, however small the gradient.
        """
        point = self.latest
        share = 1 if point.adjoint.feedback else min(1e3 * self.projected_gradient(point), 1) ** 2
        return 10 * self.rounding(point.state) + 1e-9 * share * self.variation()

    def variation(self) -> float:
        """How much the objective depends on the latest states and controls: no constant counts."""
        run, slopes = self.latest.state, self.latest.adjoint.slopes
        on_the_way = slopes[:, :, -1].T * np.vstack([run.y[:, :-1], run.u[:, run.owner]])
        at_end = payoff_slope(self.problem, run)[0] * run.y[:, -1]
        return float(np.abs(on_the_way).sum() + np.abs(at_end).sum())

    def far_trials(self) -> list[Trajectory]:
        """The latest control, raised and lowered by the most that it has been."""
        problem, u = self.problem, self.latest.state.u
        moved = (u + sign * control_sizes(problem, self.peak) for sign in (1, -1))
        states = (self.state_forward(np.clip(new, problem.low, problem.high)) for new in moved)
        return [state for state in states if state]

    def change(self, point: Iterate, u: Array, state: Trajectory) -> float:
        """Of the value, in a move to `u`. If rounding hides it, the two gradients give it."""
        change = self.value(state) - self.value(point.state)
        self.may_steer, self._idle = self.may_steer or change > 0, self._idle + 1
        if abs(change) > (noise := 10 * self.rounding(state)):
            return change
        mean = (point.gradient + self.iterate(state).gradient) / 2
        by_slope = float(np.sum(mean * (u - point.state.u)))
        return by_slope if abs(by_slope - change) <= noise else change

    def adjoint_backward(self, state: Trajectory) -> Adjoint:
        price = (self.multipliers + self.penalty * self.miss(state)) / self.final_size
        return backward(self.problem, state, self.sign * price, self.may_steer)

    def gradient(self, state: Trajectory, adjoint: Adjoint) -> tuple[Array, Array]:
        """That of `value`, which is ∂H/∂u times an interval's length; and the size of its terms."""
        gradient, size = by_control(state, adjoint)
        return self.sign * gradient, size

    def iterate(self, state: Trajectory) -> Iterate:
        adjoint = self.adjoint_backward(state)
        return Iterate(state, adjoint, *self.gradient(state, adjoint))

    def gauge(self) -> None:
        """Find what counts as a small gradient near the latest point, by nudging its control."""
        problem, point, u = self.problem, self.latest, self.latest.state.u
        size = np.maximum(np.abs(u).max(axis=1, keepdims=True), 1e-6 * self.peak)
        nudge = NUDGE * np.minimum(size, problem.high - problem.low)
        free = (problem.low < u) & (u + nudge < problem.high)
        state = self.state_forward(u + nudge * free) if (nudge * free).any() else None
        nudged = self.iterate(state) if state else point
        answer = np.abs(nudged.gradient - point.gradient)
        self.faint = np.fmin(answer.max(axis=1, keepdims=True), NUDGE * self.peak_terms) + 1e-300
        terms = point.terms + answer / NUDGE
        later = np.maximum.accumulate(terms[:, ::-1], axis=1)[:, ::-1]
        self.influence = np.where(later > 0, np.clip(100 * later / later[:, :1], 1e-30, 1), 1)

    def sizes(self, point: Iterate) -> Array:
        """What the gradient is measured against, for each control and interval."""
        return np.maximum(np.maximum(point.size, self.faint) * self.fading, 1e-300)

    def weights(self, point: Iterate) -> Array:
        """The same for moves in units of each control's scale, with none negligible."""
        sizes = control_scales(self.problem, point.state.u) * np.maximum(point.size, self.faint)
        weights = np.maximum(sizes, 1e-9 * sizes.max()) * self.fading
        return np.broadcast_to(weights, point.state.u.shape)

    def projected_gradient(self, point: Iterate) -> float:
        return float(self.unsettled(point).max())

    def unsettled(self, point: Iterate) -> Array:
        """How far a standard step would move each control, after projection onto its bounds."""
        problem, u = self.problem, point.state.u
        scale, size = control_scales(problem, u), self.sizes(point)
        moved = np.clip(u - scale * point.gradient / size, problem.low, problem.high)
        return np.asarray(np.abs(moved - u) / scale)

    def line_search(self, point: Iterate, direction: Array) -> Iterate | None:
        """Move along `direction`, projected onto the bounds, halving it until the move pays."""
        u = point.state.u
        for halving in range(HALVINGS):
            moved = np.clip(u + direction / 2**halving, self.problem.low, self.problem.high)
            promised = np.sum(point.gradient * (moved - u))
            state = self.state_forward(moved) if promised < 0 else None
            if state and self.change(point, moved, state) < SUFFICIENT * promised:
                return self.iterate(state)
        return None

    def step_lengths(self, point: Iterate) -> Array:
        """A first step along the gradient for each control. With several, each is tried alone."""
        u, scale = point.state.u, control_scales(self.problem, point.state.u)
        steepest = np.abs(downhill := -point.gradient / self.fading).max(axis=1, keepdims=True)
        lengths = 0.1 * scale**2 / (scale * steepest).max()
        for j in np.flatnonzero(steepest) if len(u) > 1 else ():
            direction = np.zeros_like(u)
            direction[j] = scale[j] * downhill[j] / steepest[j]
            if trial := self.line_search(point, direction):
                move, change = trial.state.u[j] - u[j], (trial.gradient - point.gradient)[j]
                bend = move @ change
                curved = (self.fading[j] * move) @ move / bend if bend > 0 else np.inf
                bounded = np.isfinite(self.problem.high - self.problem.low)[j] or curved == np.inf
                lengths[j] = np.where(bounded, np.minimum(curved, scale[j] / steepest[j]), curved)
        return np.asarray(lengths / self.fading)

    def accept(self, point: Iterate) -> bool:
        """Record one iteration. Return False if the search must pause, as for a finer mesh."""
        steered = bool(point.adjoint.feedback) != bool(self.latest.adjoint.feedback)
        self.move_to(point)
        value, gradient = self.value(point.state), self.projected_gradient(point)
        self.progress.add(point.state.objective, gradient)
        idle, (last_value, last_gradient) = self._idle > IDLE, self._marks
        if abs(value - last_value) > self.least_gain() or gradient < last_gradient / 2:
            self._marks, self._idle, idle = (value, gradient), 0, False
        self._idle *= not idle
        rescale = len(point.state.u) > 1 and len(self.progress.history) % RESCALE == 0
        pause = rescale or steered or idle or has_blown_up(point.state.u)
        return not (point.state.error > COARSE or pause or self.progress.exhausted)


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
            line = f"iteration {len(self.history) - 1}: objective {objective:.8g}"
            line += f", projected gradient {gradient:.1e}"
            print(f"\r{line:78}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._shown:
            print(file=sys.stderr)
