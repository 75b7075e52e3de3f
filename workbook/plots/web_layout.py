"""Places the species of a food web: each above its foods, and clear of other species' links."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .._core.arguments import Array

Pairs = tuple[tuple[int, int], ...]

SLOTS = np.linspace(0, 1, 25)


@lru_cache(maxsize=32)
def layout(count: int, links: Pairs) -> Array:
    """Return (x, y) in the unit square for each species. It depends on the links alone."""
    levels = _levels(count, links)
    points = np.zeros((count, 2))
    points[:, 1] = levels / max(levels.max(), 1)
    for level in np.unique(levels):
        (row,) = np.nonzero(levels == level)
        points[row, 0] = (np.arange(len(row)) + 0.5) / len(row)
    ends = np.array([link for link in links if link[0] != link[1]], dtype=int).reshape(-1, 2)
    home = points[:, 0].copy()
    for _ in range(3 if count <= 30 else 0):  # more are too crowded for this to help
        for i in range(count):
            costs = []
            for points[i, 0] in SLOTS:
                costs.append(_clutter(points, ends) + 4 * (points[i, 0] - home[i]) ** 2)
            points[i, 0] = SLOTS[np.round(costs, 6).argmin()]
    return points


def _levels(count: int, links: Pairs) -> Array:
    """One above the highest food. Where species eat each other, the first listed goes lower."""
    foods = [{i for i, j in links if j == k != i} for k in range(count)]
    levels: dict[int, int] = {}
    while waiting := [k for k in range(count) if k not in levels]:
        k = next((k for k in waiting if foods[k] <= levels.keys()), waiting[0])
        levels[k] = 1 + max((levels.get(i, -1) for i in foods[k]), default=-1)
    return np.array([levels[k] for k in range(count)], dtype=float)


def _clutter(points: Array, ends: NDArray[np.intp]) -> float:
    """Grows as a species nears another, or a link that is not its own."""
    tails, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    offsets = points[:, None] - tails
    along = (offsets * spans).sum(axis=2) / ((spans**2).sum(axis=1) + 1e-12)
    gaps = ((offsets - along.clip(0, 1)[..., None] * spans) ** 2).sum(axis=2)
    own = (np.arange(len(points))[:, None, None] == ends).any(axis=2)
    apart = (((points[:, None] - points) / [0.25, 0.1]) ** 2).sum(axis=2)
    return float(np.exp(-gaps[~own] / 0.05**2).sum() + 3 * np.exp(-apart).sum())
