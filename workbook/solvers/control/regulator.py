"""Feedback that keeps the trials of a search near its latest trajectory, for an unstable model.

Such a model multiplies an early change of the control, and its rounding too, until nothing else
shows in the gradient. So each trial's control answers any departure from the latest states, by the
gains of a linear–quadratic regulator. That changes the search's coordinates, and not its optimum.
"""

from typing import Any

import numpy as np

from ..._core.arguments import Array
from .linearised import Linearised
from .trajectory import Trajectory, state_scales

PACE = 20  # feedback undoes a departure in about this part of the span, or sooner


def step_responses(slopes: Array, n: int) -> Array:
    """How (y, u) after each step responds to (y, u) before it."""
    responses = np.tile(np.eye(slopes.shape[1]), (len(slopes), 1, 1))
    responses[:, :n] += slopes[:, :, :n].swapaxes(1, 2)
    return responses


def amplification(
    run: Trajectory, slopes: Array, response: Linearised, most: Any = np.inf
) -> float:
    """By how many times its own size the state moves, if each control moves by one unit.

    The unit is one that would, without the dynamics, move it by that size; or `most` if less.
    """
    n = len(run.y)
    unequal = np.arange(1, len(run.u) + 1)  # so that two controls cannot cancel
    moves = np.minimum(_units(run, slopes), np.ravel(most)) / unequal
    reach = response.forward((moves @ slopes[:, n:, :n]).T)
    return float(np.nan_to_num(np.abs(reach / state_scales(run.y)).max(), nan=np.inf))


def regulate(run: Trajectory, slopes: Array, last: Array, free: Any) -> tuple[Array, Array]:
    """Sweep Riccati's equation backwards, for feedback by the controls that are `free`.

    Return each interval's gains, and the adjoint under them.
    """
    n, responses = len(run.y), step_responses(slopes, len(run.y))
    departure = np.diag((PACE / state_scales(run.y)[:, 0]) ** 2)
    units, cost = _units(run, slopes), np.zeros(responses.shape[1:])
    cost[:n, :n], price = departure, np.append(last, 0 * units)
    gains, values = np.zeros((*run.u.T.shape, n)), np.tile(last, (len(run.t), 1))
    for k in reversed(range(len(responses))):
        cost = responses[k].T @ cost @ responses[k]
        price = price @ responses[k] + slopes[k, :, n]
        if not k or run.owner[k - 1] != run.owner[k]:  # here the control is chosen
            unit = units * free[:, run.owner[k]]
            effort, pull = unit * cost[n:, n:] * unit[:, None], unit[:, None] * cost[n:, :n]
            own = np.eye(len(unit)) * (1 + 1e-12 * effort.trace())  # never lost in rounding
            gain = -unit[:, None] * np.linalg.solve(effort + own, pull)
            ahead = cost[:n, :n] + cost[:n, n:] @ gain
            cost[:n, :n], cost[n:], cost[:, n:] = departure + (ahead + ahead.T) / 2, 0, 0
            price[:n], price[n:], gains[run.owner[k]] = price[:n] + price[n:] @ gain, 0, gain
        values[k] = price[:n]
    return gains, values.T


def _units(run: Trajectory, slopes: Array) -> Array:
    n = len(run.y)
    pushes = (np.abs(slopes[:, n:, :n]).sum(axis=0) / state_scales(run.y).T).max(axis=1)
    return np.asarray(1 / np.where(pushes > 0, pushes, np.inf))
