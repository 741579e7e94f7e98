"""A well's acoustic impedance, in m/s times g/cm3."""

import re

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.units import FOOT_M
from bedset.core.wells import Well
from bedset.methods.seismic.attributes.names import IMPEDANCE
from bedset.methods.seismic.ties.time_depth import SLOWNESS_AT_1_M_S, sonic_of

DENSITY_LIMITS = (1.0, 3.5)
# Between water's 1,500 and anhydrite's 18,000.
USUAL_IMPEDANCE = 6000.0


def impedance_of(
    well: Well, sonic: str = Family.SONIC, density: str = Family.BULK_DENSITY
) -> Array:
    """Velocity times density, or the well's own AI curve if it has no sonic.

    Where there is no density it is Gardner's ``0.31 V^0.25``, scaled to meet the well's own.
    """
    if sonic not in well.log:
        return _given(well, np.full(len(well.log), np.nan))
    velocity = SLOWNESS_AT_1_M_S / sonic_of(well, sonic)
    gardner, measured = 0.31 * velocity**0.25, well.log.values_or_nan(density)
    known = np.isfinite(gardner) & (measured > DENSITY_LIMITS[0]) & (measured < DENSITY_LIMITS[1])
    known &= well.log.good_hole
    if known.any():
        gardner *= np.median(measured[known] / gardner[known])
    return np.asarray(velocity * np.where(known, measured, gardner))


def impedance_to_learn(well: Well, sonic: str = "", density: str = "") -> Array:
    """The well's own AI curve comes first, unless the user has named a sonic or a density."""
    computed = impedance_of(well, sonic or Family.SONIC, density or Family.BULK_DENSITY)
    given = _given(well, computed)
    return computed if sonic or density or np.isnan(given).all() else given


def _given(well: Well, computed: Array) -> Array:
    """An AI curve, whose unit its size and any sonic tell. A relative one is no impedance."""
    values = well.log.values_or_nan(IMPEDANCE)
    known = values[np.isfinite(values)]
    if not len(known) or np.mean(known < 0) > 0.1 or not np.any(known > 0):
        return np.full(len(values), np.nan)
    values = np.where(values > 0, values, np.nan)
    if (both := np.isfinite(values * computed)).any():
        wanted, lengths = np.median(computed[both] / values[both]), [1.0, FOOT_M]
    else:
        in_feet = re.search(r"ft|feet|\bf/s", well.log.curve(IMPEDANCE).unit.casefold())
        wanted, lengths = USUAL_IMPEDANCE / np.nanmedian(values), [FOOT_M if in_feet else 1.0]
    factors = np.outer(lengths, [1e-3, 1.0, 1e3]).ravel()
    return np.asarray(values * factors[np.argmin(np.abs(np.log(factors / wanted)))])
