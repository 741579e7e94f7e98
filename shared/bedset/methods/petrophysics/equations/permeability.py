"""Permeability (mD) from porosity and irreducible water saturation, both v/v."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number

# Geometric and harmonic means need a floor above zero.
LEAST_MD, MOST_MD = 1e-4, 1e5


def timur(porosity: Array, irreducible: Number) -> Array:
    """``8581 phi^4.4 / Swi^2`` (Timur 1968).

    >>> timur(np.array([0.2]), 0.2).round()
    array([180.])
    """
    return np.asarray(8581 * porosity**4.4 / irreducible**2)


def coates(porosity: Array, irreducible: Number) -> Array:
    """``(100 phi^2 (1 - Swi) / Swi)^2`` (Coates and Denoo 1981).

    >>> coates(np.array([0.2]), 0.2).round()
    array([256.])
    """
    return np.asarray((100 * porosity**2 * (1 - irreducible) / irreducible) ** 2)


def buckles(porosity: Array, bulk_volume: Number) -> Array:
    """Irreducible saturation, if its product with porosity is constant (Buckles 1965)."""
    return np.asarray(bulk_volume / np.maximum(porosity, bulk_volume))
