"""Maps with their wells, and how well they predict those wells."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bedset.core.arrays import Array
from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.formats.grids import contour_levels
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.style import FULL_WIDTH, HALF_WIDTH, new_figure

MOST_LABELS = 30


def map_figure(
    grid: Grid, wells: Table, title: str, quantity: str, outline_m: Array | None = None
) -> Figure:
    """A map whose wells are filled with their own values, so that a misfit shows."""
    aspect = np.clip(np.ptp(grid.y_m) / np.ptp(grid.x_m), 0.4, 1.3)
    height = 3.4 * aspect + 0.85
    # A study draws many of these, and a fixed layout takes half the time.
    figure = new_figure(HALF_WIDTH, height)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0.16, 0.5 / height, 0.66, 1 - 0.85 / height))
    colours = "viridis_r" if quantity.startswith("Depth") else "viridis"
    _contoured(axes, grid, grid.layers["value"], colours, quantity, wells)
    if outline_m is not None:
        axes.fill(*outline_m.T / 1000, fill=False, edgecolor=ALERT, linewidth=1.4)
    if "label" in wells and len(wells) <= MOST_LABELS:
        label_wells(axes, wells, max(np.ptp(grid.x_m), np.ptp(grid.y_m) / aspect))
    axes.set_title(title, y=1.0)
    return figure


def map_errors_figure(grid: Grid, wells: Table, quantity: str) -> Figure:
    """The map's standard deviation, beside each well's value as the others predict it."""
    figure = new_figure(FULL_WIDTH, 4.0)
    spread, blind = figure.subplots(1, 2)
    unit = f" ({grid.unit})" if grid.unit else ""
    _contoured(spread, grid, np.sqrt(grid.layers["variance"]), "YlOrBr", f"Deviation{unit}")
    spread.plot(wells["x_m"] / 1000, wells["y_m"] / 1000, ".", color=INK, markersize=3)
    spread.set_title("Standard deviation of the map")
    _against(blind, wells["value"], wells["blind"], np.sqrt(wells["blind_variance"]))
    blind.set(xlabel=f"{quantity} in the well", ylabel=f"From the other wells{unit}")
    blind.set_title("Each well left out, with one standard deviation")
    return figure


def residuals_figure(grid: Grid, wells: Table) -> Figure:
    """What a trend surface leaves at each well."""
    figure = new_figure()
    axes, reach = figure.subplots(), np.abs(wells["residual"]).max() or 1.0
    places = wells["x_m"] / 1000, wells["y_m"] / 1000
    style: dict[str, Any] = {
        "cmap": "RdBu_r",
        "vmin": -reach,
        "vmax": reach,
        "edgecolors": INK,
        "linewidths": 0.4,
    }
    dots = axes.scatter(*places, 28, wells["residual"], **style)
    figure.colorbar(dots, label=f"Well less trend ({grid.unit or 'no unit'})")
    in_kilometres(axes)
    return figure


def proximity_figure(wells: Table) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    fitted = wells.rows(np.isfinite(wells["blind_m"]))
    _against(axes, fitted["distance_m"] / 1000, fitted["blind_m"] / 1000, None)
    axes.set(xlabel="Distance outside the field's edge (km)", ylabel="Predicted blind (km)")
    return figure


def in_kilometres(axes: Axes) -> None:
    axes.set(xlabel="Easting (km)", ylabel="Northing (km)", aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def _contoured(
    axes: Axes, grid: Grid, values: Array, colours: str, label: str, wells: Table | None = None
) -> None:
    levels, mesh = contour_levels(values), (grid.x_m / 1000, grid.y_m / 1000)
    # A map that is held at zero has whole areas exactly on its lowest level.
    shown = np.ma.masked_invalid(np.maximum(values, levels[0] + 1e-9 * np.ptp(levels)))
    filled = axes.contourf(*mesh, shown, levels, cmap=colours, alpha=0.72)
    axes.contour(*mesh, shown, levels, colors=INK, linewidths=0.25, linestyles="solid")
    if wells is not None:
        size = 16 if len(wells) <= 80 else 7
        places = wells["x_m"] / 1000, wells["y_m"] / 1000
        style: dict[str, Any] = {
            "cmap": colours,
            "norm": filled.norm,
            "edgecolors": "white",
            "linewidths": 0.5,
        }
        axes.scatter(*places, size, wells["value"], zorder=3, **style)
    bar = axes.inset_axes((1.03, 0, 0.035, 1))
    axes.figure.colorbar(filled, bar, label=label, ticks=levels[:: len(levels) // 8 + 1])
    bar.yaxis.set_inverted(label.startswith("Depth"))
    in_kilometres(axes)


def label_wells(axes: Axes, wells: Table, width_m: float) -> None:
    """Each well's name above it, unless that would cover another's."""
    taken = np.empty((0, 2))
    for well in wells:
        place = np.array([well["x_m"], well["y_m"] + width_m / 70])
        if not np.any(np.all(np.abs(taken - place) < width_m * np.array([0.1, 0.025]), axis=1)):
            taken = np.vstack([taken, place])
            x_km, y_km = place / 1000
            axes.text(x_km, y_km, well["label"][:12], size=5.5, ha="center", clip_on=True)


def _against(axes: Axes, true: Array, estimated: Array, deviation: Array | None) -> None:
    style: dict[str, Any] = {"markersize": 3, "color": ACCENT, "ecolor": MUTED, "elinewidth": 0.5}
    axes.errorbar(true, estimated, deviation, fmt="o", **style)
    axes.axline((true[0], true[0]), slope=1, color=INK, linewidth=0.6)
    axes.grid(True)
