"""Lays a surface on a mesh around its wells."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput, LimitExceeded
from bedset.core.grids import Grid

USUAL_CELLS = 100
MOST_NODES = 4_000_000
_BLOCK = 2000

# The value and the variance at some places.
Estimator = Callable[[Array], tuple[Array, Array]]


def usual_reach(places_m: Array) -> float:
    """How far from a well to map: half as far again as nine wells in ten have a neighbour."""
    distinct = np.unique(places_m.round(), axis=0)
    apart_m = KDTree(distinct).query(distinct, 2)[0][:, 1]
    reach_m = max(1.5 * np.percentile(apart_m, 90), np.ptp(places_m, axis=0).max() / 10)
    return float(f"{reach_m:.2g}")


def usual_cell(places_m: Array, cells: float = USUAL_CELLS) -> float:
    """A round size that gives the wells' area about a hundred cells along its longer side.

    >>> usual_cell(np.array([[0.0, 0.0], [4300.0, 900.0]]))
    50.0
    """
    wanted = np.ptp(places_m, axis=0).max() / cells
    sizes = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(wanted))
    return float(sizes[np.argmin(np.abs(np.log(sizes / wanted)))])


def on_grid(surface: Estimator, places_m: Array, cell_m: float, reach_m: float) -> Grid:
    """The layers "value" and "variance" on whole multiples of the cell; NaN beyond the reach."""
    for name, value in (("cell_m", cell_m), ("max_distance_m", reach_m)):
        if not value > 0:
            raise InvalidInput(f"{name} must be above zero, not {value:g}.", name)
    margin_m, wells = min(reach_m, np.ptp(places_m, axis=0).max() / 8), KDTree(places_m)
    corners_m = np.array([wells.mins - margin_m, wells.maxes + margin_m])
    return over_area(surface, corners_m, cell_m, lambda nodes: wells.query(nodes)[0] <= reach_m)


def over_area(
    surface: Estimator, corners_m: Array, cell_m: float, is_mapped: Callable[[Array], Mask]
) -> Grid:
    """As ``on_grid``, from a south-west corner to a north-east one."""
    first, last = np.floor(corners_m[0] / cell_m), np.ceil(corners_m[1] / cell_m)
    if (count := np.prod(last - first + 1)) > MOST_NODES:
        raise LimitExceeded(
            f"Cells of {cell_m:g} m give {count:,.0f} nodes; the limit is {MOST_NODES:,}.", "cell_m"
        )
    x_m, y_m = (
        np.arange(start, stop + 1) * cell_m for start, stop in zip(first, last, strict=True)
    )
    nodes = np.column_stack([axis.ravel() for axis in np.meshgrid(x_m, y_m)])
    near = np.flatnonzero(is_mapped(nodes))
    layers = np.full((2, len(nodes)), np.nan)
    for start in range(0, len(near), _BLOCK):
        checkpoint()
        block = near[start : start + _BLOCK]
        layers[:, block] = surface(nodes[block])
    if np.isnan(layers[0]).all():
        raise InvalidInput(f"No node of cells of {cell_m:g} m is near enough to a well.", "cell_m")
    value, variance = layers.reshape(2, len(y_m), len(x_m))
    return Grid(x_m, y_m, {"value": value, "variance": variance})


def averaged(places_m: Array, values: Array) -> Grid:
    """Dense values, such as one a trace, as the mean of the nine nearest to each node."""
    points, cell_m = KDTree(places_m), usual_cell(places_m)
    some_m = places_m[:: len(places_m) // 500 + 1]
    reach_m = 1.5 * max(cell_m, np.median(points.query(some_m, 2)[0][:, 1]))

    def mean(nodes_m: Array) -> tuple[Array, Array]:
        nearest = values[points.query(nodes_m, min(9, len(values)))[1]]
        return nearest.mean(axis=1), nearest.var(axis=1)

    corners_m = np.array([points.mins, points.maxes])
    return over_area(mean, corners_m, cell_m, lambda nodes: points.query(nodes)[0] <= reach_m)
