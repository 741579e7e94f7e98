"""Depths, times and positions from a sheet, in the units that the best evidence gives them."""

import re

import numpy as np

from bedset.core.arrays import Array
from bedset.core.systems import map_unit
from bedset.core.units import UNITS, Unit, find_unit
from bedset.formats.coordinates import system_in
from bedset.formats.reports import stem
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.sheet import Sheet

_DEPTH_ROLES = ("md_m", "top_m", "base_m", "tvd_m", "tvdss_m", "kb_m")
_DOWNWARDS = {"depth", "measured", "tvd", "total", "elevation", "ground", "kb", "z"}
_ACROSS = {"x", "y", "east", "north", "place"}
_PER_100_FT = re.compile(r"(?i)(/|per) ?100 ?(us)?(ft|feet|')")


def depths(sheet: Sheet, column: Column, role: str) -> Array:
    """A column of depths or elevations in metres. A column of units may give each row its own."""
    is_stated = sheet.options.depth_unit or sheet.unit(column, role, "length")
    if not is_stated and (units := _units_by_row(sheet, _DOWNWARDS, _ACROSS)):
        scales = np.array([unit.size if unit else np.nan for unit in units])
        sheet.report.info(f"Each row gives the unit of '{column.heading.text}'.", sheet.line)
        return np.asarray(sheet.converted(column, UNITS["m"], "m") * scales)
    return sheet.converted(column, depth_unit(sheet, column, role), "m")


def depth_unit(sheet: Sheet, column: Column, role: str) -> Unit:
    """The user's word, the heading's, the preamble's, that of the other depths, or else metres."""
    own = sheet.unit(column, role, "length") if role == "kb_m" else None
    if unit := own or find_unit(sheet.options.depth_unit) or sheet.unit(column, role, "length"):
        return unit
    if unit := sheet.preamble.depth_unit:
        return unit
    if named := re.search(r"(?i)(?<![a-z])(ft|feet)(?![a-z])", stem(sheet.report.name)):
        message = f"'{column.heading.text}' has no unit, and was taken as {named[0]}, as in the"
        sheet.report.warn(f"{message} file's name. If it is not, give 'depth_unit'.", sheet.line)
        return UNITS["ft"]
    others = (other for role in _DEPTH_ROLES for other in sheet.candidates(role))
    stated = {unit for other in others if (unit := _length(other.heading.unit))}
    if len(stated := stated or _other_depth_units(sheet)) == 1:
        message = f"'{column.heading.text}' has no unit, and was taken to have the other depths'."
        sheet.report.info(message, sheet.line)
        return stated.pop()
    if rate := next((c for c in sheet.columns if _PER_100_FT.search(c.heading.text)), None):
        message = f"'{column.heading.text}' has no unit, and was taken as feet, as in"
        advice = "If it is not, give 'depth_unit'."
        sheet.report.warn(f"{message} '{rate.heading.text}'. {advice}", sheet.line)
        return UNITS["ft"]
    if not sheet.assumptions:
        message = f"'{column.heading.text}' has no unit, and was taken as metres."
        sheet.report.warn(f"{message} If it is not, give 'depth_unit'.", sheet.line)
        sheet.assumptions.append(column.heading.text)
    return UNITS["m"]


def downwards(values: Array, along: Array) -> Array:
    """Vertical depths that grow as ``along`` does: files disagree on their sign."""
    known = np.isfinite(values + along)
    if np.count_nonzero(known) > 1 and np.ptp(along[known]) > 0:
        first, last = np.argmin(along[known]), np.argmax(along[known])
        return values if values[known][last] >= values[known][first] else 0.0 - values
    return np.abs(values)


def milliseconds(sheet: Sheet, column: Column, role: str, seconds_below: float) -> Array:
    """Times, made positive. With no unit, they are seconds if all are under the bound."""
    unit = sheet.unit(column, role, "time")
    if unit is None:
        unit = UNITS["s" if np.abs(column.known).max(initial=0) < seconds_below else "ms"]
        say = sheet.report.warn if unit.symbol == "s" else sheet.report.info
        say(f"'{column.heading.text}' has no unit, and was taken as {unit.symbol}.", sheet.line)
    times = sheet.converted(column, unit, "ms")
    if np.count_nonzero(times < 0) > np.count_nonzero(times > 0):
        sheet.report.repair("The times are negative downwards; their sign was changed.", sheet.line)
        return 0.0 - times
    return times


def coordinates(sheet: Sheet, column: Column, role: str) -> Array:
    """X or Y in metres. Brackets after them often hold the coordinate system, and no unit."""
    stated = _length(sheet.unit_text(column, role)) or sheet.preamble.map_unit
    crs = system_of(sheet, column) or sheet.options.crs
    if not stated and (units := _units_by_row(sheet, _ACROSS, _DOWNWARDS, or_any=False)):
        scales = np.array([plan_unit(unit, crs).size for unit in units])
        return np.asarray(sheet.converted(column, UNITS["m"], "m") * scales)
    return sheet.converted(column, plan_unit(stated, crs), "m")


def states_plan_unit(sheet: Sheet, column: Column) -> bool:
    """Whether the file, or the field's system, gives the unit of X."""
    stated = _length(sheet.unit_text(column, "x_m")) or sheet.preamble.map_unit
    by_row = _units_by_row(sheet, _ACROSS, _DOWNWARDS, or_any=False)
    return bool(stated or by_row or system_of(sheet, column) or sheet.options.crs)


def has_feet(sheet: Sheet) -> bool:
    """Whether the table says of any depth or elevation that it is in feet."""
    units = {*_other_depth_units(sheet), *_units_by_row(sheet, _DOWNWARDS, _ACROSS)}
    return bool(units & {UNITS["ft"], UNITS["ftUS"]})


def system_of(sheet: Sheet, column: Column) -> str:
    """The coordinate system that a column's heading names, or else the preamble."""
    return system_in(column.heading.text) or sheet.preamble.crs


def plan_unit(stated: Unit | None, crs: str) -> Unit:
    """The unit of X and Y. Plain "feet" are the US survey feet of a system that is in those."""
    own = map_unit(crs)
    return own if stated is None or (stated, own) == (UNITS["ft"], UNITS["ftUS"]) else stated


def _length(text: str) -> Unit | None:
    unit = find_unit(text)
    return unit if unit and unit.quantity == "length" else None


def _other_depth_units(sheet: Sheet) -> set[Unit]:
    """Those of columns that fill no role, such as the water's depth or the hole's."""
    about = (c.heading for c in sheet.columns if c.heading.meanings & _DOWNWARDS)
    units = (_length(heading.unit) for heading in about if not heading.meanings & _ACROSS)
    return {unit for unit in units if unit and unit.symbol in ("m", "ft", "ftUS")}


def _units_by_row(
    sheet: Sheet, subjects: set[str], others: set[str], *, or_any: bool = True
) -> list[Unit | None]:
    """From a column of units that is about these subjects, or else about none of the others."""
    about_units = (c for c in sheet.columns if c.heading.meanings & {"uom", "unit"} and c.sample)
    columns = [column for column in about_units if all(map(_length, column.sample))]
    own = [column for column in columns if column.heading.meanings & subjects]
    general = [column for column in columns if or_any and not column.heading.meanings & others]
    return next((list(map(_length, column.cells)) for column in (*own, *general)), [])
