"""Lithology indicators made from two or three logs, in canonical units."""

import numpy as np

from bedset.core.arrays import Array

WATER_SONIC = 189.0

# Bulk density, neutron and sonic of the matrix minerals in Santos 2014, table 1.
MINERALS = {
    "quartz": (2.65, -0.04, 55.5),
    "calcite": (2.71, 0.0, 47.0),
    "dolomite": (2.86, 0.07, 43.5),
    "orthoclase": (2.55, -0.05, 66.5),
    "albite": (2.62, -0.04, 46.4),
    "anhydrite": (2.96, 0.02, 51.8),
}


def l_parameter(density: Array, sonic: Array) -> Array:
    """``L = 100 (RHOB - 1) / (189 - DT)``, which fresh-water porosity leaves unchanged."""
    return _ratio(100 * (density - 1), WATER_SONIC - sonic)


def k_parameter(neutron: Array, sonic: Array) -> Array:
    """``K = 100 (1 - NPHI) / (189 - DT)`` (Santos 2014, equations 2 and 3)."""
    return _ratio(100 * (1 - neutron), WATER_SONIC - sonic)


def m_parameter(density: Array, sonic: Array) -> Array:
    """The classic ``M = 0.01 (189 - DT) / (RHOB - 1)``."""
    return _ratio(0.01 * (WATER_SONIC - sonic), density - 1)


def n_parameter(density: Array, neutron: Array) -> Array:
    """The classic ``N = (1 - NPHI) / (RHOB - 1)``."""
    return _ratio(1 - neutron, density - 1)


def drdn(density: Array, neutron: Array) -> Array:
    """``(RHOB - 2) / 0.05 - (0.45 - NPHI) / 0.03`` (Oliveira 2020, section 3.2.1).

    It is the separation of the two logs in track divisions: negative in sand, positive in shale.

    >>> drdn(np.array([2.2]), np.array([0.24])).round(2)
    array([-3.])
    """
    return (density - 2) / 0.05 - (0.45 - neutron) / 0.03


def crossplot_porosity(density: Array, neutron: Array) -> Array:
    """The mean of neutron and density porosity, both on a limestone scale."""
    return (neutron + (2.71 - density) / 1.71) / 2


def matrix_density(density: Array, neutron: Array) -> Array:
    """Apparent matrix density, ``(RHOB - phi) / (1 - phi)`` with the cross-plot porosity.

    >>> matrix_density(np.array([2.368]), np.array([0.2])).round(2)
    array([2.71])
    """
    porosity = crossplot_porosity(density, neutron)
    return _ratio(density - porosity, 1 - porosity)


def gamma_index(gamma_ray: Array, clean: float | None = None, shale: float | None = None) -> Array:
    """Linear shale volume. The end points default to the log's 1st and 99th percentiles."""
    if not np.isfinite(gamma_ray).any():
        return gamma_ray
    low, high = np.nanpercentile(gamma_ray, [1, 99])
    low, high = low if clean is None else clean, high if shale is None else shale
    return np.clip(_ratio(gamma_ray - low, np.asarray(high - low)), 0, 1)


def mineral_points() -> dict[str, Array]:
    """Where each matrix mineral lies in Vsh, L and K."""
    density, neutron, sonic = np.array(list(MINERALS.values())).T
    points = [np.zeros(len(sonic)), l_parameter(density, sonic), k_parameter(neutron, sonic)]
    return dict(zip(MINERALS, np.column_stack(points), strict=True))


def _ratio(above: Array, below: Array) -> Array:
    return np.asarray(above / np.where(below > 0, below, np.nan))
