"""What linearisation says about an equilibrium."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._core.arguments import Array, brief, real_array
from ..._core.differences import Function
from .jacobian import differentiate

MAX_DEGREE = 60


def routh_hurwitz(coefficients: ArrayLike) -> bool:
    """Do all the roots of a polynomial have negative real parts?

    They do exactly when the first column of Routh's table has one sign. The table is worked in
    fractions, so a root on the imaginary axis is not rounded to either side.

    Parameters
    ----------
    coefficients : list of numbers
        From the highest power down, as `np.poly` gives them for a matrix.

    Examples
    --------
    >>> wb.routh_hurwitz([1, 2, 3, 5]), wb.routh_hurwitz([1, 2, 3, 6])
    (True, False)
    """
    values = real_array("coefficients", coefficients)
    if values.ndim != 1 or not values.any() or len(values) > MAX_DEGREE + 1:
        raise ValueError(
            f"coefficients is {brief(values)}. Give a list of up to {MAX_DEGREE + 1} numbers, not "
            "all zero. For a matrix J, pass np.poly(J)."
        )
    exact = [Fraction(repr(value)) for value in np.trim_zeros(values, "f").tolist()]
    upper, lower = exact[::2], exact[1::2]
    while lower:
        if upper[0] * lower[0] <= 0:
            return False
        ratio = upper[0] / lower[0]
        below = [a - ratio * b for a, b in zip(upper[1:], [*lower[1:], Fraction()], strict=False)]
        upper, lower = lower, below
    return True


def classify(
    rates: Function, y: Array, doubt: Array, units: Array
) -> tuple[NDArray[Any], str, bool | None]:
    """Return the eigenvalues at `y`, its kind, and whether it is stable, if that can be told.

    A part of an eigenvalue counts as zero if it is no larger than the effect of the errors in the
    Jacobian, or of moving `y` by `doubt`.
    """
    matrix, errors, _ = differentiate(rates, y, units)
    if not np.isfinite(matrix).all():
        return np.full(len(y), np.nan), "undecided", None
    random = np.random.default_rng(0)
    moved = differentiate(rates, y + doubt * random.uniform(0.5, 1, len(y)), units)[0]
    shaken = matrix + 10 * errors * random.uniform(-1, 1, (6, *matrix.shape))
    trials = np.linalg.eigvals([matrix, np.nan_to_num(moved), *shaken])
    eigenvalues = trials[0][np.argsort(-trials[0], kind="stable")]
    shifts = np.abs(eigenvalues[:, None, None] - trials[None, 1:]).min(axis=2).max(axis=1)
    negligible = shifts + 1e-9 * np.abs(eigenvalues)
    growing, decaying = eigenvalues.real > negligible, eigenvalues.real < -negligible
    turning = bool((np.abs(eigenvalues.imag) > 2 * negligible).any())
    if not turning:
        eigenvalues = eigenvalues.real

    shape = "focus" if turning else "node"
    if decaying.all():
        return eigenvalues, f"stable {shape}", True
    if growing.all():
        return eigenvalues, f"unstable {shape}", False
    kind = "saddle" if growing.any() and decaying.any() else "undecided"
    return eigenvalues, kind, False if growing.any() else None
