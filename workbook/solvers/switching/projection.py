"""Two projections along the pushes: of a velocity onto those allowed, and of a state onto c = 0."""

import numpy as np

from ..._core.arguments import Array
from ..lcp import complementary
from .motion import Motion

NEWTON_STEPS = 4


def project_velocity(rates: Array, response: Array, members: Array) -> Array:
    """Křivan's G-projection, with choices: find amounts z, as a complementarity problem.

    The levels change at `rates + response @ z`. No constraint's value may rise, and one that
    falls has no multiplier. With constraints alone, that is the whole problem.

    Row c of `members` marks the options of choice c. Their weights add up to 1, and an option
    whose payoff rises more slowly than the fastest has none. That fastest rate is a further
    unknown, of either sign, and so is written as the difference of two.
    """
    options, size = members.sum(axis=0), 2 * len(members)
    sums = np.concatenate([members, -members])
    # A cost common to all options changes no weight, and keeps Lemke's path bounded.
    common = 2 * np.abs(response * np.outer(options, options)).max()
    costs = common * np.outer(options, options) - response
    matrix = np.block([[costs, -sums.T], [sums, np.zeros((size, size))]])
    offset = np.concatenate([-rates, -np.sign(sums.sum(axis=1))])
    return complementary(matrix, offset)[0][: len(rates)]


def return_to_surfaces(motion: Motion, t: float, y: Array, reach: Array) -> Array:
    """Undo drift by Newton's method. Moving along the pushes keeps any total that they conserve.

    A push that is nearly tangent would have to move the state a long way. If that is further
    than `reach`, the shortest way is taken instead.
    """
    for _ in range(NEWTON_STEPS if len(motion.on) else 0):
        excess = motion.on @ motion.system.levels(t, y)
        if not excess.any():
            break
        _, pushes = motion.parts(t, y)
        move = motion.offset(excess, pushes) @ pushes
        if not (np.abs(move) <= reach).all():
            move = reach * np.linalg.lstsq(motion.normals * reach, -excess)[0]
        # Worked out alone, a variable on its bound is exact: an empty population is zero.
        for row, k in motion.bounds.items():
            move[k] = -excess[row] / motion.normals[row, k]
        if not (np.abs(move) <= reach).all():
            break
        y = y + move
        if (np.abs(move) <= 1e-15 * np.abs(y)).all():
            break
    return y
