"""Chooses the control that a search starts from."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..._core.arguments import Array
from ..._core.errors import SolverError
from .adjoint import UNSTABLE, backward
from .control_problem import Problem
from .objective import UNRELIABLE, Objective
from .regulator import amplification, regulate
from .time_mesh import Mesh
from .trajectory import Trajectory


def begin(objective: Objective, guesses: list[Array]) -> None:
    """Start from the best guess that can be followed to the end."""
    problem, free_end = objective.problem, np.isnan(objective.final).all()
    starts, failures = [], []
    for guess in guesses:
        mesh = Mesh(problem)
        try:
            problem.require_start(guess)
            state = mesh.follow(guess)
            if state and state.error < UNRELIABLE:  # good enough to compare with the others
                starts.append((state, mesh))
            elif state or not starts or mesh.survives(guess):
                starts.append((mesh.fit(guess, state), mesh))
        except SolverError as error:
            failures.append(error)
    cost = objective.value if free_end else lambda state: np.abs(objective.miss(state)).sum()
    starts.sort(key=lambda start: cost(start[0]))
    for start, objective.mesh in starts:
        try:
            objective.move_to(point := objective.iterate(objective.mesh.fit(start.u, start)))
            break
        except SolverError as error:
            failures.append(error)
    else:
        raise SolverError(f"No first control could be followed. {failures[0]}")
    objective.progress.history.append(point.state.objective)
    if amplification(point.state, point.adjoint.slopes, point.adjoint.response) > UNSTABLE:
        # Unless running away pays, the search needs feedback from the start.
        objective.may_steer = all(cost(far) >= cost(point.state) for far in objective.far_trials())
        objective.move_to(objective.iterate(point.state))
        for state, mesh in _held(problem, point.state):
            if cost(state) < cost(objective.latest.state):
                objective.mesh, objective.may_steer = mesh, True
                objective.accept(objective.iterate(state))
    objective.faint = np.maximum(objective.faint, 1e-4 * objective.latest.size)


def _held(problem: Problem, run: Trajectory) -> Iterator[tuple[Trajectory, Mesh]]:
    """A first control with feedback that holds the state near y0, and then near zero."""
    start = run.y[:, 0]
    still = replace(run, y=np.broadcast_to(start[:, None], run.y.shape))
    slopes = backward(problem, still, start, False).slopes
    gains = regulate(still, slopes, start, np.full(run.u.shape, True))[0]
    for level in (start, 0 * start):
        mesh = Mesh(problem)
        mesh.feedback = gains, np.tile(level, (problem.intervals, 1))
        with suppress(SolverError):
            if state := mesh.follow(run.u):
                mesh.feedback = gains, state.y.T[:-1]
                yield mesh.fit(state.u, state), mesh
