"""Gradients of payoffs and constraints, by differences whose steps are found by trial.

A function is differentiated in x = (t, y). Most surfaces are flat in most coordinates, so a slope
that is the same at a second point is kept as a constant. That is safe: were it wrong, the state
would drift off the surface, and a drift makes the solver come back here.
"""

from functools import partial

import numpy as np

from ..._core.arguments import Array
from ..._core.differences import difference_quotients
from ..._core.errors import SolverError, place
from .terms import Term

EPS = np.finfo(float).eps
LADDER = 8.0 ** -np.arange(12)  # the steps tried, as fractions of the longest
# Formulas of order 4, as offsets and the weights of the changes in value there.
CENTRAL = np.array([[-2, -1, 1, 2], [1 / 12, -2 / 3, 2 / 3, -1 / 12]])
FORWARD = np.array([[1, 2, 3, 4], [4, -3, 4 / 3, -1 / 4]])
BACKWARD = -FORWARD


class Gradient:
    """The gradient of one term: a row for each of its values, and columns for t and for y."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.latest = np.zeros((0, 0))
        self.varying: dict[int, tuple[Array, float]] = {}  # column: its formula and step
        self._period = (-np.inf, np.inf)

    def __call__(self, t: float, y: Array) -> Array:
        if self.varying:
            x, values = np.concatenate(((t,), y)), self.term.quick(t, y)
            self.latest = self.latest.copy()
            for k, (formula, step) in self.varying.items():
                self.latest[:, k] = self._difference(x, values, k, formula, step)
        return self.latest

    def calibrate(self, t: float, y: Array, sizes: Array, period: tuple[float, float]) -> None:
        """Choose the steps near (t, y). `sizes` is how far each of t and y is apt to move."""
        self._period, self.varying = period, {}
        x, values = np.concatenate([[t], y]), self.term.finite(t, y)
        steps = 2.0 ** np.floor(np.log2(np.maximum(sizes / 32, 1e3 * np.spacing(np.abs(x)))))
        shift = steps * (1 + np.sin(np.arange(len(x)) + 1.0) / 2)  # in no special direction
        if t + shift[0] >= period[1]:
            shift[0] = -min(shift[0], (t - period[0]) / 2)
        if self.latest.size and self._is_flat(x, values, sizes, shift):
            return
        chords = np.append(steps[0] if t + steps[0] < period[1] else -steps[0], steps[1:])
        each, here = partial(np.apply_along_axis, self._values, 0), values[:, None]
        (self.latest,) = difference_quotients(each, x[:, None], chords[:, None], here=here)
        if self._is_flat(x, values, sizes, shift):
            return
        noise, there = self._noise(x, values, sizes), x + shift
        values_there = self._values(there)
        for k in range(len(x)):
            slope, formula, step = self._best_difference(x, values, k, steps[k], noise)
            self.latest[:, k] = slope
            change = np.abs(self._difference(there, values_there, k, formula, step) - slope)
            if step < steps[k] or not (change <= 4 * noise / step).all():
                self.varying[k] = formula, step

    def _is_flat(self, x: Array, values: Array, sizes: Array, shift: Array) -> bool:
        noise = self._noise(x, values, sizes)
        for fraction in (1, 1e-3, 1e-7):
            there = x + fraction * shift
            error = self._values(there) - values - self.latest @ (there - x)
            if not (np.abs(error) <= 4 * noise).all():
                return False
        return True

    def _noise(self, x: Array, values: Array, sizes: Array) -> Array:
        terms = np.abs(np.nan_to_num(self.latest)) @ np.maximum(np.abs(x), sizes)
        return np.asarray(EPS * (np.abs(values) + terms) + 1e-300)

    def _best_difference(
        self, x: Array, values: Array, k: int, longest: float, noise: Array
    ) -> tuple[Array, Array, float]:
        """Take the step whose slope differs least from the next shorter one's.

        A one-sided formula serves beside a kink, a jump or the edge of the function's domain.
        """
        steps = longest * LADDER
        steps = steps[steps >= 4 * np.spacing(abs(x[k]))]
        rounding = noise / steps[:, None]
        found = []
        for formula in (CENTRAL, FORWARD, BACKWARD) if k else (FORWARD, BACKWARD):
            slopes = np.array([self._difference(x, values, k, formula, step) for step in steps])
            errors = np.abs(np.diff(slopes, axis=0)) + rounding[:-1]
            for j in range(len(errors)):  # two long steps can agree by missing the same pulse
                missed = np.abs(slopes[j + 1 :] - slopes[j]) - 1e3 * rounding[j + 1 :]
                errors[j] = np.maximum(errors[j], np.fmax.reduce(missed))
            scores = np.nan_to_num((errors / rounding[0]).max(axis=1), nan=np.inf, posinf=np.inf)
            j = int(scores.argmin())
            found.append((scores[j], slopes[j], formula, float(steps[j])))
            if scores[j] < 1e5:
                break
        score, slope, formula, step = min(found, key=lambda trial: trial[0])
        if score == np.inf:
            raise SolverError(
                f"{self.term.name} has no slope {place(x[0], x[1:])}: it is undefined on both "
                "sides of this point. Write it so that it is defined near the solution."
            )
        return slope, formula, step

    def _difference(self, x: Array, values: Array, k: int, formula: Array, step: float) -> Array:
        t, (start, end), term = x.item(0), self._period, self.term.probe
        if k:
            points = x[None, 1:].repeat(4, axis=0)
            points[:, k - 1] += formula[0] * step
            around = [term(t, y) for y in points]
        else:  # never look outside the span, or across a break
            step = min(step, (end - start) / 8)
            step = step if start <= t + formula.item(0, -1) * step <= end else -step
            around = [term(t + offset * step, x[1:]) for offset in formula[0].tolist()]
        return np.asarray(formula[1].dot(np.array(around) - values) / step)

    def _values(self, x: Array) -> Array:
        if self._period[0] <= x[0] <= self._period[1]:
            return np.asarray(self.term.probe(x[0], x[1:]))
        return np.full(self.term.shape, np.nan)
