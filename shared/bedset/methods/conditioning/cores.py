"""Core beside the logs: its facies and its plugs on their depths."""

import numpy as np

from bedset.core.arrays import Array, IntArray, nearest
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table, as_text
from bedset.methods.conditioning.resampling import smooth

# How far a description at one depth is taken to hold.
POINT_REACH_M = 0.25


def facies_at(core: Table, md_m: Array) -> IntArray:
    """A number for the core's facies at each depth, from intervals or points; -1 where unknown."""
    labels = np.full(len(md_m), -1)
    names = as_text(core.column_or_nan("facies"))
    codes = np.unique(names, return_inverse=True)[1]
    depth, top, base = (core.column_or_nan(name) for name in ("md_m", "top_m", "base_m"))
    points = np.flatnonzero((names != "") & np.isfinite(depth))
    if len(points):
        points = points[np.argsort(depth[points])]
        closest = points[nearest(depth[points], md_m)]
        labels = np.where(np.abs(depth[closest] - md_m) <= POINT_REACH_M, codes[closest], -1)
    for row in np.flatnonzero((names != "") & np.isfinite(top + base)):
        labels[slice(*np.searchsorted(md_m, (top[row], base[row])))] = codes[row]
    return labels


def plugs_on_log(
    log: Log,
    plug_md_m: Array,
    values: Array,
    *,
    logarithmic: bool = False,
    window_m: float = 0.6,
    max_gap_m: float = 1.0,
) -> Array:
    """Plugs at log resolution: interpolated to its depths, then averaged (Lima 2012, ch. 3).

    Plugs further apart than ``max_gap_m`` are not joined. Permeability is ``logarithmic``.
    """
    known = np.isfinite(plug_md_m + values) & (values > 0 if logarithmic else True)
    if not known.any():
        return np.full(len(log), np.nan)
    depths, repeat = np.unique(plug_md_m[known], return_inverse=True)
    measured = np.log(values[known]) if logarithmic else values[known]
    measured = np.bincount(repeat, measured) / np.bincount(repeat)
    spacing = np.diff(depths, prepend=-np.inf, append=np.inf)[np.searchsorted(depths, log.md_m)]
    beside = np.abs(depths[nearest(depths, log.md_m)] - log.md_m) <= log.step_m / 2
    joined = np.where(
        (spacing <= max_gap_m) | beside, np.interp(log.md_m, depths, measured), np.nan
    )
    means = smooth(log, Curve("plugs", joined), window_m=window_m).values
    return np.exp(means) if logarithmic else means
