"""Volumes from grids of depth, for a notebook."""

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.grids import Grid
from bedset.methods.volumetrics.trap.spill import spill_of


def bulk_volume(top: Grid, base: Grid | None, contact_tvdss_m: float) -> float:
    """The rock (m3) below a top and above both its base and a contact. Each node stands for a cell.

    >>> axis = np.array([0.0, 100.0])
    >>> bulk_volume(Grid(axis, axis, {"value": np.full((2, 2), 990.0)}), None, 1000)
    400000.0
    """
    floor_m = np.full_like(top.layers["value"], contact_tvdss_m)
    if base is not None:
        if not (np.array_equal(top.x_m, base.x_m) and np.array_equal(top.y_m, base.y_m)):
            raise InvalidInput("The top and the base must be on the same mesh.", "base")
        floor_m = np.minimum(floor_m, base.layers["value"])
    areas_m2 = np.outer(np.gradient(top.y_m), np.gradient(top.x_m))
    return float(np.nansum(areas_m2 * np.maximum(floor_m - top.layers["value"], 0)))


def spill_depth(top: Grid, x_m: float, y_m: float) -> float:
    """The depth at which the closure around a place first reaches the edge of the map."""
    node = int(np.abs(top.y_m - y_m).argmin()), int(np.abs(top.x_m - x_m).argmin())
    if np.isnan(top.layers["value"][node]):
        raise InsufficientData(f"The map is blank at {x_m:.0f}, {y_m:.0f}.")
    return spill_of(top.layers["value"], node).tvdss_m
