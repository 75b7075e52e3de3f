import base64
import io
import sys
from functools import partial

import ipywidgets as widgets
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.patheffects import withStroke
from PIL import Image

import workbook as wb
from workbook.course.saving import WIDGET_VIEW, keep_still_pictures
from workbook.explorer import sprites

matplotlib.use("agg")
X = np.linspace(0, 1, 30)


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.png)).convert("RGB"), dtype=int)


def notes(explorer):
    return explorer._notes.value


def line(ax, a=1.0):
    ax.plot(X, a * X)


def heat_map(ax):
    ax.figure.colorbar(ax.imshow(np.outer(X, X), aspect="auto"), label="density")


def second_axis(ax):
    ax.plot(X, X)
    ax.twinx().plot(X, 900 * X**2, "C1")


def with_pyplot(ax):
    plt.plot(X, X**2, label="square")
    plt.legend()
    plt.title("through pyplot")
    plt.show()


def styled_ticks(ax):
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.tick_params(colors="red", labelrotation=45)
    ax.grid(True)


DRAWINGS = {
    "empty": lambda ax: None,
    "lines": lambda ax: (ax.plot(X, X, label="a"), ax.plot(X, -X, label="b"), ax.legend()),
    "field": lambda ax: ax.quiver(*np.meshgrid(X[::4], X[::4]), 1, 2),
    "streams": lambda ax: ax.streamplot(X, X, *np.meshgrid(X, -X), density=0.3),
    "contours": lambda ax: ax.contourf(np.outer(X, X)),
    "heat map": heat_map,
    "text": lambda ax: (ax.text(0.5, 0.5, "$x^2$"), ax.set(title="A", xlabel="t", ylabel="x")),
    "other text": lambda ax: (ax.figure.suptitle("Above"), ax.set(title="B", xlabel="u")),
    "bars": lambda ax: ax.bar(["hare", "lynx"], [3, 1]),
    "log": lambda ax: ax.semilogy(X, 10 ** (5 * X)),
    "equal": lambda ax: (ax.plot(X, 2 * X), ax.set_aspect("equal")),
    "inverted": lambda ax: (ax.plot(X, X), ax.invert_yaxis()),
    "second axis": second_axis,
    "inset": lambda ax: ax.inset_axes((0.5, 0.5, 0.4, 0.4)).plot(X, X),
    "outer legend": lambda ax: (ax.plot(X, label="far"), ax.legend(bbox_to_anchor=(1.3, 1))),
    "pyplot": with_pyplot,
    "styled ticks": styled_ticks,
    "no axes": lambda ax: (ax.plot(X, X), ax.axis("off")),
}


@pytest.fixture(scope="module")
def much_used():
    """An explorer that has already drawn every kind of picture."""

    def draw(ax, kind="empty"):
        DRAWINGS[kind](ax)
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())  # automatic limits do have a memory

    explorer = wb.explore(draw, kind=list(DRAWINGS))
    for kind in DRAWINGS:
        explorer.controls["kind"].value = kind
    return explorer


@pytest.mark.parametrize("kind", DRAWINGS)
def test_a_frame_has_no_ghosts_and_looks_as_matplotlib_draws_it(much_used, kind, monkeypatch):
    much_used.controls["kind"].value = kind
    assert much_used.error is None
    monkeypatch.setattr(sprites.Sprites, "attach", lambda *arguments: None)
    plain = wb.explore(lambda ax: much_used._draw(ax, kind))
    plain._frames._layouts = much_used._frames._layouts  # like pictures share a place for the axes
    plain.reset()
    page = pixels(much_used)
    assert min(page[[0, -1]].min(), page[:, [0, -1]].min()) == 255  # nothing is cut off
    assert np.abs(page - pixels(plain)).max() <= 3  # rounding, in blending twice
    assert plt.get_fignums() == []


def labelled(ax, plot=None, **legend):
    ax.plot(X, X, **({"label": "a", "marker": "o"} | (plot or {})))
    ax.set(xlim=(0, 1), ylim=(0, 1))
    return ax.legend(**({"loc": "upper left"} | legend))


LEGENDS = {
    "plain": labelled,
    **{
        f"line's {name}": partial(labelled, plot={name: value})
        for name, value in {
            "label": "b",
            "color": "red",
            "linestyle": "--",
            "linewidth": 5,
            "marker": "s",
            "fillstyle": "left",
            "alpha": 0.3,
            "path_effects": [withStroke(linewidth=6)],
        }.items()
    },
    **{
        name: partial(labelled, **{name: value})
        for name, value in {
            "loc": "lower right",
            "bbox_to_anchor": (0.5, 0.5),
            "fontsize": 20,
            "title": "key",
            "facecolor": "yellow",
            "shadow": True,
            "fancybox": False,
            "mode": "expand",
        }.items()
    },
    "text restyled": lambda ax: labelled(ax).get_texts()[0].set_color("red"),
    "text in a red box": lambda ax: labelled(ax).get_texts()[0].set_bbox({"color": "red"}),
    "text in a blue box": lambda ax: labelled(ax).get_texts()[0].set_bbox({"color": "blue"}),
    "best": partial(labelled, loc="best"),
    "best, pushed aside": lambda ax: (ax.plot(X, 0 * X + 0.93), labelled(ax, loc="best")),
    **{
        f"dots in {cmap}": lambda ax, cmap=cmap: (
            ax.scatter(X, X, c=X, cmap=cmap, label="dots"),
            labelled(ax),
        )
        for cmap in ("viridis", "autumn")
    },
}


def test_a_legend_is_reused_only_while_it_looks_the_same(monkeypatch):
    def draw(ax, kind="plain"):
        LEGENDS[kind](ax)

    cached, plain = (wb.explore(draw, kind=list(LEGENDS), figsize=(3, 2)) for _ in range(2))
    monkeypatch.setattr(plain._frames._sprites, "attach", lambda *arguments: None)
    for kind in LEGENDS:
        cached.controls["kind"].value = plain.controls["kind"].value = kind
        assert cached.error is None
        assert np.abs(pixels(cached) - pixels(plain)).max() <= 3, kind


@pytest.mark.parametrize("kind", ["lines", "heat map", "text"])
def test_the_first_move_draws_no_axis_or_legend_again(kind, monkeypatch):
    explorer = wb.explore(lambda ax, a=1.0: DRAWINGS[kind](ax), a=(0, 2))
    monkeypatch.delattr(sprites.Sprites, "_capture")
    explorer.controls["a"].value = 0.5
    assert explorer.error is None


@pytest.mark.parametrize("size", [10, 22])
def test_tick_labels_that_grow_are_never_cut_off(size):
    def draw(ax, top=4.0):
        ax.set(ylim=(min(top, 0), max(top, 0)), ylabel="density")
        ax.tick_params(labelsize=size)

    explorer = wb.explore(draw, top=(-1e5, 1e5))
    for top in (40, 1, -4, -40, 400, 0.04, -0.04, 40_000, -40_000):
        explorer.controls["top"].value = top
        assert pixels(explorer)[:, 0].min() == 255, top


def test_pyplot_draws_on_the_explorer_also_from_a_helper_of_a_helper():
    def inner():
        plt.plot(X, X)

    explorer = wb.explore(lambda ax: [inner() for _ in range(1)])
    assert explorer.png == wb.explore(lambda ax: ax.plot(X, X)).png
    assert plt.get_fignums() == []


def test_the_axes_hold_still_so_that_the_curve_moves():
    explorer = wb.explore(line, a=(0.01, 10))
    first = pixels(explorer)
    explorer.controls["a"].value = 0.7
    changed = (pixels(explorer) != first).any(axis=(0, 2))
    assert changed.any()
    assert not changed[:40].any()  # the labels of the y axis


@pytest.mark.parametrize("a", [0.01, 10, -5])
def test_the_axes_follow_a_curve_that_leaves_them_or_shrinks(a):
    axes = []
    explorer = wb.explore(lambda ax, a=1.0: (axes.append(ax), line(ax, a)), a=(-10, 10))
    explorer.controls["a"].value = a
    low, high = axes[-1].get_ylim()
    assert low <= min(a, 0) < max(a, 0) <= high < low + 2 * abs(a)


def test_a_failure_is_shown_in_place_and_the_next_move_works():
    def draw(ax, end=0.5):
        ax.plot(wb.solve_ode(lambda t, y: y**2, (0, end), 1).y)

    explorer = wb.explore(draw, end=(0.1, 2))
    first = explorer.png
    explorer.controls["end"].value = 2
    assert isinstance(explorer.error, wb.SolverError)
    assert "SolverError: The solution blows up" in notes(explorer)
    assert explorer.png != first
    explorer.controls["end"].value = 0.5
    assert (explorer.error, notes(explorer), explorer.png) == (None, "", first)


@pytest.mark.parametrize(
    "fault",
    [lambda ax: ax.set_title(r"$\nonsense$"), lambda ax: plt.subplots(), lambda ax: sys.exit()],
    ids=["while rendering", "its own figure", "exit"],
)
def test_other_failures_are_caught_too(fault):
    assert wb.explore(fault).error is not None
    assert plt.get_fignums() == []


def test_what_draw_prints_is_shown_as_text_and_does_not_pile_up(capsys):
    explorer = wb.explore(lambda ax, n=0: print(f"<b>{n}", np.float64(1) / n), n=(0, 3))
    assert "&lt;b&gt;0 inf\nWarning: divide by zero" in notes(explorer)
    explorer.controls["n"].value = 2
    assert "&lt;b&gt;2 0.5</pre>" in notes(explorer)
    assert "inf" not in notes(explorer)
    assert capsys.readouterr() == ("", "")


def test_controls_start_at_the_defaults_and_reset_in_one_redraw():
    calls = []

    def draw(axes, r=0.3, n=4, h=0.5, method="rk4", grid=True, scale=1.0, label="x"):
        calls.append((len(axes), r, n, h, method, grid, scale, label))

    explorer = wb.explore(
        draw,
        panels=2,
        r=(0, 1),
        n=(1, 9),
        h=(0, 2, 0.25),
        method=["euler", "rk4"],
        grid=False,
        scale=widgets.FloatLogSlider(10),
        label=widgets.fixed("y"),
    )
    assert calls == [(2, 0.3, 4, 0.5, "rk4", True, 10, "y")]
    assert [explorer.controls[name].step for name in ("r", "n", "h")] == [0.01, 1, 0.25]
    for name, value in {"r": 1, "method": "euler", "grid": False}.items():
        explorer.controls[name].value = value
    explorer.reset()
    assert calls[4:] == calls[:1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"b": (0, 2)}, "does not suit the controls"),
        ({"a": (2, 0)}, "low first"),
        ({"a": (2, 3)}, "outside its slider's range"),
        ({"a": [2, 3]}, "does not offer"),
        ({"a": None}, "for a slider"),
        ({"panels": 0}, "panels"),
        ({"figsize": (900, 360)}, "inches"),
    ],
)
def test_bad_controls_are_named(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        wb.explore(line, **options)


def test_saving_keeps_the_picture_and_leaves_other_widgets_alone():
    explorer = wb.explore(line, a=(0, 2))
    data, metadata = explorer._repr_mimebundle_()
    other = {"data": {WIDGET_VIEW: {"model_id": "a slider"}, "image/png": ""}, "metadata": {}}
    shown = widgets.widget_serialization["from_json"](
        f"IPY_MODEL_{data[WIDGET_VIEW]['model_id']}", None
    )
    assert explorer.controls["a"] in shown.children[0].children
    keep_still_pictures({"cells": [{"outputs": [{"data": data, "metadata": metadata}, other]}]})
    assert WIDGET_VIEW not in data
    assert WIDGET_VIEW in other["data"]
    assert base64.b64decode(data["image/png"]) == explorer.png
