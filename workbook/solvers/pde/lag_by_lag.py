"""The method of steps for the equations of a mesh: one lag at a time, looking back at the last."""

import math
from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..._core.arguments import Array, require_memory
from .._shared.dense_output import DEGREE, NODES, chebyshev_times, interpolation_error
from .banded import BandedIntegrator

MAX_LAGS = 5000  # in one run
TAIL = 300  # in tolerances: the last coefficients overstate an error, and the delay smooths it
_WEIGHTS = np.array([0.5, *[1.0] * (DEGREE - 1), 0.5]) * (-1) ** np.arange(DEGREE + 1)
_NODES = {node: k for k, node in enumerate(NODES.tolist())}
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
    for start, stop in pairwise(stops):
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
            return _interpolant(edges.tolist(), samples), samples[-1]
        cuts = np.diff(edges)[coarse, None] * [1 / 64, 1 / 16, 1 / 4, 1 / 2, 3 / 4]
        edges = np.union1d(edges, edges[:-1][coarse, None] + cuts)


def _interpolant(edges: list[float], samples: Array) -> Past:
    flat, shape = samples.reshape(len(samples), -1), samples.shape[1:]
    # A last column of ones gives the sum of the weights in the same product.
    flat = np.column_stack([flat, np.ones(len(flat))])
    pieces = [flat[k : k + DEGREE + 1] for k in range(0, len(flat) - 1, DEGREE)]

    def past(t: float) -> Array:
        piece = bisect_right(edges, t, 1, len(edges) - 1) - 1
        place = 2 * (t - edges[piece]) / (edges[piece + 1] - edges[piece]) - 1
        if place in _NODES:
            return pieces[piece][_NODES[place], :-1].reshape(shape)
        sums: Array = (_WEIGHTS / (place - NODES)).dot(pieces[piece])  # the barycentric formula
        state: Array = sums[:-1] / sums[-1]
        return state.reshape(shape)

    return past
