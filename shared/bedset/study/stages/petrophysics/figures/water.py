"""The figure of the field's water."""

import numpy as np
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.methods.petrophysics.equations.water_resistivity import BRINE_OHMM, SEA_WATER_OHMM
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.style import new_figure, plain_log_ticks


def water_figure(water: Table) -> Figure:
    figure = new_figure()
    axes = figure.add_subplot(xscale="log")
    depth_m, leg, is_wet = water["tvdss_m"], water["leg_rw_ohmm"], water["leg_is_wet"] > 0
    series = (
        ("Shale or tight rock", water["seal_rw_ohmm"], "x", MUTED),
        ("Water leg", np.where(is_wet, leg, np.nan), "o", ACCENT),
        ("Wettest rock, not taken as water", np.where(is_wet, np.nan, leg), "^", "#2e7d32"),
        ("SP", water["sp_rw_ohmm"], "s", "#d9822b"),
        ("Header", water["header_rw_ohmm"], "D", ALERT),
    )
    for label, values, marker, colour in series:
        if np.isfinite(values).any():
            axes.plot(values, depth_m, marker, color=colour, ms=3.5, mew=0.7, label=label)
    axes.plot(water["rw_25c_ohmm"], depth_m, "|", color=INK, ms=6, label="Picked")
    for name, rw in (("brine", BRINE_OHMM), ("sea water", SEA_WATER_OHMM)):
        axes.axvline(rw, color=MUTED, lw=0.6, ls=":")
        axes.text(rw, 1.01, name, transform=axes.get_xaxis_transform(), ha="center", size=7)
    least, most = axes.get_xlim()
    axes.set(xlim=(min(least, 0.01), max(most, 1)))
    axes.set(xlabel="Apparent Rw at 25 °C (ohm.m)", ylabel="TVDSS (m)")
    axes.invert_yaxis()
    plain_log_ticks(axes.xaxis)
    figure.legend(loc="outside lower center", ncols=3, fontsize=7, columnspacing=1)
    return figure
