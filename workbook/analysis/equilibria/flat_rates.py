"""Two reasons for many equilibria: a rate that has faded away, and a total that is conserved."""

import re

import numpy as np
from scipy.linalg import null_space, qr

from ..._core.arguments import Array, Mask
from .newton import Newton
from .vector_field import VectorField


def faded(newton: Newton, grid: Array, values: Array, roots: Array) -> Mask:
    """Find where a rate is zero only because it has faded below rounding, as exp(−x) does.

    It is then zero for a stretch. Past the edge of a true stretch of rest it soon picks up.
    """

    def sizes_at(states: Array) -> Array:
        inside = np.clip(states, newton.low, newton.high)
        return np.where((inside == states).all(axis=0), np.abs(newton.rates(inside)), np.nan)

    false = np.zeros(roots.shape[1], bool)
    for i, sizes in enumerate(np.nan_to_num(np.abs(values))):
        peak = grid[:, [sizes.argmax()]]
        way = peak - roots
        beside = np.fmin(*(sizes_at(roots + share * way)[i] for share in (1e-4, -1e-4)))
        if (flat := (beside < 1e-300) & sizes.any()).any():
            edge, way = roots[:, flat], way[:, flat]
            for share in 0.5 ** np.arange(1, 41):
                edge = edge + share * way * (sizes_at(edge + share * way)[i] == 0)
            false[flat] |= sizes_at(edge + 1e-3 * (peak - edge))[i] < 1e-13 * sizes.max()
    return false


def conserved(field: VectorField, grid: Array) -> str:
    """Write out a weighted sum of variables whose rates cancel all over the box, if any does."""
    rates = np.nan_to_num(field.each(grid))
    (moving,) = np.nonzero(sizes := np.abs(rates).max(axis=1))
    scaled = rates[moving] / sizes[moving, None]
    if len(moving) < 2 or not (sums := null_space(np.linalg.qr(scaled.T, "r"), 1e-12)).size:
        return ""
    pivots = qr(sums.T, pivoting=True)[2][: sums.shape[1]]  # of several totals, one with few terms
    weights = np.linalg.solve(sums[pivots].T, sums.T)[0].round(9) / sizes[moving]
    weights /= weights[weights != 0][0]
    terms = "".join(f"{w:+.4g}·y[{i}]" for w, i in zip(weights, moving, strict=True) if w)
    return re.sub(r"(?<!e)([-+])(1·)?", r" \1 ", terms).removeprefix(" + ")
