"""Areas of the map, such as a licence or a fault block."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask


@dataclass(frozen=True, eq=False)
class Area:
    """One with a ``contact_tvdss_m``, or that ``is_separate``, has a contact of its own."""

    name: str
    outlines_m: Sequence[Array]
    contact_tvdss_m: float | None = None
    is_separate: bool = False


def within(places_m: Array, outlines_m: Sequence[Array]) -> Mask:
    """Whether each place is inside an odd number of outlines, so that one in another is a hole.

    >>> within(np.array([[1.0, 1], [3, 3]]), [np.array([[0, 0], [4, 0], [0, 4.0]])]).tolist()
    [True, False]
    """
    (x_m, y_m), is_inside = places_m.T, np.zeros(len(places_m), bool)
    for outline_m in outlines_m:
        for (x0, y0), (x1, y1) in zip(outline_m, np.roll(outline_m, -1, axis=0), strict=True):
            if y0 != y1:
                is_spanned = (y0 > y_m) != (y1 > y_m)
                is_inside ^= is_spanned & (x_m < x0 + (y_m - y0) * (x1 - x0) / (y1 - y0))
    return is_inside
