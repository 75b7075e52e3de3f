"""Chooses the structure in which the solution goes on from a point.

Everything that is on its surface is decided afresh and together, because reaching one constraint
can release another, or bring in a third. A structure is consistent if its weights and multipliers
are not negative, and nothing that it leaves out is about to be violated.
"""

from contextlib import suppress

import numpy as np

from ..._core.arguments import Array, brief
from ..._core.errors import SolverError, place
from .projection import project_velocity
from .structure import Structure, neighbours, substructures
from .system import Accuracy, System

MOST_TRIED = 8  # with more conditions than this on their surfaces, not all structures are tried
DISTINCT = 1e3  # in tolerances: velocities further apart belong to different solutions


class Junction:
    """The first-order problem at a point. `widest` holds all that is on its surface there."""

    def __init__(
        self, system: System, accuracy: Accuracy, widest: Structure, t: float, y: Array
    ) -> None:
        self.system, self.accuracy, self.widest, self.t, self.y = system, accuracy, widest, t, y
        self.entries = system.entries(widest)
        self.f = system.f.finite(t, y)
        system.evaluations += 1
        self.pushes = np.zeros((system.size, len(y)))
        for first, effects in zip(system.first, system.effects, strict=False):
            self.pushes[first : first + effects.shape[0]] = effects.finite(t, y)
        for j in widest.active:
            given = system.directions[j]
            direction = given.finite(t, y) if given else system.direction(j, t, y)
            self.pushes[system.first[-1] + j] = -direction
        self.gradients = system.gradients(t, y)
        self.terms = np.abs(self.f) + np.abs(self.pushes[: system.first[-1]]).sum(axis=0)
        self._touching = np.zeros(system.size)
        self._touching[self.entries] = 1

    def consistent(self, hints: list[Structure]) -> dict[Structure, Array]:
        """Each consistent structure with its velocity, those with fewer equalities first."""
        tried = sorted(set(self._worth_trying(hints)), key=lambda s: (s.equalities, s))
        velocities = {structure: self._velocity(structure) for structure in tried}
        return {structure: v for structure, v in velocities.items() if v is not None}

    def require_one_velocity(self, velocities: dict[Structure, Array], where: str) -> None:
        (one, first), *others = velocities.items()
        allowed = DISTINCT * self.accuracy.velocity(self.y, self.terms + np.abs(first))
        for other, velocity in others:
            if (np.abs(velocity - first) > allowed).any():
                raise SolverError(
                    f"The solution is not unique {where}: it is on a repelling surface, or on a "
                    f"tie that nothing breaks. It could go on with {one} "
                    f"(y' = {brief(self.system.state(first))}) or with {other} "
                    f"(y' = {brief(self.system.state(velocity))}). Start slightly to one side, "
                    "and check the signs and the order of the payoffs and effects."
                )

    def _worth_trying(self, hints: list[Structure]) -> list[Structure]:
        if self.widest.equalities <= MOST_TRIED:
            return list(substructures(self.widest))
        system, entries = self.system, self.entries
        seeds = [hint for hint in hints if self._touching[system.entries(hint)].all()]
        normals = self.gradients[entries, 1:]
        choice = np.searchsorted(system.first, entries, side="right") - 1
        members = (choice == np.arange(len(system.payoffs))[:, None]).astype(float)
        rates, amounts = self.gradients[entries, 0] + normals @ self.f, np.zeros(system.size)
        with suppress(SolverError):
            amounts[entries] = project_velocity(rates, normals @ self.pushes[entries].T, members)
            seeds.append(system.structure(amounts > 0))
        return seeds + [near for seed in seeds for near in neighbours(seed, self.widest)]

    def _velocity(self, structure: Structure) -> Array | None:
        z, on, off = self.system.comparisons(structure)
        velocity = self.f + z @ self.pushes
        if len(on):
            gradients, pushes = on @ self.gradients, on @ self.pushes
            response = gradients[:, 1:] @ pushes.T
            if _is_singular(response, np.abs(gradients[:, 1:]) @ np.abs(pushes.T)):
                return None  # if it has a solution, so has a smaller structure
            unknowns = np.linalg.solve(response, -gradients[:, 0] - gradients[:, 1:] @ velocity)
            z, velocity = z + unknowns @ on, velocity + unknowns @ pushes
        slack = self.accuracy.velocity(self.y, self.terms + np.abs(z) @ np.abs(self.pushes))
        if len(on) and (z < -negligible_amounts(self.system, on, pushes, slack)).any():
            return None
        gradients = off[np.maximum(off, 0) @ self._touching > 0] @ self.gradients
        rising = gradients[:, 0] + gradients[:, 1:] @ velocity
        allowed = 1e-10 * np.abs(gradients[:, 0]) + np.abs(gradients[:, 1:]) @ slack
        return None if (rising > allowed).any() else np.asarray(velocity)


def negligible_amounts(system: System, on: Array, pushes: Array, slack: Array) -> Array:
    """For each entry, the weight or multiplier that changes the velocity by less than `slack`."""
    least = 1 / np.maximum((np.abs(pushes) / slack).max(axis=1), 1e-300)
    amounts = least @ np.abs(on)
    weights = amounts[: system.first[-1]]
    weights[:] = np.clip(weights, 1e-12, 1e-6)
    return np.asarray(amounts)


def ways_on(junction: Junction, hints: list[Structure], spent: Structure | None) -> list[Structure]:
    """The structures that may follow, likeliest first. `spent` has just been seen to fail."""
    where = place(junction.t, junction.system.state(junction.y))
    now = junction.consistent(hints)
    if not now:
        return []
    junction.require_one_velocity(now, where)
    ways = [structure for structure in now if structure != spent]
    if len(ways) > 1:  # the motion is tangent to a surface, so look a short way ahead
        ahead = _just_ahead(junction, now[ways[0]])
        if later := ahead.consistent(hints + ways[:1]):
            ahead.require_one_velocity(later, where)
        ways.sort(key=lambda structure: structure not in later)
    return ways + [structure for structure in now if structure == spent]


def _just_ahead(here: Junction, velocity: Array) -> Junction:
    """The junction a short time on: short enough for the rates to have changed only a little."""
    system = here.system
    time = min(1e-3 * here.accuracy.length, (system.period[1] - here.t) / 2)
    moving = here.terms > here.accuracy.velocity(here.y, here.terms)
    for _ in range(12):
        with suppress(SolverError):
            t, y = here.t + time, here.y + time * velocity
            ahead = Junction(system, here.accuracy, here.widest, t, y)
            effects = np.abs(ahead.pushes - here.pushes)[: system.first[-1]]
            change = np.abs(ahead.f - here.f) + effects.sum(axis=0)
            if (change <= 1e-2 * here.terms)[moving].all():
                return ahead
        time /= 4
    return here


def _is_singular(response: Array, terms: Array) -> bool:
    response = np.where(np.abs(response) > 1e-11 * terms, response, 0)
    if len(response) == 1:
        return not response.item()
    for axis in (1, 0, 1, 0):  # take out the units
        largest = np.abs(response).max(axis=axis, keepdims=True)
        if not largest.all():
            return True
        response = response / largest
    return bool(np.linalg.svd(response, compute_uv=False)[-1] < 1e-10)
