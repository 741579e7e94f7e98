"""Figures of core plugs."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.study.plots.colours import ACCENT, INK, Palette
from bedset.study.plots.style import HALF_WIDTH, new_figure, plain_log_ticks

LEAST_FOR_A_LINE = 10
_LABELS = {"porosity": "porosity (v/v)", "permeability_md": "permeability (mD)"}


def against_core_figure(plugs: Table, palette: Palette) -> Figure:
    names = [name for name in _LABELS if f"blind_{name}" in plugs]
    figure = new_figure(HALF_WIDTH * len(names), 4.0)
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        for facies, colour, own in _by_facies(plugs, palette):
            axes.plot(own[name], own[f"blind_{name}"], ".", ms=4, color=colour, label=facies)
        both = np.array([plugs[name], plugs[f"blind_{name}"]])
        ends = np.nanmin(both), np.nanmax(both)
        axes.plot(ends, ends, color=INK, lw=0.7)
        if name == "permeability_md":
            axes.loglog()
            axes.minorticks_off()
            plain_log_ticks(axes.xaxis)
            plain_log_ticks(axes.yaxis)
        axes.set(xlabel=f"Plug {_LABELS[name]}", ylabel=f"Estimated {_LABELS[name]}")
        axes.grid()
    if set(plugs["facies"]) != {"all"}:
        figure.axes[0].legend(markerscale=2.5, loc="upper left")
    return figure


def porosity_permeability_figure(plugs: Table, palette: Palette) -> Figure:
    figure = new_figure()
    axes = figure.add_subplot(yscale="log")
    both = plugs.rows(np.isfinite(plugs["porosity"] + plugs["permeability_md"]))
    for facies, colour, own in _by_facies(both, palette):
        pores, flow = own["porosity"], own["permeability_md"]
        label = f"{facies} ({counted(len(own), 'plug')})"
        axes.plot(pores, flow, ".", ms=4, color=colour, label=label)
        if len(own) >= LEAST_FOR_A_LINE and np.ptp(pores):
            ends = np.percentile(pores, (1, 99))
            line = np.polyval(np.polyfit(pores, np.log10(flow), 1), ends)
            for tint, width in ((INK, 2.8), (colour, 1.4)):
                axes.plot(ends, 10**line, color=tint, lw=width, zorder=3)
    _label_plugs(axes)
    return figure


def rock_types_figure(plugs: Table, names: Sequence[str]) -> Figure:
    figure = new_figure()
    axes = figure.add_subplot(yscale="log")
    colours = colormaps["viridis"](np.linspace(0, 0.92, len(names)))
    for name, colour in zip(names, colours, strict=True):
        own = plugs.rows(plugs["rock_type"] == name)
        axes.plot(own["porosity"], own["permeability_md"], ".", ms=4, color=colour, label=name)
    _label_plugs(axes)
    return figure


def _label_plugs(axes: Axes) -> None:
    axes.minorticks_off()
    plain_log_ticks(axes.yaxis)
    axes.set(xlabel="Plug porosity (v/v)", ylabel="Plug permeability (mD)")
    axes.legend(markerscale=2.5, loc="upper left")
    axes.grid()


def _by_facies(plugs: Table, palette: Palette) -> Iterator[tuple[str, str, Table]]:
    for facies in np.unique(plugs["facies"]).tolist():
        colour = ACCENT if facies == "all" else palette.facies(facies)
        yield facies, colour, plugs.rows(plugs["facies"] == facies)
