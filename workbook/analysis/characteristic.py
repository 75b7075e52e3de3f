"""The characteristic roots of a linear delay equation."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import matrix_balance
from scipy.special import lambertw, wrightomega

from .._core.arguments import Array, one_number, positive_count, real_array
from .._core.errors import SolverError

Roots = NDArray[np.complex128]
MAX_SIZE = 1600  # of the matrix whose eigenvalues stand for the roots


@np.errstate(all="ignore")
def delay_roots(A: ArrayLike, B: ArrayLike, lag: float, *, count: int = 6) -> Roots:
    """Return the rightmost roots λ of det(λI − A − B·exp(−λ·lag)) = 0, rightmost first.

    These are the rates of the solutions exp(λt) of y' = A·y + B·y(t − lag). Zero is asymptotically
    stable if the first has a negative real part.

    Parameters
    ----------
    A, B : number or square matrix
        Of one size.
    lag : float
        0 or more.
    count : int
        How many roots to return, if there are so many. A complex pair is never split, so there
        may be one more.

    Examples
    --------
    >>> wb.delay_roots(0, -1, 1, count=2).round(4)
    array([-0.3181+1.3372j, -0.3181-1.3372j])
    """
    a, b = np.atleast_2d(real_array("A", A), real_array("B", B))
    delay, count = one_number("lag", lag, least=0), positive_count("count", count)
    if a.shape != b.shape or a.shape != (len(a), len(a)) or not a.size:
        raise ValueError(f"A has shape {a.shape} and B {b.shape}. Give them one square shape.")
    if count > 1000:
        raise ValueError(f"count is {count}. Ask for at most 1,000 roots.")
    if delay == 0 or not b.any():
        return _rightmost(np.linalg.eigvals(a + b), count)
    a, b = a * delay, b * delay  # from here on, the lag is the unit of time
    roots = _by_lambert(a.item(), b.item(), count) if a.size == 1 else _by_collocation(a, b, count)
    return roots / delay


def _rightmost(roots: Any, count: int) -> Roots:
    """Sort the upper half plane, and put each conjugate after its partner."""
    roots = np.where(np.abs(roots.imag) < 1e-13 * np.abs(roots), roots.real, roots).astype(complex)
    found: list[complex] = []
    for root in sorted(roots[roots.imag >= 0], key=lambda z: (-z.real, z.imag)):
        if len(found) < count:
            found += [root, root.conjugate()] if root.imag else [root]
    return np.array(found, complex)


def _by_lambert(a: float, b: float, count: int) -> Roots:
    """For one equation, λ − a is a branch of Lambert's W at b·exp(−a)."""
    branches = np.arange(-1, count + 1)
    if abs(np.log(abs(b)) - a) < 600:
        w = lambertw(b * np.exp(-a), branches, tol=1e-14)
    else:  # the argument would overflow, so work from its logarithm
        w = wrightomega(np.log(complex(b)) - a + 2j * np.pi * branches)
    w[np.isnan(w)] = -1  # the double root, where two branches meet
    return _rightmost(a + w, count)


def _by_collocation(a: Array, b: Array, count: int) -> Roots:
    """Replace the past by a polynomial, of a degree that resolves every root far enough right."""
    scales = matrix_balance(np.abs(a) + np.abs(b), permute=False, separate=True)[1][0]
    a, b = (matrix * scales / scales[:, None] for matrix in (a, b))
    degree, found = 20 + 2 * count, np.empty(0, complex)
    while len(a) * degree <= MAX_SIZE:
        estimates = _rightmost(np.linalg.eigvals(_generator(a, b, degree)), len(a) * degree)
        polished: list[complex] = []
        for estimate in estimates[(estimates.imag >= 0) & (np.abs(estimates.imag) < 2 * degree)]:
            if len(polished) <= count and (root := _polish(a, b, estimate)) is not None:
                polished.append(root)
        found = _rightmost(np.array(polished, complex), count)
        needed = 15 + 0.7 * _highest_frequency(a, b, found[-1].real) if found.size else 2 * degree
        if needed <= degree:
            return found
        degree = int(min(needed + 1, 3 * degree))
    raise SolverError(
        "The roots oscillate too fast beside the lag, or the system is too large, to be sure of "
        "the rightmost. Ask for a smaller count.",
        found,
    )


def _generator(a: Array, b: Array, degree: int) -> Array:
    """Differentiation on Chebyshev points from 0 back to −1, with the equation in its first row."""
    points = (np.cos(np.pi * np.arange(degree + 1) / degree) - 1) / 2
    weights = np.r_[2, np.ones(degree - 1), 2] * (-1) ** np.arange(degree + 1)
    slopes = np.outer(weights, 1 / weights) / (points[:, None] - points + np.eye(degree + 1))
    slopes -= np.diag(slopes.sum(axis=1))
    n = len(a)
    matrix = np.kron(slopes, np.eye(n))
    matrix[:n] = 0
    matrix[:n, :n], matrix[:n, -n:] = a, b
    return matrix


def _polish(a: Array, b: Array, estimate: complex) -> complex | None:
    """Newton's method on the determinant. An estimate with no root beside it is an artefact."""
    root, identity = estimate, np.eye(len(a))
    for _ in range(40):
        delayed = b * np.exp(min(-root.real, 600) - 1j * root.imag)
        try:
            step = 1 / np.trace(np.linalg.solve(root * identity - a - delayed, identity + delayed))
        except np.linalg.LinAlgError:  # exactly on the root
            break
        root -= step
        if not abs(root - estimate) < 0.1:
            return None
        if abs(step) < 1e-14 * abs(root):
            break
    return complex(root.real, abs(root.imag) * bool(estimate.imag))


def _highest_frequency(a: Array, b: Array, edge: float) -> float:
    """Bound the roots right of `edge`: each is an eigenvalue of a + z·b with |z| ≤ exp(−edge)."""
    z = np.exp(min(-edge, 600) + 1j * np.linspace(0, np.pi, 181))
    values = np.linalg.eigvals(a + z[:, None, None] * b)
    return float(np.abs(values.imag[values.real >= edge - 1]).max(initial=0))
