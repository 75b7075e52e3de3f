"""The method of steps for the equations of a mesh: one lag at a time, looking back at the last."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..._core.arguments import Array, require_memory
from .._shared.chebyshev import DEGREE, Chebyshev, chebyshev_times, interpolation_error
from .banded import BandedIntegrator

MAX_LAGS = 5000  # in one run
TAIL = 300  # in tolerances: the last coefficients overstate an error, and the delay smooths it
Past = Callable[[float], Array]


def lag_by_lag(
    integrator: BandedIntegrator,
    rate: Callable[[float, Array, Array], Array],
    times: Array,
    u: Array,
    lag: float,
    history: Past,
) -> Array:
    """Return the state at each time. Only the latest lag is kept in memory."""
    count = math.ceil((times[-1] - times[0]) / lag - 1e-9)
    if count > MAX_LAGS:
        raise ValueError(
            f"lag is {lag:g}, which goes {count:,} times into the span, and the limit is "
            f"{MAX_LAGS:,}. Solve a shorter span, or use lag=0."
        )
    stops = [*(times[0] + lag * np.arange(max(count, 1))), times[-1]]
    frames, past = np.empty((len(times), *u.shape)), history
    for start, stop in pairwise(map(float, stops)):
        (inside,) = np.nonzero((start <= times) & (times <= stop))
        past, u = _one_lag(
            integrator, lambda t, u, past=past: rate(t, u, past(t - lag)), start, stop, u
        )
        for i in inside:
            frames[i] = past(times[i])
    return frames


def _one_lag(
    integrator: BandedIntegrator, rate: Callable[..., Array], start: float, stop: float, u: Array
) -> tuple[Past, Array]:
    """Integrate, cutting the pieces of the curve finer until they follow the solution."""
    edges = np.linspace(start, stop, 4)
    while True:
        require_memory(3 * DEGREE * len(edges) * u.size, "Give fewer nodes, or raise rtol.")
        samples = np.ascontiguousarray(integrator.run(rate, chebyshev_times(edges), u))
        flat = samples.swapaxes(1, 2).reshape(len(samples), -1)
        size = np.tile(np.abs(samples).max(axis=(0, 2)), u.shape[1])
        coarse = (
            interpolation_error(flat) > TAIL * (integrator.atol + integrator.rtol * size)
        ).any(axis=1)
        coarse &= np.diff(edges) > 1e-9 * max(stop - start, abs(stop))
        if not np.any(coarse):
            return Chebyshev(chebyshev_times(edges), samples).at, samples[-1]
        cuts = np.diff(edges)[coarse, None] * [1 / 64, 1 / 16, 1 / 4, 1 / 2, 3 / 4]
        edges = np.union1d(edges, edges[:-1][coarse, None] + cuts)
