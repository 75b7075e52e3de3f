"""Tells isolated equilibria from lines of them, and joins up the points of each line."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import (
    connected_components,
    depth_first_order,
    minimum_spanning_tree,
)
from scipy.spatial.distance import pdist, squareform

from ..._core.arguments import Array
from .newton import Newton

PROBE = 4e-3  # in widths of the box: how far a line must run to count as one


def dimensions(newton: Newton, roots: Array) -> NDArray[np.intp]:
    """Count the directions in which each root has other roots beside it: 0 if it is isolated."""
    n, count = roots.shape
    # Step off along each axis, both ways. From an isolated root, Newton's method comes back.
    offsets = PROBE * newton.width * np.hstack([np.eye(n), -np.eye(n)])
    starts = (roots[:, :, None] + offsets[:, None, :]).reshape(n, -1)
    ends = newton.solve(np.clip(starts, newton.low, newton.high))
    origins = np.repeat(roots, 2 * n, axis=1)
    # If it finds a close neighbour instead, there is no third root half way to that.
    middles = newton.solve((origins + ends) / 2)
    moves = (ends - origins) / newton.width
    lengths = np.linalg.norm(moves, axis=0)
    drift = np.linalg.norm((middles - (origins + ends) / 2) / newton.width, axis=0)
    along = (lengths > PROBE / 8) & (lengths < 3 * PROBE) & (drift < lengths / 10)
    along &= newton.at_rest(ends) & newton.at_rest(middles)
    spans = np.where(along, moves / PROBE, 0).reshape(n, count, 2 * n).swapaxes(0, 1)
    return np.asarray((np.linalg.svd(spans, compute_uv=False) > 0.1).sum(axis=1))


def joined(newton: Newton, points: Array) -> list[NDArray[np.intp]]:
    """Group points of lines into connected sets. Return each as indices, in order along it."""
    scaled = (points - newton.low) / newton.width
    order = np.argsort(-np.isin(scaled, [0, 1]).sum(axis=0), kind="stable")  # keep the ends
    kept = order[np.unique(np.round(scaled[:, order] / PROBE), axis=1, return_index=True)[1]]
    tree = minimum_spanning_tree(squareform(pdist(scaled[:, kept].T)) + 1e-6).tocoo()
    # Two neighbours lie on one line if there is a root about half way between them.
    halves = (points[:, kept[tree.row]] + points[:, kept[tree.col]]) / 2
    found = newton.solve(halves) if halves.size else halves
    drift = np.linalg.norm((found - halves) / newton.width, axis=0)
    if halves.size:
        tree.data[(drift > 0.3 * tree.data) | ~newton.at_rest(found)] = 0
    tree.eliminate_zeros()
    count, labels = connected_components(tree, directed=False)
    groups = []
    for label in range(count):
        end = depth_first_order(tree, np.argmax(labels == label), directed=False)[0][-1]
        groups.append(kept[depth_first_order(tree, end, directed=False)[0]])
    return groups
