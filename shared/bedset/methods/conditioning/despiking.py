"""Removing spikes, such as a sonic's cycle skips, without removing thin beds."""

import numpy as np
from scipy.ndimage import median_filter

from bedset.core.arrays import Array, runs

# The median absolute deviation of normal noise, in standard deviations.
_MAD = 0.6745
_SCATTER_WINDOW_M = 8.0


def despike(values: Array, step_m: float, *, width_m: float = 0.35, threshold: float = 6) -> Array:
    """Values with each spike replaced by the local median (a Hampel filter).

    A spike is no wider than ``width_m``, and leaves the median by ``threshold`` times the scatter
    between the samples around it. A tool's resolution rounds the shoulders of a real bed, so an
    excursion whose neighbours lean the same way is a bed, and stays.

    >>> despike(np.array([80.0] * 20 + [140] + [80] * 20), 0.15)[20]
    np.float64(80.0)
    """
    cleaned = values.copy()
    half = max(int(width_m / step_m + 1e-6), 1) if step_m else 1
    reach = max(int(_SCATTER_WINDOW_M / step_m), 9) | 1 if step_m else 9
    for run in runs(np.isfinite(values)):
        if run.stop - run.start > 2 * half + 1:
            cleaned[run] = _despiked(values[run], half, reach, threshold)
    return cleaned


def _despiked(values: Array, half: int, reach: int, threshold: float) -> Array:
    median = median_filter(values, 2 * half + 1, mode="mirror")
    jumps = np.abs(np.diff(values, prepend=values[1]))
    scatter = np.maximum(median_filter(jumps, reach, mode="mirror"), np.mean(jumps) / 2) / _MAD
    departure = values - median
    suspect = np.abs(departure) > threshold * scatter
    cleaned = values.copy()
    for spike in runs(suspect):
        around = values[max(spike.start - 3 * half - 1, 0) : spike.stop + 3 * half + 1]
        floor = np.median(around)
        shoulders = values[[max(spike.start - 1, 0), min(spike.stop, len(values) - 1)]] - floor
        peak = values[spike][np.argmax(np.abs(departure[spike]))] - floor
        if np.all(shoulders * peak < 0.25 * peak**2):
            cleaned[spike] = median[spike]
    return cleaned
