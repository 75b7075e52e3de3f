"""Looks at the model where a solver can take no more steps, and says what it sees there."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._core.errors import SolverError, blow_up, place


class Stall(NamedTuple):
    rate: Callable[[float, Any], Any]
    t: float
    y: Any
    tolerance: Any
    size: float  # of the state at the start
    elapsed: float

    @property
    def blew_up(self) -> bool:
        return not np.abs(self.y).max() <= 1e9 * max(self.size, 1)

    def error(self, for_a_jump: str, limit: str = "", options: bool = True) -> SolverError:
        """`limit` names a limit on steps that was reached. `options` are breaks, rtol and atol."""
        t, y, where = self.t, self.y, place(self.t, self.y)
        if self.blew_up:
            return blow_up(where)
        slope, stuck = np.abs(self._rate(t, y)).max(), f"The solver is stuck {where}:"
        move = 100 * self.tolerance * np.cos(np.arange(np.size(y))).reshape(np.shape(y))
        pole = slope > 3 * np.abs([self._rate(t, y + s * move) for s in (100, -100)]).max()
        if pole or (not limit and slope * self.elapsed > 1e5 * max(self.size, np.abs(y).max())):
            return SolverError(
                f"{stuck} the slope has grown to {slope:.3g}, so the solution or its slope becomes "
                "infinite here. End the span before this."
            )
        if _jumps(lambda s: self._rate(t, y + s * move)):
            return SolverError(f"{stuck} the rates jump as the state crosses this. {for_a_jump}")
        if options and not limit and _jumps(lambda s: self._rate(t + s * 1e-10 * abs(t), y)):
            return SolverError(f"{stuck} the rates jump at this time. Give it in breaks.")
        if limit:
            return SolverError(
                f"The solver stopped {where}, after too many steps ({limit}). Solve a shorter "
                "span, or raise rtol."
            )
        remedy = "Raise rtol and atol." if options else "End the span before this."
        return SolverError(f"{stuck} no step is short enough. {remedy}")

    def _rate(self, t: float, y: Any) -> Any:
        return rate_or_nan(self.rate, t, y)


def rate_or_nan(rate: Callable[[float, Any], Any], t: float, y: Any) -> Any:
    """For a state that is made up: the model may take the logarithm of zero there, say."""
    try:
        return rate(t, y)
    except Exception:
        return y * np.nan


def _jumps(rate: Callable[[float], Any]) -> bool:
    """Across a jump, a rate changes as much over a short way as over ten times that."""
    near, far = (np.abs(rate(s) - rate(-s)) for s in (1, 10))
    return bool(((near > far / 2) & (near > 1e-9 * np.abs(rate(1)))).any())
