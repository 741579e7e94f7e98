"""The three equations of a quick look, for a notebook: anything like an array goes in."""

import numpy as np
from numpy.typing import ArrayLike

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.methods.petrophysics.equations import archie, porosity, shale_volume


def gamma_ray_index(gamma_ray: ArrayLike, *, clean: ArrayLike, shale: ArrayLike) -> Array:
    """``(GR - clean) / (shale - clean)`` from 0 to 1: the linear shale volume.

    >>> gamma_ray_index([10, 45], clean=20, shale=120)
    array([0.  , 0.25])
    """
    return shale_volume.gamma_index(_array(gamma_ray), clean=_array(clean), shale=_array(shale))


def density_porosity(bulk: ArrayLike, *, matrix: ArrayLike = 2.65, fluid: ArrayLike = 1.0) -> Array:
    """``(matrix - bulk) / (matrix - fluid)``, all in g/cm3. Reads high in gas and washed-out hole.

    >>> density_porosity([2.32]).round(2)
    array([0.2])
    """
    pores = porosity.from_density(_array(bulk), matrix=_array(matrix), fluid=_array(fluid))
    if _is_mostly(np.abs(pores) > 1.2, pores):
        raise InvalidInput("No rock has such densities. Give all three in g/cm3.", "bulk")
    return pores


def archie_saturation(
    resistivity: ArrayLike,
    porosity: ArrayLike,
    *,
    rw: ArrayLike,
    a: ArrayLike = 1.0,
    m: ArrayLike = 2.0,
    n: ArrayLike = 2.0,
) -> Array:
    """``(a Rw / (phi^m Rt))^(1/n)``, at most 1: the water saturation of clean rock (Archie 1942).

    >>> archie_saturation([20, 1], 0.2, rw=0.05).round(3)
    array([0.25, 1.  ])
    """
    pores = archie.Pores(*map(_array, (porosity, rw, a, m, n)))
    if _is_mostly(_array(porosity) > 1, _array(porosity)):
        raise InvalidInput("Porosity is a fraction. Divide a percentage by 100.", "porosity")
    return np.minimum(archie.archie(_array(resistivity), pores), 1.0)


def _is_mostly(is_odd: ArrayLike, values: Array) -> bool:
    """A few odd samples are bad readings, and most are a wrong unit."""
    return bool(2 * np.sum(is_odd) > np.sum(np.isfinite(values)))


def _array(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)
