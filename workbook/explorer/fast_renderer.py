"""Draws a figure as Matplotlib does, but reuses what is costly: the axes, their layout and texts.

This file alone uses Matplotlib's private parts. If it raises, `frames` draws plainly instead.
Something is reused only if every attribute of it is as before. An attribute of a kind that is
not known here, such as a box behind a label, makes it be drawn afresh.
"""

import inspect
import io
import pickle
import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from enum import Enum
from functools import partial
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis, Ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.cbook import CallbackRegistry
from matplotlib.figure import Figure, FigureBase
from matplotlib.font_manager import FontProperties
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.scale import ScaleBase
from matplotlib.transforms import Affine2D, TransformNode

from .steady_limits import adjusts_its_limits

KEPT = 60  # pictures of an axis or a legend, of up to about 1 MB each
GAP = 35  # pixels: the most that may lie unused beside the axes
COLOUR_BAR = "<colorbar>"  # Matplotlib's label for the axes of one
PLAIN = frozenset({str, int, float, bool, type(None), np.float64})
# These act only through the places and the texts of ticks, which are compared themselves.
PLUMBING = (Axes, FigureBase, TransformNode, CallbackRegistry, Ticker, ScaleBase)
IGNORED = {"stale_callback", "_remove_method", "_stale", "units", "converter", "_converter"}
IGNORED |= {"_colorizer", "_norm", "cmap"}  # a part that does use a colour map is not reused


class _Figure(Figure):
    """A figure that may hold ready-made axes for a colour bar, which are slow to build."""

    spare: Axes | None = None

    def add_axes(self, *args: Any, **kwargs: Any) -> Any:
        if self.spare is None or kwargs != {"label": COLOUR_BAR}:
            return super().add_axes(*args, **kwargs)
        ax, self.spare = self.spare, None
        ax.set_position(*args)
        ax.set_in_layout(True)
        return super().add_axes(ax)


class FastRenderer:
    def __init__(self, new_figure: Callable[[type[Figure]], Any], pad: float) -> None:
        self._new_figure, self._pad, self._colour_bar = new_figure, pad, False
        self._start_afresh()

    def blank(self) -> Figure:
        if _style() != self._style:
            self._start_afresh()
        figure: Figure = pickle.loads(self._blank)  # which takes a fraction of building it
        # Matplotlib remembers the sizes of texts for each renderer, so all frames share one.
        vars(FigureCanvasAgg(figure)).update(renderer=self._page, get_renderer=lambda: self._page)
        return figure

    def render(self, figure: Figure) -> Any:
        if not self._colour_bar and COLOUR_BAR in (ax.get_label() for ax in figure.axes):
            self._colour_bar = True
            self._start_afresh()
        flat = [ax for ax in figure.axes if ax.name == "rectilinear"]
        ticks = {axis: _ticks_in_view(axis) for ax in flat for axis in (ax.xaxis, ax.yaxis)}
        looks: dict[Any, Any] = {axis: _axis_look(axis) for axis in ticks}  # before ticks are built
        for legend in filter(None, [*figure.legends, *(ax.get_legend() for ax in figure.axes)]):
            looks[legend] = _look(legend.findobj())
        aligned = any(map(list, vars(figure)["_align_label_groups"].values()))
        if not aligned and _style() == self._style:
            self._lay_out(figure, ticks, looks)
            for artist, look in looks.items():
                if look and not (artist.axes and adjusts_its_limits(artist.axes)):
                    artist.draw = partial(self._draw, artist, (look, ticks.get(artist)))
        self._page.clear()
        figure.draw(self._page)
        return np.asarray(self._page.buffer_rgba())

    def _start_afresh(self) -> None:
        figure, self._style = self._new_figure(_Figure), _style()
        for ax in figure.axes:
            ax.xaxis.reset_ticks()
            ax.yaxis.reset_ticks()
        if self._colour_bar:
            figure.spare = Axes(figure, (0, 0, 1, 1), label=COLOUR_BAR)
        # A loaded transform knows its parents by the ids of their originals. The pickler keeps
        # those alive, or a new transform could take such an id and cut a parent off from updates.
        self._pickler = pickle.Pickler(pickled := io.BytesIO())
        self._pickler.dump(figure)
        self._blank, (width, height) = pickled.getvalue(), figure.canvas.get_width_height()
        self._page, self._scratch = (RendererAgg(width, height, figure.dpi) for _ in range(2))
        self._sprites: dict[Hashable, tuple[int, int, Any]] = {}
        self._layouts: dict[Hashable, list[Any]] = {}

    def _lay_out(self, figure: Figure, ticks: dict[Any, Any], looks: dict[Any, Any]) -> None:
        """Keep the axes still while only numbers change: their labels may grow into the padding."""
        sides = ("title", "_left_title", "_right_title")
        texts = [*(vars(ax)[side] for ax in figure.axes for side in sides), *figure.texts]
        outside = [look for artist, look in looks.items() if _takes_room(artist)]
        if not all([text_look := _look(texts, loose=texts), *outside]):
            return  # Matplotlib lays it out as it draws
        key = text_look, *outside, *(_room(ax, ticks) for ax in figure.axes)
        widths = np.array([_width(ax, ticks.get(ax.yaxis, [()])[0]) for ax in figure.axes])
        known = self._layouts.setdefault(key, [])
        suits = (k for k in known if all(-GAP < more < self._pad - 1 for more in widths - k[0]))
        if not (layout := next(suits, None)):
            figure.draw_without_rendering()
            boxes = [ax.get_position(original=True).frozen() for ax in figure.axes]
            known.append(layout := (widths, boxes, [text.get_position() for text in texts]))
        figure.set_layout_engine("none")
        for ax, box in zip(figure.axes, layout[1], strict=True):
            ax.set_position(box)
            vars(ax)["_autotitlepos"] = False  # as set_title(y=...) does, but keeping the font
        for text, position in zip(texts, layout[2], strict=True):
            text.set_position(position)

    def _draw(self, artist: Any, look: Hashable, renderer: RendererAgg) -> None:
        """Stands in for an artist's own drawing, at the same depth among the others."""
        key = look, _place(artist)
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


def _style() -> dict[str, Any]:
    """In a notebook `interactive` changes between frames, and it alters no picture."""
    return dict(dict.items(rcParams)) | {"interactive": None}


def _look(parts: Sequence[Any], loose: Sequence[Any] = ()) -> Hashable | None:
    """Every attribute of every part, or None. Of a `loose` text's words, only what takes room."""
    ids = set(map(id, parts))

    def each(values: Any) -> Hashable:
        return tuple([value if type(value) in PLAIN else one(value) for value in values])

    def one(value: Any) -> Hashable:
        if isinstance(value, list | tuple | dict):
            return each(value.items() if isinstance(value, dict) else value)
        if isinstance(value, Affine2D):
            return value.get_matrix().tobytes()
        if id(value) in ids or isinstance(value, PLUMBING) or inspect.ismethod(value):
            return None
        if isinstance(value, np.ndarray | np.generic):
            return value.shape, value.tobytes()
        if isinstance(value, FontProperties | Enum):
            return hash(value)
        if isinstance(value, MarkerStyle) or type(value).__qualname__.startswith("BoxStyle."):
            return type(value).__name__, each(vars(value).values())
        if isinstance(value, Path):
            return each((value.vertices, value.codes))
        raise LookupError

    def attributes(part: Any) -> Hashable:
        found = {name: value for name, value in vars(part).items() if name not in IGNORED}
        if part in loose:
            varying = r"[-−\d.]+" if "$" in found["_text"] else r"(?<=.)."
            found["_text"] = re.sub(varying, "", found["_text"])
        return each(found.values())

    with suppress(LookupError):
        if all(getattr(part, "get_array", type(None))() is None for part in parts):
            return tuple(map(attributes, parts))
    return None


def _axis_look(axis: Axis) -> Hashable | None:
    """Ticks are built on first use. If they exist, the drawing may have styled them singly."""
    ticks = [*vars(axis).get("majorTicks", ()), *vars(axis).get("minorTicks", ())]
    texts = [axis.label, axis.offsetText]
    return _look([axis, *texts, *(part for tick in ticks for part in tick.findobj())], loose=texts)


def _ticks_in_view(axis: Axis) -> tuple[Any, ...]:
    """The places and texts of the major and the minor ticks, found without building them."""
    low, high = sorted(axis.get_view_interval())
    slack, found = 1e-10 * (high - low), []
    kinds = (axis.get_majorticklocs(), axis.major), (axis.get_minorticklocs(), axis.minor)
    for places, ticker in kinds:
        pairs = zip(places, ticker.formatter.format_ticks(list(places)), strict=True)  # type: ignore[union-attr]
        found.append(tuple(pair for pair in pairs if low - slack <= pair[0] <= high + slack))
    scale = axis.get_transform().transform(np.linspace(*axis.get_view_interval(), 4)).tobytes()
    return *found, scale, axis.get_major_formatter().get_offset(), axis.get_label_text()


def _takes_room(artist: Any) -> bool:
    """An axis does, and so may a legend that has been placed by hand."""
    ax = artist.axes
    return isinstance(artist, Axis) or not (ax and artist.get_bbox_to_anchor() is ax.bbox)


def _room(ax: Any, ticks: dict[Any, Any]) -> Hashable:
    """What else decides the space that `ax` needs. Numbers along its foot are never tall."""
    box = ax.name, ax.axison, ax.get_aspect(), ax.get_box_aspect(), len(ax.child_axes)
    place = ax.get_position(original=True).bounds, ax.titleOffsetTrans.get_matrix().tobytes()
    spines = repr([vars(spine).get("_position") for spine in ax.spines.values()])
    offsets = tuple(bool(axis.get_major_formatter().get_offset()) for axis in (ax.xaxis, ax.yaxis))
    named = ax.xaxis.have_units() and ticks.get(ax.xaxis)
    foot = named, ax.get_xscale(), type(ax.xaxis.get_major_formatter()).__name__
    return box, place, spines, offsets, foot


def _width(ax: Axes, ticks: Any) -> float:
    """Roughly that of the longest label, in pixels. A digit is 0.64 of the font's size."""
    size = ax.yaxis.get_tick_params().get("labelsize", rcParams["ytick.labelsize"])
    letters = max((len(s) - s.count(".") / 2 + s.count("−") / 3 for _, s in ticks), default=0)
    points = FontProperties(size=size).get_size_in_points()
    return float(0.64 * letters * points * ax.figure.dpi / 72)


def _place(artist: Any) -> Any:
    """Where the layout has put it. A spine that is moved takes its ticks along."""
    if not isinstance(artist, Axis):
        if vars(artist)["_loc_real"] == artist.codes["best"]:  # it avoids the data
            return artist.get_window_extent().bounds
        return artist.get_bbox_to_anchor().bounds
    ax = artist.axes
    across = ax.get_xaxis_transform if artist is ax.xaxis else ax.get_yaxis_transform
    frames = across("tick1"), across("tick2"), artist.label.get_transform()
    return ax.bbox.bounds, np.array([frame.transform((1.0, 1.0)) for frame in frames]).tobytes()
