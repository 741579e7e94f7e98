"""Flagging the hole in which pad tools cannot be trusted (Bucheb 1991, ch. 2)."""

import numpy as np
from scipy.ndimage import percentile_filter

from bedset.core.arrays import Array, nearest

STANDARD_BITS_IN = np.array(
    [
        4.75,
        5.875,
        6,
        6.5,
        6.75,
        7.875,
        8.5,
        8.75,
        9.5,
        9.875,
        10.625,
        12.25,
        14.75,
        16,
        17.5,
        26,
        36,
    ]
)
_GAUGE_WINDOW_M = 150.0


def flag_bad_hole(
    caliper_in: Array,
    bit_in: Array,
    correction: Array,
    *,
    washout_in: float = 2.0,
    density_correction: float = 0.2,
) -> Array:
    """1 in a washout or where the density correction is large; NaN where neither is known.

    >>> flag_bad_hole(np.array([8.6, 12, np.nan]), np.full(3, 8.5), np.full(3, np.nan))
    array([ 0.,  1., nan])
    """
    oversize = caliper_in - bit_in
    bad = (oversize > washout_in) | (np.abs(correction) > density_correction)
    return np.where(np.isnan(oversize) & np.isnan(correction), np.nan, bad)


def likely_bit_size(caliper_in: Array, step_m: float) -> Array:
    """The standard bit nearest to the hole's gauge, for a log that does not record it.

    The gauge is a low percentile of the caliper above each depth. Bits get smaller downwards, so
    looking up means that a casing shoe is never taken for a washout.
    """
    bit = np.full(len(caliper_in), np.nan)
    known = caliper_in > 0
    if count := int(np.count_nonzero(known)):
        window = min(int(_GAUGE_WINDOW_M / step_m) if step_m else 1, count) | 1
        above = percentile_filter(caliper_in[known], 25, window, mode="reflect", origin=window // 2)
        bit[known] = STANDARD_BITS_IN[nearest(STANDARD_BITS_IN, above)]
    return bit
