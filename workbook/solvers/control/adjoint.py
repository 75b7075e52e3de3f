"""Integrates the adjoint backwards, and gives the objective's gradient.

These are the adjoint equations of the RK4 steps themselves. Each step k changes the state by F and
the objective by G, so with H = G + λ·F,

    λₖ = λₖ₊₁ + ∂H/∂y,    ∂J/∂uₖ = ∂H/∂u.

The gradient is therefore that of the very objective that is computed.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core.arguments import Array
from .control_problem import Problem
from .linearised import Linearised
from .trajectory import Trajectory, rk4, state_scales

NUDGE = 3e-6  # relative, for central differences


class Sweep(NamedTuple):
    adjoint: Array  # on the mesh
    gradient: Array  # by each control on each interval
    size: Array  # of the terms that cancel in the gradient, for each control
    response: Linearised
    slopes: Array  # [step, by (y, u), of (F, G)]


def backward(problem: Problem, run: Trajectory, last_adjoint: Array) -> Sweep:
    n = len(run.y)
    slopes = _step_slopes(problem, run)
    response = Linearised(slopes[:, :n, :n].swapaxes(1, 2) + np.eye(n))
    adjoint = response.backward(slopes[:, :n, n].T, last_adjoint)
    weights = np.vstack([adjoint[:, 1:], np.ones(len(slopes))])  # λ for F, and 1 for G
    terms = slopes[:, n:] * weights.T[:, None, :]
    firsts = np.searchsorted(run.owner, np.arange(problem.intervals))
    gradient, size = (np.add.reduceat(t.sum(axis=2), firsts).T for t in (terms, np.abs(terms)))
    return Sweep(adjoint, gradient, size.max(axis=1, keepdims=True), response, slopes)


def control_scales(problem: Problem, u: Array) -> Array:
    """The range of each control, or its size if the range is far wider."""
    size = np.abs(u).max(axis=1, keepdims=True)
    width = problem.high - problem.low
    return np.minimum(width, np.where(size > 0, 100 * size, np.where(np.isfinite(width), width, 1)))


def payoff_slope(problem: Problem, run: Trajectory) -> Array:
    def payoffs(states: Array) -> Array:
        return np.array([[problem.payoff(state) for state in states.T]])

    end = run.y[:, -1:]
    return _differences(payoffs, end, NUDGE * (np.abs(end) + 1e-3 * state_scales(run.y)))[0, :, 0]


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
    return _differences(changes, np.vstack([y, u]), NUDGE * np.vstack(sizes), limits)


def _differences(
    function: Callable[[Array], Array],
    points: Array,
    nudges: Array,
    limits: tuple[Array | float, Array | float] = (-np.inf, np.inf),
) -> Array:
    """Central differences at each column of `points`; one-sided at a limit or a domain's edge."""
    size, count = points.shape
    signs = np.hstack([np.eye(size), -np.eye(size), np.zeros((size, 1))])
    moved = np.clip(
        (points[:, None] + signs[:, :, None] * nudges[:, None]).reshape(size, -1), *limits
    )
    values = function(moved).reshape(-1, 2 * size + 1, count)
    offsets = (moved.reshape(size, -1, count) - points[:, None]).sum(axis=0)
    defined = np.isfinite(values).all(axis=0)
    values, offsets = np.where(defined, values, values[:, -1:]), np.where(defined, offsets, 0)
    slopes = (values[:, :size] - values[:, size:-1]) / (offsets[:size] - offsets[size:-1])
    return np.asarray(np.where(np.isfinite(slopes), slopes, 0).T)
