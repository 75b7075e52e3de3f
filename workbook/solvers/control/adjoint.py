"""Integrates the adjoint backwards, and gives the objective's gradient.

These are the adjoint equations of the RK4 steps themselves. Each step k changes the state by F and
the objective by G, so with H = G + λ·F,

    λₖ = λₖ₊₁ + ∂H/∂y,    ∂J/∂uₖ = ∂H/∂u.

The gradient is therefore that of the very objective that is computed.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core.arguments import Array
from ..._core.differences import difference_quotients
from .control_problem import Problem
from .linearised import Linearised
from .trajectory import Trajectory, rk4, state_scales

STEP = 3e-6  # relative, for central differences


class Adjoint(NamedTuple):
    values: Array  # λ, on the mesh
    response: Linearised
    slopes: Array  # [step, by (y, u), of (F, G)]


def backward(problem: Problem, run: Trajectory, last: Array) -> Adjoint:
    n, slopes = len(run.y), _step_slopes(problem, run)
    response = Linearised(slopes[:, :n, :n].swapaxes(1, 2) + np.eye(n))
    return Adjoint(response.backward(slopes[:, :n, n].T, last), response, slopes)


def by_control(run: Trajectory, adjoint: Adjoint) -> tuple[Array, Array]:
    """∂H/∂u on each interval, and for each control the size of the terms that cancel in it."""
    weights = np.vstack([adjoint.values[:, 1:], np.ones(len(run.owner))])  # λ for F, and 1 for G
    terms = adjoint.slopes[:, len(run.y) :] * weights.T[:, None, :]
    firsts = np.searchsorted(run.owner, np.arange(run.u.shape[1]))
    gradient, size = (np.add.reduceat(t.sum(axis=2), firsts).T for t in (terms, np.abs(terms)))
    return gradient, size.max(axis=1, keepdims=True)


def control_scales(problem: Problem, u: Array) -> Array:
    """The range of each control, or its size if the range is far wider."""
    size = np.abs(u).max(axis=1, keepdims=True)
    width = problem.high - problem.low
    return np.minimum(width, np.where(size > 0, 100 * size, np.where(np.isfinite(width), width, 1)))


def payoff_slope(problem: Problem, run: Trajectory) -> Array:
    def payoffs(states: Array) -> Array:
        return np.array([[problem.payoff(state) for state in states.T]])

    end = run.y[:, -1:]
    steps = STEP * (np.abs(end) + 1e-3 * state_scales(run.y))
    return np.asarray(difference_quotients(payoffs, end, steps)[0, 0])


def step_changes(problem: Problem, run: Trajectory, points: Array) -> Array:
    """(F, G) from columns of (y, u), which go through all the steps of `run` again and again."""
    copies, n = points.shape[1] // len(run.owner), len(run.y)
    t, h = np.tile(run.t[:-1], copies), np.tile(np.diff(run.t), copies)
    return np.vstack(rk4(problem.many_rates, t, points[:n], points[n:], h))


def _step_slopes(problem: Problem, run: Trajectory) -> Array:
    y, u, n = run.y[:, :-1], run.u[:, run.owner], len(run.y)
    changes = partial(step_changes, problem, run)
    sizes = [np.abs(y) + 1e-3 * state_scales(run.y), np.abs(u) + 1e-2 * control_scales(problem, u)]
    free = np.full((n, 1), np.inf)
    limits = np.vstack([-free, problem.low]), np.vstack([free, problem.high])
    steps = STEP * np.vstack(sizes)
    return difference_quotients(changes, np.vstack([y, u]), steps, limits=limits).swapaxes(1, 2)
