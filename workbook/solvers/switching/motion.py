"""The equations in one fixed structure: an ODE, or a DAE of index 2.

The ties and active constraints are equations c(t, y) = 0 for the unknown weights and multipliers,
in which those unknowns do not appear. Differentiating once brings them in:

    c_t + c_y (base + unknowns @ pushes) = 0,

a linear system. Solving it at each (t, y) leaves an ODE.
"""

import math

import numpy as np
from scipy.linalg.lapack import dgesv

from ..._core.arguments import Array
from ..._core.errors import SolverError, blow_up, has_blown_up, place
from .structure import Structure
from .system import System


class Motion:
    def __init__(self, system: System, structure: Structure, t: float, y: Array) -> None:
        self.system, self.structure = system, structure
        self.z0, self.on, self.off = system.comparisons(structure)
        choices = zip(system.effects, structure.options, strict=True)
        self._choices = [(effects, tied[0], tied[1:]) for effects, tied in choices]
        tied = [c for c, options in enumerate(structure.options) if len(options) > 1]
        touched = tied + [len(system.payoffs) + j for j in structure.active]
        self._curved = [system.derivatives[k] for k in touched if system.derivatives[k].varying]
        self._set_normals(system.gradients(t, y))
        # A flat, fixed surface across one axis holds that variable exactly still.
        flat = np.array([not g.varying for g in system.derivatives for _ in range(*g.term.shape)])
        self.bounds = {
            row: int(np.flatnonzero(normal)[0])
            for row, normal in enumerate(self.normals)
            if np.count_nonzero(normal) == 1 and not self._shifts[row]
            if flat[self.on[row] != 0].all()
        }
        self._held = np.array(list(self.bounds.values()), dtype=int)

    def velocity(self, t: float, y: Array) -> Array:
        velocity, pushes = self._terms(t, y)
        if len(pushes) == 1 and (response := self._normal.dot(pushes[0])):  # the usual case
            velocity -= (self._normal.dot(velocity) + self._shifts.item()) / response * pushes[0]
        elif pushes:
            stacked = np.array(pushes)
            velocity += self.unknowns(velocity, stacked).dot(stacked)
        if self.bounds:
            velocity[self._held] = 0
        if not math.isfinite(velocity.dot(velocity)) and not np.isfinite(velocity).all():
            self._explain(t, y)
        return velocity

    def amounts(self, t: float, y: Array) -> Array:
        """All the weights and multipliers."""
        if not len(self.on):
            return self.z0
        return np.asarray(self.z0 + self.unknowns(*self.parts(t, y)).dot(self.on))

    def parts(self, t: float, y: Array) -> tuple[Array, Array]:
        """Return the velocity with every unknown at zero, and what one unit of each adds."""
        base, pushes = self._terms(t, y)
        return base, np.array(pushes)

    def _terms(self, t: float, y: Array) -> tuple[Array, list[Array]]:
        system = self.system
        system.evaluations += 1
        base, pushes = system.f.quick(t, y), []
        for term, leader, others in self._choices:
            effects = term.quick(t, y)
            leading = effects[leader]
            base += leading
            for i in others:
                pushes.append(effects[i] - leading)
        for j in self.structure.active:
            pushes.append(-system.direction(j, t, y))
        if self._curved:
            for gradient in self._curved:
                gradient(t, y)
            self._set_normals(np.concatenate([gradient.latest for gradient in system.derivatives]))
        return base, pushes

    def unknowns(self, base: Array, pushes: Array) -> Array:
        return self.offset(self.normals.dot(base) + self._shifts, pushes)

    def offset(self, excess: Array, pushes: Array) -> Array:
        """How much of each push takes `excess` off the equations, to first order."""
        response = self.normals.dot(pushes.T)
        if len(excess) == 1 and response.item():
            return np.asarray(excess / -response.item())
        *_, amounts, singular = dgesv(response, -excess)
        if singular and np.isfinite(response).all():
            amounts = np.linalg.lstsq(response, -excess)[0]
        return np.asarray(amounts)

    def _set_normals(self, gradients: Array) -> None:
        both = self.on.dot(gradients)
        self._shifts, self.normals = both[:, 0].copy(), both[:, 1:].copy()
        self._normal = self.normals.ravel()  # if there is just one

    def _explain(self, t: float, y: Array) -> None:
        system, state = self.system, self.system.state(y)
        if has_blown_up(y):
            raise blow_up(place(t, state))
        system.f.finite(t, y)
        directions = (system.directions[j] for j in self.structure.active)
        for term in filter(None, (*system.effects, *directions, *system.payoffs, *system.values)):
            term.finite(t, y)
        raise SolverError(
            f"The weights or multipliers are not finite {place(t, state)} ({self.structure}). "
            "A payoff or constraint may have no slope here."
        )
