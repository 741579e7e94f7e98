"""The figure of normalisation."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from bedset.study.plots.colours import ACCENT, MUTED
from bedset.study.plots.style import FULL_WIDTH, new_figure
from bedset.v1.conditioning_pb2 import Normalised

MOST_NAMES = 50


def normalisation_figure(changes: Mapping[str, Normalised]) -> Figure:
    """Each well's median, and its 5th to 95th percentiles, before and after."""
    figure = new_figure(FULL_WIDTH, 3.2)
    axes, places = figure.add_subplot(), np.arange(len(changes))
    for when, colour, offset in (("before", MUTED, -0.15), ("after", ACCENT, 0.15)):
        low, median, high = np.array([getattr(change, when) for change in changes.values()]).T
        axes.vlines(places + offset, low, high, colour, lw=1.2)
        axes.plot(places + offset, median, "o", color=colour, ms=3.5, label=when)
    named = len(changes) <= MOST_NAMES
    axes.set_xticks(places if named else [], changes if named else [], rotation=90)
    first = next(iter(changes.values()))
    axes.set_ylabel(f"{first.curve.replace('_', ' ')} ({first.unit})")
    axes.set_xlabel("Well")
    axes.set_title("Median, and 5th to 95th percentile", loc="left")
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.98))
    axes.grid(axis="y")
    return figure
