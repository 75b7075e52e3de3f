"""Least-squares fitting, with standard errors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from ..._core.arguments import Array, brief
from ..._core.errors import SolverError, warn
from ..._core.memory import without_memory
from ..._core.user_function import UserFunction
from .fit_inputs import Parameters, observations
from .uncertainty import distance_to_minimum, sensitivities, standard_errors


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model. Call it with times to get its predictions.

    Attributes
    ----------
    params : dict
        The value of every parameter, fixed ones included.
    errors : dict
        The standard error of each: 0 if fixed, inf if the data cannot determine it.
    sse : float
        The sum of squared residuals.
    residuals : ndarray
        Data minus model, shaped like the data, with NaN where a value is missing.
    dof : int
        Degrees of freedom: the number of values, less the number of fitted parameters.
    """

    params: dict[str, float]
    errors: dict[str, float]
    sse: float
    residuals: Array
    dof: int
    _model: Callable[..., Any] = field(repr=False)
    _fixed: frozenset[str] = field(repr=False)

    def __call__(self, t: ArrayLike) -> Any:
        return self._model(np.asarray(t, dtype=float), **self.params)

    def __repr__(self) -> str:
        width = max(map(len, self.params))
        lines = [f"Fit: SSE = {self.sse:.5g} with {self.dof} degrees of freedom"]
        for name, value in self.params.items():
            error = "(fixed)" if name in self._fixed else f"± {self.errors[name]:.2g}"
            lines.append(f"  {name:{width}} = {value:.5g} {error}")
        return "\n".join(lines)


@np.errstate(all="ignore")  # a trial that overflows is rejected by the search
def fit(
    model: Callable[..., Any],
    t: ArrayLike,
    data: ArrayLike,
    guess: Mapping[str, float],
    *,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
) -> Fit:
    """Find the parameters that minimise the sum of (data − model)².

    The standard errors are the square roots of the diagonal of s² (JᵀJ)⁻¹, where J holds the
    model's sensitivities to its parameters and s² = SSE / dof. They assume independent errors
    of equal size.

    Parameters
    ----------
    model : function
        ``model(t, **params)`` returns an array shaped like `data`.
    t : array
        The times of the measurements.
    data : array
        One value for each time, or one row for each series. A NaN is left out.
    guess : dict
        A starting value for each parameter to fit. The search finds a nearby minimum.
    fixed : dict, optional
        Parameters to hold at given values.
    bounds : dict, optional
        ``(low, high)`` for any parameter. None leaves a side open.

    Examples
    --------
    >>> def decay(t, c0, k):
    ...     return c0 * np.exp(-k * t)
    >>> wb.fit(decay, [0, 1, 2, 3], [8.0, 4.1, np.nan, 0.9], {"k": 1}, fixed={"c0": 8})
    Fit: SSE = 0.01961 with 2 degrees of freedom
      k  = 0.68926 ± 0.02
      c0 = 8 (fixed)
    """
    times, values = observations(t, data)
    parameters = Parameters(model, guess, fixed, bounds)
    seen = ~np.isnan(values)
    dof = int(seen.sum()) - len(parameters.free)
    if dof < 0:
        raise ValueError(
            f"data has {seen.sum()} value(s), too few for {len(parameters.free)} parameters. "
            "Hold some with fixed=, or give more data."
        )

    def shaped(returned: Any, given: Any) -> Array:
        shape = () if np.isscalar(returned) else values.shape
        return np.broadcast_to(predict.numbers(returned, shape, given), values.shape)

    def curve(point: Array, t: Array) -> Any:
        return model(t, **parameters.named(point))

    remedy = f"Return one value for each measurement, in data's shape {values.shape}."
    predict = UserFunction("model", curve, "params, t", (), values.shape, remedy, convert=shaped)

    def trial(point: Array) -> Array:
        return np.asarray(predict.probe(point, times)[seen])

    if not np.isfinite(predict.quick(parameters.guess, times)[seen]).all():
        raise ValueError(
            f"model gives NaN or inf at the guess {parameters.named(parameters.guess)}. "
            "Start from values for which its curve lies near the data."
        )
    # The search works in units of the guess and of the data, so that no result depends on units.
    scale, size = parameters.scale, np.abs(values[seen]).max() or 1.0
    with without_memory(predict):
        search = least_squares(
            lambda x: (trial(x * scale) - values[seen]) / size,
            parameters.guess / scale,
            jac=lambda x: sensitivities(trial, x * scale, parameters, size) * scale / size,
            bounds=(parameters.low / scale, parameters.high / scale),
            ftol=1e-12,
            xtol=1e-11,
            gtol=1e-14,
            max_nfev=300 * len(scale),
        )
    best = search.x * scale
    if predict.own_error:  # it is no matter, unless it is what has stopped the search
        predict.own_error = None
        for move in 1e-6 * np.vstack([np.diag(scale), -np.diag(scale)]):
            trial(np.clip(best + move, parameters.low, parameters.high))
        if predict.own_error:
            raise predict.own_error
    residuals = np.full(values.shape, np.nan)
    residuals[seen] = -search.fun * size
    sse = float(np.nansum(residuals**2))
    # A parameter that has run off to infinity could be doubled with no effect on the model.
    idle = np.abs(search.jac).max(axis=0) * np.maximum(np.abs(search.x), 1) < 1e-7
    slopes = np.where(idle, 0, search.jac) * size / scale
    coarser = partial(sensitivities, trial, best, parameters, size, stretch=3)
    spread = standard_errors(slopes, coarser, best, sse / dof) if dof else best + np.inf
    errors = dict(zip(parameters.free, spread.tolist(), strict=True))
    errors |= dict.fromkeys(parameters.fixed, 0.0)
    result = Fit(parameters.named(best), errors, sse, residuals, dof, model, frozenset(fixed or ()))
    if not search.success:
        raise SolverError(
            f"The fit had not settled after {search.nfev} trials, at {brief(best)} for "
            f"{', '.join(parameters.free)}. Try a closer guess, bounds, or a fixed parameter.",
            result,
        )
    for doubt in _doubts(result, parameters, slopes, values):
        warn(doubt)
    return result


def _doubts(result: Fit, parameters: Parameters, slopes: Array, values: Array) -> list[str]:
    """Say which of the numbers should not be trusted."""
    doubts = []
    rows = [row[~np.isnan(row)] for row in np.atleast_2d(values)]
    spread = sum(row.var() * row.size for row in rows if row.size)
    if result.sse > 1.2 * spread + 1e-12 * np.nansum(values**2):
        doubts.append(
            "The fitted curve misses the data by more than their mean does. Start from a guess "
            "whose curve lies near the data; if that does not help, the model does not suit them."
        )
    if result.dof == 0:
        doubts.append("With as many parameters as values, no standard error can be estimated.")
    elif undetermined := [name for name in parameters.free if np.isinf(result.errors[name])]:
        doubts.append(
            f"The data cannot determine {', '.join(undetermined)}: other values fit as well. "
            "Hold one with fixed=, try another guess, or give more data."
        )
    best = np.array([result.params[name] for name in parameters.free])
    inside = np.minimum(best - parameters.low, parameters.high - best) >= 1e-7 * parameters.scale
    for name in compress(parameters.free, ~inside):
        doubts.append(f"{name} ended on its bound, so its standard error is no guide.")
    left = distance_to_minimum(slopes * inside, result.residuals[~np.isnan(values)])
    if left**2 > 0.1 * result.sse / max(result.dof, 1) + 1e-12 * np.nansum(values**2):
        doubts.append(
            "The search stopped short of a minimum: the sum of squares still slopes down here. If "
            "the model jumps, rounds or is solved loosely, make it smooth; or start from elsewhere."
        )
    return doubts
