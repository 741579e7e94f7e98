"""Brings a well to the seismic: its logs to the samples, and its path to the traces."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.errors import InsufficientData
from bedset.core.logs import Log
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.methods.seismic.ties.time_depth import TimeDepth

FINE = 8  # cells in a seismic sample, into which a log is averaged first
NEAR_ENOUGH_M, NEAR_ENOUGH_SPACINGS = 100.0, 4.0

# A Lanczos filter: flat to near the seismic's Nyquist frequency, and little beyond it.
_PLACES = np.arange(-4 * FINE, 4 * FINE + 1) / FINE
_LOW_PASS = np.sinc(_PLACES) * np.sinc(_PLACES / 4)


def finely(log: Log, values: Array, relation: TimeDepth, levels: Array) -> Array:
    """A curve's mean in cells about these evenly spaced levels; NaN where it is mostly missing."""
    step = levels[1] - levels[0]
    edges_m = relation.md_at(np.append(levels - step / 2, levels[-1] + step / 2))
    top, base = log.cells_m
    depths_m = np.column_stack([top, base]).ravel()

    def in_cells(amounts: Array) -> Array:
        totals = np.append(0, np.cumsum(amounts * log.thickness_m)).repeat(2)[1:-1]
        return np.asarray(np.diff(np.interp(edges_m, depths_m, totals)))

    known = np.isfinite(values)
    lengths_m = in_cells(known.astype(np.float64))
    enough = lengths_m > np.maximum(np.diff(edges_m) / 2, 1e-9)
    return np.where(enough, in_cells(np.where(known, values, 0)) / lengths_m.clip(1e-9), np.nan)


def fine_levels(levels: Array) -> Array:
    return np.linspace(levels[0], levels[-1], FINE * (len(levels) - 1) + 1)


def at_samples(
    log: Log, values: Array, relation: TimeDepth, levels: Array, smoothing: float = 0.0
) -> Array:
    """A curve at the seismic's samples, without aliasing.

    ``smoothing`` is the length of a further running mean, in the unit of the levels.
    """
    fine = finely(log, values, relation, fine_levels(levels))
    known = np.isfinite(fine)
    if not known.any():
        return np.full(len(levels), np.nan)
    bridged = np.interp(np.arange(len(fine)), np.flatnonzero(known), fine[known])
    width = int(FINE * smoothing / (levels[1] - levels[0])) | 1
    bridged = ndimage.uniform_filter1d(bridged, width, mode="nearest")
    filtered = ndimage.convolve1d(bridged, _LOW_PASS / _LOW_PASS.sum(), mode="nearest")
    covered = ndimage.uniform_filter1d(known.astype(np.float64), FINE + 1, mode="nearest") > 0.5
    return np.where(covered, filtered.clip(fine[known].min(), fine[known].max()), np.nan)[::FINE]


@dataclass(frozen=True, eq=False)
class Path:
    """At each seismic sample, the trace nearest to a well, and how far away that is."""

    traces: IntArray
    distances_m: Array
    on_survey: Mask


def positions_of(geometry: Geometry) -> Array:
    """X and Y, a row for each trace."""
    return np.nan_to_num(np.column_stack([geometry.x_m, geometry.y_m]))


def path_of(
    well: Well, relation: TimeDepth, geometry: Geometry, max_distance_m: float = 0.0
) -> Path:
    """The traces along a well. By default it may be 100 m or four spacings from the nearest."""
    places = np.column_stack(well.position_at(relation.md_at(geometry.levels)))
    if not np.isfinite(places).all():
        if max_distance_m < np.inf:
            raise InsufficientData("It has no position. Give its x_m and y_m in the wells table.")
        places = np.tile([geometry.x_m[0], geometry.y_m[0]], (len(places), 1))
    # Only the traces about the path go into the tree, since a survey may have millions.
    middle = places.mean(axis=0)
    away_m = np.nan_to_num(np.hypot(geometry.x_m - middle[0], geometry.y_m - middle[1]), nan=np.inf)
    if np.isinf(away_m.min()):
        raise InsufficientData("The traces have no coordinates, so no well can be placed on them.")
    closest_m = np.partition(away_m, kth := min(16, len(away_m) - 1))[: kth + 1]
    reach_m = closest_m[np.isfinite(closest_m)].max() + 2 * np.hypot(*(places - middle).T).max()
    near = np.flatnonzero(away_m <= reach_m)
    tree = KDTree(np.column_stack([geometry.x_m[near], geometry.y_m[near]]))
    distances_m, nearest = tree.query(places)
    spacing_m = np.median(tree.query(tree.data[:200], k=2)[0][:, 1]) if len(near) > 1 else 0.0
    limit_m = max_distance_m or max(NEAR_ENOUGH_M, NEAR_ENOUGH_SPACINGS * spacing_m)
    return Path(near[nearest], distances_m, distances_m <= limit_m)
