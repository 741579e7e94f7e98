"""Bulk density where only density porosity was delivered."""

from dataclasses import replace

import numpy as np

from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.wells import Well


def with_bulk_density(well: Well) -> Well:
    """The well with ``RHOB = 2.71 - 1.71 DPHI`` wherever it has only the porosity.

    That is exact, since the family's curve is always on the limestone scale.
    """
    log = well.log
    if Family.DENSITY_POROSITY not in log:
        return well
    derived = 2.71 - 1.71 * log[Family.DENSITY_POROSITY]
    density = log.find(Family.BULK_DENSITY)
    if density is None:
        density = Curve("RHOB_FROM_POROSITY", derived, "g/cm3", Family.BULK_DENSITY)
    values = np.where(np.isnan(density.values), derived, density.values)
    return replace(well, log=log.with_curves(density.with_values(values)))
