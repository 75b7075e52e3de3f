"""The method of steepest descent."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.user_function import Model
from .control_problem import Problem
from .control_solution import ControlSolution
from .objective import Landscape, Point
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
    args: Sequence[Any] = (),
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

    def descend(landscape: Landscape, point: Point, tol: float) -> None:
        """Each trial runs the state forwards, and its `slope` runs the adjoint backwards."""
        units, step = landscape.step_lengths(point), 1.0  # so that every control counts alike
        while point.projected_gradient > tol:
            trial = landscape.line_search(point, -step * units * point.slope)
            if trial is None:
                return
            # The next step to try is Barzilai and Borwein's, from the change in the slope.
            move = trial.run.u - point.run.u
            change = (trial.slope - point.slope) * (move != 0)
            curvature = np.sum(change * move)
            step = curvature / np.sum(units * change**2) if curvature > 0 else 2 * step
            point = trial
            landscape.accept(point)

    problem = Problem(f, running, terminal, t_span, y0, bounds, intervals, args)
    return optimise(descend, problem, final, maximize, u0, tol, iterations)
