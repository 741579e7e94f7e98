"""What a laboratory measures on a plug, in canonical units."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.units import UNITS, find_unit, is_unstated
from bedset.core.wording import counted
from bedset.formats.recognition.logarithms import logarithm_base
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.sheet import Sheet

_MILLIDARCIES_IN_M2 = 1.01325e15
_OTHER_PERMEABILITIES = {"m2": _MILLIDARCIES_IN_M2, "um2": 1013.25, "ud": 1e-3, "nd": 1e-6}
_PLAIN = str.maketrans({"μ": "u", "\N{MINUS SIGN}": "-", "^": None})
_UPRIGHT = {"v", "vert", "vert.", "vertical"}


def porosities(sheet: Sheet, column: Column) -> Array:
    """As fractions. The values decide where no unit is stated, or the stated one cannot be."""
    column, name = sheet.without_words(column, marked=True), column.heading.text
    unit, values = find_unit(sheet.unit_text(column, "porosity")), column.known
    is_told = sheet.options.unit_of(name, column.heading.name, "porosity")
    if unit is None or unit.quantity != "fraction":
        is_percent = np.count_nonzero(values > 1) > 0.2 * np.count_nonzero(values > 0)
        unit = UNITS["%" if is_percent else "v/v"]
        if is_percent:
            sheet.report.repair(f"'{name}' has no unit, and can only be percent.", sheet.line)
    elif unit != UNITS["v/v"] and not is_told and len(values) > 1 and 0 < values.max() < 0.5:
        message = f"'{name}' never reaches 0.5, so was read as a fraction and not as percent."
        sheet.report.warn(f"{message} If it is percent, say so under 'units'.", sheet.line)
        unit = UNITS["v/v"]
    porosity = sheet.converted(column, unit, "v/v")
    if np.any(porosity > 1):
        row = int(np.argmax(porosity > 1))
        message = f"'{name}' has {column.cells[row]}, which cannot be a porosity in {unit.symbol}."
        remedy = "Correct it, or give the true unit under 'units'."
        raise sheet.report.refusal(f"{message} {remedy}", sheet.lines[row])
    return _not_negative(sheet, column, porosity)


def permeabilities(sheet: Sheet, column: Column) -> Array:
    """In mD. Vertical plugs that are listed among horizontal ones give none."""
    column = sheet.without_words(column, marked=True)
    base = logarithm_base(column.heading.text, column.known)
    values = _unlogged(sheet, column, base) if base else _millidarcies(sheet, column)
    is_vertical = _are_vertical(sheet) & np.isfinite(values)
    if not is_vertical.any() or np.all(is_vertical | np.isnan(values)):
        return values
    message = f"The permeability of {counted(int(is_vertical.sum()), 'vertical plug')} was left out"
    sheet.report.warn(
        f"{message}, as the others are horizontal.", sheet.lines[np.argmax(is_vertical)]
    )
    return np.where(is_vertical, np.nan, values)


def _unlogged(sheet: Sheet, column: Column, base: float) -> Array:
    message = f"'{column.heading.text}' was read as the logarithm of mD, to the base {base:.3g}."
    sheet.report.warn(f"{message} If it is not, give it another heading.", sheet.line)
    return np.asarray(base ** sheet.converted(column, UNITS["mD"], "mD"))


def _marks(column: Column) -> Iterator[str]:
    cells = map(str.casefold, column.cells)
    if column.heading.meanings & {"sample", "id"} and "well" not in column.heading.meanings:
        return (re.sub(r"^.*\d\W?", "", cell) for cell in cells)
    return cells


def _are_vertical(sheet: Sheet) -> Mask:
    """By a column of directions, or by the V after a sample's number."""
    for column in (c for c in sheet.columns if "facies" not in c.heading.meanings):
        if all(re.fullmatch(r"[hv].*|.?", mark) for mark in _marks(column)):
            are_upright = np.array([mark in _UPRIGHT for mark in _marks(column)])
            if are_upright.any():
                return are_upright
    return np.zeros(len(sheet.lines), bool)


def _millidarcies(sheet: Sheet, column: Column) -> Array:
    """Brackets may hold the conditions of the test, such as its pressure, and no unit."""
    name = column.heading.text
    text = sheet.unit_text(column, "permeability_md")
    if (unit := find_unit(text)) and unit.quantity == "permeability":
        return _not_negative(sheet, column, sheet.converted(column, unit, "mD"))
    values = _not_negative(sheet, column, sheet.converted(column, UNITS["mD"], "mD"))
    spelt = unicodedata.normalize("NFKC", name).casefold().translate(_PLAIN)
    said, power = re.findall(r"[mun]\w+", spelt), re.search(r"(?:10|1e)\W{0,2}?(-\d+)", spelt)
    if other := next((word for word in said if word in _OTHER_PERMEABILITIES), ""):
        sheet.report.info(f"'{name}' was converted from {other} to mD.", sheet.line)
        return values * _OTHER_PERMEABILITIES[other] * (10.0 ** int(power[1]) if power else 1)
    if 0 < column.known.max(initial=0) < 1e-9:
        sheet.report.repair(f"'{name}' has no unit, and can only be in m2.", sheet.line)
        return values * _MILLIDARCIES_IN_M2
    if not is_unstated(text):
        message = f"'{name}' names no known unit, and was taken as mD."
        sheet.report.warn(f"{message} If it is not, give 'units'.", sheet.line)
    return values


def _not_negative(sheet: Sheet, column: Column, values: Array) -> Array:
    """Laboratories write -1, or -0.01, for what they did not or could not measure."""
    if np.any(negative := values < 0):
        message = f"'{column.heading.text}' is negative in {counted(int(negative.sum()), 'row')},"
        sheet.report.warn(f"{message} which was read as missing.", sheet.lines[np.argmax(negative)])
    return np.where(negative, np.nan, values)
