"""A search that learns the curvature from its own steps: for large models, and rough ones."""

import numpy as np
from scipy.optimize import Bounds, minimize

from ..._core.arguments import Array
from .objective import Iterate, Objective

MEMORY = 20  # earlier steps from which the curvature is learnt


def descend(objective: Objective, point: Iterate, tol: float) -> None:
    """SciPy's L-BFGS-B, in units that make every control count alike."""
    problem, shape = objective.problem, point.state.u.shape
    unit, trial = np.sqrt(objective.step_lengths(point)), point
    level, trial_level, answered = 0.0, 0.0, np.zeros(shape)

    def control(x: Array) -> Array:
        """With what feedback has added so far."""
        return np.asarray(np.clip(unit * x.reshape(shape) + answered, problem.low, problem.high))

    def value_and_gradient(x: Array) -> tuple[float, Array]:
        nonlocal trial, trial_level
        u, last = control(x), objective.latest
        if state := objective.state_forward(u):
            trial, trial_level = objective.iterate(state), level + objective.change(last, u, state)
            return trial_level, (unit * trial.gradient).ravel()
        # Its line search cannot take NaN, so it is shown a valley that rises again to this point.
        rise = abs(np.sum(last.gradient * (u - last.state.u)))
        return level + rise, (-3 * unit * last.gradient).ravel()

    def accept(x: Array) -> None:
        nonlocal level, answered
        level, answered = trial_level, answered + (trial.state.u - control(x))
        if not objective.accept(trial) or objective.projected_gradient(trial) <= tol:
            raise StopIteration

    low, high = (np.broadcast_to(b / unit, shape).ravel() for b in (problem.low, problem.high))
    options = {"maxcor": MEMORY, "ftol": 0, "gtol": 0, "maxls": 40, "maxfun": np.inf}
    start, bounds = (point.state.u / unit).ravel(), Bounds(low, high)
    minimize(value_and_gradient, start, jac=True, bounds=bounds, callback=accept, options=options)
