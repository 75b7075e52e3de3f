"""The linear recurrence δₖ₊₁ = Mₖ·δₖ + rₖ of a trajectory, and its adjoint, as banded solves."""

import numpy as np
from scipy.linalg.lapack import dtbtrs

from ..._core.arguments import Array


class Linearised:
    def __init__(self, matrices: Array) -> None:
        """`matrices[k]` is Mₖ: how the state after step k responds to the state before it."""
        steps, n, _ = matrices.shape
        bands = np.zeros((2 * n, steps + 1, n))
        for i, j in np.ndindex(n, n):
            bands[n + i - j, :-1, j] = -matrices[:, i, j]
        self._bands, self._n = np.asfortranarray(bands.reshape(2 * n, -1)), n

    def forward(self, r: Array) -> Array:
        """Return δ, from δ₀ = 0. Time is the last axis."""
        return self._solve(np.column_stack([np.zeros(self._n), r]), "N")

    def backward(self, g: Array, last: Array) -> Array:
        """Return λ, from λₖ = Mₖᵀ·λₖ₊₁ + gₖ and its last value."""
        return self._solve(np.column_stack([g, last]), "T")

    def _solve(self, known: Array, trans: str) -> Array:
        solved = dtbtrs(self._bands, known.T.reshape(-1, 1), uplo="L", trans=trans, diag="U")[0]
        return np.asarray(solved.reshape(-1, self._n).T)
