"""A player's best reply, found from the values of its utility alone."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

from .._core.arguments import Array
from ..solvers.lcp import solve_lcp


class Quadratic:
    """A strictly concave utility, as slope @ v - v @ curvature @ v / 2 in the player's flows v.

    Differences of a quadratic are exact however long their step, so `reach` is long.
    """

    def __init__(
        self, utility: Callable[[Array], Array], x: Array, own: NDArray[np.bool_], reach: float
    ) -> None:
        steps = reach * np.eye(len(x))[own]
        here, up, down = utility(x), utility(x + steps), utility(x - steps)
        both = np.array([utility(x + steps + step) for step in steps])
        self._centre, self._reach = x[own], reach
        self.curvature = (up[:, None] + up - both - here) / reach**2
        self.slope = (up - down) / (2 * reach) + self.curvature @ self._centre

    def is_highest_at_its_centre(self) -> bool:
        """Among flows that are not negative. It uses least squares, and nothing of Lemke's."""
        root = np.linalg.cholesky(self.curvature)
        best, _ = nnls(root.T, np.linalg.solve(root, self.slope))
        allowed = self._reach * (1e-10 + 1e-14 * np.linalg.cond(self.curvature))
        return bool(np.abs(best - self._centre).max() <= allowed)

    def highest(self, uses: Array, limits: Array) -> Array:
        """The best v >= 0 with uses @ v <= limits, from the conditions of Kuhn and Tucker."""
        zeros = np.zeros((len(limits), len(limits)))
        matrix = np.block([[self.curvature, uses.T], [-uses, zeros]])
        return solve_lcp(matrix, np.concatenate([-self.slope, limits]))[: len(self.slope)]
