"""Reads formation pressures: tests against measured or vertical depth."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.sheets.grouping import by_well
from bedset.formats.tables.sheets.measures import depths
from bedset.formats.tables.sheets.sheet import Sheet

# Pressure over depth lies between these, in bar/m: from a depleted field to the rock's own weight.
_LEAST, _MOST = 0.015, 0.26


def read_pressures(sheet: Sheet) -> Iterator[Part]:
    """With no measured depth a table has ``tvdss_m`` or ``tvd_m``, for ingest to place."""
    roles = ("md_m", "tvdss_m", "tvd_m")
    told = [role for role in roles if role in sheet.options.columns]
    role = next(iter(told or filter(sheet.has, roles)), "md_m")
    depth_m = depths(sheet, sheet.require(role), role)
    if np.count_nonzero(depth_m < 0) > np.count_nonzero(depth_m > 0):
        sheet.report.repair(
            "The depths are negative downwards; their sign was changed.", sheet.line
        )
        depth_m = -depth_m
    bars = _bars(sheet)
    tests = Table.of(**{role: depth_m}, pressure_bar=bars)
    for header, rows in by_well(sheet, np.isfinite(depth_m) & (bars > 0), "a depth and a pressure"):
        if not _LEAST < (gradient := np.median(bars[rows] / np.maximum(depth_m[rows], 1))) < _MOST:
            message = (
                f"The pressures are {gradient:.2g} bar for each metre of depth, as no rock's are."
            )
            sheet.report.warn(f"{message} Check the units.", sheet.lines[rows[0]])
        ordered = rows[np.argsort(depth_m[rows], kind="stable")]
        yield Part(Kind.PRESSURES, header, tests.rows(ordered), sheet.lines[rows[0]])


def _bars(sheet: Sheet) -> Array:
    """A word, such as "tight", stands for a test that gave no pressure."""
    column = sheet.require("pressure_bar")
    if not (unit := sheet.unit(column, "pressure_bar", "pressure")):
        message = f"'{column.heading.text}' has no unit."
        raise sheet.report.refusal(
            f"{message} Give it under 'units', as bar, psi, kPa or MPa.", sheet.line
        )
    return sheet.converted(sheet.without_words(column), unit, "bar")
