"""Newton's method in a trust region, which takes few iterations even on a singular arc."""

import numpy as np

from .adjoint import control_scales
from .hessian import Curvature
from .interior_point import lowest_in_box
from .objective import Landscape, Point

MOST_VARIABLES = 10  # states and controls: second differences cost the square of their number
TRIALS = 60
GAP = 1e-4  # how closely each quadratic is minimised, beside the square of the gradient
SMALLEST_RADIUS = 1e-5  # a quadratic that fails even this near has met a kink or an edge


def descend(landscape: Landscape, point: Point, tol: float) -> Point:
    """Return the lowest point found. It falls short of `tol` if the value is not smooth."""
    problem, curvature = landscape.problem, None
    if len(point.run.y) + len(point.run.u) > MOST_VARIABLES:
        return point
    for _ in range(TRIALS):
        if point.projected_gradient <= tol or landscape.radius < SMALLEST_RADIUS:
            break
        u, radius = point.run.u, landscape.radius
        scale = control_scales(problem, u)
        sizes = scale * np.maximum(point.sweep.size, landscape.faint)
        weights = np.broadcast_to(np.maximum(sizes, 1e-9 * sizes.max()), u.shape)
        low, high = (problem.low - u) / scale, (problem.high - u) / scale
        curvature = curvature or Curvature(point, scale, weights.max())
        box = np.maximum(low, -radius), np.minimum(high, radius)
        gap = GAP * min(point.projected_gradient, radius) ** 2
        slope, lower, upper = (part.T.ravel() for part in (scale * point.slope, *box))
        found = lowest_in_box(curvature.solve, slope, lower, upper, weights.T.ravel(), gap)
        if not (found and found[1] < 0):
            break
        move, promised = found[0].reshape(u.shape[::-1]).T, found[1]
        inside = np.clip(u + scale * move, problem.low, problem.high)
        trial = landscape.at(
            np.where(move <= low, problem.low, np.where(move >= high, problem.high, inside))
        )
        kept = (trial.value - point.value) / promised if trial else -np.inf
        length = float(np.abs(move).max())
        if kept < 0.25:
            landscape.radius = length / 4
        elif kept > 0.7:
            landscape.radius = max(radius, 2 * length)
        if trial and kept > 1e-4:
            point, curvature = trial, None
            landscape.accept(point)
        elif -promised < 1e-14 * abs(point.value):  # rounding hides any gain
            break
    return point
