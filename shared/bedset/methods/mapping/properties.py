"""What a column's name says of its values."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.columns import unit_of

_SIGNED = ("tvdss", "predicted", "distance", "residual")


def limits_of(column: str, values: Array) -> tuple[float, float]:
    """The range that a map must keep to: no negative amount, and no fraction above one."""
    is_amount = values.min() >= 0 and not any(word in column for word in _SIGNED)
    is_fraction = unit_of(column) == "v/v" and values.max() <= 1
    return 0.0 if is_amount else -np.inf, 1.0 if is_fraction else np.inf
