"""The conditions p + q·f = 0 of the general form: a flux where q ≠ 0, a value where q = 0."""

from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, real_if_it_is
from ..._core.errors import SolverError
from ..._core.user_function import Model
from .field import Layout


class GeneralEnds:
    """Arrays here have the shape (species, 2): left, then right."""

    def __init__(
        self, boundary: Model, layout: Layout, centred: bool, args: tuple[Any, ...]
    ) -> None:
        self._boundary, self._layout, self._centred, self._args = boundary, layout, centred, args
        start, t = layout.u0[:, [0, -1]], float(layout.t[0])
        self._scale = np.abs(layout.u0).max(axis=1, keepdims=True) * [1, 1]
        self._scale[self._scale == 0] = 1
        self._conditions(t, start + 0.01 * self._scale)  # so that `pl = ul` is seen where ul is 0
        p, q = self._conditions(t, start)
        self.fixed = q == 0
        self.restart()
        self._inverse = self._invert(t, start, p) if self.fixed.any() else np.empty((0, 0))

    def restart(self) -> None:
        """Seek the next prescribed values from u0, and not from the last ones found."""
        self._latest = self._layout.u0[:, [0, -1]][self.fixed]

    def apply(self, t: float, u: Array) -> Array:
        """Put the prescribed values into the end nodes of `u`, and return the flux at the ends."""
        ends = u[:, :: u.shape[1] - 1]
        ends[self.fixed] = self._latest
        p, q = self._conditions(t, ends)
        for iteration in range(60):  # Newton's method, keeping its matrix while that serves
            if not p[self.fixed].any():
                break
            if iteration > 1:
                self._inverse = self._invert(t, ends, p)
            change = self._inverse @ p[self.fixed]
            if (
                np.abs(change) <= 1e-14 * np.abs(ends[self.fixed]) + 1e-22 * self._scale[self.fixed]
            ).all():
                break
            ends[self.fixed] -= change
            p, q = self._conditions(t, ends)
            if iteration > 8 and (np.abs(change) <= 1e-12 * self._scale[self.fixed]).all():
                break
        else:
            raise SolverError(
                f"At t = {t:.6g}, no value near the last one gives p = 0 where q = 0."
            )
        if ((q == 0) != self.fixed).any():
            raise ValueError(
                f"At t = {t:.6g}, a condition switches between q = 0 and q ≠ 0, which solve_pde "
                "cannot follow. Solve up to the switch, and start again from there."
            )
        self._latest = ends[self.fixed]
        return np.where(self.fixed, 0, -p / q)

    def _conditions(self, t: float, ends: Array) -> tuple[Array, Array]:
        layout = self._layout
        ul, ur = ends[0].tolist() if layout.single else ends.T.copy()
        returned = self._boundary(float(layout.x[0]), ul, float(layout.x[-1]), ur, t, *self._args)
        values = np.empty((4, len(ends)))
        try:
            for row, part in zip(values, returned, strict=True):
                np.copyto(row, real_if_it_is(np.ravel(part)))
        except (TypeError, ValueError):
            raise ValueError(
                f"boundary returned {brief(returned)}. Return pl, ql, pr, qr, each a number or a "
                f"list with one for each of the {len(ends)} species."
            ) from None
        if self._centred:
            if values[0].any():
                raise ValueError(
                    "At r = 0 in a cylinder or a sphere, the only condition is symmetry: no value "
                    "or flux can be prescribed. Return pl = 0, or start x at a small radius."
                )
            values[1] = 1
        layout.require_finite("A boundary condition", values, t, ends)
        return values[::2].T, values[1::2].T

    def _invert(self, t: float, ends: Array, p: Array) -> Array:
        columns = []
        for index in zip(*np.nonzero(self.fixed), strict=True):
            nudged = ends.copy()
            step = 1e-7 * max(abs(ends[index]), self._scale[index])
            for _ in range(3):  # a start far below the prescribed value needs a longer step
                nudged[index] = ends[index] + step
                change = (self._conditions(t, nudged)[0] - p)[self.fixed]
                if (np.abs(change) > 1e-11 * np.abs(p[self.fixed])).any():
                    break
                step *= 1e6
            columns.append(change / (nudged[index] - ends[index]))
        try:
            return np.linalg.inv(np.transpose(columns))
        except np.linalg.LinAlgError:
            raise ValueError(
                "Where q = 0, p must fix the value of u at that end, as pl = ul - 1 does. For no "
                "flux, return p = 0 and q = 1. Periodic conditions are not supported."
            ) from None
