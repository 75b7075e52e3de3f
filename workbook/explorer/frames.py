"""Renders one frame after another, quickly.

Every frame is drawn on a new figure, so nothing from an earlier one can linger. What is saved is
the costly part: building the axes, laying them out, and drawing their ticks and labels.
"""

import gc
import pickle
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.text import Text

from .legend_key import legend_key
from .png import encode
from .sprites import Sprites, Ticks, axis_key, ticks_in_view
from .steady_limits import SteadyLimits

DPI = 100
PAD, GAP = 12, 35  # pixels: beside each of the axes, and the most that may lie unused there
COLOUR_BAR = "<colorbar>"  # matplotlib's label for the axes of one


@contextmanager
def swept_afterwards() -> Iterator[None]:
    """Collect a frame's garbage while it is all young, which is quick.

    A figure that outlives a collection waits for a full one, and that stalls a drag for 0.2 s.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
        gc.collect(0)


class _Canvas(FigureCanvasAgg):
    """A canvas that borrows its renderer: matplotlib remembers text sizes for each renderer."""

    def __init__(self, figure: Figure, renderer: RendererAgg) -> None:
        super().__init__(figure)
        self.renderer: RendererAgg = renderer

    def get_renderer(self) -> RendererAgg:
        return self.renderer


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


class _Layout(NamedTuple):
    widths: Any  # of the tick labels beside each of the axes, in pixels
    boxes: list[Any]
    heights: list[float]  # of the titles

    def suits(self, widths: Any) -> bool:
        """Labels may grow into the padding, or leave a small gap, and the axes stay still."""
        growth = widths - self.widths
        return bool(((growth > -GAP) & (growth < PAD - 1)).all())


class Frames:
    """Hands out blank figures, and turns each into a PNG once it has been drawn on."""

    def __init__(self, panels: int, figsize: tuple[float, float]) -> None:
        blank = _Figure(figsize, DPI, layout=ConstrainedLayoutEngine(w_pad=PAD / DPI, h_pad=0.06))
        blank.subplots(1, panels)
        for ax in blank.axes:
            ax.xaxis.reset_ticks()
            ax.yaxis.reset_ticks()
        self._blank = pickle.dumps(blank)  # loading it takes a fraction of building it
        self.size = width, height = round(figsize[0] * DPI), round(figsize[1] * DPI)
        self._renderer = RendererAgg(width, height, DPI)
        self._sprites = Sprites(width, height, DPI)
        self._limits = SteadyLimits()
        self._has_spare = False
        self._layouts: dict[Hashable, list[_Layout]] = {}

    def blank(self) -> Figure:
        figure: _Figure = pickle.loads(self._blank)
        _Canvas(figure, self._renderer)
        return figure

    def png(self, figure: Figure, scene: Hashable = None) -> bytes:
        """Frames of one `scene` share their axis limits."""
        for index, ax in enumerate(figure.axes):
            self._limits.apply((scene, index), ax)
            if ax.get_label() == COLOUR_BAR and not self._has_spare:
                self._add_spare()
        ticks = {
            axis: ticks_in_view(axis)
            for ax in figure.axes
            if ax.name == "rectilinear"
            for axis in (ax.xaxis, ax.yaxis)
        }
        looks: dict[Any, Hashable] = {
            axis: (shown, axis_key(axis))
            for axis, shown in ticks.items()
            if axis.axes.get_aspect() == "auto" or axis.axes.get_adjustable() == "box"
        }
        for legend in filter(None, [*figure.legends, *(ax.get_legend() for ax in figure.axes)]):
            looks[legend] = legend_key(legend)
        self._lay_out(figure, ticks)
        for artist, look in looks.items():
            if look:
                self._sprites.attach(artist, look)
        self._renderer.clear()
        figure.draw(self._renderer)
        return encode(np.asarray(self._renderer.buffer_rgba()))

    def _add_spare(self) -> None:
        blank: _Figure = pickle.loads(self._blank)
        blank.spare = Axes(blank, (0, 0, 1, 1), label=COLOUR_BAR)
        self._blank, self._has_spare = pickle.dumps(blank), True

    def _lay_out(self, figure: Figure, ticks: dict[Any, Ticks]) -> None:
        """Run matplotlib's layout only if no earlier one has room for the decorations."""
        rooms = tuple(_room(ax, ticks) for ax in figure.axes)
        key = (rooms, tuple(map(_lines, figure.texts)), tuple(map(_outside, figure.legends)))
        titles = [title for ax in figure.axes for title in _titles(ax)]
        widths = np.array([_width(ax, ticks.get(ax.yaxis, ())) for ax in figure.axes])
        known = self._layouts.setdefault(key, [])
        layout = next((layout for layout in known if layout.suits(widths)), None)
        if not layout:
            figure.draw_without_rendering()
            layout = _Layout(
                widths,
                [ax.get_position(original=True).frozen() for ax in figure.axes],
                [text.get_position()[1] for text in (*titles, *figure.texts)],
            )
            known.append(layout)
        _, boxes, heights = layout
        figure.set_layout_engine("none")
        for ax, box in zip(figure.axes, boxes, strict=True):
            ax.set_position(box)
            vars(ax)["_autotitlepos"] = False  # as set_title(y=...) does, but keeping the font
        for text, height in zip((*titles, *figure.texts), heights, strict=True):
            if text in titles or text.get_text() in (figure.get_suptitle(), figure.get_supxlabel()):
                text.set_y(height)


def _titles(ax: Axes) -> list[Text]:
    return [ax.title, vars(ax)["_left_title"], vars(ax)["_right_title"]]


def _room(ax: Axes, ticks: dict[Any, Ticks]) -> Hashable:
    """A rough measure of the space that the decorations of `ax` need."""
    return (
        ax.name,
        ax.axison,
        ax.get_aspect(),
        ax.get_position(original=True).bounds,
        len(ax.child_axes),
        tuple(_lines(text) for text in (*_titles(ax), ax.xaxis.label, ax.yaxis.label)),
        # Named or turned ticks can be tall; numbers along the x axis never are.
        ax.xaxis.have_units() and ticks.get(ax.xaxis),
        tuple(
            (
                repr(axis.get_tick_params()),
                axis.get_label_position(),
                bool(axis.get_major_formatter().get_offset()),
            )
            for axis in (ax.xaxis, ax.yaxis)
        ),
        _outside(ax.get_legend()),
    )


def _width(ax: Axes, ticks: Ticks) -> float:
    """Roughly that of the longest label, in pixels. A digit is 0.64 of the font's size."""
    size = ax.yaxis.get_tick_params().get("labelsize", rcParams["ytick.labelsize"])
    letters = max(
        (len(text) - text.count(".") / 2 + text.count("−") / 3 for _, text in ticks), default=0
    )
    return 0.64 * letters * FontProperties(size=size).get_size_in_points() * DPI / 72


def _lines(text: Text) -> Hashable:
    return len(text.get_text().splitlines()), text.get_fontsize()


def _outside(legend: Legend | None) -> Hashable:
    """The size of a legend that has been placed by hand, and so may need room of its own."""
    if legend is None or (legend.axes and legend.get_bbox_to_anchor() is legend.axes.bbox):
        return None
    return tuple(len(text.get_text()) for text in legend.get_texts())
