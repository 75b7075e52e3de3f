"""Simple difference quotients, at many points at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arguments import Array

Function = Callable[[Array], Array]  # from points to values, with a column for each


def difference_quotients(
    function: Function,
    points: Array,
    steps: Array,
    *,
    here: Array | None = None,
    limits: tuple[Any, Any] = (-np.inf, np.inf),
) -> Array:
    """Return slopes[point, value, variable], which are zero where they are undefined.

    Given the values `here` at the points, they are forward differences. Otherwise they are
    central, and one-sided at a limit or at the edge of the function's domain.
    """
    size, count = points.shape
    signs = np.eye(size) if here is not None else np.hstack([np.eye(size), -np.eye(size)])
    moved = points[:, None] + signs[:, :, None] * steps[:, None]
    moved = np.clip(moved.reshape(size, -1), *limits)
    values = function(moved)
    values = values.reshape(len(values), signs.shape[1], count)
    offsets = (moved.reshape(size, signs.shape[1], count) - points[:, None]).sum(axis=0)
    if here is not None:
        slopes = (values - here[:, None]) / offsets
    else:
        if not (defined := np.isfinite(values).all(axis=0)).all():
            values = np.where(defined, values, function(points)[:, None])
            offsets = np.where(defined, offsets, 0)
        slopes = (values[:, :size] - values[:, size:]) / (offsets[:size] - offsets[size:])
    return np.where(np.isfinite(slopes), slopes, 0).transpose(2, 0, 1)
