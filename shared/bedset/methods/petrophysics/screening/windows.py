"""Statistics over lengths of hole, so that no result hangs on how finely a log is sampled."""

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.logs import Log

NODE_M = 100.0
LEAST_THICKNESS_M = 5.0


def running_mean(md_m: Array, values: Array | Mask, length_m: float) -> Array:
    """The mean of the known values within half the length either side.

    >>> running_mean(np.arange(4.0), np.array([1, np.nan, 3, 5]), 2.0)
    array([1., 2., 4., 4.])
    """
    known = np.isfinite(values)
    if not known.any():
        return np.full(len(md_m), np.nan)
    first, last = _window_ends(md_m, length_m)
    sums = np.append(0, np.cumsum(np.where(known, values, 0)))
    if known.all():
        return np.asarray((sums.take(last) - sums.take(first)) / (last - first))
    counts = np.append(0, np.cumsum(known))
    count = counts.take(last) - counts.take(first)
    return np.asarray((sums.take(last) - sums.take(first)) / np.where(count > 0, count, np.nan))


def widened(md_m: Array, mask: Mask, reach_m: float) -> Mask:
    """The samples within reach of any in the mask."""
    found = md_m[mask]
    if not len(found):
        return mask
    opened = np.bincount(np.searchsorted(md_m, found - reach_m), minlength=len(md_m) + 1)
    closed = np.bincount(np.searchsorted(md_m, found + reach_m, "right"), minlength=len(md_m) + 1)
    return np.cumsum(opened - closed)[:-1] > 0


def lasting(md_m: Array, mask: Mask, least_m: float) -> Mask:
    """The mask without its stretches that are shorter than a length.

    >>> lasting(np.arange(5.0), np.array([True, False, True, True, True]), 2.0).astype(int)
    array([0, 0, 1, 1, 1])
    """
    if not mask.any():
        return mask
    starts, stops = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).T
    is_long = md_m[stops - 1] - md_m[starts] >= least_m
    edges = np.zeros(len(mask) + 1, dtype=np.int8)
    edges[starts[is_long]], edges[stops[is_long]] = 1, -1
    return np.cumsum(edges[:-1]) > 0


def local_percentile(log: Log, values: Array, among: Mask, percent: float) -> Array:
    """A percentile of some samples within 100 m, every 100 m, and straight lines between.

    Where they are under 5 m thick the line is carried on from above and below. All is missing if
    there are none.
    """
    among = among & np.isfinite(values)
    md_m, own = log.md_m[among], values[among]
    if not len(own):
        return np.full(len(log), np.nan)
    nodes = np.unique(np.round(md_m / NODE_M)) * NODE_M
    firsts, lasts = np.searchsorted(md_m, [nodes - NODE_M, nodes + NODE_M])
    is_thick = (lasts - firsts) * log.step_m >= LEAST_THICKNESS_M
    if not is_thick.any():
        return np.full(len(log), percentile(own, percent))
    windows = [slice(*ends) for ends in zip(firsts[is_thick], lasts[is_thick], strict=True)]
    found = [percentile(own[window], percent) for window in windows]
    return np.asarray(np.interp(log.md_m, nodes[is_thick], found))


def percentile(values: Array, percent: float) -> float:
    """The nearest of the values, or NaN if there are none. Ten times as quick as numpy's own."""
    if not len(values):
        return np.nan
    rank = round((len(values) - 1) * percent / 100)
    return float(np.partition(values, rank)[rank])


def length_m(log: Log, mask: Mask) -> float:
    return float(np.count_nonzero(mask) * log.step_m)


def _window_ends(md_m: Array, length_m: float) -> tuple[IntArray, IntArray]:
    steps_m, places = np.diff(md_m), np.arange(len(md_m))
    if len(steps_m) and np.ptp(steps_m) < 0.01 * steps_m[0]:
        reach = int(length_m / 2 / steps_m.mean() + 1e-6)
        return np.maximum(places - reach, 0), np.minimum(places + reach + 1, len(md_m))
    first = np.ceil(np.interp(md_m - length_m / 2, md_m, places) - 1e-6)
    last = np.floor(np.interp(md_m + length_m / 2, md_m, places) + 1e-6) + 1
    return first.astype(np.int64), last.astype(np.int64)
