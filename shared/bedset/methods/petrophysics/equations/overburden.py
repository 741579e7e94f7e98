"""From plugs measured at the surface to the same rock under its overburden."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number

# Rock of 2.3 g/cm3 bears down, and water of 1.05 g/cm3 bears up.
NET_STRESS_MPA_PER_KM = 12.3
_PSI_PER_MPA = 145.04


def stressed_porosity(porosity: Array, net_stress_mpa: Number) -> Array:
    """``phi exp(-c stress)``, with the pore compressibility ``c = 1.782e-6 / phi^0.438`` per psi
    that Hall (1953) found in consolidated rock. Loose sand loses more.

    >>> stressed_porosity(np.array([0.2]), 30).round(4)
    array([0.1969])
    """
    compressibility = 1.782e-6 / np.maximum(porosity, 0.01) ** 0.438
    return np.asarray(porosity * np.exp(-compressibility * net_stress_mpa * _PSI_PER_MPA))


def kozeny_ratio(before: Array, after: Array) -> Array:
    """The change of permeability with porosity, as ``phi^3 / (1 - phi)^2`` (Kozeny and Carman).

    Tight or cracked rock loses far more.

    >>> kozeny_ratio(np.array([0.2]), np.array([0.19])).round(3)
    array([0.836])
    """
    shrunk = after / np.where(before > 0, before, np.nan)
    return np.asarray(shrunk**3 * ((1 - before) / (1 - after)) ** 2)
