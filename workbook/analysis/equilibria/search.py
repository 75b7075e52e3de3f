"""Finds the equilibria of a model in a box."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._core.arguments import Args, Array, brief, positive_count
from ..._core.differences import Function
from ..._core.errors import SolverError
from ..._core.memory import without_memory
from ..._core.user_function import Model
from ..._core.whole_arrays import agree
from .continua import dimensions, joined
from .newton import Mask, Newton
from .stability import classify
from .vector_field import VectorField, box_limits, field_in_box

MAX_STARTS = 70_000
DISTINCT = 1e-6  # roots that differ by less, relative to their own size, are one
RESOLUTIONS = {1: 201, 2: 15, 3: 8, 4: 5, 5: 4}  # by the number of variables; beyond, 3


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A state at which every rate is zero, or a connected set of such states.

    Attributes
    ----------
    y : ndarray
        The state. For a set, one near its middle.
    eigenvalues : ndarray
        Those of the Jacobian at `y`, rightmost first. NaN if f has no derivative there.
    kind : str
        "stable node", "unstable node", "stable focus", "unstable focus", "saddle", "undecided"
        (linearisation cannot tell), "line of equilibria" or "surface of equilibria".
    stable : bool or None
        True if it is asymptotically stable, False if an eigenvalue is positive, and else None.
    points : ndarray
        One column for each state found: just `y`, or samples in order along a line.
    """

    y: Array
    eigenvalues: NDArray[Any]
    kind: str
    stable: bool | None
    points: Array

    def __repr__(self) -> str:
        def place(y: Array) -> str:
            return f"({', '.join(f'{value:.5g}' for value in y)})"

        if self.kind.startswith("line"):
            first, last = sorted(self.points[:, [0, -1]].T, key=_rounded)
            return f"{self.kind} through {place(first)} and {place(last)}"
        return f"{self.kind} at {place(self.y)}"


def equilibria(
    f: Model, box: ArrayLike, *, args: Args = (), resolution: int | None = None
) -> list[Equilibrium]:
    """Find the states in a box, its boundary included, at which f(0, y) = 0.

    Newton's method runs from each point of a grid. Equilibria that share a cell of the grid can
    be missed, so raise `resolution` if you suspect more.

    Parameters
    ----------
    f : function
        The model, ``f(t, y, *args)``. It is called with t = 0.
    box : list of (low, high)
        The range of each variable, in its own units.
    args : tuple or dict
        The model's parameters.
    resolution : int, optional
        Grid points along each axis. For 1 to 5 variables it is 201, 15, 8, 5 and 4, and beyond
        that 3. An axis that starts at zero gets a few more, close to zero.

    Examples
    --------
    >>> def competition(t, y):
    ...     return y[0] * (3 - 2 * y[0] - y[1]), y[1] * (3 - y[0] - 2 * y[1])
    >>> for found in wb.equilibria(competition, [(0, 2), (0, 2)]):
    ...     print(found)
    unstable node at (0, 0)
    saddle at (0, 1.5)
    stable node at (1, 1)
    saddle at (1.5, 0)
    """
    low, high = box_limits(box)
    grid = _grid(low, high, resolution)
    return search(field_in_box(f, args, low, high), low, high, grid)


@np.errstate(all="ignore")
def search(
    field: VectorField, low: Array, high: Array, grid: Array | None = None
) -> list[Equilibrium]:
    """Let calls on whole arrays propose the roots. If single states deny any, search again."""
    grid = _grid(low, high, None) if grid is None else grid
    with without_memory(field.model):
        values, singly = field.each(grid), Newton(field.each, low, high)
        if field.model.own_error:
            raise field.model.own_error
        if np.isnan(values).all():
            raise SolverError(
                f"f is undefined all over the box from {brief(low)} to {brief(high)}."
            )
        if agree(field.propose(grid), values, values) and field.model.takes_arrays:
            found = _search(Newton(field.propose, low, high), field, grid, values)
            if all(singly.at_rest(e.points).all() for e in found):
                return found
        field.model.stop_proposing()
        return _search(singly, field, grid, values)


def _search(newton: Newton, field: VectorField, grid: Array, values: Array) -> list[Equilibrium]:
    starts = grid[:, ~np.isnan(values[0])]
    if len(grid) == 1:
        starts = np.hstack([starts, _sign_changes(newton.rates, grid, values)])
    ends = newton.solve(starts, species(grid, values))
    zeroed = np.where((np.abs(ends) < 1e-13 * newton.width) & (newton.low <= 0), 0, ends)
    ends = np.where(newton.at_rest(zeroed), zeroed, ends)
    roots = ends[:, newton.at_rest(ends)]
    if not roots.size:
        return []

    roots = _distinct(newton, roots)
    spread = dimensions(newton, roots)
    found = []
    for y, doubt in _isolated(newton, roots[:, spread == 0]):
        found.append(Equilibrium(y, *classify(field.each, y, doubt), y[:, None]))
    points, spread = roots[:, spread > 0], spread[spread > 0]
    for group in joined(newton, points) if points.size else ():
        y = points[:, group[len(group) // 2]]
        eigenvalues, _, stable = classify(field.each, y, DISTINCT * y)
        kind = f"{'line' if np.median(spread[group]) < 2 else 'surface'} of equilibria"
        found.append(Equilibrium(y, eigenvalues, kind, stable, points[:, group]))
    return sorted(found, key=lambda e: _rounded(e.y))


def species(grid: Array, values: Array) -> Mask:
    """Which variables have a rate of zero wherever they are zero, as a population has?"""
    on_face = (grid == 0) & ~np.isnan(values)
    return np.asarray(on_face.any(axis=1) & ~(on_face & (values != 0)).any(axis=1))


def _grid(low: Array, high: Array, resolution: Any) -> Array:
    n = len(low)
    count = (
        RESOLUTIONS.get(n, 3) if resolution is None else positive_count("resolution", resolution)
    )
    if count < 2 or count**n > MAX_STARTS:
        raise ValueError(
            f"A resolution of {count} in {n} variables makes {count**n:,} starts. It must be 2 or "
            f"more, and the limit is {MAX_STARTS:,} starts. Lower it, or search fewer variables."
        )
    near_zero: dict[int, Any] = {
        1: np.geomspace(1e-13, 3e-3, 43),
        2: [1e-12, 1e-8, 1e-5, 1e-3, 1e-2],
        3: [1e-6, 1e-2],
    }
    axes = []
    for a, b in zip(low, high, strict=True):
        extra: Any = np.outer([a, b], [0, *near_zero.get(n, [])]) + 0.0 if a <= 0 <= b else []
        axes.append(np.union1d(np.linspace(a, b, count), extra))
    return np.array(np.meshgrid(*axes)).reshape(n, -1)


def _rounded(y: Array) -> list[float]:
    """For sorting, so that the order does not hang on the last bit."""
    return [float(f"{value:.7g}") for value in y]


def _sign_changes(rates: Function, grid: Array, values: Array) -> Array:
    """In one variable, bisect each change of sign: Newton's method cannot see a steep switch."""
    (cells,) = np.nonzero(np.sign(values[0, :-1]) * np.sign(values[0, 1:]) < 0)
    left, right = grid[:, cells], grid[:, cells + 1]
    for _ in range(30 if cells.size else 0):
        middle = (left + right) / 2
        beyond = np.sign(rates(middle)) == np.sign(values[:, cells])
        left, right = np.where(beyond, middle, left), np.where(beyond, right, middle)
    return left


def _distinct(newton: Newton, roots: Array) -> Array:
    """Drop most repeats quickly, by rounding."""
    digits = np.arcsinh((roots - np.clip(0, newton.low, newton.high)) / (1e-9 * newton.width))
    return roots[:, np.unique(np.round(digits / DISTINCT), axis=1, return_index=True)[1]]


def _isolated(newton: Newton, roots: Array) -> list[tuple[Array, Array]]:
    """Merge the scatter round each root. Return the roots, each with the doubt in its place."""
    merged = []
    while roots.size:
        first = roots[:, :1]
        gaps = np.abs(roots - first)
        same = np.asarray((gaps <= DISTINCT * newton.size(first)).all(axis=0))
        # A multiple root is blurred further, but then everything within the blur is at rest.
        near = (gaps <= 2e-3 * newton.width).all(axis=0) & ~same
        if near.any():
            between = [first + share * (roots[:, near] - first) for share in (0.31, 0.5)]
            same[near] = newton.at_rest(between[0]) & newton.at_rest(between[1])
        cluster, roots = roots[:, same], roots[:, ~same]
        middle = np.where((cluster == 0).any(axis=1), 0, np.median(cluster, axis=1))
        y = cluster[:, (np.abs(cluster - middle[:, None]) / newton.width).sum(axis=0).argmin()]
        blur = np.maximum(
            DISTINCT * np.minimum(np.abs(y), newton.width[:, 0]), 2 * np.ptp(cluster, axis=1)
        )
        merged.append((y, blur))
    return merged
