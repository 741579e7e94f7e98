"""What a column's name says of its values."""

import numpy as np

from bedset.core.arrays import Array

_UNITS = {"m": "m", "md": "mD", "ms": "ms"}
_FRACTIONS = ("share", "net_to_gross", "porosity", "saturation", "shale_volume")
_SIGNED = ("tvdss", "predicted", "distance", "residual")


def unit_of(column: str) -> str:
    """The unit that a name ends in, or "v/v" for a fraction.

    >>> unit_of("net_pay_m"), unit_of("porosity"), unit_of("beds")
    ('m', 'v/v', '')
    """
    fraction = "v/v" if any(word in column for word in _FRACTIONS) else ""
    return _UNITS.get(column.rpartition("_")[2], fraction)


def limits_of(column: str, values: Array) -> tuple[float, float]:
    """The range that a map must keep to: no negative amount, and no fraction above one."""
    is_amount = values.min() >= 0 and not any(word in column for word in _SIGNED)
    is_fraction = unit_of(column) == "v/v" and values.max() <= 1
    return 0.0 if is_amount else -np.inf, 1.0 if is_fraction else np.inf
