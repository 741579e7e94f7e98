"""The field's horizons, at the traces of a survey."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InsufficientData
from bedset.core.tables import Table
from bedset.core.volumes import Geometry, on_the_map
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.seismic.ties.sampling import positions_of
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest

# A pick within this share of the traces' spacing is that trace's own.
ON_A_TRACE = 0.1


def picks_at_traces(
    catalog: Catalog, horizons: Sequence[Manifest], geometry: Geometry, datum_m: float
) -> Array32:
    """In samples, with a row a trace and a column a horizon; NaN where one does not reach."""
    levels = [_levels(catalog.table(horizon), geometry, datum_m) for horizon in horizons]
    return ((np.column_stack(levels) - geometry.first) / geometry.step).astype(np.float32)


def _levels(table: Table, geometry: Geometry, datum_m: float) -> Array:
    traces_m, levels = positions_of(geometry), np.full(geometry.traces, np.nan)
    placed = table if "x_m" in table else on_the_map(table, geometry)
    if not placed or geometry.traces < 2:
        return levels
    if geometry.axis == "time":
        picked = placed["twt_ms"]
    else:
        picked = placed["depth_m"] if "depth_m" in placed else placed["tvdss_m"] + datum_m
    points = np.column_stack([placed["x_m"], placed["y_m"], picked])
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return levels
    traces = KDTree(traces_m)
    spacing_m = np.median(traces.query(traces_m[:: len(traces_m) // 200 + 1], 2)[0][:, 1])
    away_m, nearest = traces.query(points[:, :2])
    if geometry.is_line and np.mean(away_m <= spacing_m) > 0.5:
        return _along_line(
            nearest[away_m <= spacing_m], points[away_m <= spacing_m, 2], len(levels)
        )
    own = away_m <= ON_A_TRACE * spacing_m
    levels[nearest[own]] = points[own, 2]
    if (lacking := np.isnan(levels)).any():
        levels[lacking] = _between_picks(points, traces_m[lacking])
    return levels


def _along_line(traces: Array, levels: Array, count: int) -> Array:
    picked, which = np.unique(traces, return_inverse=True)
    means = np.bincount(which, levels) / np.bincount(which)
    return np.asarray(np.interp(np.arange(count), picked, means, np.nan, np.nan))


def _between_picks(points: Array, places_m: Array) -> Array:
    try:
        surface = Horizon.of("", Table.of(x_m=points[:, 0], y_m=points[:, 1], twt_ms=points[:, 2]))
    except InsufficientData:
        return np.full(len(places_m), np.nan)
    return np.where(surface.covers(places_m), surface.at(places_m), np.nan)
