"""The wellhead and the path that tops or checkshots imply, if they give depths in several ways."""

from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Table
from bedset.core.units import find_unit
from bedset.core.wells import WellHeader
from bedset.formats.tables.kinds.paths import chords
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.measures import downwards, plan_unit, system_of
from bedset.formats.tables.sheets.sheet import Sheet

# Depths that agree within this, in metres, are one.
_ROUNDING_M = 0.5
# A well whose vertical depth is less than this share of its measured one is not vertical.
_DEVIATED = 0.99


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
    x_m, y_m = (float(axis.rough[row] * _plan_scale(sheet, x)) for axis in (x, y))
    return replace(header, x_m=x_m, y_m=y_m, crs=crs) if abs(x_m) + abs(y_m) > 1000 else header


def implied_path(sheet: Sheet, rows: IntArray, scale: float, head: WellHeader) -> Table | None:
    """A rough survey from pick to pick, if their vertical depths show that the well deviates."""
    md, tvd = (_depths(sheet, roles, rows) * scale for roles in (("md_m", "top_m"), ("tvd_m",)))
    known = np.flatnonzero(np.isfinite(md + tvd))
    known = known[np.unique(md[known], return_index=True)[1]]
    md, tvd = md[known], np.abs(tvd[known])
    if len(known) < 2 or np.any(tvd > md + _ROUNDING_M) or np.all(tvd > _DEVIATED * md):
        return None
    offsets = np.zeros((2, len(known)))
    if head.x_m is not None and (x := sheet.find("x_m")) and (y := sheet.find("y_m")):
        places = np.array([x.rough, y.rough])[:, rows[known]] * _plan_scale(sheet, x)
        offsets = places - [[head.x_m], [head.y_m]] if np.isfinite(places).all() else offsets
    return chords(md, tvd, *offsets)


def _plan_scale(sheet: Sheet, x: Column) -> float:
    stated = find_unit(x.heading.unit) or sheet.preamble.map_unit
    return plan_unit(stated, system_of(sheet, x) or sheet.options.crs).size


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
