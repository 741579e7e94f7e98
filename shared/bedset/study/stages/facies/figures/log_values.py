"""Figures of what the logs read in each facies."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bedset.core.tables import Table
from bedset.methods.facies.features.crossplots import mineral_points
from bedset.study.plots.colours import INK, Palette
from bedset.study.plots.style import FULL_WIDTH, new_figure, plain_log_ticks

_IN_DECADES = ("ohm.m", "mD")
_TITLES = {
    "gamma_ray": "Gamma ray (gAPI)",
    "bulk_density": "Bulk density (g/cm3)",
    "neutron": "Neutron porosity (v/v)",
    "sonic": "Sonic (us/ft)",
    "quick_vsh": "Vsh (v/v)",
    "l": "L = 100 (RHOB - 1) / (189 - DT)",
    "k": "K = 100 (1 - NPHI) / (189 - DT)",
}


def ladder_figure(statistics: Table, palette: Palette) -> Figure:
    """A panel for each curve and a rung for each facies."""
    table = _by_facies(statistics)
    names = list(dict.fromkeys(table["facies"].tolist()))
    figure = new_figure(FULL_WIDTH, 1.0 + 0.26 * len(names))
    for axes, own in _panels(figure, table, table):
        rungs = [names.index(name) for name in own["facies"]]
        colours = [palette.facies(name) for name in own["facies"]]
        axes.barh(rungs, own["p90"] - own["p10"], 0.7, own["p10"], color=colours, ec=INK, lw=0.4)
        axes.plot(own["median"], rungs, "o", ms=3.5, color="white", mec=INK, mew=0.6)
        axes.use_sticky_edges = False
        axes.set(yticks=range(len(names)), yticklabels=names, ylim=(len(names) - 0.4, -0.6))
        axes.label_outer()
    return figure


def histogram_figure(histograms: Table, statistics: Table, palette: Palette) -> Figure:
    table, figure = _by_facies(histograms), new_figure(FULL_WIDTH, 3.0)
    names = list(dict.fromkeys(table["facies"].tolist()))
    for axes, own in _panels(figure, table, statistics):
        for name in dict.fromkeys(own["facies"].tolist()):
            bins = own.rows(own["facies"] == name)
            percent = 100 * bins["thickness_m"] / bins["thickness_m"].sum()
            axes.stairs(
                percent, [*bins["from"], bins["to"][-1]], color=palette.facies(name), lw=1.2
            )
    figure.axes[0].set_ylabel("Share of the facies (%)")
    _legend(figure, names, palette)
    return figure


def crossplot_figure(points: Table, palette: Palette) -> Figure:
    pairs = [("neutron", "bulk_density"), ("gamma_ray", "bulk_density"), ("neutron", "sonic")]
    figure = _scatters(points, pairs, palette)
    for axes in figure.axes[:2]:
        axes.invert_yaxis()
    return figure


def vsh_l_k_figure(points: Table, palette: Palette) -> Figure:
    figure = _scatters(points, [("k", "l"), ("quick_vsh", "l"), ("quick_vsh", "k")], palette)
    plane, minerals = figure.axes[0], mineral_points()
    for name, (_, l_value, k_value) in minerals.items():
        plane.plot(k_value, l_value, "D", ms=4, color="white", mec=INK)
        side, shift = ("right", -4) if k_value < 0.72 else ("left", 4)
        label = plane.annotate(name, (k_value, l_value), (shift, 0), textcoords="offset points")
        label.set(
            ha=side, va="center", size=7, bbox={"fc": "white", "lw": 0, "alpha": 0.7, "pad": 1}
        )
    (left, right), (low, high) = plane.get_xlim(), plane.get_ylim()
    plane.set(xlim=(min(left, 0.52), max(right, 1.0)), ylim=(min(low, 1.08), max(high, 1.5)))
    return figure


def _scatters(points: Table, pairs: list[tuple[str, str]], palette: Palette) -> Figure:
    figure = new_figure(FULL_WIDTH, 3.5)
    names, which, counts = np.unique(points["facies"], return_inverse=True, return_counts=True)
    order = np.argsort(-counts[which], kind="stable")  # so that rare facies lie on top
    colours = np.array([palette.facies(name) for name in names.tolist()], dtype=str)[which[order]]
    for place, (x, y) in enumerate(pairs, start=1):
        axes = figure.add_subplot(1, len(pairs), place, xlabel=_TITLES[x], ylabel=_TITLES[y])
        axes.scatter(points[x][order], points[y][order], 5, colours, alpha=0.75, linewidths=0)
        for key, limit in ((x, axes.set_xlim), (y, axes.set_ylim)):
            if np.isfinite(points[key]).any():
                low, high = np.nanpercentile(points[key], [1, 99])
                margin = 0.12 * (high - low) or 0.5
                limit(low - margin, high + margin)
    _legend(figure, names.tolist(), palette)
    return figure


def _by_facies(table: Table) -> Table:
    return table.rows((table["zone"] == "") & (table["facies"] != ""))


def _panels(figure: Figure, table: Table, statistics: Table) -> Iterator[tuple[Axes, Table]]:
    """A labelled panel for each curve, and that curve's rows."""
    units = dict(zip(statistics["curve"].tolist(), statistics["unit"].tolist(), strict=True))
    curves = list(dict.fromkeys(table["curve"].tolist()))
    for place, curve in enumerate(curves, start=1):
        axes, unit = figure.add_subplot(1, len(curves), place), units[curve]
        axes.set_xlabel(curve.replace("_", " ") + (f" ({unit})" if unit else ""))
        if unit in _IN_DECADES:
            axes.set_xscale("log")
            plain_log_ticks(axes.xaxis)
        axes.set_axisbelow(True)
        axes.grid(axis="x")
        yield axes, table.rows(table["curve"] == curve)


def _legend(figure: Figure, names: list[str], palette: Palette) -> None:
    keys = [Line2D([], [], ls="", marker="o", color=palette.facies(n), label=n) for n in names]
    figure.legend(handles=keys, loc="outside upper center", ncols=min(len(keys), 9) or 1)
