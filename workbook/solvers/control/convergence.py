"""Keeps a search going until it is seen to have converged, or says what stopped it."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy

import numpy as np

from ..._core.errors import SolverError, has_blown_up
from .adjoint import control_scales
from .objective import RADIUS, Iterate, Objective
from .saddle import way_down

Descent = Callable[[Objective, Iterate, float], None]
"""Lowers a point until its projected gradient is within a tolerance, or it can go no lower."""

STALLED = 1e-4  # rounding can stop a search short of its tolerance; this near is accepted


def minimise(descend: Descent, objective: Objective, tol: float) -> None:
    """Search until the gradient is small, at a point that is no saddle."""
    settle(descend, objective, tol)
    while leave_saddle(objective):
        settle(descend, objective, tol)


def leave_saddle(objective: Objective, stiffer: float = 1) -> bool:
    stiffened = copy(objective)
    stiffened.penalty *= stiffer
    if lower := way_down(stiffened):
        objective.accept(objective.iterate(lower))
        objective.radius = RADIUS
    return lower is not None


def settle(descend: Descent, objective: Objective, tol: float) -> None:
    """Search until the projected gradient is small on a mesh that is fine enough."""
    lowest, flattest, progress = objective.value(objective.latest.state), np.inf, objective.progress
    while True:
        objective.rejected, objective.undefined = None, False
        scale = control_scales(objective.problem, objective.latest.state.u)
        if objective.projected_gradient(objective.latest) > tol and not progress.exhausted:
            descend(objective, objective.latest, tol)
        if (control_scales(objective.problem, objective.latest.state.u) < scale / 100).any():
            objective.radius = RADIUS  # it shrank only because the scale was far too large
        state, steps = objective.latest.state, len(objective.mesh.t)
        value = objective.value(state)
        stalled = not value < lowest - objective.least_gain()
        if stalled and objective.rejected is not None:  # perhaps the mesh was in the way
            with suppress(SolverError):
                objective.mesh.fit(objective.rejected)
                objective.radius = RADIUS
        objective.may_steer |= bool(state.u.any())
        objective.move_to(objective.iterate(objective.mesh.fit(state.u)))
        if objective.mesh.found_a_trough(objective.latest.state, objective.latest.adjoint.response):
            objective.move_to(objective.iterate(objective.mesh.fit(objective.latest.state.u)))
        objective.gauge()
        gradient = objective.projected_gradient(objective.latest)
        stalled = stalled and len(objective.mesh.t) == steps and not gradient < flattest / 2
        lowest, flattest = objective.value(objective.latest.state), min(flattest, gradient)
        if gradient <= (max(tol, STALLED) if stalled else tol):
            return
        require_contrast(objective)
        if progress.exhausted or stalled or has_blown_up(state.u):
            raise SolverError(
                f"The search has not converged after {len(progress.history) - 1} iterations: the "
                f"projected gradient is {gradient:.1e}, and tol is {tol:g}. {_obstacle(objective)}"
            )


def settle_the_tail(
    search: Callable[[Objective, float], None], objective: Objective, tol: float
) -> tuple[Objective, int | None]:
    """Search on, by stages, where a discount hides the control from the objective.

    Return the last stage that converged, and the first interval that it leaves in doubt, if any.
    """
    history, floor = objective.progress.history, 1.0
    while True:
        stage, count = copy(objective), len(history)
        stage.mesh, stage.radius, stage.fading = copy(objective.mesh), RADIUS, objective.influence
        unsettled = stage.unsettled(stage.latest).max(axis=0)
        if unsettled.max() <= tol or floor <= stage.fading.min():
            break
        floor /= 1e3
        stage.fading = np.maximum(stage.fading, floor)
        try:
            search(stage, tol)
        except SolverError:
            del history[count:]
            break
        objective = stage
    doubtful = np.flatnonzero(unsettled > max(tol, STALLED))
    return objective, int(doubtful[0]) if doubtful.size else None


def _obstacle(objective: Objective) -> str:
    """What the search was seen to run into, and what to do about it."""
    if has_blown_up(objective.latest.state.u):
        return "The control has grown beyond 1e100, and the objective with it. Give it bounds."
    if objective.progress.exhausted:
        return "It has used all its iterations: raise iterations or tol."
    if objective.undefined or objective.rejected is not None:
        seen = "undefined or infinite" if objective.undefined else "too fast to follow"
        return (
            f"No step improves it, and some made the model {seen}. Keep the state from that edge, "
            "by narrower bounds or by a penalty in running."
        )
    return "No step improves it. If the model has a kink or a jump, as from abs or if, smooth it."


def require_contrast(objective: Objective) -> None:
    """Raise if a constant in the objective drowns the effect of the control."""
    state, doubtful = objective.latest.state, not objective.latest.gradient.any()
    others = objective.far_trials() if doubtful or objective.latest.adjoint.blur else []
    swing = max((abs(other.objective - state.objective) for other in others), default=0)
    if 0 < swing < 1e4 * objective.rounding(state):
        raise SolverError(
            f"The objective is {state.objective:.6g}, and a large change of the control alters it "
            f"by only {swing:.1g}, so rounding hides the optimum. Take the constant part out of "
            "running and terminal."
        )
