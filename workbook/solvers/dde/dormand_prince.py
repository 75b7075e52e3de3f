"""One step of Dormand and Prince's Runge–Kutta pair of orders 5 and 4, with its interpolant.

The coefficients are as in Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I.
One equation is quickest with the sums written out on floats, and a system with matrix products.
"""

from typing import Any

import numpy as np

from ..._core.arguments import Array
from ..._core.user_function import Rate, State

Piece = Any  # the five arguments of `curves.quartic`


def step(
    f: Rate, t: float, y: State, k1: State, h: float, end: float
) -> tuple[State, State, State, Piece]:
    """Return the new state, its slope, the error estimate and the curve. `end` stands for t + h."""
    k2 = f(t + h / 5, y + h / 5 * k1)
    k3 = f(t + 0.3 * h, y + h * (3 / 40 * k1 + 9 / 40 * k2))
    k4 = f(t + 0.8 * h, y + h * (44 / 45 * k1 - 56 / 15 * k2 + 32 / 9 * k3))
    mean = 19372 / 6561 * k1 - 25360 / 2187 * k2 + 64448 / 6561 * k3 - 212 / 729 * k4
    k5 = f(t + 8 / 9 * h, y + h * mean)
    mean = 9017 / 3168 * k1 - 355 / 33 * k2 + 46732 / 5247 * k3 + 49 / 176 * k4 - 5103 / 18656 * k5
    k6 = f(end, y + h * mean)
    rise = h * (35 / 384 * k1 + 500 / 1113 * k3 + 125 / 192 * k4 - 2187 / 6784 * k5 + 11 / 84 * k6)
    new = y + rise
    k7 = f(end, new)

    error = 71 / 57600 * k1 - 71 / 16695 * k3 + 71 / 1920 * k4 - 17253 / 339200 * k5
    error += 22 / 525 * k6 - k7 / 40
    bulge = -12715105075 / 11282082432 * k1 + 87487479700 / 32700410799 * k3
    bulge += -10690763975 / 1880347072 * k4 + 701980252875 / 199316789632 * k5
    bulge += -1453857185 / 822651844 * k6 + 69997945 / 29380423 * k7
    bend = h * k1 - rise
    return new, k7, h * error, (y, rise, bend, rise - h * k7 - bend, h * bulge)


def _tableau() -> tuple[list[float], Array, Array]:
    """Read the coefficients off `step`, by giving it a unit vector for each of y and the slopes."""
    units, times, stages = iter(np.eye(8)), [], []

    def note(t: float, y: Array) -> Array:
        times.append(t)
        stages.append(y)
        return next(units)

    _, _, error, piece = step(note, 0, next(units), next(units), 1, 1)
    return times, np.array(stages)[:, 1:], np.array([error, *piece])[:, 1:]


_TIMES, _STAGES, _RESULTS = _tableau()


def system_step(
    f: Rate, t: float, y: Array, k1: Array, h: float, end: float
) -> tuple[Array, Array, Array, Piece]:
    """The same step for an array."""
    slopes = np.zeros((7, len(y)))
    slopes[0] = k1
    for k, weights in enumerate(h * _STAGES):
        new = y + weights.dot(slopes)
        slopes[k + 1] = f(t + _TIMES[k] * h if k < 4 else end, new)
    results = (h * _RESULTS).dot(slopes)
    results[1] = y
    return new, slopes[6].copy(), results[0], results[1:]
