"""Runs a search from its first control to the result."""

from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from ..._core.arguments import positive_count, positive_number
from ..._core.errors import SolverError, warn
from .control_problem import Problem
from .control_solution import ControlSolution, best_so_far, confirmed, solution_at
from .convergence import Descent, minimise, require_contrast, settle_the_tail
from .first_control import begin
from .objective import Objective, Progress
from .prescribed_end import choose_penalty, end_state, meet_the_end


def optimise(
    descend: Descent,
    problem: Problem,
    final: Any,
    maximize: bool,
    u0: Any,
    tol: Any,
    iterations: Any,
) -> ControlSolution:
    tol, guesses = positive_number("tol", tol), problem.guesses(u0)
    final = end_state(problem, final)

    def solve() -> ControlSolution:
        with closing(Progress(positive_count("iterations", iterations))) as progress:
            objective = Objective(problem, -1 if maximize else 1, final, progress)
            try:
                begin(objective, guesses)
            except SolverError as error:
                raise SolverError(f"{error} Or give a safer u0.") from None
            search = minimise if np.isnan(final).all() else meet_the_end
            try:
                if search is meet_the_end:
                    choose_penalty(descend, objective)
                search(descend, objective, tol)
                require_contrast(objective)
            except SolverError as error:
                error.partial = best_so_far(objective)
                raise
            objective, doubted = settle_the_tail(partial(search, descend), objective, tol)
        result = solution_at(objective)
        if doubted is not None:
            warn(
                f"After t = {result.t[doubted]:.4g} the control counts for so little that it has "
                "not converged, though the objective has. To find it, solve again from that time."
            )
        return result

    return confirmed(solve, problem)
