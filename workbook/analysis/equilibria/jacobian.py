"""Partial derivatives by differences, whatever the scales of the variables.

No one step suits every model: a variable at zero gives no hint of its units. So each derivative is
estimated on a ladder of ever longer steps. Climbing it, rounding error falls and then truncation
error rises, and the best estimate lies at the turn. The ladder is no taller than it need be.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Args, Array, brief, one_state
from ..._core.differences import Function
from ..._core.errors import SolverError, warn
from ..._core.memory import without_memory
from ..._core.user_function import Model
from .vector_field import VectorField

RATIO = 4.1  # between steps; a power of two would repeat its rounding errors and hide them
NEAR = 0.05  # of a variable's size: where its ladder ends at first
EPSILON = np.finfo(float).eps
_SCATTER = np.random.default_rng(0).uniform(-1, 1, 20)
_SMOOTH = np.linalg.qr(np.vander(_SCATTER, 9))[0]
_LESS_POLYNOMIAL = np.eye(20) - _SMOOTH @ _SMOOTH.T


def jacobian(f: Model, y: ArrayLike, *, args: Args = ()) -> Array:
    """Return the matrix of ∂fᵢ/∂yⱼ at the state `y`, typically to nine digits.

    Parameters
    ----------
    f : function
        The model, ``f(t, y, *args)``. It is called with t = 0.
    y : number or array
        The state. For one number, the result has shape (1, 1).
    args : tuple or dict
        The model's parameters.

    Notes
    -----
    Steps lead away from zero, so at zero the model need not accept a negative value. At a kink,
    the result is the slope on that side. They stay within about half the variable's size, or of 1,
    unless a rate responds too faintly there. If the model is too rough for three digits, it warns.

    Examples
    --------
    >>> def predator_prey(t, y):
    ...     return y[0] * (2 - y[1]), y[1] * (y[0] - 3)
    >>> wb.jacobian(predator_prey, [1, 5]).round(6)
    array([[-3., -1.],
           [ 5., -2.]])
    """
    given = one_state("y", y)
    field = VectorField(f, args, given)
    with without_memory(field.model), np.errstate(all="ignore"):
        field.model(0.0, given)  # if f is undefined at y itself, this says so
        slopes, _, rough = differentiate(field.each, np.atleast_1d(given), np.ones(given.size))
    if not np.isfinite(slopes).all():
        i, j = np.argwhere(~np.isfinite(slopes))[0]
        raise SolverError(
            f"Rate {i} of f has no finite derivative by variable {j} at y = {brief(given)} "
            "(counting from 0). Look for a jump there, or a root of zero."
        )
    for i, j in np.argwhere(rough)[:1]:
        warn(
            f"Rate {i} of f is too rough in variable {j} (counting from 0) to give three digits of "
            "its slope. If f rounds, solves or interpolates, make that finer."
        )
    return slopes


@np.errstate(all="ignore")
def differentiate(rates: Function, y: Array, units: Array) -> tuple[Array, Array, Array]:
    """Return the Jacobian, the likely error of each entry, and which of those are large.

    A slope that is infinite is NaN. `units` are sizes for variables that are nearly zero.
    """
    here = rates(y[:, None])
    ladders = [_Ladder(rates, y, j, here, unit) for j, unit in enumerate(units)]
    # At an equilibrium a rate is a small difference of large terms, whose size sets its noise.
    terms = np.abs(here[:, 0]) + sum(ladder.size_of_terms() for ladder in ladders)
    columns = [ladder.climb(EPSILON * terms) for ladder in ladders]
    slopes, errors, changes = np.transpose(columns, (1, 2, 0))
    reach = [abs(ladder.steps[-1]) for ladder in ladders]
    allowed = 1e-3 * changes.max(axis=1) + 1e4 * EPSILON * terms
    return slopes + 0.0, errors, errors * reach > allowed[:, None]


class _Ladder:
    """The response of every rate to ever longer steps in one variable."""

    def __init__(self, rates: Function, y: Array, j: int, here: Array, unit: float) -> None:
        self._rates, self._y, self._j, self._here = rates, y, j, here
        size = abs(y[j]) if abs(y[j]) > 1e-88 else 0
        self._usual, shortest = NEAR * max(size, unit), 1e-12 * size or 1e-27 * unit
        for sign in (-1, 1) if y[j] < 0 else (1, -1):  # turn round at the edge of f's domain
            self._first = sign * shortest
            self.steps, self._changes = np.empty(0), np.empty((len(here), 0))
            self._extend(NEAR * size or self._usual)
            if np.isfinite(self._changes[:, :12]).all():
                break

    def climb(self, noise: Array) -> tuple[Array, Array, Array]:
        """Return each rate's slope, its error, and its largest change."""
        while True:
            slopes, errors, at_the_top = self._best(noise)
            top, vague = abs(self.steps[-1]), ~(errors < 1e-9 * np.abs(slopes))
            before, last = (self._changes[:, -2:] / self.steps[-2:]).T
            straight = np.abs(last - before) < np.abs(last) / 2 + noise / abs(self.steps[-2])
            faint = vague & at_the_top & straight & (last != 0)  # only rounding limits it
            if vague.any() and top * RATIO < self._usual:
                self._extend(min(self._usual, 1e6 * top))
            elif faint.any() and top < 1e15 * self._usual:
                self._extend(20 * top)
            else:
                return slopes, errors, np.fmax.reduce(np.abs(self._changes), axis=1)

    def _extend(self, reach: float) -> None:
        rungs = np.arange(len(self.steps), np.log(reach / abs(self._first)) / np.log(RATIO))
        steps = (self._y[self._j] + self._first * RATIO**rungs) - self._y[self._j]
        self.steps = np.append(self.steps, steps)
        self._changes = np.hstack([self._changes, self._respond(steps)])

    def _respond(self, steps: Array) -> Array:
        states = np.repeat(self._y[:, None], len(steps), axis=1)
        states[self._j] += steps
        return np.asarray(self._rates(states) - self._here)

    def size_of_terms(self) -> Array:
        rung = 8  # a step of about 1e-7 of the variable
        slopes = self._changes[:, rung] / self.steps[rung]
        return np.asarray(np.nan_to_num(np.abs(slopes * self._y[self._j])))

    def _best(self, noise: Array) -> tuple[Array, Array, Any]:
        h, slopes = self.steps, self._changes / self.steps
        growing = np.abs(slopes[:, :3]) > 1.01 * np.abs(slopes[:, 1:4])
        infinite = growing.all(axis=1) & (np.abs(self._changes[:, 0]) > 1e5 * noise)
        for gap in (1, 2):  # extrapolate to a step of zero, by Neville's rule
            short, long = h[:-gap], h[gap:]
            slopes = (long * slopes[:, :-1] - short * slopes[:, 1:]) / (long - short)
        disagreement = np.abs(np.diff(slopes))
        rows, lengths = np.arange(len(noise)), np.abs(h[: disagreement.shape[1]])
        rounding = EPSILON * np.abs(slopes[:, :-1])
        for _ in range(3):
            doubt = disagreement + rounding + 3 * noise[:, None] / lengths
            errors = np.nan_to_num(doubt, nan=np.inf)
            risen = np.logical_or.accumulate(errors > 100 * np.minimum.accumulate(errors, 1), 1)
            chosen, turn = np.where(risen, np.inf, errors).argmin(axis=1), risen.argmax(axis=1)
            # The rise may be more noise than was allowed for, as in 1 - exp(-x) near zero.
            hidden = np.zeros_like(noise)
            for rung in np.unique(turn[risen[:, -1]]):
                roughness = self._roughness(h[rung + 3])
                explains = roughness > 1e-3 * errors[rows, rung] * lengths[rung]
                hidden = np.where((turn == rung) & explains, roughness, hidden)
            if (hidden <= noise).all():
                break
            noise = np.maximum(noise, hidden)
        at_the_top = chosen >= errors.shape[1] - 2
        return np.where(infinite, np.nan, slopes[rows, chosen]), errors[rows, chosen], at_the_top

    def _roughness(self, step: float) -> Array:
        """Measure each rate's rounding error near a step: what no smooth curve accounts for."""
        changes = self._respond(step * (10 + _SCATTER))
        roughness = np.abs(changes @ _LESS_POLYNOMIAL).max(axis=1)
        return np.where(roughness > 1e3 * EPSILON * np.abs(changes).max(axis=1), roughness, 0)
