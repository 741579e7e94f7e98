"""What is known of a surface before its wells are counted. With nine wells, this matters.

Each figure is a usual one, which the wells overrule as far as they can.
"""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.surfaces.polynomials import Guide

SLOWEST_M_S, FASTEST_M_S = 1400.0, 7000.0
# A horizon in depth that misses the wells by more than this share of their depth is suspect.
MOST_MISTIE = 0.03
_M_PER_MS = 1 / 2000  # two-way, for each m/s
_ANY_ROCK = Guide(3000 * _M_PER_MS, 1200 * _M_PER_MS)


@dataclass(frozen=True)
class Prior:
    """``deviation`` is the usual standard deviation of what the guides leave."""

    deviation: float
    guides: tuple[Guide, ...] = ()


def velocity_m_s(thickness_m: Array, twt_ms: Array) -> float:
    """The velocity of the means.

    >>> velocity_m_s(np.array([1100.0]), np.array([1000.0]))
    2200.0
    """
    return float(2000 * thickness_m.mean() / twt_ms.mean()) if twt_ms.mean() > 0 else np.inf


def of_depth(depth_m: Array, horizon: Horizon | None, levels: Array, datum_m: float) -> Prior:
    """Average velocity tilts by about 1.5% across an area, and wanders by half that. The errors of
    an image in depth are half as large.

    Rock is faster at the horizon than on average above it, so depth grows with time by a fifth
    more than the average velocity says, give or take a quarter. With no horizon, much of the
    wells' relief is taken to be one fold, so that a flank carries on down beyond them.
    """
    burial_m = max(abs(depth_m.mean() + datum_m), 500.0)
    if horizon is None:
        relief_m = max(float(depth_m.std()), 0.002 * burial_m)
        return Prior(relief_m / 1.5, (Guide(0.0, relief_m),) * 3 + (Guide(0.0, relief_m / 2),) * 2)
    average = velocity_m_s(depth_m + datum_m, levels)
    if not horizon.is_time:
        is_close = abs(np.mean(depth_m - levels)) < MOST_MISTIE * burial_m
        slope = Guide(1.0, 0.05 if is_close else 0.5)
    elif SLOWEST_M_S < average < FASTEST_M_S:
        slope = Guide(1.2 * average * _M_PER_MS, 0.25 * average * _M_PER_MS)
    else:
        slope = _ANY_ROCK
    tilt = Guide(0.0, burial_m * (0.015 if horizon.is_time else 0.0075))
    return Prior(tilt.deviation / 2, (tilt, tilt, slope))


def of_thickness(thickness_m: Array, horizon: Horizon | None, intervals: Array) -> Prior:
    """A thickness varies by about a fifth, and by a tenth for each 100 m that its parent deepens.

    Between two horizons it follows their interval, and is left with the error of picking them
    and about 2% of doubt in the velocity.
    """
    mean_m = max(float(thickness_m.mean()), 1.0)
    if horizon is None:
        return Prior(min(0.2 * mean_m, 50 + 0.02 * mean_m), (Guide(0.0, min(mean_m / 1000, 0.5)),))
    interval = Guide(1.0, 0.2)
    if horizon.is_time:
        slope = velocity_m_s(thickness_m, intervals) * _M_PER_MS
        is_rock = SLOWEST_M_S < slope / _M_PER_MS < FASTEST_M_S
        interval = Guide(slope, 0.3 * slope) if is_rock else _ANY_ROCK
    compaction = Guide(0.0, min(mean_m / 5000, 0.2))
    return Prior(float(np.hypot(min(3.0, 0.2 * mean_m), 0.02 * mean_m)), (interval, compaction))


def of_share(shares: Array) -> Prior:
    mean = float(np.clip(shares.mean(), 0.02, 0.98))
    return Prior(0.3 * mean * (1 - mean))
