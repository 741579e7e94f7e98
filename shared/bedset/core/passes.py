"""Vertical thickness along a hole that may pass through the same depths more than once."""

import numpy as np

from bedset.core.arrays import Array


def shared_thickness(tvd_m: Array) -> Array:
    """The vertical thickness of each step of a path, where steps at one depth share that depth.

    They add up to the range of depth that is cut, so a lateral does not count its rock again.

    >>> shared_thickness(np.array([0.0, 4.0, 2.0])).tolist()
    [3.0, 1.0]
    """
    levels_m, level = np.unique(tvd_m, return_inverse=True)
    upper, lower = np.minimum(level[:-1], level[1:]), np.maximum(level[:-1], level[1:])
    count = len(levels_m)
    passes = np.cumsum(np.bincount(upper, minlength=count) - np.bincount(lower, minlength=count))
    reached_m = np.append(0.0, np.cumsum(np.diff(levels_m) / passes[:-1]))
    return np.asarray(reached_m[lower] - reached_m[upper])
