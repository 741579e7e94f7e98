"""The values that each family can have, in each of the units that it comes in."""

from collections.abc import Sequence

import numpy as np

from bedset.core.families import CANONICAL_UNITS, RESISTIVITIES, Family
from bedset.core.units import UNITS, Unit
from bedset.formats.raw_curves import RawCurve

_FRACTIONS = (("v/v", 0.0, 1.2), ("%", 1.2, 100.0))
# The units that a family may come in, each with the range in which its median size can lie.
UNIT_RANGES: dict[Family, Sequence[tuple[str, float, float]]] = {
    Family.BULK_DENSITY: (("g/cm3", 0.9, 5), ("kg/m3", 900, 5000)),
    Family.DENSITY_CORRECTION: (("g/cm3", 0, 1), ("kg/m3", 1, 1000)),
    Family.SONIC: (("us/ft", 30, 200), ("us/m", 200, 800)),
    Family.SHEAR_SONIC: (("us/ft", 50, 400), ("us/m", 400, 2500)),
    Family.CALIPER: (("in", 1, 45), ("mm", 45, 1200)),
    Family.BIT_SIZE: (("in", 1, 45), ("mm", 45, 1200)),
    **{family: _FRACTIONS for family, unit in CANONICAL_UNITS.items() if unit == "v/v"},
}
# Where the median of a whole log usually lies. It is narrower, to confirm a family in doubt.
_USUAL = {
    Family.GAMMA_RAY: (5, 400),
    Family.BULK_DENSITY: (1.5, 3.1),
    Family.DENSITY_CORRECTION: (0, 0.3),
    Family.NEUTRON: (0.005, 0.7),
    Family.DENSITY_POROSITY: (0.005, 0.7),
    Family.SONIC: (40, 200),
    Family.SHEAR_SONIC: (65, 700),
    Family.PHOTOELECTRIC: (0.8, 15),
    Family.CALIPER: (3, 40),
    Family.BIT_SIZE: (3, 40),
    Family.SHALE_VOLUME: (0, 1),
    Family.WATER_SATURATION: (0, 1.05),
    Family.TOTAL_POROSITY: (0, 0.6),
    Family.EFFECTIVE_POROSITY: (0, 0.6),
    **dict.fromkeys(RESISTIVITIES, (0.05, 1e5)),
}


def fitting_unit(family: Family, size: float) -> Unit | None:
    """The unit in which values of this size can be of the family."""
    fitting = (UNITS[symbol] for symbol, low, high in UNIT_RANGES[family] if low <= size <= high)
    return next(fitting, None)


def is_usual(family: Family, curve: RawCurve, unit: Unit | None) -> bool:
    """Whether the values are like the family's, in their unit or else in any that it comes in.

    >>> is_usual(Family.BULK_DENSITY, RawCurve("X", np.array([2310.0])), None)
    True
    """
    size = curve.size
    if size is None or family not in _USUAL:
        return True
    target = UNITS[CANONICAL_UNITS[family]]
    unit = unit or (fitting_unit(family, size) if family in UNIT_RANGES else target)
    low, high = _USUAL[family]
    return unit is not None and low <= size * unit.size / target.size <= high


def varies(curve: RawCurve) -> bool:
    """Whether the values change as a measurement does, and not by zones as a parameter does."""
    some = curve.sample
    return bool(len(some) and np.count_nonzero(np.diff(some)) >= min(len(some) // 2, 12))


def is_like_grains(curve: RawCurve) -> bool:
    """Whether a density never falls as pores would make it."""
    some = curve.sample
    low = some[len(some) // 20] if len(some) else 0.0
    return bool(2.58 < low < 3.2 or 2580 < low < 3200)
