"""Lowers a quadratic inside a box, by a primal–dual interior-point method."""

from collections.abc import Callable

import numpy as np

from ..._core.arguments import Array

Solve = Callable[[Array, Array], Array | None]
"""Solves (curvature + diagonal)·move = slope, or returns None if that is not positive definite."""

ITERATIONS = 40


def lowest_in_box(
    solve: Solve, slope: Array, low: Array, high: Array, weights: Array, gap: float
) -> tuple[Array, float] | None:
    """Return a move from zero, with low <= move <= high, and the change that it promises.

    Each wall pushes with a force that, times its distance, is brought down to `gap` times the
    variable's weight. Where the quadratic curves downwards, the point is only a local minimum.
    """
    signs, width = np.array([[1.0], [-1.0]]), high - low
    shift = 0.0

    def convex_solve(diagonal: Array, known: Array) -> tuple[Array, Array] | None:
        """The step, and the change of slope along it."""
        nonlocal shift
        shift = shift / 10 * (shift > 1e-9)
        while shift < 1e12:
            total = diagonal + shift * weights
            if (step := solve(total, known)) is not None:
                return step, known - total * step
            shift = max(10 * shift, 1e-4)
        return None

    # A very stiff solve finds the slope at a start inside the box, without the matrix itself.
    stiff = 1e6 * weights / width
    if not (found := convex_solve(stiff, stiff * np.clip(0, low + width / 10, high - width / 10))):
        return None
    distances, now = np.array([found[0] - low, high - found[0]]), slope + found[1]
    if not distances.min() > 0:
        return None
    level = max(float(np.mean(np.abs(now) * width / weights)) / 10, gap)
    forces, length = level * weights / distances, 0.0
    for _ in range(ITERATIONS):
        level = float((forces * distances / weights).mean())
        if level <= 2 * gap and length > 0.9:
            break
        aim = max(level * min(0.3, max(1 - length, 0.03)), gap) * weights / distances
        ratios = forces / distances
        if not (found := convex_solve(ratios[0] + ratios[1], aim[0] - aim[1] - now)):
            return None
        closer = signs * found[0]
        stronger = aim - forces - ratios * closer
        length = 0.995 / max(0.995, -float((closer / distances).min()))
        distances += length * closer
        now += length * found[1]
        forces += 0.995 / max(0.995, -float((stronger / forces).min())) * stronger
    move = low + distances[0]
    promised = float((slope + now) @ move) / 2
    # What is all but touching a wall, and pressed against it, is put on it.
    resting = distances < np.minimum(1e-3 * width, forces / weights)
    rest = np.where(resting[0], low, np.where(resting[1], high, move))
    return rest, promised + float(now @ (rest - move))
