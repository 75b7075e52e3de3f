"""Chooses an observer's gain, by placing the eigenvalues of A - K C."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import hessenberg, norm, qr
from scipy.optimize import linear_sum_assignment

from ..._core.arguments import Array, brief, real_if_it_is
from ..._core.errors import SolverError, warn
from .observability import FAINT, ScaledPair, output_matrix, system_matrix

Poles = NDArray[np.complex128]

BLENDS = 8
SENSITIVE = (
    "too sensitive to compute in sixteen digits. Add an output, or choose poles nearer the "
    "eigenvalues of A."
)


@np.errstate(all="ignore")  # a gain that overflows fails its check
def observer_gain(A: ArrayLike, C: ArrayLike, poles: ArrayLike) -> Array:
    """Return a gain K, of shape (n, outputs), for which A - K C has the given eigenvalues.

    With one output there is only one such K. With several there are many, and this is a small one.

    Parameters
    ----------
    A : array of shape (n, n)
    C : array of shape (n,) or (outputs, n)
    poles : n numbers
        They may repeat. Complex ones come in conjugate pairs.

    Raises
    ------
    ValueError
        If the pair is not observable. The message gives the directions that cannot be seen.
    SolverError
        If the gain is too sensitive to be computed. If it misses a pole by over 1%, it warns.

    Examples
    --------
    >>> wb.observer_gain([[0, 1], [0, 0]], [1, 0], [-3, -3]).round(9)
    array([[6.],
           [9.]])
    """
    matrix = system_matrix(A)
    outputs, wanted = output_matrix(C, len(matrix)), _read_poles(poles, len(matrix))
    pair = ScaledPair(matrix, outputs)
    pair.require_observable()
    wanted = wanted / pair.rate
    gains = [K for K in _candidates(pair.A, pair.C, wanted) if _places(pair.A - K @ pair.C, wanted)]
    if not gains:
        raise SolverError(f"The gain for these poles is {SENSITIVE}")
    own = [pair.rate * K / pair.states[:, None] / pair.outputs for K in sorted(gains, key=norm)]
    for gain in own:
        if _meets(np.linalg.eigvals(matrix - gain @ outputs), pair.rate * wanted, pair.rate):
            return np.asarray(gain)
    missed = np.linalg.eigvals(matrix - own[0] @ outputs)
    found = ", ".join(f"{real_if_it_is(value):.3g}" for value in missed)
    warn(f"The eigenvalues of A - K C miss the poles: they are {found}. The gain is {SENSITIVE}")
    return np.asarray(own[0])


def ackermann(A: Array, c: Array, poles: Poles) -> Array:
    """Ackermann's formula for one output: K = p(A) O⁻¹ eₙ, where p has the poles as its roots.

    It is used in coordinates in which the observability matrix O is triangular, so that O, whose
    digits are soon lost, need not be formed.
    """
    first, length = qr(c[:, None])
    H, rest = hessenberg(first.T @ A.T @ first, calc_q=True)
    row = np.eye(len(A), dtype=complex)[-1]
    for pole, divisor in zip(poles, [*np.diag(H, -1), length[0, 0]], strict=True):
        row = (row @ H - pole * row) / divisor
    return np.asarray(first @ rest @ row.real)


def _candidates(A: Array, C: Array, poles: Poles) -> Iterator[Array]:
    mixes, sizes, rows = np.linalg.svd(C, full_matrices=False)
    rank = int((sizes > FAINT * sizes[0]).sum())
    rows, back = rows[:rank], (mixes[:, :rank] / sizes[:rank]).T  # drop redundant outputs
    if rank == 1:
        yield ackermann(A, rows[0], poles)[:, None] @ back
        return
    from scipy.signal import place_poles  # slow to load

    # It refuses a pole that repeats more often than there are outputs.
    with suppress(ValueError), warnings.catch_warnings(action="ignore"):
        robust = place_poles(A.T, rows.T, poles if poles.imag.any() else poles.real).gain_matrix
        if _places(A - robust.T @ rows, poles):
            yield robust.T @ back
            return
    # Heymann's lemma: after almost any first gain, almost any one blend of the outputs sees all.
    rng = np.random.default_rng(0)
    for attempt in range(BLENDS):
        first, blend = rng.normal(size=rows.T.shape) * (attempt % 2), rng.normal(size=rank)
        yield (first + np.outer(ackermann(A - first @ rows, blend @ rows, poles), blend)) @ back


def _places(closed: Array, poles: Poles) -> bool:
    """Compare characteristic polynomials: a repeated eigenvalue is itself too sensitive."""
    if not np.isfinite(closed).all():
        return False
    scale = np.poly(-np.maximum(np.abs(poles), 0.1))
    return bool((np.abs(np.poly(closed) - np.poly(poles)) <= 1e-6 * scale).all())


def _meets(found: Any, poles: Poles, rate: float) -> bool:
    """Has each pole an eigenvalue within 1%? One that repeats is split further by rounding."""
    sizes = np.where(poles == 0, np.abs(poles[poles != 0]).min(initial=rate), np.abs(poles))
    repeats = (np.abs(poles[:, None] - poles) <= 0.01 * sizes).sum(axis=0)
    far = np.abs(found[:, None] - poles) > np.maximum(0.01, 1e-10 ** (1 / repeats)) * sizes
    return not far[linear_sum_assignment(far)].any()


def _read_poles(poles: Any, n: int) -> Poles:
    given = np.atleast_1d(poles)
    if given.dtype.kind not in "iufc" or given.shape != (n,) or not np.isfinite(given).all():
        raise ValueError(f"poles is {brief(poles)}. Give {n} finite numbers, one a variable.")
    wanted = given.astype(complex)
    real = np.abs(wanted.imag) <= 1e-12 * np.abs(wanted)
    upper = wanted[~real & (wanted.imag > 0)]
    paired = np.concatenate([wanted[real].real, upper, upper.conj()])
    if len(paired) != n or any(np.abs(paired - p).min() > 1e-9 * abs(p) for p in wanted):
        raise ValueError(
            f"poles is {brief(poles)}. Give each complex pole with its conjugate, as in "
            "-1 + 2j and -1 - 2j: a real gain can place no others."
        )
    return paired
