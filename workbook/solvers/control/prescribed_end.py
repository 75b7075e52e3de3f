"""Enforces a prescribed end state, by the method of multipliers.

Missing it has a price and a quadratic penalty, and after each search the price is corrected by what
the penalty was still pulling.
"""

from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, real_array
from ..._core.errors import SolverError
from .control_problem import Problem
from .convergence import Descent, leave_saddle, settle
from .objective import Objective
from .trajectory import state_scales


def meet_the_end(descend: Descent, objective: Objective, tol: float) -> None:
    first_penalty, worst, rough = objective.penalty, np.inf, 1e-2
    for _ in range(80):
        objective.move_to(objective.iterate(objective.latest.state))
        settle(descend, objective, max(tol, rough))
        miss = objective.miss(objective.latest.state)
        worst, before = np.abs(miss * _shrinkage(objective)).max(), worst
        met = worst <= max(tol / 100, 1e-8) and rough <= tol
        slow = worst > before / 3 and worst > tol / 100
        # A stiffer penalty leaves only the ways down that keep the end where it is.
        if (met or slow) and leave_saddle(objective, stiffer=1e3 if met else 1):
            objective.penalty *= 5
            continue
        if met:
            return
        if objective.penalty > 1e12 * first_penalty:
            break
        objective.multipliers = objective.multipliers + objective.penalty * miss
        rough = min(rough / 3, 10 * worst)
        if slow:
            objective.penalty *= 5
    problem, state = objective.problem, objective.latest.state
    remedy = (
        "The control is at its bounds: widen them, or lengthen the span."
        if ((state.u == problem.low) | (state.u == problem.high)).any()
        else "No bound holds the control back: choose another final, or try another u0."
    )
    raise SolverError(
        f"final seems to be out of reach: the nearest end is {brief(state.y[:, -1])}. {remedy}"
    )


def choose_penalty(descend: Descent, objective: Objective) -> None:
    """Choose units for the miss, and a penalty that outweighs the objective."""
    start = objective.latest.state
    size, worth = np.fmax(np.abs(start.y).max(axis=1), np.abs(objective.final)), _worth(objective)
    objective.final_size, objective.penalty = np.where(size == 0, 1, size), 10 * worth or 1
    objective.move_to(objective.iterate(start))
    objective.faint = np.maximum(objective.faint, 1e-6 * objective.latest.size)
    if worth:
        return
    # An objective that is level hides its units, so see what a first move costs.
    settle(descend, objective, 0.1)
    moved, worth = objective.latest.state, _worth(objective)
    if not worth and (trials := objective.far_trials()):
        moved = max(trials, key=lambda trial: abs(trial.objective - start.objective))
        worth, reach = abs(moved.objective - start.objective), state_scales(moved.y)[:, 0]
        objective.final_size = np.where(size == 0, np.minimum(reach, 1), size)
    if worth and (gained := np.sum((objective.miss(moved) - objective.miss(start)) ** 2)):
        objective.penalty = 10 * worth / gained


def _shrinkage(objective: Objective) -> Array:
    """The units of the miss beside each variable's present size, where they do not suit it."""
    y, final = np.abs(objective.latest.state.y), np.abs(objective.final)
    ratio = objective.final_size / np.fmax(y.max(axis=1), final)
    has_size = np.fmax(y[:, 0], final) > 0  # otherwise it may rightly shrink to nothing
    return np.asarray(np.where(has_size, np.maximum(ratio, 1), np.minimum(ratio, 1)))


def _worth(objective: Objective) -> float:
    state = objective.latest.state
    return min(objective.variation(), max(np.abs(state.gains).sum(), abs(state.objective)))


def end_state(problem: Problem, final: Any) -> Array:
    if final is None:
        return np.full(problem.y0.size, np.nan)
    state = real_array("final", final, gaps=True)
    if state.size != problem.y0.size:
        raise ValueError(
            f"final is {brief(final)}. Give a value for each variable, or None for a free one."
        )
    return state.ravel()
