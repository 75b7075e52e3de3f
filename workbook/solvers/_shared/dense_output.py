"""Piecewise polynomials that give a solution between the times at which it was computed."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ..._core.arguments import Array

DEGREE = 12  # the highest order of LSODA, so a piece of one step reproduces its polynomial
NODES = chebyshev.chebpts2(DEGREE + 1)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(NODES, DEGREE))
_WIDE = 200  # numbers in a state, beyond which a loop over the pieces costs little
_BLOCK = 250_000  # numbers evaluated at once: keeps the work arrays small


class Curve(ABC):
    """A function of time in pieces. `t` rises or falls; `y` has time as its first axis."""

    t: Array
    y: Array
    edges: Array

    def __call__(self, times: Array) -> Array:
        """Evaluate at a flat array of times. The result has time as its last axis."""
        sign = np.sign(self.edges[-1] - self.edges[0])
        piece = np.searchsorted(sign * self.edges[1:-1], sign * times, side="right")
        width = self.edges[piece + 1] - self.edges[piece]
        fraction = (times - self.edges[piece]) / width
        values = np.empty_like(self.y, float, shape=(len(times), *self.y.shape[1:]))
        block = max(1, _BLOCK // self.y[0].size)
        for first in range(0, len(times), block):
            part = slice(first, first + block)
            values[part] = self._evaluate(piece[part], fraction[part])
        return np.moveaxis(values, 0, -1)

    @abstractmethod
    def _evaluate(self, piece: NDArray[np.intp], fraction: Array) -> Array: ...

    def _column(self, values: Array) -> Array:
        return values.reshape((-1,) + (1,) * (self.y.ndim - 1))


class HermiteCurve(Curve):
    """One cubic a step, from the values at its ends and the first and last slopes it used.

    This is each taught method's own continuous form: a line for Euler's, a parabola for
    Heun's, and a cubic that keeps the fourth order for RK4.
    """

    def __init__(self, t: Array, y: Array, first_slopes: Array, last_slopes: Array) -> None:
        self.t, self.y, self.edges = t, y, t
        self._first, self._last = first_slopes, last_slopes

    def _evaluate(self, piece: NDArray[np.intp], fraction: Array) -> Array:
        s, h = self._column(fraction), self._column(self.t[piece + 1] - self.t[piece])
        left, right = self.y[piece], self.y[piece + 1]
        rise = right - left
        bend = (1 - s) * (h * self._first[piece] - rise) - s * (h * self._last[piece] - rise)
        return (1 - s) * left + s * right + s * (1 - s) * bend


class QuarticCurve(Curve):
    """One quartic a step, each given as the arguments of `quartic` after the first."""

    def __init__(self, edges: Array, pieces: Array) -> None:
        self.edges, self._pieces, self.y = edges, pieces, pieces[:, 0]
        inner = edges[:-1, None] + np.diff(edges)[:, None] * np.arange(4) / 4
        self.t = np.append(inner, edges[-1])  # four points a step, to plot smoothly
        self.y = np.moveaxis(self(self.t), -1, 0)

    def _evaluate(self, piece: NDArray[np.intp], fraction: Array) -> Array:
        return np.asarray(quartic(self._column(fraction), *self._pieces[piece].swapaxes(0, 1)))


def quartic(s: Any, start: Any, rise: Any, a: Any, b: Any, c: Any) -> Any:
    """The value a fraction `s` of the way through a step: a chord, bent by a, b and c."""
    return start + s * (rise + (1 - s) * (a + s * (b + (1 - s) * c)))


class ChebyshevCurve(Curve):
    """One polynomial a piece, through values `y` at the times `chebyshev_times(edges)`."""

    def __init__(self, t: Array, y: Array) -> None:
        self.t, self.y, self.edges = t, y, t[::DEGREE]

    def _evaluate(self, piece: NDArray[np.intp], fraction: Array) -> Array:
        # Lagrange's formula on the times as they were rounded, which matters in a short piece.
        rows = piece * DEGREE + np.arange(DEGREE + 1)[:, None]
        nodes = (self.t[rows] - self.t[rows[0]]) / (self.t[rows[-1]] - self.t[rows[0]])
        weights = np.ones_like(nodes)
        for j, node in enumerate(nodes):
            gaps = nodes - node
            gaps[j] = 1
            factors = (fraction - node) / gaps
            factors[j] = 1
            weights *= factors
        if self.y[0].size >= _WIDE:
            return self._piece_by_piece(piece, weights)
        base = self.y[rows[0]]  # working from a base keeps a constant exactly constant
        values: Array = base.copy()
        for weight, row in zip(weights[1:], rows[1:], strict=True):
            values += self._column(weight) * (self.y[row] - base)
        return values

    def _piece_by_piece(self, piece: NDArray[np.intp], weights: Array) -> Array:
        """The same sum as one matrix product a piece, in the order in which `y` is stored."""
        y = self.y.swapaxes(1, -1)
        values = np.empty((len(piece), y[0].size))
        for k in np.unique(piece).tolist():
            samples = y[k * DEGREE : (k + 1) * DEGREE + 1].reshape(DEGREE + 1, -1)
            (inside,) = np.nonzero(piece == k)
            values[inside] = samples[0] + weights[1:, inside].T @ (samples[1:] - samples[0])
        return values.reshape(-1, *y.shape[1:]).swapaxes(1, -1)


def chebyshev_times(edges: Array) -> Array:
    """Fill each piece with Chebyshev points. Neighbouring pieces share their common edge."""
    inner = edges[:-1, None] + np.diff(edges)[:, None] * (1 + NODES[:-1]) / 2
    return np.append(inner, edges[-1])


def interpolation_error(y: Array) -> Array:
    """Estimate each piece's error, for each column of `y`, by its last two coefficients."""
    weights = _TO_COEFFICIENTS[-2:]
    if y.shape[1] >= _WIDE:
        starts = range(0, len(y) - 1, DEGREE)
        return np.array([np.add(*np.abs(weights @ y[k : k + DEGREE + 1])) for k in starts])
    tail = np.tensordot(weights[:, :-1], y[:-1].reshape(-1, DEGREE, y.shape[1]), axes=(1, 1))
    tail = np.abs(tail + weights[:, -1:, None] * y[DEGREE::DEGREE])
    return np.asarray(tail[0] + tail[1])
