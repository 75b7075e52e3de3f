"""The picture of a food web."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .._core.arguments import Array, brief, real_array
from ..ecology.species import one_each, require_not_negative
from .style import GREY
from .web_layout import layout

BOW = 0.1  # of a link's length: parts the two links of species that eat each other
ALONG = np.linspace(0, 1, 11)[:, None]
ARROWHEAD: dict[str, Any] = {"units": "inches", "width": 0.026, "scale_units": "inches"}
ARROWHEAD |= {"scale": 8.5, "headwidth": 3.2, "headlength": 4.5, "headaxislength": 4}
LABEL: dict[str, Any] = {"textcoords": "offset points", "va": "center", "parse_math": False}
LABEL["bbox"] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}


def food_web(
    ax: Axes,
    links: Any,
    *,
    amounts: Any = None,
    positions: Mapping[Hashable, tuple[float, float]] | None = None,
) -> None:
    """Draw a web, with an arrow from each food to its consumer.

    Parameters
    ----------
    ax : Axes
    links : dict, Series or FoodWeb
        The strength of each link, by (food, consumer). A link of strength 1 is 2 points wide, and
        the width goes as the square root, up to 6. A link of strength 0 is dotted and orange.
    amounts : dict or Series, optional
        By species. A dot's area is in proportion, with 1 as the usual size, up to 9. A species at
        zero is hollow. Divide the links and amounts by reference values to show a change.
    positions : dict, optional
        (x, y) for each species, from 0 to 1. By default each lies above its foods.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> links = {("grass", "hare"): 1, ("hare", "lynx"): 0.2}
    >>> wb.plots.food_web(Figure().subplots(), links, amounts={"lynx": 0})
    """
    table = getattr(links, "links", links)
    strengths = dict(table.items()) if hasattr(table, "items") else {}
    if not strengths or not all(isinstance(key, tuple) and len(key) == 2 for key in strengths):
        raise TypeError(f"links is {brief(links)}. Give a dict such as {{('grass', 'hare'): 1}}.")
    pairs = list(strengths)
    names = list(getattr(links, "species", dict.fromkeys(n for pair in pairs for n in pair)))
    ends = tuple((names.index(food), names.index(consumer)) for food, consumer in pairs)
    widths = require_not_negative("links", one_each("links", strengths, pairs), pairs)
    sizes = one_each("amounts", {} if amounts is None else amounts, names, 1)
    points = layout(len(names), ends) if positions is None else _given(positions, names)

    paths = np.array([_path(points[i], points[j], BOW * ((j, i) in ends)) for i, j in ends])
    used = widths > 0
    widths = np.clip(2 * np.sqrt(widths[used]), 0.4, 6)
    ax.add_collection(LineCollection(list(paths[used]), colors=GREY, linewidths=widths, zorder=1))
    ax.add_collection(LineCollection(list(paths[~used]), colors="C1", lw=1.2, ls=":", zorder=1))
    if used.any():
        steps = paths[used, 7] - paths[used, 5]
        steps /= np.hypot(*steps.T)[:, None] + 1e-12
        ax.quiver(*paths[used, 6].T, *steps.T, angles="xy", color="0.3", pivot="mid", **ARROWHEAD)
    faces = ["C0" if amount > 0 else "white" for amount in sizes]
    areas = 130 * np.where(sizes > 0, np.clip(sizes, 0.05, 9), 1)
    ax.scatter(points[:, 0], points[:, 1], areas, faces, edgecolors="C0", linewidths=1.5, zorder=3)
    for name, (x, y), area in zip(names, points, areas, strict=True):
        side, anchor = (1, "left") if x >= 0.45 else (-1, "right")
        ax.annotate(str(name), (x, y), (side * (np.sqrt(area) / 2 + 4), 0), ha=anchor, **LABEL)
    ax.set(xlim=(-0.25, 1.25), ylim=(-0.08, 1.08))
    ax.set_axis_off()


def _path(tail: Array, head: Array, bow: float) -> Array:
    span = head - tail
    if not span.any():  # it eats its own kind: a loop, on the side away from the label
        angle, side = 2 * np.pi * ALONG[:, 0], 1 if tail[0] < 0.45 else -1
        return np.asarray(tail + 0.045 * np.transpose([side * (1 - np.cos(angle)), np.sin(angle)]))
    return np.asarray(tail + ALONG * span + 4 * bow * ALONG * (1 - ALONG) * [-span[1], span[0]])


def _given(positions: Mapping[Hashable, tuple[float, float]], names: list[Any]) -> Array:
    for name in names:
        if name not in positions or np.shape(positions[name]) != (2,):
            raise ValueError(f"positions has no (x, y) for {name!r}. Give one for each species.")
    return real_array("positions", [positions[name] for name in names])
