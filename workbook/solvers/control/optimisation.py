"""Runs a search to its end: chooses a start, refines the mesh, and enforces a prescribed end.

The end is enforced by the method of multipliers. Missing it has a price and a quadratic penalty,
and after each search the price is corrected by what the penalty was still pulling.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, positive_count, positive_number, real_array
from ..._core.errors import SolverError
from .control_problem import Problem
from .control_solution import ControlSolution, best_so_far, confirmed, solution_at
from .objective import UNRELIABLE, Iterate, Objective, Progress
from .time_mesh import Mesh
from .trajectory import Trajectory, state_scales

Descent = Callable[[Objective, Iterate, float], None]
"""Lowers a point until its projected gradient is within a tolerance, or it can go no lower."""

STALLED = 1e-4  # rounding can stop a search short of its tolerance; this near is accepted


def optimise(
    descend: Descent,
    problem: Problem,
    final: Any,
    maximize: bool,
    u0: Any,
    tol: Any,
    iterations: Any,
) -> ControlSolution:
    tol, guesses, final = (
        positive_number("tol", tol),
        problem.guesses(u0),
        _end_state(problem, final),
    )

    def search() -> ControlSolution:
        with closing(Progress(positive_count("iterations", iterations))) as progress:
            objective = Objective(problem, -1 if maximize else 1, final, progress)
            begin(objective, guesses)
            try:
                (settle if np.isnan(final).all() else _meet_the_end)(descend, objective, tol)
            except SolverError as error:
                error.partial = best_so_far(objective)
                raise
        return solution_at(objective)

    return confirmed(search, problem)


def begin(objective: Objective, guesses: list[Array]) -> None:
    """Start from the best guess that can be followed to the end."""
    problem, free_end = objective.problem, np.isnan(objective.final).all()
    starts, failures = [], []
    for guess in guesses:
        mesh = Mesh(problem)
        try:
            problem.require_start(guess)
            state = mesh.follow(guess)
            if state and state.error < UNRELIABLE:  # good enough to compare with the others
                starts.append((state, mesh))
            elif state or not starts or mesh.survives(guess):
                starts.append((mesh.fit(guess, state), mesh))
        except SolverError as error:
            failures.append(error)
    starts.sort(
        key=lambda s: objective.value(s[0]) if free_end else np.abs(objective.miss(s[0])).sum()
    )
    for start, objective.mesh in starts:
        try:
            point = objective.latest = objective.iterate(objective.mesh.fit(start.u, start))
            break
        except SolverError as error:
            failures.append(error)
    else:
        raise SolverError(f"No first control could be followed. {failures[0]} Or give a safer u0.")
    objective.faint = np.maximum(objective.faint, 1e-4 * point.size)
    objective.progress.history.append(point.state.objective)


def settle(descend: Descent, objective: Objective, tol: float) -> None:
    """Search until the projected gradient is small on a mesh that is fine enough."""
    while True:
        before, objective.rejected = objective.value(objective.latest.state), None
        if objective.projected_gradient(objective.latest) > tol:
            descend(objective, objective.latest, tol)
        state, steps = objective.latest.state, len(objective.mesh.t)
        stalled = not objective.value(state) < before - 1e-13 * abs(before)
        if stalled and objective.rejected is not None:  # perhaps the mesh was in the way
            with suppress(SolverError):
                objective.mesh.fit(objective.rejected)
        objective.latest = objective.iterate(objective.mesh.fit(state.u))
        gradient, progress = objective.projected_gradient(objective.latest), objective.progress
        stalled = stalled and len(objective.mesh.t) == steps
        if gradient <= (max(tol, STALLED) if stalled else tol):
            return
        if progress.exhausted or stalled:
            cause = (
                "Raise iterations or tol, or use solve_control with fewer intervals."
                if progress.exhausted
                else "No step improves it: the optimum may lie at a kink, or at the edge of the "
                "model's domain, or where the model is too stiff to follow. Smooth the model, "
                "or penalise states near that edge."
            )
            raise SolverError(
                f"The search has not converged after {len(progress.history) - 1} iterations: "
                f"the projected gradient is {gradient:.1e}, and tol is {tol:g}. {cause}"
            )


def _meet_the_end(descend: Descent, objective: Objective, tol: float) -> None:
    start = objective.latest.state
    size = np.fmax(state_scales(start.y)[:, 0] * start.y.any(axis=1), np.abs(objective.final))
    objective.final_size, objective.penalty = np.where(size == 0, 1, size), _worth(start) or 1
    objective.latest = objective.iterate(start)
    objective.faint = np.maximum(objective.faint, 1e-6 * objective.latest.size)
    if not _worth(start):  # an objective of zero hides its units, so see what a first move costs
        settle(descend, objective, 0.1)
        state = objective.latest.state
        if _worth(state) and (
            gained := np.sum((objective.miss(state) - objective.miss(start)) ** 2)
        ):
            objective.penalty = _worth(state) / gained
            objective.faint = np.maximum(1e-6 * objective.iterate(start).size, 1e-300)
    first_penalty, worst, rough = objective.penalty, np.inf, 1e-2
    for _ in range(80):
        objective.latest = objective.iterate(objective.latest.state)
        settle(descend, objective, max(tol, rough))
        miss, before = objective.miss(objective.latest.state), worst
        worst = np.abs(miss).max()
        if worst <= max(tol / 100, 1e-8) and rough <= tol:
            return
        if objective.penalty > 1e12 * first_penalty:
            break
        objective.multipliers = objective.multipliers + objective.penalty * miss
        rough = min(rough / 3, 10 * worst)
        if worst > before / 3 and worst > tol / 100:
            objective.penalty *= 5
    end = objective.latest.state.y[:, -1]
    raise SolverError(
        f"final seems to be out of reach: the nearest end is {brief(end)}. "
        "Widen the bounds, lengthen the span, or try another u0."
    )


def _worth(state: Trajectory) -> float:
    """A penalty that outweighs the objective."""
    return 10 * float(max(np.abs(state.gains).sum(), abs(state.objective)))


def _end_state(problem: Problem, final: Any) -> Array:
    if final is None:
        return np.full(problem.y0.size, np.nan)
    state = real_array("final", final, gaps=True)
    if state.size != problem.y0.size:
        raise ValueError(
            f"final is {brief(final)}. Give a value for each variable, or None for a free one."
        )
    return state.ravel()
