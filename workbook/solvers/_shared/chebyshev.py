"""Dense output from samples at the Chebyshev points of each piece, by the barycentric formula."""

from bisect import bisect_right

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ..._core.arguments import Array
from .dense_output import DenseOutput

DEGREE = 12  # the highest order of LSODA, so a piece of one step reproduces its polynomial
NODES = chebyshev.chebpts2(DEGREE + 1)
_WEIGHTS = np.array([0.5, *[1.0] * (DEGREE - 1), 0.5]) * (-1) ** np.arange(DEGREE + 1)
_LAST_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(NODES, DEGREE))[-2:]


class Chebyshev(DenseOutput):
    """One polynomial a piece, through values `y` at the times `chebyshev_times(edges)`."""

    def __init__(self, t: Array, y: Array) -> None:
        self.t, self.y, self.edges = t, y, t[::DEGREE]

    def at(self, t: float) -> Array:
        """The value at one time, if the times rise."""
        first = DEGREE * (bisect_right(self.edges, t, 1, len(self.edges) - 1) - 1)
        rows = slice(first, first + DEGREE + 1)
        samples = self.y[rows].reshape(DEGREE + 1, -1)
        return np.reshape(_weights(self.t[rows], t).dot(samples), self.y.shape[1:])

    def _evaluate(self, piece: NDArray[np.intp], times: Array) -> Array:
        rows = piece[:, None] * DEGREE + np.arange(DEGREE + 1)
        # `take` is the quicker, but would first copy an ensemble, which is stored run after run.
        samples = self.y.take(rows, axis=0) if self.y.ndim < 3 else self.y[rows]
        flat = samples.reshape(len(rows), DEGREE + 1, -1)
        base = flat[:, :1]  # working from a base keeps a constant exactly constant
        values = base + _weights(self.t.take(rows), times[:, None])[:, None] @ (flat - base)
        return np.asarray(values.reshape(-1, *self.y.shape[1:]))


def _weights(nodes: Array, times: Array | float) -> Array:
    # At a node the gap is all but zero, so that its sample takes all the weight.
    weights: Array = _WEIGHTS / ((times - nodes) / (nodes[..., -1:] - nodes[..., :1]) + 1e-200)
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def chebyshev_times(edges: Array) -> Array:
    """Fill each piece with Chebyshev points. Neighbouring pieces share their common edge."""
    inner = edges[:-1, None] + np.diff(edges)[:, None] * (1 + NODES[:-1]) / 2
    return np.append(inner, edges[-1])


def interpolation_error(y: Array) -> Array:
    """Estimate each piece's error, for each column of `y`, by its last two coefficients."""
    tail = _LAST_COEFFICIENTS[:, :-1] @ y[:-1].reshape(-1, DEGREE, y.shape[1])
    tail += _LAST_COEFFICIENTS[:, -1:] * y[DEGREE::DEGREE, None]
    return np.asarray(np.abs(tail).sum(axis=1))
