"""The rock that a porosity log assumes, and the log's reading had it assumed limestone."""

import numpy as np

from bedset.core.arrays import Array

LIMESTONE, SANDSTONE, DOLOMITE = "limestone", "sandstone", "dolomite"
MATRIX_DENSITIES = {SANDSTONE: 2.65, LIMESTONE: 2.71, DOLOMITE: 2.87}

# What a compensated thermal neutron reads on each scale, beside its limestone reading. Tools agree
# on sandstone to about 0.01. On dolomite these are the older tools'; newer ones differ by 0.05.
_LIMESTONE_READINGS = np.array([0.0, 0.05, 0.10, 0.15, 0.20, 0.30, 0.40])
_READINGS = {
    SANDSTONE: np.array([0.025, 0.085, 0.14, 0.192, 0.244, 0.345, 0.445]),
    DOLOMITE: np.array([-0.015, 0.01, 0.04, 0.08, 0.128, 0.225, 0.325]),
}


def limestone_neutron(porosity: Array, matrix: str) -> Array:
    """A neutron porosity (v/v) of a sandstone or dolomite scale, on the limestone scale.

    >>> limestone_neutron(np.array([0.14]), "sandstone").round(3)
    array([0.1])
    """
    readings = _READINGS[matrix]
    return np.asarray(porosity + np.interp(porosity, readings, _LIMESTONE_READINGS - readings))


def limestone_density_porosity(porosity: Array, matrix: float, fluid: float = 1.0) -> Array:
    """A density porosity (v/v) of any matrix and fluid density (g/cm3), as for 2.71 and 1.0.

    >>> limestone_density_porosity(np.array([0.2]), 2.65).round(3)
    array([0.228])
    """
    bulk, limestone = matrix - porosity * (matrix - fluid), MATRIX_DENSITIES[LIMESTONE]
    return (limestone - bulk) / (limestone - 1)


def matrix_of(density: float) -> str:
    """The rock whose grains are nearest to a density.

    >>> matrix_of(2.66)
    'sandstone'
    """
    return min(MATRIX_DENSITIES, key=lambda rock: abs(MATRIX_DENSITIES[rock] - density))
