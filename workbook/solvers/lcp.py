"""Linear complementarity problems, by Lemke's method."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg.blas import dger, idamax
from scipy.linalg.lapack import dgecon, dgesv

from .._core.arguments import Array, real_array
from .._core.errors import SolverError, warn

Support = NDArray[np.bool_]  # which entries of z may be positive

ROUNDING = 1e-11
LAST_DIGIT = 2e-15  # where M is nearly singular, a larger fault can hide a large error in z
ILL_CONDITIONED = 1e10
REPAIRS = 40


def solve_lcp(M: ArrayLike, q: ArrayLike) -> Array:
    """Find z with z >= 0, M z + q >= 0 and z·(M z + q) = 0, by Lemke's method.

    If M is a P-matrix (all its principal minors are positive), there is exactly one solution,
    and it is found. If M is positive semidefinite, one is found whenever there is any. For other
    matrices the method may miss a solution, and does not notice when there are several.

    Parameters
    ----------
    M : array of shape (n, n)
    q : array of shape (n,)

    Raises
    ------
    SolverError
        If it finds no solution. An answer is returned only after it has been checked,
        and with a warning if rounding leaves it in doubt.

    Examples
    --------
    >>> wb.solve_lcp([[2, 1], [1, 2]], [-4, 1])
    array([2., 0.])
    """
    matrix, offset = real_array("M", M), real_array("q", q)
    if offset.ndim != 1 or matrix.shape != (len(offset), len(offset)):
        raise ValueError(
            f"M has shape {matrix.shape} and q has shape {offset.shape}. Give a square matrix, "
            "as a list of rows, and a flat list with one number for each row."
        )
    z, condition = complementary(matrix, offset)
    if condition > ILL_CONDITIONED:
        warn(
            f"M is nearly singular where z is positive (its condition number is {condition:.0e}), "
            "so z may have few right digits, or none. Rely on M z + q, which is right."
        )
    return z


@np.errstate(all="ignore")  # an answer that overflows fails its check
def complementary(M: Array, q: Array) -> tuple[Array, float]:
    """Return a checked solution, and the condition number of the equations that gave it."""
    if (q >= 0).all():
        return np.zeros(len(q)), 1
    M, q, units = _balanced(M, q)
    support, ending = lemke(M, q)
    found = _checked_answer(M, q, support)
    if found is None or not np.isfinite(found[0] * units).all():
        raise SolverError(f"Lemke's method found no solution: {ending}")
    return found[0] * units, found[1]


def lemke(M: Array, q: Array) -> tuple[Support, str]:
    """Add z0 to each w = M z + q, then exchange variables in pairs until z0 is zero again.

    Return the entries of z that end in the basis, and what it means if they solve nothing.
    """
    n = len(q)
    table = Table(M, q)
    z0 = 2 * n  # the labels 0 to n - 1 are the w, and n to 2n - 1 the z
    leaving = table.exchange(n - 1 - int(q[::-1].argmin()), z0)
    limit = 1000 + 50 * n
    for _ in range(limit):
        entering = (leaving + n) % (2 * n)  # the partner of the variable that has just left
        row = table.blocking_row(entering)
        if row is None:
            return table.support(), (
                "its path ended on a ray. If M is positive semidefinite, there is none. "
                "For another M there may be one that this method cannot reach."
            )
        leaving = table.exchange(row, entering)
        if leaving == z0:
            return table.support(), "its answer failed the check. M is too nearly singular."
    return table.support(), f"it had not finished after {limit:,} pivots."


class Table:
    """Gives each basic variable in terms of the others, which are zero: the last column."""

    def __init__(self, M: Array, q: Array) -> None:
        n = self.n = len(q)
        self.entries = np.empty((n, n + 2), order="F")
        self.entries[:, :n], self.entries[:, n], self.entries[:, -1] = M, 1, q
        self.basic = list(range(n))
        self.column_of = {n + j: j for j in range(n + 1)}
        self._z0_row = 0

    def exchange(self, row: int, entering: int) -> int:
        """Solve `row` for the entering variable, and substitute. Return the one that leaves."""
        entries, j = self.entries, self.column_of.pop(entering)
        column = entries[:, j].copy()
        pivot = column[row]
        solved = entries[row] / -pivot
        solved[j] = 1 / pivot
        entries[:, j] = 0
        dger(1.0, column, solved, a=entries, overwrite_a=True)  # adds their outer product
        entries[row] = solved
        leaving, self.basic[row] = self.basic[row], entering
        self.column_of[leaving] = j
        if entering == 2 * self.n:
            self._z0_row = row
        return leaving

    def blocking_row(self, entering: int) -> int | None:
        """The row whose variable reaches zero first as the entering one rises."""
        column = self.entries[:, self.column_of[entering]]
        (rows,) = (column < -ROUNDING * abs(column.item(idamax(column)))).nonzero()
        if not len(rows):
            return None
        rows = _least(rows, self.entries[:, -1], column)
        if len(rows) == 1:
            return int(rows[0])
        if self._z0_row in rows:
            return self._z0_row
        # The lexicographic rule: break ties as if each q[i] were raised by epsilon ** (i + 1).
        # Then no basis can come twice, so the method cannot cycle.
        for i in range(self.n):
            if len(rows) == 1:
                break
            if i in self.column_of:
                rows = _least(rows, -self.entries[:, self.column_of[i]], column)
            else:
                rows = rows[rows != self.basic.index(i)]
        return int(rows[0])

    def support(self) -> Support:
        return np.array([self.n + i not in self.column_of for i in range(self.n)])


def _least(rows: NDArray[np.intp], values: Array, column: Array) -> NDArray[np.intp]:
    ratios = values[rows] / column[rows]  # the column is negative here
    best = ratios.item(ratios.argmax())
    return np.asarray(rows[ratios >= best - 1e-13 * (1 + abs(best))])


def _balanced(M: Array, q: Array) -> tuple[Array, Array, Array]:
    """Change the units of each w and z, by powers of 2, until rows and columns are of size 1."""
    units = np.ones(len(q))
    for _ in range(30):
        size = np.abs(M)
        rows, columns = (np.trunc(np.frexp(size.max(axis))[1] / -2) for axis in (1, 0))
        if np.ptp(rows) <= 1 and np.ptp(columns) <= 1 and abs(rows[0]) < 4:
            break
        rows, columns = 2.0**rows, 2.0**columns
        M, q, units = rows[:, None] * M * columns, rows * q, units * columns
    depth = 2.0 ** np.frexp(q.min())[1]
    return M, q / depth, units * depth


def _checked_answer(M: Array, q: Array, support: Support) -> tuple[Array, float] | None:
    """Solve afresh for the support, which sheds the pivots' rounding, and check each row.

    A row that is tiny beside the others can be misjudged in the table. It then changes sides.
    """
    nearly, size, worst = None, np.abs(M), 1.0
    for attempt in range(REPAIRS):
        z = np.zeros(len(q))
        if support.any():
            block = M[support][:, support]
            factors, _, z[support], singular = dgesv(block, -q[support])
            if singular:
                break
            worst = max(worst, 1 / np.float64(dgecon(factors, np.abs(block).sum(axis=0).max())[0]))
        negative, z = z < 0, np.maximum(z, 0)
        w, terms = M @ z + q, size @ z + np.abs(q)
        if not terms.max() < 1e12 * np.abs(q).max():  # only rounding makes this z a solution
            break
        fault = np.where(z > 0, np.abs(w), -w)
        (wrong,) = np.nonzero(negative | (~support & (fault > LAST_DIGIT * terms)))
        if (fault <= ROUNDING * terms).all() or fault.max() <= 1e-2 * ROUNDING * (size @ z).max():
            nearly = z, worst
            if (fault <= np.where(support, ROUNDING, LAST_DIGIT) * terms).all():
                break
        support = support.copy()
        support[wrong if attempt < REPAIRS // 4 else wrong[:1]] ^= True
    return nearly
