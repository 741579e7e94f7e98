"""Which logs each well has, and over what depths."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from bedset.study.plots.colours import ACCENT
from bedset.study.plots.style import FULL_WIDTH, new_figure

_MOST_NAMED = 50


def coverage(
    wells: Sequence[str],
    extents_m: Sequence[tuple[float, float]],
    shares: Mapping[str, Sequence[float]],
) -> Figure:
    """A column a well: its logged interval above, and each log's share (0 to 1) below."""
    every = -(-len(wells) // _MOST_NAMED)
    names = [name[:24] for name in wells[::every]]
    is_crowded = len(names) * max(map(len, names)) > 110
    names_height = 0.07 * max(map(len, names)) if is_crowded else 0.2
    figure = new_figure(FULL_WIDTH, 2.2 + 0.2 * len(shares) + names_height)
    depths, logs = figure.subplots(2, sharex=True, height_ratios=(1.6, 0.2 * len(shares) + 0.1))
    places, (top, base) = np.arange(len(wells)), np.array(extents_m).T
    half = min(0.35, 0.02 * len(wells))
    sides = np.add.outer(places, [-half, half, half, -half])
    bars = np.dstack([sides, np.column_stack([top, top, base, base])])
    depths.add_collection(PolyCollection(list(bars), facecolors=ACCENT))
    depths.autoscale_view()
    depths.invert_yaxis()
    depths.set_ylabel("Measured depth (m)")
    depths.grid(axis="y")
    depths.set_axisbelow(True)

    percent = np.ma.masked_equal(np.array(list(shares.values())) * 100, 0)
    edges = np.arange(len(wells) + 1) - 0.5, np.arange(len(shares) + 1) - 0.5
    lines = {"edgecolors": "white", "linewidth": 0.5} if len(wells) <= _MOST_NAMED else {}
    cells = logs.pcolormesh(*edges, percent, cmap="YlGnBu", vmin=0, vmax=100, **lines)
    logs.invert_yaxis()
    logs.set_yticks(range(len(shares)), list(shares))
    logs.set_xticks(places[::every], names, rotation=90 if is_crowded else 0)
    figure.colorbar(cells, ax=logs, label="Recorded (%)", pad=0.01, aspect=2 + len(shares))
    return figure
