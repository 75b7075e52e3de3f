"""How a model responds to its parameters, and the standard errors that follow."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..._core.arguments import Array
from ..._core.differences import difference_quotients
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
    longest = 1e-2 * np.maximum(np.abs(point), parameters.scale)
    steps = 1e-4 * np.where(point == 0, parameters.scale, np.abs(point))
    limits = parameters.low[:, None], parameters.high[:, None]
    for _ in range(4):
        (slopes,) = difference_quotients(
            partial(np.apply_along_axis, predict, 0), point[:, None], steps[:, None], limits=limits
        )
        response = np.abs(slopes).max(axis=0) * steps / size
        better = np.minimum(steps * RESPONSE / response, longest)
        if (suits := (steps / 10 < better) & (better < 10 * steps)).all():
            break
        steps = np.where(suits, steps, better)
    return np.where(response > 1e-13, slopes, 0)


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
