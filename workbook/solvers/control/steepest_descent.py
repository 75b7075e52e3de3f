"""The method of steepest descent."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Args
from ..._core.user_function import Model
from .control_problem import Problem
from .control_solution import ControlSolution
from .objective import HALVINGS, SUFFICIENT, Iterate, Objective
from .optimisation import optimise


def steepest_descent(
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
    tol: float = 1e-4,
    iterations: int = 10_000,
) -> ControlSolution:
    """Optimise a control by projected steps along ∂H/∂u, where H = running + adjoint·f.

    The objective soon comes close to its best. The control is slower to settle, above all on a
    singular arc. The arguments are those of `solve_control`.

    Examples
    --------
    >>> def effort(t, y, u):
    ...     return y**2 + u**2
    >>> best = wb.steepest_descent(lambda t, y, u: u, effort, (0, 1), 1, bounds=(-5, 5))
    >>> print(f"{best.objective:.4f}")  # tanh(1)
    0.7616
    """

    def descend(objective: Objective, point: Iterate, tol: float) -> None:
        units, step = objective.step_lengths(point), 1.0  # so that every control counts alike
        while objective.projected_gradient(point) > tol:
            u, gradient = point.state.u, point.gradient
            for halving in range(HALVINGS):  # shorten the step until it pays
                # The projected step: down the gradient, and back inside the bounds.
                new_u = np.clip(u - step * units * gradient / 2**halving, problem.low, problem.high)
                promised = np.sum(gradient * (u - new_u))
                if not promised > 0:  # too short a step to change the control
                    return
                state = objective.state_forward(new_u)  # y' = f, from y0
                if state and objective.change(point, new_u, state) < -SUFFICIENT * promised:
                    break
            else:
                return
            adjoint = objective.adjoint_backward(state)  # λ' = −∂H/∂y, from the end
            new_gradient, terms = objective.gradient(state, adjoint)  # ∂H/∂u
            point = Iterate(state, adjoint, new_gradient, terms)

            # The next step to try is Barzilai and Borwein's, from the change in the gradient.
            change = (new_gradient - gradient) * (new_u != u)
            curvature = np.sum(change * (new_u - u))
            step = curvature / np.sum(units * change**2) if curvature > 0 else 2 * step
            if not objective.accept(point):
                return

    problem = Problem(f, running, terminal, t_span, y0, bounds, intervals, args)
    return optimise(descend, problem, final, maximize, u0, tol, iterations)
