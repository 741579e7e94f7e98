"""Maps from values at points, for a notebook: the service's methods with no server."""

import numpy as np
from numpy.typing import ArrayLike

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.grids import Grid
from bedset.methods.mapping.surfaces import gridding
from bedset.methods.mapping.surfaces.anisotropy import fit_kriging
from bedset.methods.mapping.surfaces.kriging import Kriging
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.trend_surfaces import Trend, fit_trend


def kriged_map(
    x_m: ArrayLike,
    y_m: ArrayLike,
    values: ArrayLike,
    *,
    cell_m: float | None = None,
    max_distance_m: float | None = None,
) -> Grid:
    """The layers "value" and "variance", by ordinary kriging with a fitted variogram.

    Points with a missing value are left out, and nodes further than ``max_distance_m`` from any
    point are NaN. The cell and that distance follow from the points unless given.
    """
    places_m, known = _points(x_m, y_m, values)
    surface = fit_kriging(places_m, known, Basis.through(places_m, 0))
    return _gridded(surface, places_m, cell_m, max_distance_m)


def trend_map(
    x_m: ArrayLike,
    y_m: ArrayLike,
    values: ArrayLike,
    degree: int = 1,
    *,
    cell_m: float | None = None,
    max_distance_m: float | None = None,
) -> Grid:
    """As ``kriged_map``, by a least-squares polynomial surface."""
    places_m, known = _points(x_m, y_m, values)
    return _gridded(fit_trend(places_m, known, degree), places_m, cell_m, max_distance_m)


def _points(x_m: ArrayLike, y_m: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    if not np.shape(x_m) == np.shape(y_m) == np.shape(values):
        raise InvalidInput("Give one X, one Y and one value for each point.")
    rows = np.column_stack([np.ravel(column) for column in (x_m, y_m, values)]).astype(float)
    rows = rows[np.isfinite(rows).all(axis=1)]
    return rows[:, :2], rows[:, 2]


def _gridded(
    surface: Kriging | Trend, places_m: Array, cell_m: float | None, reach_m: float | None
) -> Grid:
    cell_m, reach_m = (
        cell_m or gridding.usual_cell(places_m),
        reach_m or gridding.usual_reach(places_m),
    )
    return gridding.on_grid(surface.at, places_m, cell_m, reach_m)
