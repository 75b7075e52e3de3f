"""Integrates the equations of all the nodes by LSODA, with a banded Jacobian.

The species of one node lie side by side, so each equation involves only its near neighbours, and
time and memory grow linearly with the nodes.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._core.arguments import Array, require_memory
from ..._core.errors import SolverError
from .._shared.lsoda import Lsoda, Stalled
from .._shared.options import MIN_STEPS, tolerances
from .field import Field, Layout

MAX_EVALUATIONS = 300_000  # in one run
NodeRate = Callable[[float, Array], Array]


class BandedIntegrator:
    def __init__(self, layout: Layout, band: int, rtol: Any, atol: Any, rate: NodeRate) -> None:
        """`rate` may put prescribed values into the state that it is given."""
        self._layout = layout
        require_memory(layout.u0.size * (3 * band + 25), "Give fewer nodes or species.")
        # A species that starts at zero shows its units by its boundary values or by its growth.
        start = layout.u0.copy()
        growth = np.abs(rate(float(layout.t[0]), start)).mean(axis=1) * np.ptp(layout.t)
        size = np.abs(start).max(axis=1)
        self.rtol, by_species = tolerances(rtol, atol, np.where(size > 0, size, growth))
        self.atol = np.tile(by_species, len(layout.x))
        longest, band = np.ptp(layout.t) / MIN_STEPS, min(band, layout.u0.size - 1)
        self._lsoda = Lsoda(self.rtol, self.atol, longest, band, max_calls=MAX_EVALUATIONS)

    def run(self, rate: NodeRate, times: Array, u: Array) -> Array:
        """Return the state at each time, with time as the first axis."""
        shape = u.shape[::-1]
        flat = self._lsoda.noting(lambda t, y: rate(t, y.reshape(shape).T.copy()).T.ravel())
        try:
            y, _ = self._lsoda.run(flat, u.T.ravel(), times)
        except Stalled:
            raise SolverError(
                f"The solver is stuck at t = {self._lsoda.calls[-1]:.6g}: its steps have become "
                f"too short (the limit is {MAX_EVALUATIONS:,} evaluations). The solution may blow "
                "up here, or a rate may jump back and forth."
            ) from None
        return np.asarray(y.reshape(-1, *shape).swapaxes(1, 2))

    def field(self, frames_until: Callable[[Array], Array]) -> Field:
        """Solve at all the layout's times. After a failure, keep those that came before it."""
        times = self._layout.t
        try:
            return self._layout.field(frames_until(times))
        except SolverError as error:
            sound = times[times < self._lsoda.calls[-1]]
            for earlier in (sound, sound[:-1]):
                try:
                    error.partial = (
                        self._layout.field(frames_until(earlier)) if len(earlier) > 1 else None
                    )
                    break
                except SolverError:
                    continue
            raise
