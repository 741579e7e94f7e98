"""Reads what is measured at stations down a well: deviation surveys and checkshots."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Table
from bedset.core.units import UNITS
from bedset.core.wording import counted
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.grouping import by_well
from bedset.formats.tables.sheets import Column, Sheet


def read_surveys(sheet: Sheet) -> Iterator[Part]:
    md_m = sheet.depths(sheet.require("md_m"), "md_m")
    inclination = _inclinations(sheet, sheet.require("inclination"), md_m)
    azimuth = _angles(sheet, sheet.require("azimuth"), "azimuth")
    azimuth = np.where(np.isnan(azimuth) & (inclination == 0), 0.0, azimuth)
    if np.any(wrong := (inclination < 0) | (inclination > 180) | (np.abs(azimuth) > 360)):
        message = "An inclination is from 0 to 180 degrees, and an azimuth at most 360."
        raise sheet.report.refusal(f"{message} Correct the row.", sheet.lines[np.argmax(wrong)])
    stations = Table.of(md_m=md_m, inclination=inclination, azimuth=azimuth % 360)
    usable = np.isfinite(md_m + inclination + azimuth)
    for header, rows in by_well(sheet, usable, "a depth and both angles"):
        rows = _distinct(sheet, stations, rows)
        if np.any(repeated := np.diff(md_m[rows]) == 0):
            row = rows[np.argmax(repeated) + 1]
            message = f"Measured depth {md_m[row]:g} appears twice with different angles."
            raise sheet.report.refusal(f"{message} Remove one of the rows.", sheet.lines[row])
        yield Part(Kind.SURVEYS, header, stations.rows(rows), sheet.lines[rows[0]])


def read_checkshots(sheet: Sheet) -> Iterator[Part]:
    md_m = sheet.depths(sheet.require("md_m"), "md_m")
    twt_ms = _two_way_times(sheet, md_m)
    shots = Table.of(md_m=md_m, twt_ms=twt_ms)
    for header, rows in by_well(sheet, np.isfinite(md_m + twt_ms), "a depth and a time"):
        rows = _distinct(sheet, shots, rows)
        kept = rows[_longest_rise(md_m[rows], twt_ms[rows])]
        if len(dropped := np.setdiff1d(rows, kept)):
            message = f"Left out {counted(len(dropped), 'checkshot')} whose time does not increase"
            sheet.report.warn(f"{message} with depth.", sheet.lines[dropped[0]])
        yield Part(Kind.CHECKSHOTS, header, shots.rows(kept), sheet.lines[rows[0]])


def milliseconds(sheet: Sheet, column: Column, role: str, seconds_below: float) -> Array:
    """Times, made positive. With no unit, they are seconds if all are under the bound."""
    unit = sheet.unit(column, role, "time")
    if unit is None:
        largest = np.fmax.reduce(np.abs(sheet.numbers(column)))
        unit = UNITS["s" if largest < seconds_below else "ms"]
        say = sheet.report.warn if unit.symbol == "s" else sheet.report.info
        say(f"'{column.heading.text}' has no unit, and was taken as {unit.symbol}.", sheet.line)
    times = sheet.converted(column, unit, "ms")
    if np.count_nonzero(times < 0) > np.count_nonzero(times > 0):
        sheet.report.repair("The times are negative downwards; their sign was changed.", sheet.line)
        return 0.0 - times
    return times


def _two_way_times(sheet: Sheet, md_m: Array) -> Array:
    # No rock is so fast that a time in ms is under a fiftieth of its depth in m.
    bound = float(np.fmax.reduce(md_m)) / 50
    two_way, one_way = sheet.find("twt_ms"), sheet.find("owt_ms")
    is_vague = two_way and two_way.heading.key in ("time", "traveltime", "tempo", "t")
    if one_way and (is_vague or not two_way):
        sheet.report.info("One-way times were doubled.", sheet.line)
        return 2 * milliseconds(sheet, one_way, "owt_ms", bound)
    two_way = sheet.require("twt_ms")
    if is_vague and "twt_ms" not in sheet.options.columns:
        message = f"'{two_way.heading.text}' was taken as two-way time."
        sheet.report.warn(f"{message} If it is one-way, map it to owt_ms.", sheet.line)
    return milliseconds(sheet, two_way, "twt_ms", bound)


def _angles(sheet: Sheet, column: Column, role: str) -> Array:
    return sheet.converted(column, sheet.unit(column, role, "angle") or UNITS["deg"], "deg")


def _inclinations(sheet: Sheet, column: Column, md_m: Array) -> Array:
    """Angles from the vertical. A dip is from the horizontal, if the hole starts near 90."""
    angles = _angles(sheet, column, "inclination")
    known = np.flatnonzero(np.isfinite(angles + md_m))
    if column.heading.key not in ("dip", "mergulho") or not len(known):
        return angles
    first = angles[known[np.argmin(md_m[known])]]
    if abs(first) < 45:
        sheet.report.warn("The dips start near zero, and were taken as inclinations.", sheet.line)
        return angles
    sheet.report.repair(f"A dip of {np.sign(first) * 90:g} was taken as straight down.", sheet.line)
    return np.asarray(90 - np.sign(first) * angles)


def _distinct(sheet: Sheet, table: Table, rows: IntArray) -> IntArray:
    """The rows in order of depth, without those that repeat another exactly."""
    values = np.column_stack(list(table.rows(rows).columns.values()))
    kept = rows[np.unique(values, axis=0, return_index=True)[1]]
    if len(repeats := np.setdiff1d(rows, kept)):
        message = f"Left out {counted(len(repeats), 'row')} that repeated another."
        sheet.report.repair(message, sheet.lines[repeats[0]])
    return kept


def _longest_rise(md_m: Array, twt_ms: Array) -> IntArray:
    """The most shots that increase in both depth and time, so one wild shot costs only itself."""
    if np.all(np.diff(md_m) > 0) and np.all(np.diff(twt_ms) > 0):
        return np.arange(len(md_m))
    length, before = np.ones(len(md_m), np.int64), np.full(len(md_m), -1)
    for shot in range(1, len(md_m)):
        lengths = length[:shot] * ((md_m[:shot] < md_m[shot]) & (twt_ms[:shot] < twt_ms[shot]))
        if lengths.any():
            before[shot], length[shot] = np.argmax(lengths), lengths.max() + 1
    path = [int(np.argmax(length))]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return np.array(path[::-1])
