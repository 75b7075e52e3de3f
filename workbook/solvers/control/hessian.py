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
from .adjoint import control_scales, control_sizes, step_changes
from .objective import Iterate, Objective
from .regulator import step_responses
from .trajectory import state_scales

STEP = 1e-4  # relative, for second differences
STIFFNESS = 1e3  # of the penalty, beside the curvature that pulls against it


class Hessian:
    """For moves of the controls in units of `scale`, flattened interval after interval."""

    def __init__(self, objective: Objective, point: Iterate, scale: Array, slope: Array) -> None:
        run, n = point.state, len(point.state.y)
        each_step = step_responses(point.adjoint.slopes, n), _step_hessians(objective, point)
        moves, hessians = _by_interval(run.owner, *each_step)
        if point.adjoint.feedback:  # a control then moves with the state at its interval's start
            answer = np.tile(np.eye(moves.shape[1]), (len(moves), 1, 1))
            answer[:, n:, :n] = point.adjoint.feedback[0]
            moves, hessians = moves @ answer, answer.swapaxes(1, 2) @ hessians @ answer
        pushes = (point.adjoint.slopes[:, n:, :n] * scale).sum(axis=1).T
        reach = 0 if point.adjoint.feedback else point.adjoint.response.forward(pushes)
        sizes = state_scales(np.abs(run.y) + 1e-2 * np.abs(reach))[:, 0]
        units = np.concatenate([sizes, scale[:, 0]])
        hessians *= np.outer(units, units)
        last = _end_hessian(objective, point) * np.outer(sizes, sizes)
        count, width = len(moves), len(units)
        # The penalty follows the curvature that is still to come, which a discount makes small.
        ahead = np.maximum.accumulate(np.abs(hessians).max(axis=(1, 2))[::-1])[::-1]
        pull = count * np.maximum(ahead, slope) + np.abs(last).max()
        penalty = STIFFNESS * count * pull[:, None, None]

        links = np.zeros((count, n, width + n))  # each is zero on (yₖ, uₖ, yₖ₊₁)
        links[:, :, :width], links[:, :, width:] = moves[:, :n] * units / sizes[:, None], -np.eye(n)
        blocks = penalty * (links.swapaxes(1, 2) @ links)
        blocks[:, :width, :width] += hessians
        blocks[0, :n, :n] += penalty[0] * np.eye(n)  # the start cannot move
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


def _step_hessians(objective: Objective, point: Iterate) -> Array:
    """The second derivatives of each step's H = G + λ·F by (y, u), with the search's sign."""
    problem, run = objective.problem, point.state
    y, u = run.y[:, :-1], run.u[:, run.owner]
    weights = np.vstack([point.adjoint.values[:, 1:], np.ones(u.shape[1])])[:, None]

    def hamiltonians(points: Array) -> Array:
        changes = step_changes(problem, run, points).reshape(len(weights), -1, u.shape[1])
        return np.asarray(objective.sign * (weights * changes).sum(axis=0))

    inwards = np.where(problem.high - u < u - problem.low, -1, 1)
    room = np.minimum(np.abs(u) + 0.1 * control_scales(problem, run.u), problem.high - problem.low)
    room = STEP * room + np.cbrt(point.adjoint.blur) * control_sizes(problem, run.u)
    steps = np.vstack([_state_steps(point, y), inwards * room])
    return _second_differences(hamiltonians, np.vstack([y, u]), steps)


def _end_hessian(objective: Objective, point: Iterate) -> Array:
    end = point.state.y[:, -1:]

    def payoffs(states: Array) -> Array:
        return np.array([[objective.sign * objective.problem.payoff(state)] for state in states.T])

    steps = _state_steps(point, end)
    prescribed = objective.penalty * ~np.isnan(objective.final) / objective.final_size**2
    return np.asarray(_second_differences(payoffs, end, steps)[0] + np.diag(prescribed))


def _state_steps(point: Iterate, y: Array) -> Array:
    least = (1e-2 * STEP + np.cbrt(point.adjoint.blur)) * state_scales(point.state.y)
    return np.asarray(STEP * y + np.copysign(least, y))


def _second_differences(function: Callable[[Array], Array], points: Array, steps: Array) -> Array:
    """One matrix for each column of `points`, one-sided. Where it is undefined it is zero."""
    size = len(points)
    stencil, pair = _stencil(size)
    parts = np.array_split(stencil, 1 + size // 12 * size // 4, axis=1)  # to spare the memory
    moved = (points[:, None] + part[:, :, None] * steps[:, None] for part in parts)
    values = np.vstack([function(part.reshape(size, -1)) for part in moved])
    single = values[1 : size + 1]
    hessians = ((values[pair] - single) - (single[:, None] - values[0])) / steps / steps[:, None]
    return np.where(np.isfinite(hessians), hessians, 0).transpose(2, 0, 1)


@cache
def _stencil(size: int) -> tuple[Array, NDArray[np.intp]]:
    """Columns that move no variable, then each one, then each pair; and where each pair is."""
    i, j = np.triu_indices(size)
    pair, one = np.zeros((size, size), int), np.eye(size)
    pair[i, j] = pair[j, i] = 1 + size + np.arange(len(i))
    return np.hstack([np.zeros((size, 1)), one, one[:, i] + one[:, j]]), pair


def _by_interval(owner: Array, responses: Array, hessians: Array) -> tuple[Array, Array]:
    """Join neighbouring steps in pairs, until each interval of the control is a single step."""
    while len(owner) > owner[-1] + 1:
        first = (np.arange(len(owner)) - np.searchsorted(owner, owner)) % 2 == 0
        (second,) = np.nonzero(~first)
        before = responses[second - 1]
        hessians[second - 1] += before.swapaxes(1, 2) @ hessians[second] @ before
        responses[second - 1] = responses[second] @ before
        owner, responses, hessians = owner[first], responses[first], hessians[first]
    return responses, hessians
