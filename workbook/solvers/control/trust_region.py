"""Newton's method in a trust region, which takes few iterations even on a singular arc."""

import numpy as np

from .adjoint import control_scales
from .hessian import Hessian
from .interior_point import lowest_in_box
from .objective import Iterate, Objective

MOST_VARIABLES = 10  # states and controls: second differences cost the square of their number
TRIALS = 60
GAP = 1e-4  # how closely each quadratic is minimised, beside the square of the gradient
SMALLEST_RADIUS = 1e-5  # a quadratic that fails even this near has met a kink or an edge


def descend(objective: Objective, point: Iterate, tol: float) -> bool:
    """Fall short of `tol` if the value is not smooth. Return False if the search must pause."""
    problem, hessian = objective.problem, None
    if len(point.state.y) + len(point.state.u) > MOST_VARIABLES:
        return True
    for _ in range(TRIALS):
        gradient = objective.projected_gradient(point)
        if gradient <= tol or objective.radius < SMALLEST_RADIUS:
            break
        u, radius = point.state.u, objective.radius
        scale, weights = control_scales(problem, u), objective.weights(point)
        low, high = (problem.low - u) / scale, (problem.high - u) / scale
        hessian = hessian or Hessian(objective, point, scale, weights.max(axis=0))
        box = np.maximum(low, -radius), np.minimum(high, radius)
        gap = GAP * min(gradient, radius) ** 2
        slope, lower, upper = (part.T.ravel() for part in (scale * point.gradient, *box))
        found = lowest_in_box(hessian.solve, slope, lower, upper, weights.T.ravel(), gap)
        if not (found and found[1] < 0):
            break
        move, promised = found[0].reshape(u.shape[::-1]).T, found[1]
        inside = np.clip(u + scale * move, problem.low, problem.high)
        new_u = np.where(move <= low, problem.low, np.where(move >= high, problem.high, inside))
        trial = objective.state_forward(new_u)
        kept = objective.change(point, new_u, trial) / promised if trial else -np.inf
        length = float(np.abs(move).max())
        if kept < 0.25:
            objective.radius = length / 4
        elif kept > 0.7:
            objective.radius = max(radius, 2 * length)
        if trial and kept > 1e-4:
            point, hessian = objective.iterate(trial), None
            if not objective.accept(point):
                return False
        # Where rounding hides the gain, only the gradient can show that the quadratic serves.
        hidden = -promised < objective.rounding(point.state) and length < radius / 2
        if hidden and objective.projected_gradient(point) > gradient / 2:
            break
    return True
