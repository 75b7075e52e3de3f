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
from .control_solution import ControlSolution, solution_at
from .objective import UNRELIABLE, Interrupted, Landscape, Point, Progress
from .time_mesh import Mesh
from .trajectory import state_scales

Descent = Callable[[Landscape, Point, float], None]
"""Lowers a point until its projected gradient is within a tolerance, or it can go no lower."""

STALLED = 1e-4  # rounding can stop a search short of its tolerance; this near is accepted


@np.errstate(all="ignore")  # a trial that overflows is rejected
def optimise(
    descend: Descent,
    problem: Problem,
    final: Any,
    maximize: bool,
    u0: Any,
    tol: Any,
    iterations: Any,
) -> ControlSolution:
    tol, guesses = positive_number("tol", tol), problem.guesses(u0)
    with closing(Progress(positive_count("iterations", iterations))) as progress:
        scape = Landscape(problem, -1 if maximize else 1, _end_state(problem, final), progress)
        begin(scape, guesses)
        try:
            if np.isnan(scape.final).all():
                settle(descend, scape, tol)
            else:
                _meet_the_end(descend, scape, tol)
        except SolverError as error:
            error.partial = solution_at(scape.latest)
            raise
    return solution_at(scape.latest)


def begin(scape: Landscape, guesses: list[Array]) -> None:
    """Start from the best guess that can be followed to the end."""
    problem, constrained = scape.problem, not np.isnan(scape.final).all()
    starts, failures = [], []
    for guess in guesses:
        mesh = Mesh(problem)
        try:
            problem.explain(problem.start, problem.first_state(), problem.each(guess)[0])
            run = mesh.follow(guess)
            if run and run.error < UNRELIABLE:  # good enough to compare with the others
                starts.append((Point(scape, run), mesh))
            elif run or not starts or mesh.survives(guess):
                starts.append((Point(scape, mesh.fit(guess, run)), mesh))
        except SolverError as error:
            failures.append(error)
    starts.sort(key=lambda s: np.abs(s[0].miss).sum() if constrained else s[0].value)
    for point, scape.mesh in starts:
        try:
            point = Point(scape, scape.mesh.fit(point.run.u, point.run))
            break
        except SolverError as error:
            failures.append(error)
    else:
        raise SolverError(f"No first control could be followed. {failures[0]} Or give a safer u0.")
    scape.faint = np.maximum(scape.faint, 1e-4 * point.sweep.size)
    scape.latest = point
    scape.progress.history.append(point.run.objective)


def settle(descend: Descent, scape: Landscape, tol: float) -> None:
    """Search until the projected gradient is small on a mesh that is fine enough."""
    while True:
        before, scape.rejected = scape.latest, None
        if before.projected_gradient > tol:
            with suppress(Interrupted):
                descend(scape, before, tol)
        point, steps = scape.latest, len(scape.mesh.t)
        stalled = not point.value < before.value - 1e-13 * abs(before.value)
        if stalled and scape.rejected is not None:  # perhaps the mesh was in the way
            with suppress(SolverError):
                scape.mesh.fit(scape.rejected)
        scape.latest = Point(scape, scape.mesh.fit(point.run.u))
        point, refined = scape.latest, len(scape.mesh.t) > steps
        if point.projected_gradient <= (max(tol, STALLED) if stalled and not refined else tol):
            return
        if scape.progress.exhausted or (stalled and not refined):
            cause = (
                "Raise iterations or tol, or use solve_control with fewer intervals."
                if scape.progress.exhausted
                else "No step improves it: the optimum may lie at a kink, or at the edge of the "
                "model's domain, or where the model is too stiff to follow. Smooth the model, "
                "or penalise states near that edge."
            )
            raise SolverError(
                f"The search has not converged after {len(scape.progress.history) - 1} iterations: "
                f"the projected gradient is {point.projected_gradient:.1e}, and tol is {tol:g}. "
                + cause
            )


def _meet_the_end(descend: Descent, scape: Landscape, tol: float) -> None:
    run = scape.latest.run
    scape.final_size = np.fmax(state_scales(run.y)[:, 0] * run.y.any(axis=1), np.abs(scape.final))
    scape.final_size[scape.final_size == 0] = 1
    scape.penalty = _worth(scape.latest) or 1
    start = scape.latest = Point(scape, run)
    scape.faint = np.maximum(scape.faint, 1e-6 * start.sweep.size)
    if not _worth(start):  # an objective of zero hides its units, so see what a first move costs
        settle(descend, scape, 0.1)
        if _worth(scape.latest) and (gained := np.sum((scape.latest.miss - start.miss) ** 2)):
            scape.penalty = _worth(scape.latest) / gained
            scape.faint = np.maximum(1e-6 * Point(scape, run).sweep.size, 1e-300)
    first_penalty, miss, rough = scape.penalty, np.inf, 1e-2
    for _ in range(80):
        scape.latest = Point(scape, scape.latest.run)
        settle(descend, scape, max(tol, rough))
        point, before = scape.latest, miss
        miss = np.abs(point.miss).max()
        if miss <= max(tol / 100, 1e-8) and rough <= tol:
            return
        if scape.penalty > 1e12 * first_penalty:
            break
        scape.multipliers = scape.multipliers + scape.penalty * point.miss
        rough = min(rough / 3, 10 * miss)
        if miss > before / 3 and miss > tol / 100:
            scape.penalty *= 5
    raise SolverError(
        f"final seems to be out of reach: the nearest end is {brief(scape.latest.run.y[:, -1])}. "
        "Widen the bounds, lengthen the span, or try another u0."
    )


def _worth(point: Point) -> float:
    """A penalty that outweighs the objective."""
    return 10 * float(max(np.abs(point.run.gains).sum(), abs(point.run.objective)))


def _end_state(problem: Problem, final: Any) -> Array:
    if final is None:
        return np.full(problem.y0.size, np.nan)
    state = real_array("final", final, gaps=True)
    if state.size != problem.y0.size:
        raise ValueError(
            f"final is {brief(final)}. Give a value for each variable, or None for a free one."
        )
    return state.ravel()
