"""How deep a trap can be filled before it leaks off the map."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array, Mask

_SIDES_AND_CORNERS = np.ones((3, 3), bool)
_LEAST_SADDLE_M = 0.5


@dataclass(frozen=True)
class Spill:
    """``is_saddle`` is false where the map ends before the trap is seen to."""

    tvdss_m: float
    is_saddle: bool


def spill_of(top_m: Array, node: tuple[int, int]) -> Spill:
    """The shallowest level at which the closure around a node reaches the map's edge.

    >>> top_m = np.pad([[5.0, 5, 5], [5, 1, 3], [5, 5, 5]], 1, constant_values=2)
    >>> spill_of(top_m, (2, 2))
    Spill(tvdss_m=3.0, is_saddle=True)
    """
    is_mapped = ndimage.binary_fill_holes(np.isfinite(top_m))
    is_edge = is_mapped & ~ndimage.binary_erosion(is_mapped)
    levels_m = np.unique(top_m[top_m >= top_m[node]])
    low, high = 0, len(levels_m) - 1
    while low < high:
        middle = (low + high) // 2
        if np.any(closure(top_m <= levels_m[middle], node) & is_edge):
            high = middle
        else:
            low = middle + 1
    reached_m = top_m[closure(top_m <= levels_m[low], node) & is_edge]
    return Spill(
        float(levels_m[low]), bool(reached_m.min(initial=np.inf) < levels_m[low] - _LEAST_SADDLE_M)
    )


def closure(is_above: Mask, *nodes: tuple[int, int]) -> Mask:
    """The nodes above a level that are joined to any of some nodes."""
    labels = ndimage.label(is_above, _SIDES_AND_CORNERS)[0]
    return np.asarray(np.isin(labels, [labels[node] for node in nodes]) & is_above)
