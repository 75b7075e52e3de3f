"""The shortest time to a target.

For a fixed time T, let V(T) be the least value of the target function that any control can give at
the end. The shortest time is a zero of V. It is found by Newton's method inside a bracket, since V'
is the rate at which the target function falls at the end of the best trajectory.
"""

from collections.abc import Callable
from contextlib import closing
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Args, Array, positive_number
from ..._core.errors import SolverError
from ..._core.user_function import Model, State
from ..ode import solve_ode
from .control_problem import Problem
from .control_solution import ControlSolution, best_so_far, confirmed, solution_at
from .objective import Objective, Progress
from .optimisation import begin, settle
from .solve_control import descend
from .trajectory import Trajectory

PRECISION = 1e-6  # of the time, relative
ITERATIONS = 20_000


class Attempt(NamedTuple):
    objective: Objective  # whose latest iterate is the best control
    time: float
    value: float  # of the target function at the end
    rate: float  # and of its change
    converged: bool


Attempter = Callable[[float, list[Array]], Attempt]  # from a time and some first controls


def minimum_time(
    f: Model,
    y0: ArrayLike,
    target: Model,
    *,
    bounds: Any,
    t_max: float,
    intervals: int = 150,
    args: Args = (),
) -> ControlSolution:
    """Find the control that brings ``target(y, *args)`` to zero or below in the shortest time.

    The result's `objective` is that time, and its `history` the shortest time found after each
    round. As with `solve_control`, the optimum is a local one.

    Parameters
    ----------
    f, y0, bounds, intervals, args
        As for `solve_control`. Time starts at 0.
    target : function
        Smooth, and negative inside the target: for a point, its distance less a small radius.
    t_max : float
        The longest time to consider.

    Raises
    ------
    SolverError
        If the target is out of reach. ``.partial`` is the control that came nearest.

    Examples
    --------
    >>> wb.minimum_time(lambda t, y, u: -u * y, 1, lambda y: y - 0.5, bounds=(0, 1), t_max=5)
    ControlSolution(objective 0.693147, 150 intervals from t = 0 to 0.693147)
    """
    t_max = positive_number("t_max", t_max)
    whole = Problem(f, None, target, (0, t_max), y0, bounds, intervals, args)
    if not (at_start := whole.functions[-1](whole.y0)) > 0:
        raise ValueError(
            f"target is {at_start:g} at y0. It must be above zero until it is reached."
        )

    def attempt(progress: Progress, time: float, guesses: list[Array]) -> Attempt:
        problem = copy(whole)
        problem.end = time
        objective = Objective(problem, 1, np.full(whole.y0.size, np.nan), progress)
        begin(objective, guesses)
        try:
            settle(descend, objective, 1e-6)
            converged = True
        except SolverError:
            converged = False
        run = objective.latest.state
        slope = problem.many_rates(run.t[-1:], run.y[:, -1:], run.u[:, -1:])[0][:, 0]
        rate = float(objective.latest.adjoint.values[:, -1] @ slope)
        return Attempt(objective, time, run.objective, rate, converged)

    def search() -> ControlSolution:
        with closing(Progress(ITERATIONS)) as progress:
            attempter = partial(attempt, progress)
            return _shorten(attempter, *_first_success(attempter, whole))

    return confirmed(search, whole)


def _arrival(problem: Problem, run: Trajectory) -> tuple[float, list[Array]] | None:
    """When a trajectory is first inside the target, and its control spread over that time."""
    inside = np.flatnonzero([problem.payoff(y) <= 0 for y in run.y.T])
    if not inside.size:
        return None
    time = float(run.t[inside[0]])
    middles = np.linspace(0, time, 2 * problem.intervals + 1)[1::2]
    return time, [run.u[:, run.owner[np.searchsorted(run.t, middles) - 1]]]


def _time_under(problem: Problem, constant: Array) -> float:
    """When a constant control reaches the target, if it ever does."""
    u = constant[0, 0] if problem.single else constant[:, 0]

    def model(t: float, y: State) -> State:
        return problem.rates(t, y, u)[0]

    try:
        sol = solve_ode(model, (0, problem.end), problem.y0, rtol=1e-6)
    except SolverError as error:
        sol = error.partial
    states: Any = np.atleast_2d(sol.y).T if sol else []
    return next((sol.t[k] for k, y in enumerate(states) if problem.payoff(y) <= 0), np.inf)


def _first_success(attempt: Attempter, whole: Problem) -> tuple[float, Attempt]:
    """Return a time that is too short, and an attempt that reaches the target."""
    constants = whole.guesses(None)
    arrivals = [_time_under(whole, control) for control in constants]
    if (quickest := min(arrivals)) <= whole.end:
        time, control = (
            min(1.0001 * float(quickest), whole.end),
            constants[arrivals.index(quickest)],
        )
        if (latest := attempt(time, [control])).value <= 0:
            return 0, latest

    failures: list[Attempt] = []
    for time in whole.end * np.array([1 / 256, 1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1]):
        try:
            latest = attempt(
                float(time), constants + [a.objective.latest.state.u for a in failures[-1:]]
            )
        except SolverError:  # no control lasts this long
            if not failures:
                raise
            break
        if latest.value > 0 and (arrival := _arrival(whole, latest.objective.latest.state)):
            latest = attempt(*arrival)  # it went through the target and out again
        if latest.value <= 0:
            return max([0, *(a.time for a in failures if a.time < latest.time)]), latest
        failures.append(latest)
    nearest = min(failures, key=lambda failure: failure.value)
    raise SolverError(
        f"The target seems to be out of reach by t = {failures[-1].time:g}: the least value "
        f"found is {nearest.value:.4g}, at t = {nearest.time:g}. Raise t_max, or widen the bounds "
        "or the target.",
        _result(nearest, [nearest.time], best_so_far),
    )


def _shorten(attempt: Attempter, too_short: float, best: Attempt) -> ControlSolution:
    latest, history = best, [best.time]
    for _ in range(60):
        if best.converged and best.rate < 0 and best.value / best.rate < PRECISION * best.time:
            return _result(best, history)
        if best.time - too_short < PRECISION * best.time / 10:
            break
        # Aim just past the zero, so that the last attempt does reach the target.
        time = latest.time * (1 + PRECISION / 4) - latest.value / latest.rate
        if not (latest.converged and latest.rate < 0 and too_short < time < best.time):
            time = (too_short + best.time) / 2
        latest = attempt(
            float(time),
            [a.objective.latest.state.u for a in {a.time: a for a in (latest, best)}.values()],
        )
        if latest.value <= 0:
            best = latest
        else:
            too_short = latest.time
        history.append(best.time)
    raise SolverError(
        f"The target is reached at t = {best.time:.6g}, but the search could not confirm that no "
        "control is quicker. Make the target function smooth, without max or abs.",
        _result(best, history, best_so_far),
    )


def _result(attempt: Attempt, history: list[float], solution: Any = solution_at) -> ControlSolution:
    result: ControlSolution = solution(attempt.objective)
    result.objective, result.history = attempt.time, np.array(history)
    if attempt.rate < 0:
        result.adjoint /= -attempt.rate  # from units of the target function to units of time
    return result
