"""A section of sand and shale, with the flow through it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from bedset.core.grids import Grid
from bedset.study.plots.colours import ACCENT, ALERT, INK
from bedset.study.plots.style import FULL_WIDTH, new_figure

_ROCKS = ListedColormap(["#fcf0b4", "#a9b4a5", "#5f6d5b"])  # sand, lenses, the wells' shales


def flow_figure(grid: Grid, wells_m: Mapping[str, float]) -> Figure:
    """Streamlines and lines of equal potential, for flow along the section and down it."""
    figure = new_figure(FULL_WIDTH, 5.6)
    tenths, mesh = np.linspace(0.1, 0.9, 9), (grid.x_m, grid.y_m)
    extent = (0, grid.x_m[-1] + grid.x_m[0], grid.y_m[-1] + grid.y_m[0], 0)
    flows = {"": "Flow from left to right", "vertical_": "Flow from top to base"}
    for axes, (prefix, title) in zip(figure.subplots(2, sharex=True), flows.items(), strict=True):
        style: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest", "vmin": 0, "vmax": 2}
        axes.imshow(grid.layers["shale"], _ROCKS, extent=extent, **style)
        axes.contour(*mesh, grid.layers[f"{prefix}stream"], tenths, colors=ACCENT, linewidths=0.9)
        axes.contour(*mesh, grid.layers[f"{prefix}potential"], tenths, colors=ALERT, linewidths=0.5)
        for distance_m in wells_m.values():
            axes.axvline(distance_m, color=INK, linewidth=1.2)
        axes.set(ylabel="Depth below the top (m)", title=title)
    first, last = figure.axes
    first.secondary_xaxis("top").set_ticks(list(wells_m.values()), list(wells_m))
    last.set_xlabel("Distance along the section (m)")
    return figure
