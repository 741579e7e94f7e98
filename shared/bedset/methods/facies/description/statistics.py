"""Each curve's range, mean, mode and histogram, by facies and by zone (Oliveira 2020, 4.4)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.logs import Log
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.facies.features.inputs import DERIVED, RESISTIVITY, Curves, in_decades
from bedset.methods.facies.labels import Labels, Legend

# Percentiles come from this many fine bins to each bin of the histogram.
_FINE = 25
_DERIVED_UNITS = {
    RESISTIVITY: CANONICAL_UNITS[Family.DEEP_RESISTIVITY],
    "matrix_density": CANONICAL_UNITS[Family.BULK_DENSITY],
    "quick_vsh": "v/v",
    "quick_phie": "v/v",
}


@dataclass
class _Summary:
    counts: Array
    total: float = 0.0
    least: float = np.inf
    most: float = -np.inf


@dataclass
class _Axis:
    """A curve's bins span all but its extremes, which fall into the end bins."""

    key: str
    unit: str = ""
    decades: bool = False
    low: float = np.inf
    high: float = -np.inf

    def restored(self, value: float) -> float:
        return float(10**value if self.decades else value)


def facies_statistics(
    wells: Iterable[Well], labels: Labels, curves: Sequence[str], bins: int = 20
) -> tuple[Table, Table]:
    """The statistics and the histograms, weighted by thickness, in good hole.

    An empty zone or facies stands for all. Resistivity has a geometric mean and logarithmic bins.
    """
    axes, legend, reader = _axes(wells, curves), Legend(), Curves(tuple(curves))
    found: dict[tuple[str, str, int], _Summary] = {}
    for well in wells:
        checkpoint()
        legend, facies = labels.places(well, legend)
        values, thickness_m = reader(well), well.log.thickness_m
        groups = {legend.names[place]: facies == place for place in np.unique(facies[facies >= 0])}
        for zone, name, rows in _selections(well, groups):
            for column, axis in enumerate(axes):
                summary = found.setdefault((zone, name, column), _Summary(np.zeros(bins * _FINE)))
                _add(summary, axis, values[rows, column], thickness_m[rows])
    statistics, histograms = [], []
    for (zone, name, column), summary in found.items():
        if summary.counts.any():
            key = {"zone": zone, "facies": name, "curve": axes[column].key}
            statistics.append(key | _described(summary, axes[column]))
            histograms += [key | row for row in _histogram(summary, axes[column])]
    return Table.from_rows(statistics), Table.from_rows(histograms)


def _axes(wells: Iterable[Well], curves: Sequence[str]) -> list[_Axis]:
    axes = [_Axis(key) for key in curves]
    for well in wells:
        checkpoint()
        for axis, values in zip(axes, Curves(tuple(curves))(well).T, strict=True):
            if np.isfinite(values).any():
                low, high = np.nanpercentile(values, [0.1, 99.9])
                axis.low, axis.high = min(axis.low, low), max(axis.high, high, low + 1e-9)
                axis.unit, axis.decades = _unit(well.log, axis.key), in_decades(well.log, axis.key)
    return axes


def _unit(log: Log, key: str) -> str:
    return _DERIVED_UNITS.get(key, "") if key in DERIVED else log.curve(key).unit


def _selections(well: Well, groups: dict[str, Mask]) -> Iterator[tuple[str, str, Mask]]:
    everything = np.ones(len(well.log), dtype=bool)
    zones = [("", everything), *((z.name, z.contains(well.log.md_m)) for z in well.zones)]
    for zone, inside in zones:
        for facies, own in (("", everything), *groups.items()):
            if (rows := inside & own & well.log.good_hole).any():
                yield zone, facies, rows


def _add(summary: _Summary, axis: _Axis, values: Array, thickness_m: Array) -> None:
    present, count = np.isfinite(values), len(summary.counts)
    if present.any():
        values, thickness_m = values[present], thickness_m[present]
        place = np.clip((values - axis.low) / (axis.high - axis.low) * count, 0, count - 1)
        summary.counts += np.bincount(place.astype(int), thickness_m, count)
        summary.total += float(values @ thickness_m)
        summary.least, summary.most = (
            min(summary.least, values.min()),
            max(summary.most, values.max()),
        )


def _described(summary: _Summary, axis: _Axis) -> dict[str, Any]:
    edges = np.linspace(axis.low, axis.high, len(summary.counts) + 1)
    running = np.append(0, np.cumsum(summary.counts))
    low, median, high = np.interp(np.array([0.1, 0.5, 0.9]) * running[-1], running, edges)
    fullest = summary.counts.reshape(-1, _FINE).sum(axis=1).argmax()
    figures = {
        "minimum": summary.least,
        "p10": low,
        "median": median,
        "p90": high,
        "maximum": summary.most,
        "mean": summary.total / running[-1],
        "mode": edges[fullest * _FINE : (fullest + 1) * _FINE + 1].mean(),
    }
    within = {k: axis.restored(np.clip(v, summary.least, summary.most)) for k, v in figures.items()}
    return {"unit": axis.unit, "thickness_m": running[-1], **within}


def _histogram(summary: _Summary, axis: _Axis) -> list[dict[str, Any]]:
    counts = summary.counts.reshape(-1, _FINE).sum(axis=1)
    edges = [axis.restored(edge) for edge in np.linspace(axis.low, axis.high, len(counts) + 1)]
    return [
        {"from": edges[place], "to": edges[place + 1], "thickness_m": thickness_m}
        for place, thickness_m in enumerate(counts)
    ]
