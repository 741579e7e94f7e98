"""Reads logs from a table: a column of depth, and a column a curve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.families import CANONICAL_UNITS
from bedset.core.wording import counted
from bedset.formats.curves import RawCurve, labelled
from bedset.formats.logs import canonical_log
from bedset.formats.mnemonics import family_of
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.cells.figures import figure
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import as_slice, by_well, naming_columns
from bedset.formats.tables.sheets.measures import depth_unit
from bedset.formats.tables.sheets.sheet import Sheet


def read_logs(sheet: Sheet) -> Iterator[Part]:
    index = sheet.require("md_m")
    unit, depth = depth_unit(sheet, index, "md_m"), sheet.numbers(index)
    used = {index, *naming_columns(sheet)}
    found = (_curve(sheet, column) for column in sheet.columns if column not in used)
    curves = list(filter(None, found))
    for header, rows in by_well(sheet, np.isfinite(depth), "a depth"):
        rows = _one_a_depth(sheet, depth, curves, rows)
        taken = as_slice(rows)
        own = [curve.with_values(curve.values[taken]) for curve in curves]
        log = canonical_log(depth[rows], unit, own, sheet.lines[rows], sheet.options, sheet.report)
        yield Part(Kind.LOGS, header, log, sheet.lines[rows[0]], in_feet=unit.is_foot)


def _one_a_depth(sheet: Sheet, depth: Array, curves: list[RawCurve], rows: IntArray) -> IntArray:
    """Of a few rows that give a depth other values, the first stands. Many are another fault."""
    _, firsts, places = np.unique(depth[rows], return_index=True, return_inverse=True)
    clashing = np.zeros(len(rows), bool)
    for curve in curves if len(firsts) < len(rows) else ():
        clashing |= np.abs(curve.values[rows] - curve.values[rows[firsts][places]]) > 0
    if not clashing.any() or clashing.sum() > 1 + len(rows) / 5 or len(firsts) == 1:
        return rows
    row = rows[np.argmax(clashing)]
    message = f"Left out {counted(int(clashing.sum()), 'row')} that gave a depth other values"
    sheet.report.warn(f"{message} than the row before, as at {depth[row]:g}.", sheet.lines[row])
    return rows[~clashing]


def _curve(sheet: Sheet, column: Column) -> RawCurve | None:
    curve = RawCurve(column.heading.name, np.empty(0), sheet.unit_text(column), line=sheet.line)
    is_measured = family_of(curve.mnemonic, sheet.options.curve_aliases) in CANONICAL_UNITS
    if column.is_numeric and (is_measured or not _is_label(column)):
        return replace(curve, values=sheet.numbers(column))
    return labelled(curve, column.texts, sheet.report)


def _is_label(column: Column) -> bool:
    """Whether whole numbers are mixed with text, as in the facies 1, 2a and 2b."""
    if any("." in cell or "," in cell for cell in column.cells):
        return False
    return any(figure(cell, ".") is None for cell in column.cells if not cell.isdecimal())
