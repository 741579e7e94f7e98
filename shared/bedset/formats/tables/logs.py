"""Reads logs from a table: a column of depth, and a column a curve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.families import CANONICAL_UNITS
from bedset.formats.curves import RawCurve, labelled
from bedset.formats.logs import canonical_log
from bedset.formats.mnemonics import family_of
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.figures import figure
from bedset.formats.tables.grouping import by_well, naming_columns
from bedset.formats.tables.sheets import Column, Sheet


def read_logs(sheet: Sheet) -> Iterator[Part]:
    index = sheet.require("md_m")
    unit, depth = sheet.depth_unit(index, "md_m"), sheet.numbers(index)
    used = {index, *naming_columns(sheet)}
    found = (_curve(sheet, column) for column in sheet.columns if column not in used)
    curves = list(filter(None, found))
    for header, rows in by_well(sheet, np.isfinite(depth), "a depth"):
        own = [curve.with_values(curve.values[rows]) for curve in curves]
        log = canonical_log(depth[rows], unit, own, sheet.lines[rows], sheet.options, sheet.report)
        yield Part(Kind.LOGS, header, log, sheet.lines[rows[0]])


def _curve(sheet: Sheet, column: Column) -> RawCurve | None:
    curve = RawCurve(column.heading.name, np.empty(0), sheet.unit_text(column), line=sheet.line)
    is_measured = family_of(curve.mnemonic, sheet.options.curve_aliases) in CANONICAL_UNITS
    if column.is_numeric and (is_measured or not _is_label(column)):
        return replace(curve, values=sheet.numbers(column))
    return labelled(curve, column.texts, sheet.report)


def _is_label(column: Column) -> bool:
    """Whether whole numbers are mixed with text, as in the facies 1, 2a and 2b."""
    distinct = set(column.cells)
    if any("." in cell or "," in cell for cell in distinct):
        return False
    return any(figure(cell, ".") is None for cell in distinct)
