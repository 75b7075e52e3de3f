"""How a model responds to its parameters, and the standard errors that follow."""

from collections.abc import Callable

import numpy as np

from ..._core.arguments import Array
from .fit_inputs import Parameters

# A difference must move the model well beyond a solver's noise (1e-8), yet stay in its linear
# range. Both are fractions of the size of the data.
RESPONSE = 1e-4
# Sensitivities are good to about this, so a smaller singular value cannot be told from zero.
RESOLUTION = 2e-5


def sensitivities(
    predict: Callable[[Array], Array], point: Array, parameters: Parameters, size: float
) -> Array:
    """Differentiate the predictions by each parameter, with a step sized by its effect."""
    columns = []
    for j, value in enumerate(point):
        longest = 1e-2 * max(abs(value), parameters.scale[j])
        step = 1e-4 * (abs(value) or parameters.scale[j])
        for _ in range(4):
            column = _difference(predict, point, j, step, parameters)
            response = np.abs(column).max() * step / size
            better = min(step * RESPONSE / response, longest) if response else longest
            if 0.1 < better / step < 10:
                break
            step = better
        columns.append(column if response > 1e-13 else np.zeros_like(column))
    return np.array(columns).T


def _difference(
    predict: Callable[[Array], Array], point: Array, j: int, step: float, parameters: Parameters
) -> Array:
    """A central difference; or a one-sided one at a bound, or at the edge of the model's domain."""
    samples = []
    for offset in (step, -step, 0):
        moved = point.copy()
        moved[j] = np.clip(point[j] + offset, parameters.low[j], parameters.high[j])
        values = predict(moved)
        if np.isfinite(values).all():
            samples.append((moved[j], values))
        if len(samples) == 2 and samples[0][0] != samples[1][0]:
            return (samples[0][1] - samples[1][1]) / float(samples[0][0] - samples[1][0])
    return np.zeros_like(values)


def standard_errors(jacobian: Array, sse: float, dof: int) -> Array:
    """Return the roots of the diagonal of s² (JᵀJ)⁻¹, and inf where J leaves a parameter free."""
    if dof == 0:
        return np.full(jacobian.shape[1], np.inf)
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
    flat = singular <= RESOLUTION * singular[0]
    variances = ((directions[~flat] / singular[~flat, None]) ** 2).sum(axis=0) * sse / dof
    undetermined = np.linalg.norm(directions[flat], axis=0) > 1e-2
    return np.where(undetermined, np.inf, np.sqrt(variances) / norms)
