"""One step of Dormand and Prince's Runge–Kutta pair of orders 5 and 4, with its dense output.

The coefficients are as in Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I.
"""

from operator import mul
from typing import Any

import numpy as np

from ..._core.user_function import Rate, State

Piece = tuple[State, ...]  # the five arguments of `dense_output.quartic`

TIMES = (1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1)
STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),  # the new state, of order 5
)
ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)
DENSE = (
    *(-12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072),
    *(701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423),
)


def step(
    f: Rate, t: float, y: State, slope: State, h: float, end: float
) -> tuple[State, State, State, Piece]:
    """Return the new state, its slope, the error estimate and the piece. `end` stands for t + h."""
    # Plain floats are quicker for one equation, and NumPy for a system.
    slopes: Any = [slope] * 7 if type(slope) is float else np.tile(slope, (7, 1))
    for k, (fraction, weights) in enumerate(zip(TIMES, STAGES, strict=True), 1):
        rise = h * _weighted(weights, slopes)
        slopes[k] = f(t + fraction * h if fraction < 1 else end, y + rise)
    bend = h * slope - rise
    piece = y, rise, bend, rise - h * slopes[-1] - bend, h * _weighted(DENSE, slopes)
    return y + rise, slopes[-1], h * _weighted(ERROR, slopes), piece


def _weighted(weights: tuple[float, ...], slopes: Any) -> State:
    if type(slopes) is list:
        return sum(map(mul, weights, slopes))
    return np.dot(weights, slopes[: len(weights)])
