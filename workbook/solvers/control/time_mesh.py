"""The times of RK4's steps: the control's intervals, halved wherever they are too long.

The mesh stays fixed during a search, so that the objective varies smoothly with the control.
"""

from typing import Any

import numpy as np

from ..._core.arguments import Array
from ..._core.differences import difference_quotients
from ..._core.errors import DOMAIN_ADVICE, SolverError, place
from .._shared.stalling import Stall
from . import trajectory
from .control_problem import Problem
from .linearised import Linearised
from .trajectory import (
    Feedback,
    Near,
    Trajectory,
    allowed,
    error_size,
    in_halves,
    rk4,
    state_scales,
)

MAX_STEPS = 10_000
SLACK = 2  # times the allowed error, so that a small change forces no new mesh
TRUSTED = 1e5  # a pass with less than this error shows the solution's true shape
SCARCE, GROWN = 1e-3, 1e-4  # shares of a variable's largest size: a trough, and an error too large
ROUGHLY = 1e6  # times the allowed error: enough to tell a blow-up from a fast change


class Mesh:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._span = problem, problem.end - problem.start
        self.t = np.linspace(problem.start, problem.end, problem.intervals + 1)
        self.owner = np.arange(problem.intervals)
        self.feedback: Feedback | None = None

    def follow(self, u: Array, near: Near | None = None) -> Trajectory | None:
        return trajectory.follow(self.problem, self.t, self.owner, u, near, self.feedback)

    def fit(self, u: Array, run: Trajectory | None = None) -> Trajectory:
        """Halve steps until this control is followed accurately and stably.

        `run` is its trajectory on the present mesh, if that is known.
        """
        problem = self.problem
        problem.require_start(u)
        for _ in range(15):
            run = run or self.follow(u)
            if run and SLACK < run.error < TRUSTED and (problem.takes_arrays or self.feedback):
                run = self._halve_together(run)
            if run is None or run.error > SLACK:
                self._set(self._halve_in_turn(u, run))
                if not (run := self.follow(u)):  # those steps were chosen without feedback
                    self.feedback = None
                    run = self.follow(u)
            if run is None:
                raise SolverError(f"The terminal payoff is undefined at the end. {DOMAIN_ADVICE}")
            fast = self._too_fast(run)
            if not fast.any():
                return run
            self._set(np.union1d(self.t, (self.t[:-1] + np.diff(self.t) / 2)[fast]))
            run = self._follow_again(run)
        raise self._too_stiff()

    def found_a_trough(self, run: Trajectory, response: Linearised) -> bool:
        """If the errors made where a population is scarce grow with it, hold them to its size."""
        problem, y = self.problem, np.abs(run.y)
        later = np.maximum.accumulate(y[:, ::-1], axis=1)[:, ::-1]
        scarce = (y < SCARCE * later).any(axis=1) & (problem.floor > 0)
        scarce &= (run.y > 0).all(axis=1) | (run.y < 0).all(axis=1)
        if not scarce.any():
            return False
        steps = run.t[:-1], run.y[:, :-1], run.u[:, run.owner], np.diff(run.t)
        errors = response.forward(in_halves(problem.many_rates, *steps)[0] - np.diff(run.y))
        if matters := (np.abs(errors) > GROWN * state_scales(run.y)).any():
            problem.floor[scarce] = 0
        return bool(matters)

    def survives(self, u: Array) -> bool:
        """A rough pass, which meets a blow-up far sooner than `fit` would."""
        try:
            self._halve_in_turn(u, None, ROUGHLY)
        except SolverError:
            return False
        return True

    def _follow_again(self, run: Trajectory) -> Trajectory | None:
        """Follow the same control on a mesh that has been refined."""
        return self.follow(run.u, (np.array([np.interp(self.t, run.t, y) for y in run.y]), None))

    def _halve_together(self, run: Trajectory) -> Trajectory | None:
        """Halve all the inaccurate steps at once, and then their halves, starting from `run`."""
        rates, edges = self.problem.many_rates, [run.t]
        t, y, u, h = run.t[:-1], run.y[:, :-1], run.u[:, run.owner], np.diff(run.t)
        for _ in range(12):
            poor = run.step_errors(self.problem, (t, y, u, h), *rk4(rates, t, y, u, h)) > 1
            if not poor.any() or sum(map(len, edges)) + poor.sum() > MAX_STEPS:
                break
            t, y, u, h = t[poor], y[:, poor], u[:, poor], h[poor] / 2
            edges.append(t + h)
            later = t + h, y + rk4(rates, t, y, u, h)[0], u, h
            t, y, u, h = map(np.hstack, zip((t, y, u, h), later, strict=True))
        self._set(np.unique(np.concatenate(edges)))
        return self._follow_again(run)

    def _halve_in_turn(self, u: Array, rough: Trajectory | None, slack: float = 1) -> Array:
        """March from the start, halving each step until it is accurate. Return the new times."""
        problem, controls, y = self.problem, self.problem.each(u), self.problem.first_state()
        # The sizes that errors are measured against, where a pass on the present mesh gives them.
        trusted = rough is not None and rough.error < TRUSTED
        largest = np.abs(rough.y).max(axis=1) if rough and trusted else np.abs(problem.y0)
        total = np.abs(rough.gains).sum() if rough and trusted else 0.0
        edges = [problem.start]
        ahead = list(zip(self.t[1:].tolist(), self.owner.tolist(), strict=True))[::-1]
        while ahead:
            t, (stop, owner) = edges[-1], ahead[-1]
            h = stop - t
            share, whole = slack * allowed(problem, 1, h), 0 if trusted else self._span / h
            change, gain = rk4(problem.rates, t, y, controls[owner], h)
            finer, finer_gain = in_halves(problem.rates, t, y, controls[owner], h)
            floor = problem.floor * np.maximum(largest, abs(change) * whole)
            size = error_size(y, y + change, floor)
            sound = (abs(finer - change) <= share * size + 1e-300).all()
            sound &= abs(finer_gain - gain) <= share * max(total, abs(gain) * whole) + 1e-300
            if sound:
                y, largest = y + change, np.maximum(largest, abs(y + change))
                total += 0 if trusted else abs(gain)
                edges.append(ahead.pop()[0])
            elif h < 1e-11 * self._span + 100 * np.spacing(abs(t)):
                if np.isfinite(finer + finer_gain).all():
                    raise self._stuck(t, y, controls[owner])
                raise SolverError(
                    f"The model is undefined just after it is {place(t, y)}. {DOMAIN_ADVICE}"
                )
            else:
                ahead.append((t + h / 2, owner))
            if len(edges) + len(ahead) > MAX_STEPS:
                raise self._too_stiff()
        return np.array(edges)

    def _too_fast(self, run: Trajectory) -> Any:
        """Find steps beyond RK4's stability. At rest they show no error, yet spoil the adjoint."""
        h = np.diff(run.t)
        t, y, u = run.t[:-1] + h / 2, run.y[:, :-1], run.u[:, run.owner]

        def rates(states: Array) -> Array:
            copies = states.shape[1] // len(t)
            return self.problem.many_rates(np.tile(t, copies), states, np.tile(u, copies))[0]

        scaled = difference_quotients(rates, y, 1e-7 * state_scales(run.y), here=rates(y))
        fast = h * np.abs(scaled).sum(axis=2).max(axis=1) > 2  # no eigenvalue exceeds a row's sum
        fast[fast] = h[fast] * np.abs(np.linalg.eigvals(scaled[fast])).max(axis=1) > 2
        return fast

    def _set(self, t: Array) -> None:
        if len(t) > MAX_STEPS + 1:
            raise self._too_stiff()
        self.t, self.owner = t, self.owner[np.searchsorted(self.t, t[:-1], side="right") - 1]

    def _stuck(self, t: float, y: Any, u: Any) -> SolverError:
        problem = self.problem
        size, elapsed = np.abs(problem.y0).max(), t - problem.start
        stall = Stall(lambda t, y: problem.rates(t, y, u)[0], t, y, 1e-8 * abs(y), size, elapsed)
        return stall.error("Smooth the jump.", options=False)

    def _too_stiff(self) -> SolverError:
        fault = f"Following the model takes more than {MAX_STEPS:,} steps."
        if not self.problem.floor.all():
            return SolverError(f"{fault} A variable grows from very low: solve for its logarithm.")
        return SolverError(
            f"{fault} Shorten the span. If it is too stiff, replace its fastest variables by their "
            "steady values; if it jumps back and forth, smooth it."
        )
