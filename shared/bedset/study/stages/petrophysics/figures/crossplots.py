"""One well's cross-plots. ``record`` is that well's rows of the table of parameters."""

import numpy as np
from matplotlib.figure import Figure

from bedset.core.arrays import IntArray, Mask
from bedset.core.families import Family
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.petrophysics.lithology.minerals import QUARTZ
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS
from bedset.methods.petrophysics.screening.input_logs import RESISTIVITY, InputLogs
from bedset.study.plots.colours import ACCENT, INK, MUTED, Palette
from bedset.study.plots.style import new_figure, plain_log_ticks

MOST_POINTS = 3000


def pickett_figure(well: Well, record: Table) -> Figure:
    """Resistivity is scaled to one Rw, so that one water line holds for the whole well."""
    log = well.log
    named = set(record["choice"][record["parameter"] == "resistivity"]) - {"auto"}
    key = named.pop().removeprefix("curve ") if named else RESISTIVITY
    rw, shale = log.values_or_nan("RW_USED"), np.nan_to_num(log.values_or_nan("VSH"))
    pores = log.values_or_nan("BVW") / np.maximum(log.values_or_nan("SW"), 1e-9)
    rows = _thinned(np.isfinite(rw) & (pores > 0.02) & (shale < 0.5) & log.good_hole)
    rows = rows[np.argsort(-shale[rows])]
    usual_rw = float(np.median(rw[rows])) if len(rows) else 1.0
    figure = new_figure()
    axes = figure.add_subplot(xscale="log", yscale="log")
    resistivity = (InputLogs(well)[key] * usual_rw / rw)[rows]
    dots = axes.scatter(resistivity, pores[rows], 5, shale[rows], lw=0, cmap="viridis_r")
    dots.set_clim(0, 0.5)
    a, m, n = (_value(record, name) for name in "amn")
    ends = np.array([0.02, 0.6])
    for water, dashes in ((1.0, "-"), (0.5, "--"), (0.2, ":")):
        line = a * usual_rw / ends**m / water**n
        axes.plot(line, ends, dashes, color=INK, label=f"Sw {water:g}")
    least = a * usual_rw / ends[1] ** m / 2
    axes.set(xlim=(least, max(least * 3000, np.nanmax(resistivity, initial=0))), ylim=ends)
    axes.set(xlabel="Resistivity (ohm.m)", ylabel="Porosity (v/v)")
    axes.set_yticks([0.02, 0.05, 0.1, 0.2, 0.4])
    axes.minorticks_off()
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis)
    axes.set_title(f"Rw {usual_rw:.3g} ohm.m, a {a:.3g}, m {m:.3g}, n {n:.3g}", loc="left")
    axes.legend(loc="lower left")
    axes.grid()
    figure.colorbar(dots, label="Shale volume (v/v)", aspect=30)
    return figure


def triangle_figure(well: Well, record: Table, palette: Palette) -> Figure:
    """The triangle of matrix, second matrix and fluid, for each facies that has its own."""
    log, inputs, facies = well.log, InputLogs(well), well.log.find(Family.FACIES)
    neutron, density = inputs[Family.NEUTRON], inputs[Family.BULK_DENSITY]
    rows = _thinned(np.isfinite(neutron + density) & log.good_hole)
    codes = np.nan_to_num(facies.values[rows], nan=-1) if facies else np.full(len(rows), -1)
    figure = new_figure()
    axes = figure.add_subplot()
    drawn: set[tuple[tuple[float, float], ...]] = set()
    kinds, counts = np.unique(codes, return_counts=True)
    for code in kinds[np.argsort(-counts)]:
        name = facies.names.get(int(code), f"{code:g}") if facies and code >= 0 else ""
        colour, own = palette.facies(name) if name else ACCENT, rows[codes == code]
        axes.plot(neutron[own], density[own], ".", ms=2.5, color=colour, label=name)
        corners = tuple(
            (_value(record, f"{corner}_neutron", name), _value(record, f"{corner}_density", name))
            for corner in ("matrix", "second_matrix", "fluid", "matrix")
        )
        if corners not in drawn:
            edge = colour if drawn else INK
            axes.plot(*zip(*corners, strict=True), "o-", ms=3, lw=0.8, color=edge, zorder=3)
        drawn.add(corners)
    if not len(rows):
        axes.text(0.3, 2.4, "No depth has both logs", color=MUTED, ha="center")
    axes.set(xlim=(-0.08, 0.62), ylim=(3.0, 1.7))
    axes.set(xlabel="Neutron porosity (v/v)", ylabel="Bulk density (g/cm3)")
    if (codes >= 0).any():
        axes.legend(markerscale=4, loc="upper left", ncols=1 + (len(kinds) > 6))
    axes.grid()
    return figure


def _thinned(keep: Mask) -> IntArray:
    rows = np.flatnonzero(keep)
    return rows[:: len(rows) // MOST_POINTS + 1]


def _value(record: Table, name: str, facies: str = "") -> float:
    """A parameter's usual number in a facies, or in the well; its default if it has none."""
    rows = (record["parameter"] == name) & np.isfinite(record["value"])
    rows &= np.isin(record["facies"], (facies, "all")) | (not facies)
    usual = PARAMETERS[name].default or getattr(QUARTZ, name.removeprefix("matrix_"), 0)
    return float(np.median(record["value"][rows]) if rows.any() else usual)
