"""Caches the picture of an axis or a legend, whose texts are most of the cost of a figure."""

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.legend import Legend
from matplotlib.text import Text

Ticks = tuple[tuple[float, str], ...]  # the place and the text of each

KEPT = 60  # sprites of up to about 1 MB each


class Sprites:
    """Stands in for an artist's own drawing, at the same depth among the others."""

    def __init__(self, width: int, height: int, dpi: float) -> None:
        self._scratch = RendererAgg(width, height, dpi)
        self._sprites: dict[Hashable, tuple[int, int, Any]] = {}

    def attach(self, artist: Axis | Legend, look: Hashable) -> None:
        """`look` is all that decides its picture, apart from where the layout puts it."""
        artist.draw = partial(self._draw, artist, look)  # type: ignore[method-assign]

    def _draw(self, artist: Axis | Legend, look: Hashable, renderer: RendererAgg) -> None:
        key = (look, _axis_place(artist) if isinstance(artist, Axis) else _legend_place(artist))
        sprite = self._sprites.pop(key, None) or self._capture(artist)
        left, bottom, pixels = self._sprites[key] = sprite  # now the most recently used
        if len(self._sprites) > KEPT:
            del self._sprites[next(iter(self._sprites))]
        if pixels.size:
            renderer.draw_image(renderer.new_gc(), left, bottom, pixels)

    def _capture(self, artist: Any) -> tuple[int, int, Any]:
        self._scratch.clear()
        type(artist).draw(artist, self._scratch)
        pixels = np.asarray(self._scratch.buffer_rgba())
        inked = pixels.view("<u4")[::-1, :, 0] >= 1 << 24  # the last byte is the opacity
        rows, columns = (np.flatnonzero(inked.any(axis=n)) for n in (1, 0))
        if not rows.size:
            return 0, 0, pixels[:0]
        crop = pixels[::-1][rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        return columns[0], rows[0], crop.copy()


def ticks_in_view(axis: Axis) -> Ticks:
    """Find the major ticks without building them."""
    places = axis.get_majorticklocs()
    low, high = sorted(axis.get_view_interval())
    slack = 1e-10 * (high - low)
    texts = axis.get_major_formatter().format_ticks(list(places))
    return tuple(
        (at, text)
        for at, text in zip(places, texts, strict=True)
        if low - slack <= at <= high + slack
    )


def axis_key(axis: Axis) -> tuple[Any, ...]:
    """What else decides how an axis looks. Ask before a layout, which builds the ticks."""
    # Ticks are built on first use. If they exist, the drawing code may have styled them singly.
    ticks = [*vars(axis).get("majorTicks", ()), *vars(axis).get("minorTicks", ())]
    return (
        axis.axis_name,  # type: ignore[attr-defined]
        axis.get_visible(),
        axis.get_scale(),
        tuple(axis.get_view_interval()),
        axis.get_transform().transform(np.linspace(*axis.get_view_interval(), 4)).tobytes(),
        np.array(axis.get_minor_locator()(), float).tobytes(),
        type(axis.get_minor_formatter()),
        axis.get_major_formatter().get_offset(),
        repr((axis.get_tick_params("major"), axis.get_tick_params("minor"))),
        (_text_style(axis.label), axis.get_label_position(), axis.labelpad),
        axis.label.get_position(),
        repr([(_text_style(tick.label1), tick.gridline.get_color()) for tick in ticks]),
    )


def _axis_place(axis: Axis) -> Hashable:
    """Where the ticks stand: a spine that is moved takes them along."""
    ax = axis.axes
    across = ax.get_xaxis_transform if axis is ax.xaxis else ax.get_yaxis_transform
    sides = across("tick1"), across("tick2")
    return ax.bbox.bounds, np.array([side.transform((1.0, 1.0)) for side in sides]).tobytes()


def _legend_place(legend: Legend) -> Hashable:
    avoids_the_data = vars(legend)["_loc_real"] == Legend.codes["best"]
    return (legend.get_window_extent() if avoids_the_data else legend.get_bbox_to_anchor()).bounds


def _text_style(text: Text) -> tuple[Any, ...]:
    return (
        text.get_text(),
        text.get_visible(),
        str(text.get_color()),
        text.get_rotation(),
        text.get_horizontalalignment(),
        hash(text.get_fontproperties()),
    )
