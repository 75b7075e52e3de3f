"""Turns a drawing into a PNG, frame after frame. Each is drawn on a new figure."""

import gc
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from .png import encode
from .steady_limits import SteadyLimits

DPI = 100
PAD = 12  # pixels beside each of the axes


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


class Frames:
    def __init__(self, panels: int, figsize: tuple[float, float]) -> None:
        self.size = round(figsize[0] * DPI), round(figsize[1] * DPI)
        self._panels, self._figsize, self._limits = panels, figsize, SteadyLimits()
        self._fast: Any = None
        with suppress(Exception):  # a version of Matplotlib that it does not know
            from .fast_renderer import FastRenderer

            self._fast = FastRenderer(self._blank, PAD)

    def png(self, draw: Callable[[Figure], None], scene: Hashable = None) -> bytes:
        """Frames of one `scene` share their axis limits."""

        def drawn(figure: Figure) -> Figure:
            draw(figure)
            for index, ax in enumerate(figure.axes):
                self._limits.apply((scene, index), ax)
            return figure

        if self._fast:
            figure = drawn(self._fast.blank())
            with suppress(Exception):
                return encode(self._fast.render(figure))
        canvas = FigureCanvasAgg(drawn(self._blank()))
        canvas.draw()
        self._fast = None  # plain drawing works, so any fault was not the drawing's
        return encode(np.asarray(canvas.buffer_rgba()))

    def _blank(self, kind: type[Figure] = Figure) -> Figure:
        layout = ConstrainedLayoutEngine(w_pad=PAD / DPI, h_pad=0.06)
        figure = kind(self._figsize, DPI, layout=layout)
        FigureCanvasAgg(figure)
        figure.subplots(1, self._panels)
        return figure
