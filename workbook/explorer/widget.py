"""A figure that follows its sliders."""

import base64
import html
import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from .._core.arguments import positive_count, real_array
from .controls import make_controls
from .drawing import TURN, collecting, describe, run_drawing, take_turns_with_cells
from .frames import Frames, swept_afterwards

MARK = "biomath-workbook/explorer"  # `course.saving` knows an explorer's output by this key
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Explorer:
    """A live figure. Made by `explore`, and shown by leaving it as the last line of a cell.

    Attributes
    ----------
    controls : dict
        The widget for each name. Setting its ``.value`` redraws the picture.
    png : bytes
        The picture for the controls' present values.
    error : Exception or None
        What `draw` raised for those values.
    """

    def __init__(self, draw: Callable[..., Any], controls: dict[str, Any], frames: Frames) -> None:
        self.controls = controls
        self.png = b""
        self.error: BaseException | None = None
        self._draw, self._frames = draw, frames
        self._start = self._values()
        self._resetting = False

        self._image = widgets.Image(format="png", layout={"width": f"{frames.size[0]}px"})
        self._notes = widgets.HTML()
        reset = widgets.Button(description="Reset", layout={"width": "6em"})
        reset.on_click(lambda _: self.reset())
        shown = [control for control in controls.values() if isinstance(control, widgets.DOMWidget)]
        panel = widgets.HBox([*shown, reset], layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([panel, self._image, self._notes])
        self._redraw()
        for control in controls.values():
            # Drawing before the move is acknowledged makes the browser hold back later moves,
            # and merge them into one. So no queue of stale frames can form.
            control.observe(lambda _: self._redraw(), names="value")

    def reset(self) -> None:
        """Put every control back to its starting value."""
        with TURN:
            self._resetting = True
            try:
                for name, value in self._start.items():
                    self.controls[name].value = value
            finally:
                self._resetting = False
            self._redraw()

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _redraw(self) -> None:
        with TURN:
            if self._resetting:
                return
            notes: list[str] = []
            try:
                with collecting(notes), swept_afterwards():
                    self.png, self.error = self._picture(), None
            except (Exception, SystemExit) as error:
                notes.append(describe(error, self._draw))
                self.png = self._frames.png(partial(self._say_failure, notes[-1]))
                self.error = error
            self._image.value = self.png
            text = html.escape("\n".join(notes))
            style = "white-space: pre-wrap; word-break: normal; overflow-wrap: anywhere"
            self._notes.value = text and f'<pre style="{style}">{text}</pre>'

    def _picture(self) -> bytes:
        menus = tuple(getattr(control, "index", None) for control in self.controls.values())
        return self._frames.png(partial(run_drawing, self._draw, values=self._values()), menus)

    def _say_failure(self, reason: str, figure: Figure) -> None:
        figure.clear()
        lines = textwrap.wrap(reason.splitlines()[0], self._frames.size[0] // 10, max_lines=8)
        message = "\n".join(["No picture at this setting.", "", *lines])
        figure.text(0.5, 0.5, message, ha="center", va="center", color="#9c2f00", parse_math=False)

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={_short(c)}" for name, c in self.controls.items())
        return f"Explorer({settings})" + (f" failed: {self.error!r}" if self.error else "")

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # The still picture is what remains when a saved notebook is read with no kernel.
        still = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
        # ipywidgets 7 and 8 share this form of a view, but only 8 has a method that returns it.
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return still | {WIDGET_VIEW: view}, {MARK: {}}


def _short(control: Any) -> str:
    if isinstance(control, widgets.Dropdown):
        return repr(control.label)
    return f"{control.value:g}" if isinstance(control.value, float) else repr(control.value)


def explore(
    draw: Callable[..., Any],
    /,
    *,
    panels: int = 1,
    figsize: tuple[float, float] | None = None,
    continuous: bool = True,
    **controls: Any,
) -> Explorer:
    """Turn a drawing function into a live figure.

    Parameters
    ----------
    draw : function
        ``draw(ax, **values)``, in ordinary matplotlib. Its defaults are the starting values.
    panels : int
        With 2 or more, `draw` gets that many axes, side by side.
    figsize : (width, height), optional
        In inches.
    continuous : bool
        False redraws only when a slider is released, which suits a slow model.
    **controls
        As for ``ipywidgets.interact``: ``(low, high)`` or ``(low, high, step)`` for a slider, a
        list for a menu, True or False for a tick box, or a widget of your own.

    Examples
    --------
    >>> def draw(ax, r=0.3):
    ...     t = np.linspace(0, 10, 200)
    ...     ax.plot(t, np.exp(r * t))
    >>> explorer = wb.explore(draw, r=(0, 1))
    >>> explorer.controls["r"].value = 0.5
    >>> explorer
    Explorer(r=0.5)
    """
    panels = positive_count("panels", panels)
    if panels > 6:
        raise ValueError(f"panels is {panels}, and at most 6 fit side by side.")
    size = real_array("figsize", (6.4 if panels == 1 else 8.6, 3.4) if figsize is None else figsize)
    if size.shape != (2,) or not ((size >= 1) & (size <= 30)).all():
        raise ValueError(f"figsize is {figsize!r}. Give (width, height), each 1 to 30 inches.")
    made = make_controls(draw, controls, continuous)
    take_turns_with_cells()
    return Explorer(draw, made, Frames(panels, (size[0], size[1])))
