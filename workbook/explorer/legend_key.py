"""Sums up how a legend looks, so that its picture can be reused only if nothing has changed."""

from collections.abc import Hashable
from enum import Enum
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import CallbackRegistry
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import FigureBase
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.markers import MarkerStyle
from matplotlib.patches import BoxStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, TransformNode

PLAIN = frozenset({str, int, float, bool, type(None), np.float64})
# Where an artist keeps its colour map: in a Colorizer, or before Matplotlib 3.10 in itself.
COLOURING = (Colormap, Normalize, type(getattr(ScalarMappable(), "colorizer", None)))
PLUMBING = (Axes, FigureBase, TransformNode, CallbackRegistry, *COLOURING)


class _Unknown(Exception):
    """Something that may affect the picture in a way that is not summed up here."""


def legend_key(legend: Legend) -> Hashable | None:
    """Every setting of every part, or None if one of them is of a kind not known here."""
    parts = legend.findobj()
    ids = set(map(id, parts))

    def each(values: Any) -> Hashable:
        return tuple([value if type(value) in PLAIN else one(value) for value in values])

    def one(value: Any) -> Hashable:
        if isinstance(value, list | tuple):
            return each(value)
        if isinstance(value, Affine2D):
            return value.get_matrix().tobytes()
        if id(value) in ids or isinstance(value, PLUMBING):
            return None
        if callable(value) and hasattr(value, "__name__"):  # a callback
            return None
        if isinstance(value, np.ndarray | np.generic):
            return value.shape, value.tobytes()
        if isinstance(value, FontProperties | Enum):
            return hash(value)
        if isinstance(value, MarkerStyle | BoxStyle.Round | BoxStyle.Square):  # type: ignore[attr-defined,unused-ignore]
            return type(value).__name__, each(vars(value).values())
        if isinstance(value, Path):
            return each((value.vertices, value.codes))
        if isinstance(value, dict):
            return each(value.items())
        raise _Unknown

    try:
        return None if any(map(_is_mapped, parts)) else tuple(each(vars(p).values()) for p in parts)
    except _Unknown:
        return None


def _is_mapped(part: Artist) -> bool:
    """Do its colours come from a colour map?"""
    return hasattr(part, "get_array") and part.get_array() is not None
