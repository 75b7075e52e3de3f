"""What a solver of control problems returns, once single states have confirmed it."""

from collections.abc import Callable

import numpy as np

from ..._core.arguments import Array
from ..._core.errors import SolverError
from ..._core.memory import without_memory
from .._shared.dense_output import Hermite
from .._shared.solution import Solution
from .control_problem import Problem
from .objective import Objective
from .trajectory import ACCURACY


class ControlSolution(Solution):
    """A `Solution` under the best control found. `t` holds the ends of the control's intervals.

    Attributes
    ----------
    u : ndarray
        The control on each interval, with a row for each control if there are several. Plot it
        with ``ax.stairs(sol.u, sol.t)``.
    adjoint : ndarray
        Shaped like `y`: how much the objective would change for each unit added to the state.
    objective : float
        Its value.
    history : ndarray
        The objective at the start and after each iteration.
    """

    u: Array
    adjoint: Array
    objective: float
    history: Array

    def __repr__(self) -> str:
        start, end = self.span
        return (
            f"ControlSolution(objective {self.objective:.6g}, {len(self.t) - 1} intervals from "
            f"t = {start:.6g} to {end:.6g})"
        )


class Denied(Exception):
    """Calls on single states do not bear out what calls on whole arrays proposed."""


@np.errstate(all="ignore")  # a trial that overflows is rejected
def confirmed(search: Callable[[], ControlSolution], problem: Problem) -> ControlSolution:
    """Search with the help of whole arrays. If they have misled it, search again without."""
    with without_memory(*problem.functions):
        try:
            return search()
        except (Denied, SolverError) as error:
            if not (isinstance(error, Denied) or problem.stop_proposing()):
                for own in filter(None, (function.own_error for function in problem.functions)):
                    raise own from None
                raise
    return confirmed(search, problem)


def best_so_far(objective: Objective) -> ControlSolution:
    """For a search that has failed. Unless it ran out of iterations, proposals may be the cause."""
    if not objective.progress.exhausted and objective.problem.stop_proposing():
        raise Denied
    return solution_at(objective)


def solution_at(objective: Objective) -> ControlSolution:
    """Work the latest iterate out again, on single states."""
    problem, point = objective.problem, objective.latest
    if problem.stop_proposing():
        proposed, state = point, objective.mesh.follow(point.state.u)
        if not state or state.error > 1.1 * proposed.state.error + 1:
            raise Denied
        point = objective.iterate(state)
        steeper = objective.projected_gradient(point) - objective.projected_gradient(proposed)
        size = abs(proposed.state.objective) + np.abs(state.gains).sum() + objective.variation()
        if steeper > 1e-7 or not abs(state.objective - proposed.state.objective) <= 1e-9 * size:
            raise Denied
    run = point.state
    held, inside, shape = run.u[:, run.owner], 1e-9 * np.diff(run.t), (-1, *problem.y0.shape)
    first = problem.many_rates(run.t[:-1] + inside, run.y[:, :-1], held)[0]
    last = problem.many_rates(run.t[1:] - inside, run.y[:, 1:], held)[0]
    y, first, last = (values.T.reshape(shape) for values in (run.y, first, last))
    ends = np.searchsorted(run.owner, np.arange(problem.intervals + 1))

    curve = Hermite(run.t, y, first, last)
    result = ControlSolution(curve, problem.f.calls, run.t[ends], ACCURACY / 100)
    result.u = run.u[0].copy() if problem.single else run.u.copy()
    result.adjoint = point.adjoint.values[:, ends].reshape(result.y.shape)
    result.objective = float(run.objective)
    result.history = np.array([*objective.progress.history[:-1], run.objective])
    return result
