"""Which wells' elevations can be believed."""

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Mask

# No ground is higher, and no rig floor lower.
HIGHEST_M, LOWEST_M = 6000.0, -450.0
LEAST_ABSURD_M = 300.0
_NEIGHBOURS = 8


def usual_elevations(places_m: Array, kb_m: Array) -> Array:
    """The median elevation of each well's nearest others that have one; 0 if none has."""
    known = np.flatnonzero((kb_m >= LOWEST_M) & (kb_m <= HIGHEST_M))
    if len(known) < 3:
        return np.full(len(kb_m), np.median(kb_m[known]) if len(known) else 0.0)
    _, nearest = KDTree(places_m[known]).query(places_m, min(_NEIGHBOURS + 1, len(known)))
    return np.asarray(np.median(kb_m[known[nearest]], axis=1))


def doubtful_elevations(places_m: Array, kb_m: Array) -> Mask:
    """Wells whose elevation is absurd beside their neighbours', or missing where others have one.

    Absurd is over 300 m from the neighbours' median, and ten times the field's usual departure.

    >>> places = np.arange(8.0).reshape(4, 2)
    >>> doubtful_elevations(places, np.array([650, 6810, 640, np.nan])).tolist()
    [False, True, False, True]
    """
    if np.isnan(kb_m).all():
        return np.zeros(len(kb_m), bool)
    departure = np.abs(kb_m - usual_elevations(places_m, kb_m))
    usual = np.nanmedian(departure) if np.isfinite(kb_m).sum() > 2 else np.inf
    is_possible = (kb_m >= LOWEST_M) & (kb_m <= HIGHEST_M)
    return np.asarray(~is_possible | (departure > max(LEAST_ABSURD_M, 10 * usual)))
