"""Removing a curve's trend with depth, and its scale."""

import numpy as np

from bedset.core.arrays import Array, Mask


def detrend(values: Array, depth_m: Array, trusted: Mask, *, degree: int = 1) -> Array:
    """Values less a polynomial in depth, fitted to the trusted samples, whose mean is kept.

    Compaction makes one facies look like another at a different depth (Oliveira 2020).

    >>> detrend(np.array([2.0, 2.1, 2.2]), np.array([1e3, 2e3, 3e3]), np.full(3, True))
    array([2.1, 2.1, 2.1])
    """
    used = trusted & np.isfinite(values)
    if len(np.unique(depth_m[used])) <= degree:
        return values
    trend = np.polynomial.Polynomial.fit(depth_m[used], values[used], degree)
    return np.asarray(values - trend(depth_m) + values[used].mean())


def standardise(values: Array, trusted: Mask) -> Array:
    """Values in standard deviations from the mean of the trusted samples."""
    used = values[trusted & np.isfinite(values)]
    if not len(used):
        return np.full(len(values), np.nan)
    return np.asarray((values - used.mean()) / (used.std() or 1.0))
