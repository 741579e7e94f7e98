"""The wellhead that tops or checkshots imply, when they give each depth in several ways."""

from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.units import find_unit
from bedset.core.wells import WellHeader
from bedset.formats.tables.measures import downwards, plan_unit, system_of
from bedset.formats.tables.sheets import Sheet

# Depths that agree within this, in metres, are one.
_ROUNDING_M = 0.5


def implied_head(sheet: Sheet, rows: IntArray, scale: float) -> WellHeader:
    """The elevation, from depths below the sea and below the well's own zero; and the position,
    from a row above which the well is vertical. ``scale`` is the depths' unit, in metres."""
    md, tvd, tvdss = (
        _depths(sheet, roles, rows) * scale
        for roles in (("md_m", "top_m"), ("tvd_m",), ("tvdss_m",))
    )
    along = md if np.isfinite(md).any() else np.abs(tvd)
    tvd, tvdss = downwards(tvd, along), downwards(tvdss, along)
    known = np.flatnonzero(np.isfinite(along + tvdss))
    known = known[np.argsort(along[known])]
    if len(known) < 2 or np.ptp(along[known]) == 0:
        return WellHeader()
    if np.isfinite(tvd[known]).all():
        elevations, is_vertical = (tvd - tvdss)[known], abs(md - tvd)[known[0]] < _ROUNDING_M
    else:
        elevations, is_vertical = (md - tvdss)[known], True
    if np.ptp(elevations) > _ROUNDING_M:
        return WellHeader()
    header = WellHeader(kb_m=round(float(np.median(elevations)), 2) + 0.0)
    x, y = sheet.find("x_m"), sheet.find("y_m")
    if not (x and y and is_vertical):
        return header
    crs, row = system_of(sheet, x), rows[known[0]]
    unit = plan_unit(find_unit(x.heading.unit) or sheet.preamble.map_unit, crs or sheet.options.crs)
    x_m, y_m = float(x.rough[row] * unit.size), float(y.rough[row] * unit.size)
    return replace(header, x_m=x_m, y_m=y_m, crs=crs) if abs(x_m) + abs(y_m) > 1000 else header


def _depths(sheet: Sheet, roles: tuple[str, ...], rows: IntArray) -> Array:
    """A column's rough values; NaN if it is lacking, or the depths' units are not all one."""
    columns = [c for role in ("md_m", "top_m", "tvd_m", "tvdss_m") if (c := sheet.find(role))]
    column = next(filter(None, map(sheet.find, roles)), None)
    if not column or len({find_unit(one.heading.unit) for one in columns}) > 1:
        return np.full(len(rows), np.nan)
    return column.rough[rows]


def scale_of(sheet: Sheet, role: str, depth_m: Array) -> float:
    """The unit in which a role's column was read, in metres, from the depths that it gave."""
    column = sheet.find(role) or sheet.find("top_m")
    largest = np.abs(column.known).max(initial=0) if column else 0
    return float(np.nanmax(np.abs(depth_m), initial=0) / largest) if largest else np.nan
