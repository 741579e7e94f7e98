"""Reads deviation surveys: stations with angles, or the points of a path."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Table
from bedset.core.units import UNITS
from bedset.core.wording import counted
from bedset.formats.coordinates import north_in
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.cells.packing import packed
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.kinds.paths import (
    Points,
    checked_against,
    head_of,
    path_table,
    read_points,
)
from bedset.formats.tables.kinds.wellheads import head_in_preamble
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import by_well
from bedset.formats.tables.sheets.measures import depth_unit, depths
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import guessed_roles

_QUADRANT = re.compile(r"([NS])\s*(\d+[.,]?\d*)\W*([EW])", re.IGNORECASE)
# Two stations at one depth that differ by less are one station, surveyed twice.
_SAME_DIRECTION_DEG = 2.0


def read_surveys(sheet: Sheet) -> Iterator[Part]:
    if _lacks_angles(sheet) and sheet.has("tvd_m", "tvdss_m"):
        yield from _read_paths(sheet)
        return
    sheet = _with_angles(sheet)
    column = sheet.require("md_m")
    md_m = depths(sheet, column, "md_m")
    stations = _stations(sheet, md_m)
    points, stated = read_points(sheet), head_in_preamble(sheet, _scale(sheet, column))
    usable = np.isfinite(md_m + stations["inclination"] + stations["azimuth"])
    wells = list(by_well(sheet, usable, "a depth and both angles"))
    for header, rows in wells:
        rows = _one_a_depth(sheet, stations, distinct_rows(sheet, stations, rows), len(wells) > 1)
        own = points.at(rows, md_m[rows])
        survey = checked_against(stations.rows(rows), own, sheet.report, sheet.lines[rows])
        head = head_of(survey, own, sheet)
        header = header.filled_from(stated.filled_from(head) if len(wells) == 1 else head)
        yield Part(Kind.SURVEYS, header, survey, sheet.lines[rows[0]])


def distinct_rows(sheet: Sheet, table: Table, rows: IntArray) -> IntArray:
    """The rows in order of depth, without those that repeat another exactly."""
    values = [column for column in table.rows(rows).columns.values() if column.dtype.kind == "f"]
    kept = rows[np.unique(np.column_stack(values), axis=0, return_index=True)[1]]
    if len(repeats := np.setdiff1d(rows, kept)):
        message = f"Left out {counted(len(repeats), 'row')} that repeated another."
        sheet.report.repair(message, sheet.lines[repeats[0]])
    return kept


def _lacks_angles(sheet: Sheet) -> bool:
    return not sheet.has("inclination") or not _azimuth_column(sheet)


def _with_angles(sheet: Sheet) -> Sheet:
    """Where no heading names an angle, the values of the unknown columns may."""
    if sheet.has("inclination", "azimuth") or not (md := sheet.find("md_m")):
        return sheet
    unknown = [c for c in sheet.columns if c is not md and c.is_numeric and not c.is_empty]
    unknown = [c for c in unknown if not c.heading.is_curve and not roles_of(c.heading)]
    roles = guessed_roles([md, *unknown], Kind.SURVEYS) if len(unknown) == 2 else {}
    return sheet.with_roles(**{r: roles[r] for r in ("inclination", "azimuth") if r in roles})


def _read_paths(sheet: Sheet) -> Iterator[Part]:
    points, column = read_points(sheet, exactly=True), sheet.take("md_m")
    md_m = depths(sheet, column, "md_m") if column else np.zeros(len(sheet.lines))
    stated = head_in_preamble(
        sheet, _scale(sheet, column or sheet.find("tvd_m") or sheet.require("tvdss_m"))
    )
    wells = list(by_well(sheet, points.are_whole & np.isfinite(md_m), "a depth and a position"))
    for header, rows in wells:
        rows = rows[np.unique(md_m[rows], return_index=True)[1]] if column else rows
        own: Points = points.at(rows, md_m[rows] if column else np.arange(len(rows), dtype=float))
        survey = path_table(md_m[rows] if column else None, own, stated.kb_m, sheet, rows)
        head = head_of(survey, own, sheet)
        header = header.filled_from(stated.filled_from(head) if len(wells) == 1 else head)
        yield Part(Kind.SURVEYS, header, survey, sheet.lines[rows[0]])


def _scale(sheet: Sheet, column: Column) -> float:
    return depth_unit(sheet, column, "md_m").size


def _stations(sheet: Sheet, md_m: Array) -> Table:
    inclination = _inclinations(sheet, sheet.require("inclination"), md_m)
    column = _azimuth_column(sheet) or sheet.require("azimuth")
    bearings = replace(column, cells=packed(map(_from_quadrant, column.cells)))
    azimuth = _angles(sheet, bearings, "azimuth")
    azimuth = np.where(np.isnan(azimuth) & (inclination == 0), 0.0, azimuth)
    if np.any(wrong := (inclination < 0) | (inclination > 180) | (np.abs(azimuth) > 360)):
        message = "An inclination is from 0 to 180 degrees, and an azimuth at most 360."
        raise sheet.report.refusal(f"{message} Correct the row.", sheet.lines[np.argmax(wrong)])
    stations = Table.of(md_m=md_m, inclination=inclination, azimuth=azimuth % 360)
    north = north_in(" ".join(column.heading.meanings)) or north_in(column.heading.text)
    north = north or sheet.preamble.north
    if north == "magnetic":
        message = "The azimuths are magnetic, and were used with no declination."
        sheet.report.warn(f"{message} Export them to grid or true north.", sheet.line)
    return stations.with_columns(north=[north] * len(md_m)) if north == "true" else stations


def _azimuth_column(sheet: Sheet) -> Column | None:
    """Bearings such as "N 45 E" are text, so are no candidates for a role that takes numbers."""
    bearings = (c for c in sheet.columns if "azimuth" in c.heading.meanings)
    in_quadrants = (c for c in bearings if any(map(_QUADRANT.fullmatch, c.sample)))
    return sheet.take("azimuth") or next(in_quadrants, None)


def _from_quadrant(cell: str) -> str:
    """A bearing as an azimuth.

    >>> _from_quadrant("S 30.5 W"), _from_quadrant("N10W"), _from_quadrant("12.5")
    ('210.5', '350', '12.5')
    """
    if not (match := _QUADRANT.fullmatch(cell)):
        return cell
    angle, quadrant = float(match[2].replace(",", ".")), (match[1] + match[3]).upper()
    return f"{ {'NE': angle, 'SE': 180 - angle, 'SW': 180 + angle}.get(quadrant, 360 - angle):g}"


def _angles(sheet: Sheet, column: Column, role: str) -> Array:
    unit = sheet.unit(column, role, "angle") or UNITS["deg"]
    return sheet.converted(sheet.without_words(column), unit, "deg")


def _inclinations(sheet: Sheet, column: Column, md_m: Array) -> Array:
    """Angles from the vertical. They are from the horizontal if the hole starts near 90."""
    angles = _angles(sheet, column, "inclination")
    known = np.flatnonzero(np.isfinite(angles + md_m))
    if not len(known):
        return angles
    start = known[np.argmin(md_m[known])]
    first, is_dip = angles[start], "dip" in column.heading.meanings
    if is_dip and abs(first) < 45:
        sheet.report.warn("The dips start near zero, and were taken as inclinations.", sheet.line)
    if not (abs(first) >= 45 if is_dip else first <= -45 or (first > 80 and md_m[start] < 30)):
        return angles
    say = sheet.report.repair if is_dip or first < 0 else sheet.report.warn
    say(f"A dip of {np.sign(first) * 90:g} was taken as straight down.", sheet.line)
    return np.asarray(90 - np.sign(first) * angles)


def _one_a_depth(sheet: Sheet, stations: Table, rows: IntArray, has_others: bool) -> IntArray:
    """Of stations at one depth the first stands, unless they conflict in a table of one well."""
    rows = rows[np.lexsort((rows, stations["md_m"][rows]))]
    md_m, dip, bearing = (stations[name][rows] for name in ("md_m", "inclination", "azimuth"))
    repeated = np.append(False, np.diff(md_m) == 0)
    if not repeated.any():
        return rows
    turns = np.abs(np.diff(dip * np.exp(1j * np.radians(bearing)), prepend=0)) * repeated
    row = rows[np.argmax(turns)]
    message = f"Measured depth {stations['md_m'][row]:g} appears twice with different angles."
    if (turns.max() > _SAME_DIRECTION_DEG and not has_others) or repeated.sum() > 3 + len(rows) / 5:
        raise sheet.report.refusal(f"{message} Remove one of the rows.", sheet.lines[row])
    sheet.report.warn(f"{message} The first row was kept.", sheet.lines[row])
    return np.asarray(rows[~repeated])
