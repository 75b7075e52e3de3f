"""Shades a time series by the structure that its solution has."""

from collections.abc import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from .._core.arguments import brief
from ..solvers.switching import Structure, SwitchingSolution

# Pale, so that curves show on them, and of different lightness, so that they differ in grey too.
TINTS = ("#e2e2e2", "#fbeec1", "#c9e2f3", "#d5efdf", "#efd3e2", "#cfc9b8", "#f8d9c0", "#c6c9e6")


def shade_structure(
    ax: Axes,
    sol: SwitchingSolution,
    *,
    name: Callable[[Structure], str | None] | None = None,
    order: Sequence[str] = (),
) -> None:
    """Tint the background of a time series, with one tint and legend entry for each structure.

    Parameters
    ----------
    ax : Axes
        With time along the bottom.
    sol : SwitchingSolution
    name : function, optional
        Gives a structure's label, or None to leave it white. Structures with one label share a
        tint. By default each is described in words, and free motion is white.
    order : list of labels, optional
        These take the first tints and are always in the legend, so both hold still under a slider.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> full = wb.Constraint(lambda t, y: y - 2)
    >>> sol = wb.solve_switching(lambda t, y: 1, (0, 3), 0, constraints=[full])
    >>> ax = Figure().subplots()
    >>> wb.plots.shade_structure(ax, sol, name=lambda s: "full" if s.active else None)
    >>> ax.get_legend_handles_labels()[1]
    ['full']
    """
    if not isinstance(sol, SwitchingSolution):
        raise TypeError(f"sol is {brief(sol)}. Give a result of solve_switching.")
    bands: dict[str, list[list[tuple[float, float]]]] = {label: [] for label in order}
    for start, end, structure in sol.stretches:
        label = name(structure) if name else str(structure) if any(structure) else None
        if label is not None:
            bands.setdefault(label, []).append([(start, 0), (end, 0), (end, 1), (start, 1)])
    if len(bands) > len(TINTS):
        raise ValueError(
            f"There are {len(bands)} structures to shade, and only {len(TINTS)} tints can be told "
            "apart. Group them with name, as in name=lambda s: f'{len(s.active)} active'."
        )
    for (label, corners), tint in zip(bands.items(), TINTS, strict=False):
        band = PolyCollection(corners, facecolor=tint, linewidth=0, zorder=0, label=label)
        band.set_transform(ax.get_xaxis_transform())
        ax.add_collection(band, autolim=False)
    ax.set_xlim(*sol.span)
