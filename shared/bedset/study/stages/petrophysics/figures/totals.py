"""Figures of the totals: by well, against the cut-offs, and against each doubt."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED, Palette
from bedset.study.plots.style import FULL_WIDTH, new_figure, plain_log_ticks
from bedset.study.stages.petrophysics.results import in_words

MOST_NAMES, MOST_DRIVERS = 50, 10
CUTOFF_LABELS = {
    "porosity": "Least porosity (v/v)",
    "shale_volume": "Most shale volume (v/v)",
    "water_saturation": "Most water saturation (v/v)",
    "permeability_md": "Least permeability (mD)",
}


def totals_figure(totals: Table, zones: Sequence[str], column: str, palette: Palette) -> Figure:
    """A panel a zone and a bar a well, parted by facies. Many wells are ranked, not named, and a
    lone one has a bar for each of its zones.
    """
    rows, across = totals.rows(np.isfinite(totals[column])), "Well"
    if len(set(rows["label"])) == 1:
        rows = rows.with_columns(label=rows["zone"], zone=rows["label"])
        zones, across = [str(rows["zone"][0])], "Zone"
    rows = rows.rows(np.isin(rows["zone"], zones))
    labels = {label: place for place, label in enumerate(dict.fromkeys(rows["label"].tolist()))}
    places = np.array([labels[label] for label in rows["label"]])
    named = len(labels) <= MOST_NAMES
    if not named:
        places = np.argsort(np.argsort(-np.bincount(places, rows[column])))[places]
    rows = rows.with_columns(place=places)
    figure = new_figure(FULL_WIDTH, 1.6 + 1.6 * len(zones))
    panels = figure.subplots(len(zones), sharex=True, squeeze=False)[:, 0]
    for axes, zone in zip(panels, zones, strict=True):
        _bars(axes, rows.rows(rows["zone"] == zone), column, len(labels), palette)
        axes.set_title("Wells with no tops" if zone == "all" else zone, loc="left")
        axes.set_ylabel(f"{column.removesuffix('_m').replace('_', ' ').capitalize()} (m)")
        axes.grid(axis="y")
        axes.set_axisbelow(True)
    ticks = range(len(labels)) if named else []
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    panels[-1].set_xticks(ticks, labels if named else [], **(slant if len(labels) > 3 else {}))
    panels[-1].set_xlabel(across if named else f"{len(labels)} wells, the richest first")
    spare = max(8 - len(labels), 0) / 2 + 0.7
    panels[-1].set_xlim(-spare, len(labels) - 1 + spare)
    found = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in panels)
    if keys := {name: handle for pairs in found for handle, name in pairs}:
        figure.legend(keys.values(), keys, loc="outside upper right", ncols=min(len(keys), 8))
    return figure


def _bars(axes: Axes, rows: Table, column: str, count: int, palette: Palette) -> None:
    """Each facies is one stepped patch, since a thousand bars take seconds to draw."""
    whole = rows.rows(rows["facies"] == "all")
    half = 0.38 if count <= MOST_NAMES else 0.5
    edges = (np.arange(count)[:, None] + [-half, half]).ravel()
    parts = [name for name in np.unique(rows["facies"][rows[column] > 0]) if name != "all"]
    below = np.zeros(2 * count - 1)
    for facies in ["all", *parts]:
        own, heights = rows.rows(rows["facies"] == facies), np.zeros(2 * count - 1)
        heights[2 * own["place"].astype(int)] = own[column]
        if facies == "all":
            axes.stairs(heights, edges, fill=True, color=MUTED if parts else ACCENT, lw=0)
            continue
        look: dict[str, Any] = {"color": palette.facies(facies), "label": facies, "lw": 0}
        axes.stairs(below + heights, edges, baseline=below, fill=True, **look)
        below = below + heights
    if column == "net_pay_m" and "net_pay_p90_m" in whole:
        low, high = whole["net_pay_p90_m"], whole["net_pay_p10_m"]
        axes.vlines(whole["place"], low, high, INK, lw=1.1 if count <= MOST_NAMES else 0.4)
    axes.set_ylim(bottom=0)


def sensitivity_figure(sensitivity: Table, used: Mapping[str, Array], wells: int) -> Figure:
    figure = new_figure(FULL_WIDTH, 2.7)
    panels = figure.subplots(1, len(CUTOFF_LABELS), sharey=True)
    for axes, (name, label) in zip(panels, CUTOFF_LABELS.items(), strict=True):
        rows = sensitivity.rows(sensitivity["cutoff"] == name)
        values, places = np.unique(rows["value"], return_inverse=True)
        for column, colour in (("net_pay_m", ACCENT), ("hydrocarbon_column_m", ALERT)):
            title = column.removesuffix("_m").replace("_", " ")
            mean_m = np.bincount(places, rows[column]) / max(wells, 1)
            axes.plot(values, mean_m, color=colour, lw=1.4, label=title)
        for value in used[name][used[name] > 0]:
            axes.axvline(value, color=MUTED, ls="--", lw=0.8)
        if name == "permeability_md" and len(values):
            axes.set_xscale("log")
            axes.set_xticks([0.01, 1, 100, 10_000])
            axes.minorticks_off()
            plain_log_ticks(axes.xaxis)
        axes.set_xlabel(label)
        axes.grid()
    panels[0].set_ylabel("In the mean well (m)")
    # Pay runs away as the saturation cut-off nears 1, and would flatten the other curves.
    usual = [line.get_ydata() for axes in panels[:2] for line in axes.lines[:1]]
    panels[0].set_ylim(0, 1.6 * np.concatenate(usual).max(initial=0) or None)
    panels[0].legend(loc="upper right")
    return figure


def drivers_figure(swings: Table) -> Figure:
    shown = swings.rows((np.arange(len(swings)) < MOST_DRIVERS) | (swings["driver"] == "facies"))
    figure = new_figure()
    axes = figure.add_subplot()
    names = list(map(in_words, shown["driver"].tolist()))
    axes.barh(names, shown["low_m"], 0.62, color=ACCENT, label="at its 10th percentile")
    axes.barh(names, shown["high_m"], 0.42, color=ALERT, label="at its 90th")
    axes.axvline(0, color=INK, lw=0.6)
    axes.invert_yaxis()
    axes.set_xlabel("Change in the mean well's hydrocarbon column (m)")
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.99))
    axes.grid(axis="x")
    axes.set_axisbelow(True)
    return figure
