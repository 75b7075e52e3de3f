"""The quantities that stay positive for as long as a structure holds."""

import numpy as np

from ..._core.arguments import Array
from .junction import negligible_amounts
from .motion import Motion
from .system import Accuracy, rounding

TOUCH = 4  # in tolerances: a surface that is overstepped by less has only been touched


class Guards:
    """In order: the distance from each surface that the state is not on; each unknown weight
    and multiplier; the determinant that gives them, as a share of its first value;
    and the room left to drift, either way.
    """

    def __init__(self, motion: Motion, accuracy: Accuracy, t: float, y: Array) -> None:
        self._motion, self._accuracy, system = motion, accuracy, motion.system
        (self._unknown,) = np.nonzero(np.abs(motion.on).sum(axis=0))
        self.surfaces = len(motion.off)
        self.first_drift = self.surfaces + len(self._unknown) + 1
        if len(motion.on):
            _, pushes = motion.parts(t, y)
            self._first_inverse = np.linalg.inv(motion.normals @ pushes.T)
            levels, gradients = system.levels(t, y), system.gradients(t, y)
            self._rounding = np.abs(motion.on) @ rounding(t, y, levels, gradients)

    def __call__(self, t: float, y: Array) -> list[float]:
        motion = self._motion
        levels = motion.system.levels(t, y)
        guards: list[float] = (-motion.off.dot(levels)).tolist()
        if len(motion.on):
            base, pushes = motion.parts(t, y)
            amounts = motion.z0 + motion.unknowns(base, pushes).dot(motion.on)
            change = self._first_inverse.dot(motion.normals.dot(pushes.T))
            drift, room = motion.on.dot(levels), self._room(y)
            guards += amounts[self._unknown].tolist()
            guards.append(change.item() if change.size == 1 else float(np.linalg.det(change)))
            guards += (room - drift).tolist() + (room + drift).tolist()
        return guards

    def tolerances(self, t: float, y: Array) -> list[float]:
        """How far below zero each guard may seem to be through error alone."""
        motion, accuracy, system = self._motion, self._accuracy, self._motion.system
        levels, gradients = system.levels(t, y), np.nan_to_num(system.gradients(t, y))
        sizes: list[float] = (TOUCH * accuracy.level(t, y, motion.off, levels, gradients)).tolist()
        if len(motion.on):
            base, pushes = motion.parts(t, y)
            terms = np.abs(base) + np.abs(motion.unknowns(base, pushes)) @ np.abs(pushes)
            amounts = negligible_amounts(system, motion.on, pushes, accuracy.velocity(y, terms))
            self._rounding = np.abs(motion.on) @ rounding(t, y, levels, gradients)
            sizes += [*amounts[self._unknown].tolist(), 1e-8, *2 * (self._room(y) / 4).tolist()]
        return sizes

    def _room(self, y: Array) -> Array:
        room = np.abs(self._motion.normals).dot(self._accuracy.state(y)) / 4
        return np.asarray(room + self._rounding)
