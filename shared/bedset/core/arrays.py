"""Array types, and the few array operations that every layer needs."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Array32 = NDArray[np.float32]
IntArray = NDArray[np.int64]
Mask = NDArray[np.bool_]


def runs(mask: Mask) -> list[slice]:
    """The unbroken stretches where ``mask`` is true.

    >>> runs(np.array([True, True, False, True]))
    [slice(0, 2, None), slice(3, 4, None)]
    """
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def nearest(positions: Array, targets: Array) -> IntArray:
    """For each target, the index of the closest of the increasing ``positions``.

    >>> nearest(np.array([0.0, 1.0, 4.0]), np.array([-3.0, 2.4, 2.6]))
    array([0, 1, 2])
    """
    return np.searchsorted((positions[1:] + positions[:-1]) / 2, targets).astype(np.int64)


def rms(errors: Array) -> float:
    """The root mean square of what is not missing; NaN if all is.

    >>> rms(np.array([3.0, -3.0, np.nan]))
    3.0
    """
    known = errors[~np.isnan(errors)]
    return float(np.sqrt(np.mean(known**2))) if known.size else np.nan
