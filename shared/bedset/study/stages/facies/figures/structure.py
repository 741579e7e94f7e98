"""Figures of how logs, clusters and beds relate to each other."""

from collections.abc import Mapping

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Patch

from bedset.study.plots.colours import ACCENT, ALERT, INK, Palette
from bedset.study.plots.style import FULL_WIDTH, HALF_WIDTH, new_figure
from bedset.v1.facies_pb2 import AnalyseComponentsResponse, AnalyseSequenceResponse
from bedset.v1.facies_results_pb2 import Dendrogram


def loadings_figure(found: AnalyseComponentsResponse) -> Figure:
    loadings = np.array([component.loadings for component in found.components]).T
    figure = new_figure(HALF_WIDTH, 4.3)
    axes = figure.add_subplot()
    axes.imshow(loadings, cmap="RdBu_r", vmin=-1, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(loadings):
        colour = "white" if abs(value) > 0.6 else INK
        axes.text(column, row, f"{value:.2f}", ha="center", va="center", color=colour)
    shares = [f"PC{n}\n{one.share:.0%}" for n, one in enumerate(found.components, start=1)]
    axes.set_xticks(range(len(shares)), shares)
    axes.set_yticks(range(len(loadings)), [one.name.replace("_", " ") for one in found.curves])
    axes.set_xlabel("Component, and its share of the variance")
    return figure


def silhouette_figure(silhouettes: Mapping[int, float], chosen: int) -> Figure:
    figure = new_figure(HALF_WIDTH, 3.2)
    axes, counts = figure.add_subplot(), sorted(silhouettes)
    colours = [ALERT if count == chosen else ACCENT for count in counts]
    axes.bar(counts, [silhouettes[count] for count in counts], color=colours)
    axes.set(xticks=counts, xlabel="Clusters (red: the number used)", ylabel="Mean silhouette")
    return figure


def dendrogram_figure(tree: Dendrogram, palette: Palette | None) -> Figure:
    """With a palette the leaves are facies, shown as a strip; without, they are named."""
    leaves = len(tree.leaves)
    members = [[leaf] for leaf in range(leaves)]
    for merge in tree.merges:
        members.append(members[merge.first] + members[merge.second])
    order = members[-1]
    places, heights, links = np.argsort(order).tolist(), [0.0] * leaves, []
    for merge in tree.merges:
        (left, low), (right, high) = ((places[i], heights[i]) for i in (merge.first, merge.second))
        links.append([(left, low), (left, merge.distance), (right, merge.distance), (right, high)])
        places.append((left + right) / 2)
        heights.append(merge.distance)
    figure = new_figure(FULL_WIDTH if leaves > 30 else HALF_WIDTH, 3.2)
    axes, names, top = (
        figure.add_subplot(),
        [tree.leaves[leaf] for leaf in order],
        max(heights) or 1,
    )
    axes.add_collection(LineCollection(links, colors=INK, linewidths=0.6))
    axes.set(xlim=(-0.5, leaves - 0.5), ylim=(-0.07 * top * bool(palette), 1.04 * top))
    if palette:
        cells = [(place - 0.5, 1) for place in range(leaves)]
        colours = [palette.facies(name) for name in names]
        axes.broken_barh(cells, (-0.07 * top, 0.07 * top), facecolors=colours, antialiased=False)
        keys = [Patch(color=palette.facies(name), label=name) for name in sorted(set(names))]
        figure.legend(handles=keys, loc="outside right center")
        axes.set(xticks=[], ylabel="Distance (standard deviations)")
    else:
        axes.set_xticks(range(leaves), [name.replace("_", " ") for name in names], rotation=30)
        axes.set_ylabel("1 - |r|")
    axes.set_title(f"Cophenetic correlation {tree.cophenetic_correlation:.2f}", loc="left")
    return figure


def transition_figure(found: AnalyseSequenceResponse, palette: Palette) -> Figure:
    """Facies on a circle. An arrow's width shows by how much its transition beats chance."""
    names = [name for name in dict.fromkeys(t.upper for t in found.transitions) if found.beds[name]]
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(names)) / len(names)
    places = dict(zip(names, np.column_stack([np.cos(angles), np.sin(angles)]), strict=True))
    figure = new_figure(HALF_WIDTH, 4.3)
    axes = figure.add_subplot(xlim=(-1.75, 1.75), ylim=(-1.45, 1.45), aspect="equal")
    for name, (x, y) in places.items():
        axes.plot(x, y, "o", ms=20, color=palette.facies(name), mec=INK, mew=0.5)
        label = f"{name}\n{found.beds[name]:,} beds"
        side = "center" if abs(x) < 0.3 else "left" if x > 0 else "right"
        axes.text(1.15 * x, 1.28 * y, label, ha=side, va="center", size=8)
    preferred = [transition for transition in found.transitions if transition.preferred]
    for transition in preferred:
        start, end = places[transition.upper], places[transition.lower]
        arrow = FancyArrowPatch(
            start, end, arrowstyle="-|>", connectionstyle="arc3,rad=0.13", shrinkA=12, shrinkB=13
        )
        arrow.set(color=ACCENT, mutation_scale=11, linewidth=0.5 + 5 * transition.difference)
        axes.add_patch(arrow)
    if not preferred:
        axes.text(0, 0, "No transition\nbeats chance", ha="center", va="center")
    axes.set_axis_off()
    return figure
