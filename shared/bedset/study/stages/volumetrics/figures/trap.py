"""A trap in plan and in section."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.interpolate import RegularGridInterpolator

from bedset.core.arrays import Array
from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.formats.grids import contour_levels
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.maps import MOST_LABELS, in_kilometres, label_wells
from bedset.study.plots.style import FULL_WIDTH, new_figure

_OIL, _GAS, _WATER = "#5aa469", "#e0685a", "#cfe3f3"
_P10_DEVIATIONS = 1.28
# Wells within this share of a section's length are shown on it.
_NEAR = 0.04


def thickness_figure(grid: Grid, wells: Table, title: str, surfaces: int) -> Figure:
    figure = new_figure(height=4.2)
    axes, mesh, layers = figure.subplots(), (grid.x_m / 1000, grid.y_m / 1000), grid.layers
    is_filled = np.isfinite(layers["value"]).any()
    thickness_m = np.where(layers["bulk"] > 0, layers["value" if is_filled else "bulk"], np.nan)
    if np.isfinite(thickness_m).any():
        filled = axes.contourf(*mesh, thickness_m, contour_levels(thickness_m), cmap="YlGn")
        label = "Hydrocarbon pore thickness (m)" if is_filled else "Rock above the contact (m)"
        figure.colorbar(filled, axes.inset_axes((1.03, 0, 0.035, 1)), label=label)
    axes.clabel(
        axes.contour(*mesh, layers["surface_0"], 6, colors=MUTED, linewidths=0.4), fontsize=5.5
    )
    for surface, style in ((0, "solid"), (surfaces - 1, "dashed")):
        height_m = layers["contact"] - layers[f"surface_{surface}"]
        if np.any(height_m > 0) and np.any(height_m < 0):
            axes.contour(*mesh, height_m, [0], colors=ACCENT, linewidths=1.2, linestyles=style)
    ends_km = _line(grid)[[0, -1]] / 1000
    axes.plot(*ends_km.T, color=ALERT, linewidth=0.7)
    for name, (x_km, y_km), side in zip("AB", ends_km, ("left", "right"), strict=True):
        axes.text(x_km, y_km, name, color=ALERT, weight="bold", ha=side, va="bottom")
    limits = axes.axis()
    if len(wells):
        axes.plot(wells["x_m"] / 1000, wells["y_m"] / 1000, "o", color=INK, markersize=2.5)
    if 0 < len(wells) <= MOST_LABELS:
        label_wells(axes, wells, max(np.ptp(grid.x_m), np.ptp(grid.y_m)))
    axes.axis(limits)
    axes.set_title(title)
    in_kilometres(axes)
    return figure


def section_figure(grid: Grid, wells: Table, surfaces: Sequence[str], is_gas: bool) -> Figure:
    figure = new_figure(FULL_WIDTH, 3.4)
    axes, line_m = figure.subplots(), _line(grid)
    along_km = np.linalg.norm(line_m - line_m[0], axis=1) / 1000
    cut = {name: _along(grid, name, line_m) for name in grid.layers}
    top_m, base_m = cut["surface_0"], cut[f"surface_{len(surfaces) - 1}"]
    water_m = np.clip(np.nan_to_num(cut["contact"], nan=-np.inf), top_m, base_m)
    gas_m = np.clip(np.nan_to_num(cut["gas_contact"], nan=-np.inf), top_m, water_m)
    gas_m = water_m if is_gas else gas_m
    fluids = (
        ("Gas", top_m, gas_m, _GAS),
        ("Oil", gas_m, water_m, _OIL),
        ("Water", water_m, base_m, _WATER),
    )
    for name, upper_m, lower_m, colour in fluids:
        if np.any(lower_m > upper_m):
            axes.fill_between(along_km, upper_m, lower_m, color=colour, linewidth=0, label=name)
    last = np.flatnonzero(np.isfinite(top_m))[-1]
    for place, name in enumerate(surfaces):
        axes.plot(along_km, cut[f"surface_{place}"], color=INK, linewidth=0.7)
        axes.text(along_km[last], cut[f"surface_{place}"][last], f" {name}", size=7, va="center")
    for sign in (-1, 1):
        axes.plot(
            along_km,
            top_m + sign * _P10_DEVIATIONS * cut["top_deviation"],
            ":",
            color=INK,
            linewidth=0.6,
        )
    _wells_on(axes, wells, line_m)
    axes.set(xlabel="From A to B (km)", ylabel="Depth below sea level (m)", xmargin=0)
    axes.invert_yaxis()
    axes.legend(loc="upper left")
    return figure


def _line(grid: Grid) -> Array:
    """Points across the map through the crest, along the longer axis of the accumulation."""
    nodes_m = np.stack(np.meshgrid(grid.x_m, grid.y_m), axis=-1).reshape(-1, 2)
    top_m, is_above = grid.layers["surface_0"].ravel(), grid.layers["bulk"].ravel() > 0
    direction = np.array([1.0, 0.0])
    if is_above.sum() > 2:
        direction = np.linalg.eigh(np.cov(nodes_m[is_above].T))[1][:, 1]
    reach_m = np.linalg.norm(np.ptp(nodes_m, axis=0))
    steps_m = (
        np.linspace(-reach_m, reach_m, 801)[:, None] * direction * (np.sign(direction[0]) or 1)
    )
    line_m = nodes_m[np.nanargmin(top_m)] + steps_m
    mapped = np.flatnonzero(np.isfinite(_along(grid, "surface_0", line_m)))
    return np.asarray(line_m[mapped[0] : mapped[-1] + 1])


def _along(grid: Grid, layer: str, line_m: Array) -> Array:
    axes = grid.x_m, grid.y_m
    nearest, smooth = (
        RegularGridInterpolator(axes, grid.layers[layer].T, method, bounds_error=False)(line_m)
        for method in ("nearest", "linear")
    )
    return np.asarray(np.where(np.isnan(smooth), nearest, smooth))


def _wells_on(axes: Axes, wells: Table, line_m: Array) -> None:
    for well in wells:
        apart_m = np.linalg.norm(line_m - (well["x_m"], well["y_m"]), axis=1)
        if apart_m.min() < _NEAR * np.linalg.norm(line_m[-1] - line_m[0]):
            at_km = np.linalg.norm(line_m[np.argmin(apart_m)] - line_m[0]) / 1000
            axes.axvline(at_km, color=MUTED, linewidth=0.6)
            axes.text(
                at_km,
                1.01,
                well["label"][:12],
                size=6,
                ha="center",
                transform=axes.get_xaxis_transform(),
            )
