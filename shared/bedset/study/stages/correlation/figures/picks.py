"""How far correlated tops can be trusted."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.maps import in_kilometres
from bedset.study.plots.style import new_figure, plain_log_ticks

LEAST_ERROR_M = 0.03


def errors_figure(picks: Table) -> Figure:
    """Each given top's error when hidden, against the uncertainty stated for it."""
    figure = new_figure()
    axes = figure.subplots()
    errors_m = np.maximum(np.abs(picks["blind_md_m"] - picks["md_m"]), LEAST_ERROR_M)
    colours = np.where(picks["contradicted"] > 0, ALERT, ACCENT)
    axes.scatter(picks["uncertainty_m"], errors_m, 12, colours, alpha=0.6, linewidths=0)
    ends = [picks["uncertainty_m"].min() / 1.5, picks["uncertainty_m"].max() * 1.5]
    axes.plot(ends, ends, color=INK, linewidth=0.7, label="error equals uncertainty")
    axes.set(xscale="log", yscale="log", xlabel="Stated uncertainty (m)", ylabel="Error (m)")
    for axis in (axes.xaxis, axes.yaxis):
        plain_log_ticks(axis)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.grid(True)
    axes.legend(loc="upper left")
    return figure


def wells_figure(
    places_m: Mapping[str, Array], picks: Table, panels: Sequence[Sequence[str]]
) -> Figure:
    """The picked wells, the others by the uncertainty of their tops, and the panels' lines."""
    figure = new_figure()
    axes = figure.subplots()
    for number, panel in enumerate(panels, start=1):
        line = (
            np.array([places_m[well] for well in panel if well in places_m]).reshape(-1, 2) / 1000
        )
        axes.plot(*line.T, color=MUTED, linewidth=0.9, zorder=1)
        for start in line[:1]:
            axes.annotate(str(number), start, (-9, 3), textcoords="offset points", weight="bold")
    picked = set(picks["well"][picks["status"] == "given"].tolist())
    widths: dict[str, list[float]] = {}
    for pick in picks.rows(picks["status"] == "correlated"):
        widths.setdefault(pick["well"], []).append(pick["uncertainty_m"])
    if others := [well for well in places_m if well in widths and well not in picked]:
        x_km, y_km = np.array([places_m[well] for well in others]).T / 1000
        usual_m = [np.median(widths[well]) for well in others]
        style: dict[str, Any] = {
            "cmap": "YlOrRd",
            "vmin": 0,
            "edgecolors": MUTED,
            "linewidths": 0.4,
        }
        dots = axes.scatter(
            x_km, y_km, 20, usual_m, zorder=2, vmax=np.percentile(usual_m, 95), **style
        )
        figure.colorbar(
            dots, label="Median uncertainty of the well's tops (m)", shrink=0.8, extend="max"
        )
    given = np.array([at for well, at in places_m.items() if well in picked]).reshape(-1, 2) / 1000
    axes.plot(*given.T, "^", color=INK, markersize=4.5)
    in_kilometres(axes)
    axes.set_adjustable("datalim")
    return figure
