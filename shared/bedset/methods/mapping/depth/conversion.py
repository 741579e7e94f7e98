"""Traces from time to depth, by the times and depths of some surfaces under each."""

import numpy as np

from bedset.core.arrays import Array, Array32
from bedset.methods.mapping.depth.priors import FASTEST_M_S, SLOWEST_M_S

# An interval thinner than this tells its velocity too poorly to carry on with.
_THINNEST_MS = 10.0
_FAR_MS = 20_000.0


def time_depth_knots(twt_ms: Array, depth_m: Array, datum_m: float) -> tuple[Array, Array]:
    """Times and depths of (trace, surface), with time zero before them and a far time after.

    Velocity is constant in each interval. Below the last surface it is that from the first surface
    to the last, in all traces together; with one surface, it is the average down to that.

    >>> time_depth_knots(np.array([[1000.0]]), np.array([[1100.0]]), 0.0)[1]
    array([[    0.,  1100., 23100.]])
    """
    start = np.zeros((len(twt_ms), 1))
    times_ms = np.maximum.accumulate(np.hstack([start, twt_ms]), axis=1)
    depths_m = np.maximum.accumulate(np.hstack([start - datum_m, depth_m]), axis=1)
    mean_ms, mean_m = times_ms.mean(axis=0), depths_m.mean(axis=0)
    first = 1 if mean_ms[-1] - mean_ms[1] >= _THINNEST_MS else 0
    velocity = 2000 * (mean_m[-1] - mean_m[first]) / (mean_ms[-1] - mean_ms[first])
    far_m = depths_m[:, -1:] + _FAR_MS * np.clip(velocity, SLOWEST_M_S, FASTEST_M_S) / 2000
    return np.hstack([times_ms, times_ms[:, -1:] + _FAR_MS]), np.hstack([depths_m, far_m])


def along_traces(levels: Array, known: Array, wanted: Array) -> Array:
    """Each trace's ``wanted`` knots, interpolated at some levels of its ``known`` ones."""
    return np.array([np.interp(levels, *knots) for knots in zip(known, wanted, strict=True)])


def resampled(traces: Array32, levels_ms: Array, wanted_ms: Array) -> Array32:
    """Each trace at its own times, linearly; 0 beyond its ends."""
    pairs = zip(wanted_ms, traces, strict=True)
    return np.array([np.interp(at, levels_ms, trace, 0, 0) for at, trace in pairs], np.float32)


def interval_means(traces: Array32, levels: Array, tops: Array, bases: Array) -> Array:
    """The mean of each trace between two levels; NaN where it is dead or does not reach both."""
    inside = np.clip((bases[:, None] - levels) / (levels[1] - levels[0]) + 0.5, 0, 1)
    inside -= np.clip((tops[:, None] - levels) / (levels[1] - levels[0]) + 0.5, 0, 1)
    inside *= np.isfinite(traces) & (traces != 0)
    total = inside.sum(axis=1)
    is_known = (tops >= levels[0]) & (bases <= levels[-1]) & (total > 0)
    return np.asarray(np.sum(inside * np.nan_to_num(traces), 1) / np.where(is_known, total, np.nan))
