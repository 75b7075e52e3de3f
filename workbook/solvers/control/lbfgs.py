"""A search that learns the curvature from its own steps: for large models, and rough ones."""

from collections import deque
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._core.arguments import Array
from .adjoint import control_scales
from .objective import Iterate, Objective

MEMORY = 20  # earlier steps from which the curvature is learnt


def descend(objective: Objective, point: Iterate, tol: float) -> None:
    """Projected L-BFGS. Unlike SciPy's, its line search copes with an undefined trial."""
    problem = objective.problem
    unit, length = np.sqrt(objective.step_lengths(point)), 1.0
    nearby = 1e-3 * control_scales(problem, point.state.u)
    memory: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
    while objective.projected_gradient(point) > tol:
        u, slope = point.state.u, unit * point.gradient
        # A control that is about to rest on a bound is left out of the curvature.
        reach = np.minimum(length * np.abs(slope) * unit, nearby)
        free = np.where(slope > 0, u - problem.low, problem.high - u) > reach
        direction = np.where(free, _two_loops(slope * free, memory, free, length), length * slope)
        trial = objective.line_search(point, -unit * direction)
        if trial is None:
            if not memory:
                return
            memory.clear()
            continue
        move = (trial.state.u - u) / unit
        change = unit * trial.gradient - slope
        memory.append((move, change))
        curvature = np.vdot(move, change)
        length = curvature / np.sum(change[move != 0] ** 2) if curvature > 0 else 4 * length
        point = trial
        if not objective.accept(point):
            return


def _two_loops(
    slope: Array, memory: Iterable[tuple[Array, Array]], free: Any, length: float
) -> Array:
    """Multiply by the inverse curvature that the remembered moves and changes of slope imply."""
    pairs = [(move * free, change * free) for move, change in memory]
    usable = [(s, y, sy) for s, y in pairs if (sy := np.vdot(s, y)) > 1e-8 * length * np.vdot(y, y)]
    shares = []
    for s, y, sy in reversed(usable):
        shares.append(np.vdot(s, slope) / sy)
        slope = slope - shares[-1] * y
    direction = length * slope
    for s, y, sy in usable:
        direction += (shares.pop() - np.vdot(y, direction) / sy) * s
    return direction
