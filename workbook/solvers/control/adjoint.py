"""Integrates the adjoint backwards, and gives the objective's gradient.

These are the adjoint equations of the RK4 steps themselves. Each step k changes the state by F and
the objective by G, so with H = G + λ·F,

    λₖ = λₖ₊₁ + ∂H/∂y,    ∂J/∂uₖ = ∂H/∂u.

The gradient is therefore that of the very objective that is computed.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._core.arguments import Array
from ..._core.differences import Function, difference_quotients
from .control_problem import Problem
from .linearised import Linearised
from .regulator import amplification, regulate
from .trajectory import Feedback, Trajectory, rk4, state_scales

STEP = 3e-6  # relative, for central differences
ROUNDING = float(np.finfo(float).eps)
DWARFS = 1e3  # times what its variables add to it: in a cost this large, rounding hides the slopes
UNSTABLE = 100  # an amplification that calls for feedback


class Adjoint(NamedTuple):
    values: Array  # λ, on the mesh
    response: Linearised
    slopes: Array  # [step, by (y, u), of (F, G)]
    noise: Array  # the rounding of ∂G/∂u in each step
    feedback: Feedback | None
    blur: float  # the rounding of the objective's parts beside their changes, if it matters


def backward(problem: Problem, run: Trajectory, price: Array, may_steer: bool) -> Adjoint:
    """At the end, λ is the slope of the payoff plus `price`."""
    slopes, noise, blur = _step_slopes(problem, run)
    last, end_blur = payoff_slope(problem, run)
    n, u, feedback = len(run.y), run.u, None
    response = Linearised(slopes[:, :n, :n].swapaxes(1, 2) + np.eye(n))
    values = response.backward(slopes[:, :n, n].T, last + price)
    if may_steer and amplification(run, slopes, response, control_sizes(problem, u)) > UNSTABLE:
        gains, steered = regulate(run, slopes, last + price, (problem.low < u) & (u < problem.high))
        if np.isfinite(steered).all():
            starts = np.searchsorted(run.owner, np.arange(u.shape[1]))
            values, feedback = steered, (gains, run.y.T[starts])
    return Adjoint(values, response, slopes, noise, feedback, max(blur, end_blur))


def by_control(run: Trajectory, adjoint: Adjoint) -> tuple[Array, Array]:
    """∂H/∂u on each interval, or zero if within its rounding; and the size of its terms."""
    weights = np.vstack([adjoint.values[:, 1:], np.ones(len(run.owner))])  # λ for F, and 1 for G
    terms = adjoint.slopes[:, len(run.y) :] * weights.T[:, None, :]
    firsts = np.searchsorted(run.owner, np.arange(run.u.shape[1]))
    gradient, size = (np.add.reduceat(t.sum(axis=2), firsts).T for t in (terms, np.abs(terms)))
    return gradient * (np.abs(gradient) > np.add.reduceat(adjoint.noise, firsts, axis=1)), size


def control_scales(problem: Problem, u: Array) -> Array:
    """The range of each control, or its size if the range is far wider."""
    size = np.abs(u).max(axis=1, keepdims=True)
    width = problem.high - problem.low
    return np.minimum(width, np.where(size > 0, 100 * size, np.where(np.isfinite(width), width, 1)))


def control_sizes(problem: Problem, u: Array) -> Array:
    size = np.abs(u).max(axis=1, keepdims=True)
    return np.where(size > 0, size, control_scales(problem, u))


def step_changes(problem: Problem, run: Trajectory, points: Array) -> Array:
    """(F, G) from columns of (y, u), which go through all the steps of `run` again and again."""
    copies, n = points.shape[1] // len(run.owner), len(run.y)
    t, h = np.tile(run.t[:-1], copies), np.tile(np.diff(run.t), copies)
    return np.vstack(rk4(problem.many_rates, t, points[:n], points[n:], h))


def _step_slopes(problem: Problem, run: Trajectory) -> tuple[Array, Array, float]:
    y, u, n = run.y[:, :-1], run.u[:, run.owner], len(run.y)
    changes = partial(step_changes, problem, run)
    sizes = [np.abs(y) + 1e-3 * state_scales(run.y), np.abs(u) + 1e-2 * control_scales(problem, u)]
    scales = np.vstack([state_scales(run.y), control_sizes(problem, u)])
    free = np.full((n, 1), np.inf)
    limits = np.vstack([-free, problem.low]), np.vstack([free, problem.high])
    points = np.vstack([y, u])
    slopes, noise, blur = _slopes(changes, points, np.vstack(sizes), scales, run.gains, limits, n)
    return slopes.swapaxes(1, 2), noise[n:], blur


def payoff_slope(problem: Problem, run: Trajectory) -> tuple[Array, float]:
    def payoffs(states: Array) -> Array:
        return np.array([[problem.payoff(state) for state in states.T]])

    end, scales = run.y[:, -1:], state_scales(run.y)
    if not problem.terminal:
        return np.zeros(len(end)), 0
    sizes, limits = np.abs(end) + 1e-3 * scales, (-np.inf, np.inf)
    slopes, _, blur = _slopes(payoffs, end, sizes, scales, payoffs(end)[0], limits, 0)
    return slopes[0, 0], blur


def _slopes(
    function: Function,
    points: Array,
    sizes: Array,
    scales: Array,
    costs: Array,
    limits: Any,
    n: int,
) -> tuple[Array, Array, float]:
    """Central differences; and the rounding and blur of those of the last row, which is `costs`.

    If the costs dwarf the part of all the variables in them, or of one after the first `n`, each
    step is widened for as long as that changes the slope by no more than its rounding.
    """
    steps, rounding = STEP * sizes, ROUNDING * np.abs(costs)
    slopes = difference_quotients(function, points, steps, limits=limits)
    of_cost, noise, level = slopes[:, -1].T, rounding / steps, np.abs(costs).max()
    parts = np.abs(of_cost * scales).max(axis=1)
    if level <= DWARFS * min(parts.max(), 100 * parts[n:].min(where=parts[n:] > 0, initial=level)):
        return slopes, noise, 0
    agree = np.full(steps.shape, True)
    while agree.any():
        steps = 10 * steps
        wider = difference_quotients(function, points, np.minimum(steps, scales), limits=limits)
        agree &= (np.abs(wider[:, -1].T - of_cost) <= 2 * noise) & (steps < scales)
        of_cost[agree], noise[agree] = wider[:, -1].T[agree], noise[agree] / 10
    return slopes, noise, min(rounding.max() / np.abs(of_cost * scales).max(), 1e-5)
