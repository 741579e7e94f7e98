"""Reads tables of places on the map: wellheads and horizons."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.core.units import UNITS, find_unit
from bedset.core.wells import WellHeader
from bedset.core.wording import counted
from bedset.formats.numbers import degrees, number
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.grouping import by_well
from bedset.formats.tables.sheets import Column, Sheet
from bedset.formats.tables.stations import milliseconds


def read_wells(sheet: Sheet) -> Iterator[Part]:
    facts: dict[str, Array] = {}
    for pair, read in ((("x_m", "y_m"), _coordinates), (("latitude", "longitude"), _degrees)):
        if any(map(sheet.find, pair)):
            first, second = (read(sheet, sheet.require(role), role) for role in pair)
            # Databases put 0, 0 for a place that they do not know.
            known = np.where(
                np.isfinite(first + second) & ((first != 0) | (second != 0)), 1, np.nan
            )
            facts |= {pair[0]: first * known, pair[1]: second * known}
    if elevations := sheet.find("kb_m"):
        unit = sheet.unit(elevations, "kb_m", "length") or sheet.depth_unit(elevations, "kb_m")
        facts["kb_m"] = sheet.converted(elevations, unit, "m")
    if not facts:
        raise sheet.lacks("x_m")
    names = next((c for c in sheet.columns if c.heading.key in ("name", "nome", "id")), None)
    values = np.column_stack(list(facts.values()))
    for header, rows in by_well(sheet, np.isfinite(values).sum(axis=1) > 0, "a position", names):
        low, high = np.fmin.reduce(values[rows]), np.fmax.reduce(values[rows])
        if np.any(low < high):
            message = f"{header.identity or 'The well'} has several rows, which differ. Keep one."
            raise sheet.report.refusal(message, sheet.lines[rows[1]])
        given = {role: v for role, v in zip(facts, low.tolist(), strict=True) if not math.isnan(v)}
        yield Part(Kind.WELLS, replace(header, **given), line=sheet.lines[rows[0]])


def read_horizon(sheet: Sheet) -> Iterator[Part]:
    x_m, y_m = (_coordinates(sheet, sheet.require(role), role) for role in ("x_m", "y_m"))
    times = sheet.find("twt_ms") or next((c for c in sheet.columns if c.heading.key == "z"), None)
    if times is None:
        raise sheet.lacks("twt_ms")
    twt_ms = milliseconds(sheet, times, "twt_ms", seconds_below=15)
    picked = np.isfinite(x_m + y_m + twt_ms)
    if not picked.any():
        raise sheet.report.refusal("No row has X, Y and a time. Check the columns.", sheet.line)
    if not picked.all():
        sheet.report.info(f"Left out {counted(int(np.sum(~picked)), 'point')} with no pick.")
    yield Part(Kind.HORIZON, WellHeader(), Table.of(x_m=x_m, y_m=y_m, twt_ms=twt_ms).rows(picked))


def _coordinates(sheet: Sheet, column: Column, role: str) -> Array:
    """Brackets after X or Y often hold the coordinate system, which is not a unit."""
    has_unit = find_unit(sheet.unit_text(column, role))
    unit = sheet.unit(column, role, "length") if has_unit else None
    return sheet.converted(column, unit or UNITS["m"], "m")


def _degrees(sheet: Sheet, column: Column, role: str) -> Array:
    values = []
    for cell, line in zip(column.texts, sheet.lines, strict=True):
        plain = cell.replace("\N{MINUS SIGN}", "-")
        value = number(plain) if number(plain) is not None else degrees(plain)
        if value is None or abs(value) > (90 if role == "latitude" else 360):
            raise sheet.report.refusal(f"'{cell[:40]}' is not a {role}. Correct it.", line)
        values.append(value)
    return np.array(values)
