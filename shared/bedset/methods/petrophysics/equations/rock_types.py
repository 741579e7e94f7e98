"""Measures of pore size, by which rock is typed, from porosity (v/v) and permeability (mD)."""

import numpy as np

from bedset.core.arrays import Array


def flow_zone_indicator(porosity: Array, permeability_md: Array) -> Array:
    """``0.0314 sqrt(k / phi) (1 - phi) / phi``, in micrometres (Amaefule et al. 1993).

    >>> flow_zone_indicator(np.array([0.2]), np.array([80.0])).round(3)
    array([2.512])
    """
    pores = _porous(porosity)
    return np.asarray(0.0314 * np.sqrt(permeability_md / pores) * (1 - pores) / pores)


def winland_r35(porosity: Array, permeability_md: Array) -> Array:
    """The throat radius in micrometres at 35% mercury saturation (Kolodzie 1980):
    ``log R35 = 0.732 + 0.588 log k - 0.864 log(100 phi)``.

    >>> winland_r35(np.array([0.1]), np.array([10.0])).round(2)
    array([2.86])
    """
    return np.asarray(10**0.732 * permeability_md**0.588 / (100 * _porous(porosity)) ** 0.864)


def _porous(porosity: Array) -> Array:
    return np.where((porosity > 0) & (porosity < 1), porosity, np.nan)
