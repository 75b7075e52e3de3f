"""What a solver of control problems returns."""

import numpy as np

from ..._core.arguments import Array
from .._shared.dense_output import HermiteCurve
from .._shared.solution import Solution
from .objective import Point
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


def solution_at(point: Point) -> ControlSolution:
    problem, run = point.landscape.problem, point.run
    held, inside, shape = run.u[:, run.owner], 1e-9 * np.diff(run.t), (-1, *problem.y0.shape)
    first = problem.many_rates(run.t[:-1] + inside, run.y[:, :-1], held)[0]
    last = problem.many_rates(run.t[1:] - inside, run.y[:, 1:], held)[0]
    y, first, last = (values.T.reshape(shape) for values in (run.y, first, last))
    ends = np.searchsorted(run.owner, np.arange(problem.intervals + 1))

    curve = HermiteCurve(run.t, y, first, last)
    result = ControlSolution(curve, problem.evaluations, run.t[ends], ACCURACY / 100)
    result.u = run.u[0].copy() if problem.single else run.u.copy()
    result.adjoint = point.sweep.adjoint[:, ends].reshape(result.y.shape)
    result.objective = float(run.objective)
    result.history = np.array([*point.landscape.progress.history[:-1], run.objective])
    return result
