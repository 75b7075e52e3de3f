"""Tells a minimum from a saddle or a maximum, where the gradient vanishes too."""

from typing import Any

import numpy as np

from ..._core.arguments import Array
from .adjoint import control_scales
from .hessian import Hessian
from .objective import Objective
from .trajectory import Trajectory

PRESSED = 1e-3  # share of its terms, with which the gradient holds a control against a bound
FLAT = 1e-6  # a downward curvature this weak beside those terms is no more than their error


def way_down(objective: Objective) -> Trajectory | None:
    """A lower point along the direction of least curvature, unless every direction curves up."""
    problem, point = objective.problem, objective.latest
    u, gradient, sizes = point.state.u, point.gradient, objective.sizes(point)
    scale = control_scales(problem, u)
    room = np.where(gradient > 0, u - problem.low, problem.high - u)
    free = (np.abs(gradient) <= PRESSED * sizes) | (room > PRESSED * scale)
    if not free.any():
        return None
    weights = objective.weights(point)
    # Where its gradient or its terms vanish, a control may be at an inflection, or far too small.
    idle = free & ((point.size <= objective.faint) | ~gradient.any(axis=1, keepdims=True))
    bend = _downward_bend(Hessian(objective, point, scale, weights.max(axis=0)), weights, free)
    directions = [] if bend is None else [bend]
    directions += [idle * (np.arange(len(u)) == j)[:, None] for j in np.flatnonzero(idle.any(1))]
    lengths = [*4.0 ** -np.arange(8)]
    if idle.any():
        lengths += [*1e-3 ** np.arange(2, 6), *1e3 ** np.arange(1, 11)]
    for direction in directions:
        tried = {u.tobytes()}
        for length in (sign * length for length in lengths for sign in (1, -1)):
            moved = np.clip(u + length * scale * direction, problem.low, problem.high)
            if moved.tobytes() not in tried and (state := objective.state_forward(moved)):
                # It must gain more than what is left of the gradient explains.
                explained = np.abs(gradient * (moved - u)).sum() + objective.rounding(point.state)
                if objective.value(state) < objective.value(point.state) - 2 * explained:
                    return state
            tried.add(moved.tobytes())
    return None


def _downward_bend(hessian: Hessian, weights: Array, free: Any) -> Array | None:
    """Inverse iteration, with about the least shift that makes the curvature positive definite."""
    shape, free, flat = free.shape[::-1], free.T.ravel(), FLAT * weights.max()
    weights = weights.T.ravel() / weights.max()
    bend = free * np.random.default_rng(0).uniform(size=len(free))

    def solve(shift: float) -> Array | None:
        return hessian.solve(np.where(free, shift * weights, 1e300), weights * bend)

    if solve(flat) is not None:
        return None
    low, high = np.log([max(flat, 1e-250), 1e250])
    while high - low > 0.01:
        middle = (low + high) / 2
        low, high = (middle, high) if solve(np.exp(middle)) is None else (low, middle)
    for _ in range(4):
        if (found := solve(np.exp(high))) is None:
            return None
        bend = free * found / np.abs(found).max()
    return np.asarray(bend.reshape(shape).T)
