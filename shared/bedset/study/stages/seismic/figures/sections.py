"""Sections and horizontal slices of a seismic volume and of what was predicted from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from bedset.client.catalog import Slice
from bedset.core.arrays import Array, Array32
from bedset.core.tables import Table
from bedset.study.plots.colours import INK
from bedset.study.plots.style import FULL_WIDTH, new_figure, plain_log_ticks

PROPERTY, AMPLITUDE, DOUBT = "viridis", "RdBu", "magma_r"
NEAR_LINES = 2  # a well this near a section is drawn on it
MOST_LABELS = 30


@dataclass(frozen=True)
class Key:
    """What the figures share: the wells' samples of the target, and the labels."""

    wells: Table
    target: str
    unit: str
    axis: str
    logarithmic: bool

    @property
    def scale(self) -> Normalize:
        low, high = np.percentile(self.wells["target"], [1, 99])
        return LogNorm(low, high) if self.logarithmic else Normalize(low, high)

    def label(self, name: str) -> str:
        return f"{name} ({self.unit})" if self.unit else name


def draw_section(
    seismic: Slice,
    predicted: Mapping[str, Slice],
    uncertainty: Slice,
    key: Key,
    direction: str,
    misfit: Slice | None = None,
) -> Figure:
    """``direction`` is "inline" or "crossline"; without one, the traces are a 2D line."""
    count = len(predicted) + 2 + (misfit is not None)
    figure = new_figure(FULL_WIDTH, 0.6 + 1.9 * count)
    first, *middle, last = panels = figure.subplots(count, sharex=True, sharey=True)
    along, label, wells = _abscissa(seismic.positions, key.wells, direction)
    top, base = key.wells["level"].min(), key.wells["level"].max()
    shown = np.abs(seismic.levels - (top + base) / 2) <= 0.6 * (base - top)
    levels, blank = seismic.levels[shown], uncertainty.values[:, shown].T == 0
    width = np.ptp(along) / 130

    def paint(axes: Axes, values: Array32, title: str, bar: str, **style: Any) -> None:
        image = axes.pcolorfast(_edges(along), _edges(levels), values, **style)
        _colour_bar(figure, image, axes, bar)
        axes.set_title(title, loc="left")
        axes.set_ylabel(key.axis)

    amplitudes = seismic.values[:, shown].T
    clip = np.nanpercentile(np.abs(amplitudes), 99)
    paint(first, amplitudes, "Seismic", "Amplitude", cmap=AMPLITUDE, vmin=-clip, vmax=clip)
    if misfit is not None:
        left, title = misfit.values[:, shown].T, "Seismic less the prediction's synthetic"
        paint(middle.pop(), left, title, "Amplitude", cmap=AMPLITUDE, vmin=-clip, vmax=clip)
    for axes, (title, own) in zip(middle, predicted.items(), strict=True):
        values = np.where(blank, np.nan, own.values[:, shown].T)
        paint(axes, values, title, key.label(key.target), cmap=PROPERTY, norm=key.scale)
    doubts = np.where(blank, np.nan, uncertainty.values[:, shown].T)
    paint(last, doubts, "Uncertainty", key.label("1 s.d."), cmap=DOUBT)
    for name in np.unique(wells["well"]):
        own_samples = wells.rows(wells["well"] == name)
        _well(first, middle[0], own_samples, width, key)
    last.set(xlabel=label, xlim=_edges(along)[[0, -1]])
    panels[0].set_ylim(_edges(levels)[[-1, 0]])
    return figure


def draw_slice(predicted: Slice, uncertainty: Slice, key: Key) -> Figure:
    figure = new_figure(FULL_WIDTH, 4.0)
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    inlines, rows = np.unique(predicted.positions["inline"], return_inverse=True)
    crosslines, columns = np.unique(predicted.positions["crossline"], return_inverse=True)
    panels: list[tuple[Axes, Slice, str, dict[str, Any]]] = [
        (left, predicted, key.target, {"cmap": PROPERTY, "norm": key.scale}),
        (right, uncertainty, "Uncertainty, 1 s.d.", {"cmap": DOUBT}),
    ]
    for axes, own, name, style in panels:
        grid = np.full((len(inlines), len(crosslines)), np.nan)
        grid[rows, columns] = np.where(uncertainty.values[:, 0] == 0, np.nan, own.values[:, 0])
        image = axes.pcolorfast(_edges(crosslines), _edges(inlines), grid, **style)
        _colour_bar(figure, image, axes, key.label(name))
        axes.set_xlabel("Crossline")
    left.set_ylabel("Inline")
    wells = key.wells.rows(np.isclose(key.wells["level"], predicted.levels[0]))
    places = wells["crossline"], wells["inline"]
    left.scatter(*places, 36, wells["target"], cmap=PROPERTY, norm=key.scale, edgecolors="white")
    right.scatter(*places, 10, INK)
    for well in wells if len(wells) <= MOST_LABELS else ():
        place = well["crossline"], well["inline"]
        right.annotate(well["well"], place, (0, 4), textcoords="offset points", ha="center", size=6)
    return figure


def _abscissa(positions: Table, wells: Table, direction: str) -> tuple[Array, str, Table]:
    """Each trace's place along the section, its label, and the wells' samples with theirs."""
    if direction:
        other = "crossline" if direction == "inline" else "inline"
        near = wells.rows(np.abs(wells[direction] - positions[direction][0]) <= NEAR_LINES)
        return positions[other], other.capitalize(), near.with_columns(along=near[other])
    places = positions["x_m"] + 1j * positions["y_m"]
    along_km = np.cumsum(np.abs(np.diff(places, prepend=places[0]))) / 1000
    own, which = np.unique(wells["x_m"] + 1j * wells["y_m"], return_inverse=True)
    traces = np.argmin(np.abs(own[:, None] - places), axis=1)[which]
    return along_km, "Distance along the line (km)", wells.with_columns(along=along_km[traces])


def _well(seismic: Axes, predicted: Axes, samples: Table, width: float, key: Key) -> None:
    """The path on the seismic, and a ribbon of the logged values on the prediction."""
    along, levels = samples["along"], samples["level"]
    seismic.plot(along, levels, color=INK, linewidth=0.8)
    box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
    seismic.text(along[0], levels[0], samples["well"][0], ha="center", va="top", size=7, bbox=box)
    sides = np.append(along, along[-1])[:, None] + [-width / 2, width / 2]
    edges = _edges(levels)
    rows = np.column_stack([edges, edges])
    predicted.pcolormesh(sides, rows, samples["target"][:, None], cmap=PROPERTY, norm=key.scale)
    predicted.plot(sides, edges, color="white", linewidth=0.5)


def _edges(centres: Array) -> Array:
    if len(centres) == 1:
        return np.asarray(centres[0] + np.array([-0.5, 0.5]))
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return (padded[1:] + padded[:-1]) / 2


def _colour_bar(figure: Figure, image: Any, axes: Axes, label: str) -> None:
    bar = figure.colorbar(image, ax=axes, label=label, pad=0.01, aspect=14)
    if isinstance(image.norm, LogNorm):
        plain_log_ticks(bar.ax.yaxis)
