"""Keeps a population accurate through a trough that lies below the absolute tolerance.

Down there a solver allows errors as large as the population. That is harmless if it dies out. But
if it grows back from those few, the error sets the time of its return, or even makes it negative.
So such a run is repeated with a tolerance that reaches the bottom.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..._core.arguments import Array
from ..._core.errors import SolverError, warn
from ..._core.user_function import State
from .solution import Solution

LOW = 1e4  # in absolute tolerances
PROBES = 8  # times at which a sunken variable is tested
DEEPENINGS = (1e-12, 1e-24, 1e-48, 1e-96, 1e-100)
RateAlong = Callable[[Solution, float, State], State]  # the model, given the rest of a solution


def through_troughs(solve: Callable[[Array], Solution], atol: Array, rate: RateAlong) -> Solution:
    outcome = first = _try(solve, atol)
    for factor in (*DEEPENINGS, None):
        sol = outcome.partial if isinstance(outcome, SolverError) else outcome
        if sol is None or not (lost := _lost_in_a_trough(sol, atol, rate)).any():
            break
        if factor:
            atol = np.where(lost, np.maximum(atol * factor, 1e-290), atol)
            outcome = _try(solve, atol)
        if isinstance(first, Solution) and (not factor or isinstance(outcome, SolverError)):
            warn(
                "A variable falls too low to follow and then grows again, so the solution is "
                "unreliable from there on. Solve for its logarithm instead."
            )
            return sol
    if isinstance(outcome, SolverError):
        raise outcome
    return outcome


def _try(solve: Callable[[Array], Solution], atol: Array) -> Solution | SolverError:
    try:
        return solve(atol)
    except SolverError as error:
        return error


def _lost_in_a_trough(sol: Solution, atol: Array, rate: RateAlong) -> NDArray[np.bool_]:
    """Find what has sunk and would then multiply: its rate is zero at zero, and grows with it."""
    t, y = sol.curve.t, sol.curve.y
    lost = np.zeros(y.shape[1:], bool)
    if y.min() > LOW * atol.max() or (size := np.abs(y)).min() > LOW * atol.max():
        return lost
    low = (size < LOW * atol) & (size[0] > 0)
    for row in np.ndindex(y.shape[1:2]):
        sunk = low[:, *row].reshape(len(t), -1)
        (moments,) = np.nonzero(sunk.any(axis=1))
        if len(moments) < 2:  # it may just be crossing zero
            continue
        (exits,) = np.nonzero((sunk[:-1] & ~sunk[1:]).any(axis=1))
        spread = moments[np.linspace(0, len(moments) - 1, PROBES).astype(int)]
        for k in np.union1d(spread, exits[:: 1 + len(exits) // PROBES]):
            state, rates = np.array(y[k]), []
            for few in (0, atol[row]):
                state[row] = np.where(low[k][row], few, y[k][row])
                try:
                    rates.append(np.asarray(rate(sol, float(t[k]), state[()]))[row])
                except (SolverError, ValueError):  # it takes the logarithm of zero, say
                    rates.append(np.zeros_like(state[row]))
            multiplies = rates[1] * (t[-1] - t[k]) > atol[row]  # by e, in the time that is left
            lost[row] |= low[k][row] & (rates[0] == 0) & multiplies
    return lost
