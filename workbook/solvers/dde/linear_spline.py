"""The textbook's method for delay equations: a chain of ordinary ones."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Args, Array, positive_count
from ..._core.errors import SolverError
from ..._core.user_function import Model
from .._shared.chebyshev import Chebyshev
from .._shared.options import output_times
from .._shared.solution import Solution
from ..ode import solve_ode
from .delay_problem import DelayProblem

MAX_EQUATIONS = 3000


def linear_spline_dde(
    f: Model,
    t_span: ArrayLike,
    history: Any,
    lags: ArrayLike,
    *,
    intervals: int,
    args: Args = (),
    t_eval: ArrayLike | None = None,
) -> Solution:
    """Solve y'(t) = f(t, y(t), y(t − lags)) by the linear spline method, of order 1.

    The longest lag is cut into `intervals` parts of length h, and yⱼ stands for y(t − jh):

        y₀' = f(t, y₀, lagged),    yⱼ' = (yⱼ₋₁ − yⱼ) / h.

    A shorter lag is read from the straight line between its two neighbours.

    Parameters
    ----------
    f, t_span, history, lags, args, t_eval
        As for `solve_dde`.
    intervals : int
        The length of the chain.

    Examples
    --------
    >>> def logistic(t, x, lagged):
    ...     return x * (1 - lagged / 2)
    >>> print(f"{wb.linear_spline_dde(logistic, (0, 5), 1, 1, intervals=10)(5):.5f}")
    1.83238
    """
    problem = DelayProblem(f, t_span, history, lags, None, args)
    intervals, shape = positive_count("intervals", intervals), problem.shape
    if (intervals + 1) * problem.y0.size > MAX_EQUATIONS:
        raise ValueError(
            f"intervals is {intervals}, and the limit is {MAX_EQUATIONS:,} equations in the "
            "chain. Take fewer, or use solve_dde."
        )
    times = output_times(t_eval, problem.start, problem.end, problem.y0.size)
    h = problem.lags.max() / intervals
    knots = np.arange(intervals + 1 if h else 1)
    spline = np.maximum(0, 1 - np.abs(problem.lags[..., None] / (h or 1) - knots))

    def chain(t: float, flat: Array) -> Array:
        y = flat.reshape(len(knots), *shape)
        rates = np.empty_like(y)
        rates[0] = problem.model(t, y[0], spline.dot(y))
        rates[1:] = (y[:-1] - y[1:]) / h
        return rates.ravel()

    def head(whole: Solution, times: Array | None) -> Solution:
        first = whole.curve.y[:, : problem.y0.size].reshape(-1, *shape)
        curve = Chebyshev(whole.curve.t, first.copy())
        return problem.solution(curve, whole.evaluations, times, 1e-8, 1e-10)

    start = np.ravel([problem.past(problem.start - j * h) for j in knots])
    try:
        return head(solve_ode(chain, t_span, start), times)
    except SolverError as error:
        error.partial = error.partial and head(error.partial, None)
        raise
