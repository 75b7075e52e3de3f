"""The second derivatives of a search's value, as a banded matrix.

Those by the controls alone would fill a whole matrix, since a control affects all that follows
it. So the states are kept as unknowns too, in the order y₀, u₀, y₁, u₁, …, and a stiff penalty
holds them to the linearised steps. Each interval then involves only its neighbours, and one
Cholesky factorisation both solves for a Newton step and tells whether it leads downhill.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpbtrf, dpbtrs

from ..._core.arguments import Array
from .adjoint import control_scales, step_changes
from .objective import Point
from .trajectory import state_scales

NUDGE = 1e-4  # relative, for second differences
STIFFNESS = 1e3  # of the penalty, beside the curvature that pulls against it


class Curvature:
    """For moves of the controls in units of `scale`, flattened interval after interval."""

    def __init__(self, point: Point, scale: Array, slope_size: float) -> None:
        run, n = point.run, len(point.run.y)
        moves, bends = _by_interval(run.owner, _step_responses(point), _step_bends(point))
        reach = point.sweep.response.forward((point.sweep.slopes[:, n:, :n] * scale).sum(axis=1).T)
        sizes = state_scales(np.abs(run.y) + 1e-2 * np.abs(reach))[:, 0]
        units = np.concatenate([sizes, scale[:, 0]])
        bends *= np.outer(units, units)
        last = _end_bend(point) * np.outer(sizes, sizes)
        count, width = len(moves), len(units)
        pull = count * max(np.abs(bends).max(), slope_size) + np.abs(last).max()
        penalty = STIFFNESS * count * pull

        links = np.zeros((count, n, width + n))  # each is zero on (yₖ, uₖ, yₖ₊₁)
        links[:, :, :width], links[:, :, width:] = moves[:, :n] * units / sizes[:, None], -np.eye(n)
        blocks = penalty * (links.swapaxes(1, 2) @ links)
        blocks[:, :width, :width] += bends
        blocks[0, :n, :n] += penalty * np.eye(n)  # the start cannot move
        blocks[-1, width:, width:] += last
        self._bands = np.zeros((width + n, count * width + n), order="F")
        for j in range(width + n):
            self._bands[: width + n - j, j : j + count * width : width] += blocks[:, j:, j].T
        self._controls = np.arange(count * width).reshape(count, width)[:, n:].ravel()

    def solve(self, diagonal: Array, slope: Array) -> Array | None:
        """Solve (curvature + diagonal)·move = slope, if that matrix is positive definite."""
        bands, known = self._bands.copy("F"), np.zeros(self._bands.shape[1])
        bands[0, self._controls] += diagonal
        known[self._controls] = slope
        factor, failed = dpbtrf(bands, lower=True, overwrite_ab=True)
        return None if failed else np.asarray(dpbtrs(factor, known, lower=True)[0][self._controls])


def _step_responses(point: Point) -> Array:
    """How (y, u) after each step responds to (y, u) before it."""
    slopes, n = point.sweep.slopes, len(point.run.y)
    responses = np.tile(np.eye(slopes.shape[1]), (len(slopes), 1, 1))
    responses[:, :n] += slopes[:, :, :n].swapaxes(1, 2)
    return responses


def _step_bends(point: Point) -> Array:
    """The second derivatives of each step's H = G + λ·F by (y, u), with the search's sign."""
    problem, run = point.landscape.problem, point.run
    y, u = run.y[:, :-1], run.u[:, run.owner]
    weights = np.vstack([point.sweep.adjoint[:, 1:], np.ones(u.shape[1])])[:, None]

    def hamiltonians(points: Array) -> Array:
        changes = step_changes(problem, run, points).reshape(len(weights), -1, u.shape[1])
        return np.asarray(point.landscape.sign * (weights * changes).sum(axis=0))

    inwards = np.where(problem.high - u < u - problem.low, -1, 1)
    room = np.minimum(np.abs(u) + 0.1 * control_scales(problem, run.u), problem.high - problem.low)
    nudges = NUDGE * np.vstack([y + np.copysign(1e-2 * state_scales(run.y), y), inwards * room])
    return _second_differences(hamiltonians, np.vstack([y, u]), nudges)


def _end_bend(point: Point) -> Array:
    scape, end = point.landscape, point.run.y[:, -1:]

    def payoffs(states: Array) -> Array:
        return np.array([[scape.sign * scape.problem.payoff(state)] for state in states.T])

    nudges = NUDGE * (end + np.copysign(1e-2 * state_scales(point.run.y), end))
    prescribed = scape.penalty * ~np.isnan(scape.final) / scape.final_size**2
    return np.asarray(_second_differences(payoffs, end, nudges)[0] + np.diag(prescribed))


def _second_differences(function: Callable[[Array], Array], points: Array, nudges: Array) -> Array:
    """One matrix for each column of `points`, one-sided. Where it is undefined it is zero."""
    size = len(points)
    stencil, pair = _stencil(size)
    values = function((points[:, None] + stencil[:, :, None] * nudges[:, None]).reshape(size, -1))
    single = values[1 : size + 1]
    bends = ((values[pair] - single) - (single[:, None] - values[0])) / nudges / nudges[:, None]
    return np.where(np.isfinite(bends), bends, 0).transpose(2, 0, 1)


@cache
def _stencil(size: int) -> tuple[Array, NDArray[np.intp]]:
    """Columns that nudge no variable, then each one, then each pair; and where each pair is."""
    i, j = np.triu_indices(size)
    pair, one = np.zeros((size, size), int), np.eye(size)
    pair[i, j] = pair[j, i] = 1 + size + np.arange(len(i))
    return np.hstack([np.zeros((size, 1)), one, one[:, i] + one[:, j]]), pair


def _by_interval(owner: Array, responses: Array, bends: Array) -> tuple[Array, Array]:
    """Join neighbouring steps in pairs, until each interval of the control is a single step."""
    while len(owner) > owner[-1] + 1:
        first = (np.arange(len(owner)) - np.searchsorted(owner, owner)) % 2 == 0
        (second,) = np.nonzero(~first)
        before = responses[second - 1]
        bends[second - 1] += before.swapaxes(1, 2) @ bends[second] @ before
        responses[second - 1] = responses[second] @ before
        owner, responses, bends = owner[first], responses[first], bends[first]
    return responses, bends
