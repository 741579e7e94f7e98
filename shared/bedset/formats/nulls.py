"""Finds the values that stand for "missing" although the file does not say so."""

import numpy as np

from bedset.core.arrays import Array

_LOW = (-999.25, -999.0, -999.99, -999.9, -9999.0, -9999.25, -9999.99, -32767.0, -32768.0)
_LOWER = (-99999.0, -99999.25, -99999.99, -999999.0, -9999999.0)
SENTINELS = sorted({*_LOW, *_LOWER, *(float(np.float32(value)) for value in _LOW)})
_HUGE = 1e29
# Nulls that have lost their sign. They are ordinary depths, so count only if a curve repeats one.
UNSIGNED = (999.25, 9999.25)


def may_hold_sentinels(values: Array) -> bool:
    low, high = np.fmin.reduce(values, initial=0), np.fmax.reduce(values, initial=0)
    return bool(low <= -999 or high >= _HUGE or high in UNSIGNED)


def without_sentinels(values: Array, *, is_curve: bool = False) -> tuple[Array, list[float]]:
    """The values with the usual null numbers made NaN, and those that were found.

    A curve that passes through such a number, as an elevation does, keeps it.

    >>> without_sentinels(np.array([2.3, -9999.0]))
    (array([2.3, nan]), [-9999.0])
    >>> without_sentinels(np.array([-998.5, -999.0, -999.5]))[1]
    []
    """
    low, high = np.fmin.reduce(values, initial=0), np.fmax.reduce(values, initial=0)
    is_unsigned = is_curve and high in UNSIGNED and np.count_nonzero(values == high) > 1
    if low > -999 and high < _HUGE and not is_unsigned:
        return values, []
    suspects = [null for null in SENTINELS if null >= low and null in values]
    if max(-low, high) >= _HUGE:
        suspects += np.unique(values[np.abs(values) >= _HUGE]).tolist()
    if is_unsigned:
        suspects.append(float(high))
    if not suspects:
        return values, []
    others = values[~np.isin(values, suspects)]
    found = [null for null in suspects[:50] if not np.any(np.abs(others - null) < 2)]
    missing = np.isin(values, found) | (np.abs(values) >= _HUGE)
    return np.where(missing, np.nan, values), found
