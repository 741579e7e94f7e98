"""Porosity (v/v) from density (g/cm3), sonic (us/ft) and neutron (v/v)."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number, Point, corner_share


def from_density(bulk: Array, *, matrix: Number = 2.65, fluid: Number = 1.0) -> Array:
    """``(matrix - bulk) / (matrix - fluid)``. Reads high in gas and in washed-out hole.

    >>> from_density(np.array([2.32])).round(2)
    array([0.2])
    """
    return np.asarray((matrix - bulk) / (matrix - fluid))


def wyllie(
    sonic: Array, *, matrix: Number = 55.5, fluid: Number = 189.0, compaction: Number = 1.0
) -> Array:
    """The time average, ``(DT - matrix) / (fluid - matrix) / compaction`` (Wyllie et al. 1956)."""
    return np.asarray((sonic - matrix) / (fluid - matrix) / compaction)


def raymer(sonic: Array, *, matrix: Number = 55.5, fluid: Number = 189.0) -> Array:
    """The root of ``V = (1 - phi)^2 V_matrix + phi V_fluid`` (Raymer, Hunt and Gardner 1980).

    It was made for porosities under 0.37.

    >>> raymer(np.array([1 / (0.64 / 55.5 + 0.2 / 189)])).round(3)
    array([0.2])
    """
    half = 1 - matrix / (2 * fluid)
    return np.asarray(half - np.sqrt(np.maximum(half**2 - 1 + matrix / sonic, 0)))


def neutron_density(neutron: Array, density_porosity: Array) -> Array:
    """The mean of the two porosities."""
    return np.asarray((neutron + density_porosity) / 2)


def neutron_density_gas(neutron: Array, density_porosity: Array) -> Array:
    """Their root mean square, which makes up for gas (Gaymard and Poupon 1968)."""
    squares = np.maximum(neutron, 0) ** 2 + np.maximum(density_porosity, 0) ** 2
    return np.asarray(np.sqrt(squares / 2))


def less_gas(density_porosity: Array, neutron: Array) -> Array:
    """Density porosity, blending into the gas form as it comes to exceed the neutron's by 0.08 to
    0.16. A smaller crossover is as likely to be noise, oil or a change of matrix.

    >>> less_gas(np.array([0.25, 0.34]), np.array([0.2, 0.14])).round(2)
    array([0.25, 0.26])
    """
    weight = np.clip((density_porosity - neutron - 0.08) / 0.08, 0, 1)
    excess = density_porosity - neutron_density_gas(neutron, density_porosity)
    return np.asarray(density_porosity - np.fmax(weight * excess, 0))


def triangle(point: Point, *, first: Point, second: Point, fluid: Point) -> tuple[Array, Array]:
    """The fluid's share of a mixture with two solids (Bucheb 1991, section 4.2), and a flag that
    is 1 where the point lies outside their triangle.

    >>> sample = np.array([0.2, 0.0]), np.array([2.32, 2.0])
    >>> pores, outside = triangle(sample, first=(0, 2.65), second=(0.3, 2.7), fluid=(1, 1))
    >>> pores[0].round(3).item(), outside
    (0.2, array([0., 1.]))
    """
    pores = corner_share(point, fluid, first, second)
    solid = corner_share(point, first, second, fluid)
    least = np.minimum(np.minimum(pores, solid), 1 - pores - solid)
    return pores, np.where(np.isnan(least), np.nan, least < -1e-9)


def compacted_sand(burial_m: Array) -> Array:
    """``0.49 exp(-z / 3700 m)``: clean sand under normal compaction (Sclater and Christie 1980).

    >>> compacted_sand(np.array([2000.0])).round(3)
    array([0.285])
    """
    return np.asarray(0.49 * np.exp(-np.maximum(burial_m, 0) / 3700))
