"""Shale volume (v/v) from gamma ray, or from neutron and density."""

from collections.abc import Callable

import numpy as np

from bedset.core.arrays import Array

Number = Array | float
Point = tuple[Number, Number]  # neutron (v/v) and density (g/cm3)


def gamma_index(gamma_ray: Array, *, clean: Number, shale: Number) -> Array:
    """``(GR - clean) / (shale - clean)``, held between 0 and 1. Missing if the lines cross.

    >>> gamma_index(np.array([10.0, 70, 200]), clean=20, shale=120)
    array([0. , 0.5, 1. ])
    """
    span = np.where(shale > clean, shale - clean, np.nan)
    return np.asarray(np.clip((gamma_ray - clean) / span, 0, 1))


def larionov_tertiary(index: Array) -> Array:
    """``0.083 (2^(3.7 I) - 1)``, for young, unconsolidated rock (Larionov 1969)."""
    return np.asarray(0.083 * (np.exp2(3.7 * index) - 1))


def larionov_older(index: Array) -> Array:
    """``0.33 (2^(2 I) - 1)``, for consolidated rock (Larionov 1969)."""
    return np.asarray(0.33 * (np.exp2(2 * index) - 1))


def clavier(index: Array) -> Array:
    """``1.7 - sqrt(3.38 - (I + 0.7)^2)`` (Clavier, Hoyle and Meunier 1971)."""
    return np.asarray(np.clip(1.7 - np.sqrt(3.38 - (index + 0.7) ** 2), 0, 1))


def stieber(index: Array) -> Array:
    """``I / (3 - 2 I)`` (Stieber 1970)."""
    return np.asarray(index / (3 - 2 * index))


FROM_GAMMA_INDEX: dict[str, Callable[[Array], Array]] = {
    "linear": np.asarray,
    "larionov_tertiary": larionov_tertiary,
    "larionov_older": larionov_older,
    "clavier": clavier,
    "stieber": stieber,
}


def corner_share(point: Point, corner: Point, first: Point, second: Point) -> Array:
    """How far a point lies from the line through ``first`` and ``second``: 1 at ``corner``."""

    def offset(other: Point) -> Number:
        along = second[0] - first[0], second[1] - first[1]
        return along[0] * (other[1] - first[1]) - along[1] * (other[0] - first[0])

    reach = offset(corner)
    return np.asarray(offset(point) / np.where(np.abs(reach) > 1e-9, reach, np.nan))


def neutron_density(point: Point, *, matrix: Point, fluid: Point, shale: Point) -> Array:
    """The distance from the clean line towards the shale point (Oliveira 2020, equation 7).

    Reads low in gas.

    >>> halfway = np.array([0.2]), np.array([2.55])
    >>> neutron_density(halfway, matrix=(0, 2.65), fluid=(1, 1), shale=(0.4, 2.45)).round(3)
    array([0.5])
    """
    return np.asarray(np.clip(corner_share(point, shale, matrix, fluid), 0, 1))


def most_by_resistivity(resistivity: Array, *, rsh: Number) -> Array:
    """``sqrt(Rsh / Rt)``. Shale conducts, so a resistive rock can hold no more of it than this.

    >>> most_by_resistivity(np.array([16.0]), rsh=1.0)
    array([0.25])
    """
    return np.asarray(np.sqrt(rsh / resistivity))


def combined(by_gamma_ray: Array, by_neutron_density: Array, neutron: Array) -> Array:
    """Gamma ray, corrected by neutron and density where it is known to mislead.

    Mica and feldspar make a clean sand radioactive, so neutron and density may lower it; but not
    at a porosity that no sand reaches, since they take soft mud for sand. Casing or a wide hole
    makes a shale look clean, so there it may be raised.

    >>> combined(np.array([0.8, 0.1]), np.array([0.0, 0.9]), np.array([0.2, 0.55]))
    array([0., 1.])
    """
    is_soft = np.nan_to_num(np.clip((neutron - 0.33) / 0.06, 0, 1))
    least = np.fmax(np.fmin(by_gamma_ray, by_neutron_density), is_soft * by_gamma_ray)
    is_clay = np.clip((neutron - 0.38) / 0.06, 0, 1) * np.nan_to_num(by_neutron_density, nan=1)
    is_mud = np.clip((neutron - 0.46) / 0.08, 0, 1)
    return np.asarray(np.maximum(least, np.nan_to_num(np.fmax(is_clay, is_mud))))
