"""What can be known of the state of x' = A x from the outputs y = C x."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import null_space, orth, qr

from ..._core.arguments import Array, brief, real_array, real_if_it_is

FAINT = 1e-8  # a numerical Jacobian is about this wrong, so what shows more faintly is not seen


def observability_matrix(A: ArrayLike, C: ArrayLike) -> Array:
    """Stack C, C A, C A², ..., C Aⁿ⁻¹. The pair is observable when the result has rank n.

    Parameters
    ----------
    A : array of shape (n, n)
    C : array of shape (n,) or (outputs, n)

    Examples
    --------
    >>> wb.observability_matrix([[0, 1], [-2, -3]], [1, 1])
    array([[ 1.,  1.],
           [-2., -2.]])
    """
    matrix = system_matrix(A)
    blocks = [output_matrix(C, len(matrix))]
    with np.errstate(all="ignore"):
        for _ in range(len(matrix) - 1):
            blocks.append(blocks[-1] @ matrix)
    if not np.isfinite(blocks).all():
        raise ValueError("The powers of A overflow. Measure time in units that make A nearer 1.")
    return np.concatenate(blocks)


def system_matrix(A: Any) -> Array:
    matrix = np.atleast_2d(real_array("A", A))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise ValueError(f"A has shape {matrix.shape}. Give a square matrix, such as a Jacobian.")
    return matrix


def output_matrix(C: Any, n: int) -> Array:
    matrix = np.atleast_2d(real_array("C", C))
    if matrix.ndim != 2 or matrix.shape[1] != n or not matrix.size:
        raise ValueError(
            f"C has shape {np.shape(C)}. Give a row of {n} numbers, one for each variable, "
            "or one such row for each output."
        )
    return matrix


class ScaledPair:
    """A and C in units of time, state and output that make their entries comparable."""

    def __init__(self, A: Array, C: Array) -> None:
        self.rate = float(np.abs(np.linalg.eigvals(np.abs(A))).max()) or 1.0
        # How strongly each variable shows in the outputs, if nothing cancels.
        strength = block = np.abs(C)
        for _ in range(len(A) - 1):
            block = block @ np.abs(A) / self.rate
            strength = np.maximum(strength, block)
        self.outputs = _nonzero(strength.max(axis=1))
        self.states = _nonzero((strength / self.outputs[:, None]).max(axis=0))
        self.A = self.states[:, None] * A / self.states / self.rate
        self.C = C / self.outputs[:, None] / self.states

    def require_observable(self) -> None:
        """The rank test, done with orthogonal bases, since high powers of A lose their digits."""
        seen = latest = orth(self.C.T, FAINT)
        while latest.size and seen.shape[1] < len(self.A):
            fresh = self.A.T @ latest
            for _ in range(2):
                fresh = fresh - seen @ (seen.T @ fresh)
            directions, sizes, _ = np.linalg.svd(fresh, full_matrices=False)
            latest = directions[:, sizes > FAINT]
            seen = np.hstack([seen, latest])
        if seen.shape[1] >= len(self.A):
            return
        hidden = null_space(seen.T) if seen.size else np.eye(len(self.A))
        rates = np.linalg.eigvals(hidden.T @ self.A @ hidden).round(9) * self.rate
        named = ", ".join(f"{real_if_it_is(rate) + 0:.4g}" for rate in rates)
        raise ValueError(
            f"The pair (A, C) is not observable: its rank is {seen.shape[1]}, not {len(self.A)}. "
            f"The outputs never show a change of the state along {self._in_words(hidden)}, so no "
            f"gain moves the eigenvalue(s) {named}. "
            "Add an output that does show it."
        )

    def _in_words(self, hidden: Array) -> str:
        """Name a basis with as many zeros as elimination gives, in the user's units."""
        leading = np.sort(qr(hidden.T, pivoting=True)[2][: hidden.shape[1]])
        rows = np.linalg.solve(hidden[leading].T, hidden.T).round(7) / self.states
        rows /= rows[np.arange(len(rows)), np.abs(rows).argmax(axis=1), None]
        lists = (", ".join(brief(float(f"{v + 0:.4g}")) for v in row) for row in rows)
        return " or ".join(f"({entries})" for entries in lists)


def _nonzero(sizes: Array) -> Array:
    return np.where(sizes > 0, sizes, 1.0)
