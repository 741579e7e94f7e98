"""Makes a surface pass through wells that its nugget would let it miss."""

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array

_NEAREST = 4


def spread_misses(wells_m: Array, misses: Array, places_m: Array, reach_m: float) -> Array:
    """What to add at some places: each well's own miss at it, fading away over about the reach.

    >>> wells_m = np.array([[0.0, 0.0], [500.0, 0.0]])
    >>> spread_misses(wells_m, np.array([3.0, 0.0]), wells_m, 200).round(3).tolist()
    [3.0, 0.0]
    """
    ranks = np.arange(min(_NEAREST, len(wells_m))) + 1
    apart_m, nearest = KDTree(wells_m).query(places_m, ranks)
    weights, fading = 1 / (apart_m**2 + 1), np.exp(-((apart_m / reach_m) ** 2))
    return np.asarray(np.sum(weights * fading * misses[nearest], axis=1) / weights.sum(axis=1))
