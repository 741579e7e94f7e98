"""Two columns of beds, with the matches between them."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from bedset.study.plots.colours import INK, Palette
from bedset.study.plots.style import HALF_WIDTH, new_figure
from bedset.v1.mapping_pb2 import AlignBedsResponse


def alignment_figure(aligned: AlignBedsResponse, number: int, palette: Palette) -> Figure:
    """Each column shows its primary facies, and its secondary ones in a strip on the outside."""
    figure = new_figure(HALF_WIDTH, 5.6)
    axes, columns = figure.subplots(), (aligned.first.beds, aligned.second.beds)
    edges = [np.cumsum([0, *(bed.thickness_m for bed in beds)]) for beds in columns]
    for beds, own, left, strip in zip(columns, edges, (0.2, 3.0), (0.0, 3.8), strict=True):
        for start, width, kind in ((left, 0.8, "facies"), (strip, 0.2, "secondary")):
            colours = [palette.facies(getattr(bed, kind)) for bed in beds]
            style: dict[str, Any] = {
                "align": "edge",
                "color": colours,
                "edgecolor": INK,
                "linewidth": 0.25,
            }
            axes.barh(own[:-1], width, np.diff(own), start, **style)
    i = j = 0
    for match in aligned.alignments[number].matches:
        k, m = i + len(match.first), j + len(match.second)
        matched = [*columns[0][i:k], *columns[1][j:m]]
        colour = palette.facies(max(matched, key=lambda bed: bed.thickness_m).facies)
        corners = edges[0][i], edges[1][j], edges[1][m], edges[0][k]
        axes.fill([1, 3, 3, 1], corners, facecolor=colour, alpha=0.55, edgecolor=INK, linewidth=0.3)
        i, j = k, m
    axes.set_xticks([0.5, 3.5], [aligned.first.label, aligned.second.label])
    axes.tick_params(axis="x", bottom=False, labeltop=True, labelbottom=False)
    deepest = max(own[-1] for own in edges)
    axes.set(xlim=(0, 4), ylim=(deepest, 0), ylabel="Vertical depth below the first bed's top (m)")
    names = dict.fromkeys(n for beds in columns for b in beds for n in (b.facies, b.secondary))
    keys = [Patch(color=palette.facies(name), label=name) for name in names]
    figure.legend(handles=keys, loc="outside lower center", ncols=4)
    return figure
