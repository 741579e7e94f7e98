"""A tracked horizon: a map of it, or its profile along a line."""

import numpy as np
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT
from bedset.study.plots.style import new_figure

MOST_POINTS = 20_000


def draw_horizon(horizon: Table, top: str, is_line: bool) -> Figure:
    column, label = ("twt_ms", "TWT (ms)") if "twt_ms" in horizon else ("tvdss_m", "TVDSS (m)")
    shown = horizon.rows(slice(None, None, len(horizon) // MOST_POINTS + 1))
    figure, places = new_figure(height=4.4), (shown["x_m"] + 1j * shown["y_m"]) / 1000
    axes = figure.subplots()
    if is_line:
        axes.plot(
            np.cumsum(np.abs(np.diff(places, prepend=places[0]))), shown[column], color=ACCENT
        )
        axes.set(title=top, xlabel="Distance along the line (km)", ylabel=label)
        axes.invert_yaxis()
        return figure
    filled = axes.tripcolor(
        places.real, places.imag, shown[column], cmap="viridis_r", rasterized=True
    )
    figure.colorbar(filled, ax=axes, label=label, shrink=0.6).ax.invert_yaxis()
    axes.set(title=top, xlabel="X (km)", ylabel="Y (km)", aspect="equal")
    axes.locator_params(nbins=5)
    axes.ticklabel_format(useOffset=False)
    return figure
