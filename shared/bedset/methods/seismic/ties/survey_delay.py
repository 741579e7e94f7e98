"""The part of the ties' shifts that is the wavelet's delay, and no error in the wells' times.

A reflection lies between two samples, and a program may put it on either. Every well then ties
half a sample from its true time, and a volume learnt there would be out by as much.
"""

import numpy as np

from bedset.core.arrays import Array

LONGEST_SAMPLES = 0.75
# How well a tie knows its own shift.
DOUBT_SAMPLES = 0.25


def wavelet_delays(shifts: Array) -> Array:
    """How much of each shift, in samples, to take back: none, unless most wells share a short one.

    >>> wavelet_delays(np.array([0.5, 0.4, 0.0, 3.5, 0.6])).tolist()
    [0.5, 0.4, 0.0, 0.5, 0.6]
    >>> wavelet_delays(np.array([2.0, 2.1])).any(), wavelet_delays(np.array([-4, 0.5, 3])).any()
    (np.False_, np.False_)
    """
    if len(shifts) < 2:
        return np.zeros(len(shifts))
    delay = float(np.median(shifts))
    is_in_place = np.abs(shifts - delay) <= max(abs(delay), DOUBT_SAMPLES)
    if abs(delay) > LONGEST_SAMPLES or is_in_place.mean() <= 0.5:
        return np.zeros(len(shifts))
    return np.where(is_in_place, shifts, delay)
