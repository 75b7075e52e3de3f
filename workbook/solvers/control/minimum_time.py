"""The shortest time to a target.

For a fixed time T, let V(T) be the least value of the target function that any control can give at
the end. The shortest time is a zero of V. It is found by Newton's method inside a bracket, since V'
is the rate at which the target function falls at the end of the best trajectory. V may dip below
zero only briefly, so trajectories are searched between their steps, and V where it turns upwards.
"""

from bisect import insort
from collections.abc import Callable, Iterator
from contextlib import closing
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from ..._core.arguments import Args, Array, positive_number
from ..._core.errors import SolverError
from ..._core.user_function import Model, State
from ..ode import solve_ode
from .control_problem import Problem
from .control_solution import ControlSolution, best_so_far, confirmed, solution_at
from .convergence import minimise
from .first_control import begin
from .objective import Objective, Progress
from .solve_control import descend
from .trajectory import Trajectory, rk4

PRECISION = 1e-6  # of the time, relative
ITERATIONS = 20_000


class Attempt(NamedTuple):
    objective: Objective
    control: Array  # the best
    time: float
    value: float  # of the target function at the end
    rate: float  # and of its change
    converged: bool


Curve = Callable[[float], State]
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
        raise ValueError(f"target is {at_start:g} at y0. It must be above zero until reached.")

    def attempt(progress: Progress, time: float, guesses: list[Array]) -> Attempt:
        problem = copy(whole)
        problem.end = time
        objective = Objective(problem, 1, np.full(whole.y0.size, np.nan), progress)
        begin(objective, guesses)
        try:
            minimise(descend, objective, 1e-6)
            converged = True
        except SolverError:
            converged = False
        run = objective.latest.state
        if earlier := _passage(problem, run):
            return attempt(progress, *earlier)
        slope = problem.many_rates(run.t[-1:], run.y[:, -1:], run.u[:, -1:])[0][:, 0]
        rate = float(objective.latest.adjoint.values[:, -1] @ slope)
        return Attempt(objective, run.u, time, run.objective, rate, converged)

    def search() -> ControlSolution:
        with closing(Progress(ITERATIONS)) as progress:
            attempter = partial(attempt, progress)
            return _shorten(attempter, *_first_success(attempter, whole))

    return confirmed(search, whole)


def _approaches(
    problem: Problem, t: Array, y: Array, curve: Curve
) -> Iterator[tuple[float, float]]:
    """The times and values at which the target function is least along a trajectory, in order."""
    values = np.array([*map(problem.payoff, y.T), np.inf])
    for k in np.flatnonzero((values[1:-1] < values[:-2]) & (values[1:-1] <= values[2:])) + 1:
        start, width = t[k - 1], t[k : k + 2][-1] - t[k - 1]
        found = minimize_scalar(
            lambda share, start, width: problem.payoff(np.asarray(curve(start + share * width))),
            bounds=(0, 1),
            args=(start, width),
            options={"xatol": 1e-12},
        )
        yield (start + found.x * width, found.fun) if found.fun < values[k] else (t[k], values[k])


def _passage(problem: Problem, run: Trajectory) -> tuple[float, list[Array]] | None:
    """If a trajectory goes through the target before its end: when, and its control until then."""

    def curve(t: float) -> Array:
        k = int(np.searchsorted(run.t, t)) - 1
        y, u = run.y[:, k].reshape(problem.y0.shape), problem.each(run.u[:, run.owner[[k]]])[0]
        return np.asarray(y + rk4(problem.rates, run.t[k], y, u, t - run.t[k])[0])

    for time, value in _approaches(problem, run.t, run.y, curve):
        if value <= 0 and time < run.t[-2]:
            middles = np.linspace(0, time, 2 * problem.intervals + 1)[1::2]
            return time, [run.u[:, run.owner[np.searchsorted(run.t, middles) - 1]]]
    return None


def _nearest_under(problem: Problem, constant: Array) -> tuple[float, float]:
    """By how much a constant control misses the target, and when it first comes that near."""
    u = constant[0, 0] if problem.single else constant[:, 0]

    def model(t: float, y: State) -> State:
        return problem.rates(t, y, u)[0]

    try:
        sol = solve_ode(model, (0, problem.end), problem.y0, rtol=1e-6)
    except SolverError as error:
        sol = error.partial
    if not sol:
        return np.inf, np.inf
    y = np.atleast_2d(sol.y)
    inside = next((k for k, state in enumerate(y.T) if problem.payoff(state) <= 0), len(sol.t))
    near = _approaches(problem, sol.t[: inside + 1], y[:, : inside + 1], sol)
    return min(((max(value, 0), time) for time, value in near), default=(np.inf, np.inf))


def _first_success(attempt: Attempter, whole: Problem) -> tuple[float, Attempt]:
    """Return a time that is too short, and an attempt that reaches the target."""
    constants = whole.guesses(None)
    nearest = [_nearest_under(whole, control) for control in constants]
    miss, time = min(nearest)
    if not miss:
        control = constants[nearest.index((miss, time))]
        if (latest := attempt(min((1 + 1e-9) * float(time), whole.end), [control])).value <= 0:
            return 0, latest

    # The ladder of times reaches down to the model's own pace, however far off t_max is.
    soonest = min(whole.end / 256, *(time / 4 for _, time in nearest))
    rungs = 4.0 ** -np.arange(2, np.log2(whole.end / soonest) / 2 + 0.5)
    times = sorted(whole.end * np.array([*rungs, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1]))
    failures: list[Attempt] = []
    for time in times:
        try:
            for latest in _up_to(attempt, float(time), constants, failures[-1:]):
                if latest.value <= 0:
                    return max([0, *(a.time for a in failures if a.time < latest.time)]), latest
                insort(failures, latest, key=lambda failure: failure.time)
        except SolverError:  # no control lasts this long
            if not failures:
                raise
            break
    raise _out_of_reach(failures, whole.end)


def _up_to(
    attempt: Attempter, time: float, constants: list[Array], before: list[Attempt]
) -> Iterator[Attempt]:
    """An attempt at `time`. If V has turned upwards since the one before, more to find its dip."""
    yield (late := attempt(time, constants + [a.control for a in before]))
    if before and before[0].rate > 0:
        return
    early = before[0].time if before else 0.0
    # Even at its present rate, V may have no time to reach zero.
    while late.rate * (late.time - early) > late.value / 4 and late.time > early * (1 + PRECISION):
        yield (middle := attempt((early + late.time) / 2, [*constants, late.control]))
        early, late = (early, middle) if middle.rate > 0 else (middle.time, late)


def _out_of_reach(failures: list[Attempt], t_max: float) -> SolverError:
    nearest, last = min(failures, key=lambda failure: failure.value), failures[-1]
    remedy = "Widen the bounds or the target."
    if last.time < t_max:
        remedy = f"No first control could be followed for longer. {remedy}"
    elif -last.rate * last.time > 0.01 * last.value:
        remedy = "It is still falling at the end: raise t_max, or widen the bounds or the target."
    if not nearest.converged:
        remedy += " That search did not converge: if the model or the target has a kink, smooth it."
    return SolverError(
        f"The target seems to be out of reach by t = {last.time:g}: the least value found is "
        f"{nearest.value:.4g}, at t = {nearest.time:g}. {remedy}",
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
        earlier = [best] if latest is best else [latest, best]
        latest = attempt(float(time), [a.control for a in earlier])
        if latest.value <= 0:
            best, too_short = latest, too_short * (too_short < latest.time)
        else:
            too_short = latest.time
        history.append(best.time)
    raise SolverError(
        f"The target is reached at t = {best.time:.6g}, but the search could not confirm that no "
        "control is quicker. If the target function has a kink or a jump, or is level inside the "
        "target, make it smooth and negative there.",
        _result(best, history, best_so_far),
    )


def _result(attempt: Attempt, history: list[float], solution: Any = solution_at) -> ControlSolution:
    result: ControlSolution = solution(attempt.objective)
    result.objective, result.history = attempt.time, np.array(history)
    if attempt.rate < 0:
        result.adjoint /= -attempt.rate  # from units of the target function to units of time
    return result
