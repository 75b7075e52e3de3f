"""The everyday solver for optimal control."""

from typing import Any

from numpy.typing import ArrayLike

from ..._core.arguments import Args
from ..._core.user_function import Model
from . import lbfgs, trust_region
from .control_problem import Problem
from .control_solution import ControlSolution
from .objective import Iterate, Objective
from .optimisation import optimise


def solve_control(
    f: Model,
    running: Model | None,
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    bounds: Any,
    terminal: Model | None = None,
    final: Any = None,
    maximize: bool = False,
    intervals: int = 150,
    u0: Any = None,
    args: Args = (),
    tol: float = 1e-6,
    iterations: int = 10_000,
) -> ControlSolution:
    """Find the control that optimises ∫ running dt + terminal(y(T)), subject to y' = f(t, y, u).

    The gradient comes from the adjoint, and the steps from Newton's method. The optimum is
    a local one, and no saddle: if there may be several, compare different `u0`.

    Parameters
    ----------
    f, running : function
        ``f(t, y, u, *args)`` returns the rates, and ``running(t, y, u, *args)`` one number.
        `running` may be None.
    t_span : (start, end)
        With the end after the start.
    y0 : number or array
        The state at the start.
    bounds : (low, high), or a list of them
        For one control, or for each of several. None leaves a side open.
    terminal : function, optional
        ``terminal(y, *args)``, a payoff or a cost at the end.
    final : number or list, optional
        A prescribed end state. None in a list leaves that variable free.
    maximize : bool
        By default the objective is minimised.
    intervals : int
        The control is constant on each of this many equal intervals.
    u0 : number, array or function of t, optional
        The first control to try. By default, the best of a few constant ones.
    args : tuple or dict
        Parameters, passed to all three functions.
    tol : float
        The search ends when the projected ∂H/∂u is this small beside the terms that make it up.
    iterations : int
        The most that it may take.

    Raises
    ------
    SolverError
        If it does not converge, or `final` is out of reach. ``.partial`` is the best so far.

    Examples
    --------
    >>> def effort(t, y, u):
    ...     return y**2 + u**2
    >>> wb.solve_control(lambda t, y, u: u, effort, (0, 1), 1, bounds=(-5, 5), final=0)
    ControlSolution(objective 1.31304, 150 intervals from t = 0 to 1)
    """
    problem = Problem(f, running, terminal, t_span, y0, bounds, intervals, args)
    return optimise(descend, problem, final, maximize, u0, tol, iterations)


def descend(objective: Objective, point: Iterate, tol: float) -> None:
    """Take Newton's steps while they serve, and go on with ones that need only the gradient."""
    may_go_on = trust_region.descend(objective, point, tol)
    if may_go_on and objective.projected_gradient(objective.latest) > tol:
        lbfgs.descend(objective, objective.latest, tol)
