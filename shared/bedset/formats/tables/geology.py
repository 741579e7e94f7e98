"""Reads tables of formation tops and of core."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Column as Values
from bedset.core.tables import Table, is_text
from bedset.core.units import UNITS
from bedset.core.wording import counted
from bedset.formats.nulls import without_sentinels
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.figures import figure
from bedset.formats.tables.grouping import by_well, naming_columns
from bedset.formats.tables.sheets import Column, Sheet


def read_tops(sheet: Sheet) -> Iterator[Part]:
    names = sheet.find("top", numeric=False) or sheet.require("top")
    depths = sheet.find("md_m") or sheet.find("top_m")
    if depths is None or depths is names:
        raise _as_elevations(sheet) if sheet.find("vertical") else sheet.lacks("md_m")
    md_m = sheet.depths(depths, "md_m")
    if np.count_nonzero(md_m < 0) > np.count_nonzero(md_m > 0):
        raise _as_elevations(sheet)
    tops = Table.of(top=np.array(names.texts, dtype=str), md_m=md_m)
    for header, rows in by_well(sheet, np.isfinite(md_m) & (tops["top"] != ""), "a top's depth"):
        distinct = {(names.texts[row], md_m[row]): row for row in rows}
        if len(distinct) < len(rows):
            message = f"Left out {counted(len(rows) - len(distinct), 'top')} that repeated another."
            sheet.report.repair(message, sheet.lines[rows[0]])
        ordered = np.array(sorted(distinct.values(), key=md_m.__getitem__))
        yield Part(Kind.TOPS, header, tops.rows(ordered), sheet.lines[rows[0]])


def _as_elevations(sheet: Sheet) -> Exception:
    return sheet.report.refusal(
        "The tops are elevations or vertical depths, not measured depths; a datum and the well's "
        "path are needed to convert them. Add a column of measured depth, md_m.",
        sheet.line,
    )


def read_core(sheet: Sheet) -> Iterator[Part]:
    """Plugs at a depth, or intervals. Columns that fill no role keep their own names."""
    found = {role: sheet.find(role, numeric=True) for role in ("md_m", "top_m", "base_m")}
    if not (found["top_m"] and found["base_m"]):
        found = {"md_m": found["md_m"] or found["top_m"] or sheet.require("md_m")}
    columns: dict[str, Values] = {
        role: sheet.depths(column, role) for role, column in found.items() if column
    }
    usable = _placed(sheet, columns)
    order = np.fmin.reduce(list(columns.values()))
    readers = {
        "core": _own,
        "facies": _facies,
        "porosity": _porosity,
        "permeability_md": _permeability,
    }
    for role, read in readers.items():
        if column := sheet.find(role):
            columns[role] = read(sheet, column)
            found[role] = column
            # A study may ask for its labels by the heading that they have in the file.
            if role == "facies" and column.heading.name != role:
                columns[column.heading.name] = columns[role]
            if column.heading.key != role.removesuffix("_md"):
                sheet.report.info(f"'{column.heading.text}' was read as {role}.", sheet.line)
    used = {*found.values(), *naming_columns(sheet)}
    for column in sheet.columns:
        if column not in used:
            columns.setdefault(column.heading.name, _own(sheet, column))
    for header, rows in by_well(sheet, usable, "a depth"):
        ordered = rows[np.argsort(order[rows], kind="stable")]
        yield Part(Kind.CORE, header, Table(columns).rows(ordered), sheet.lines[rows[0]])


def _placed(sheet: Sheet, depths: dict[str, Values]) -> Values:
    """Which rows have a depth or an interval."""
    nowhere = np.full(len(sheet.lines), np.nan)
    md_m, top_m, base_m = (depths.get(role, nowhere) for role in ("md_m", "top_m", "base_m"))
    if np.any(base_m < top_m):
        line = sheet.lines[np.argmax(base_m < top_m)]
        raise sheet.report.refusal("The interval's base is above its top. Correct it.", line)
    return np.asarray(np.isfinite(md_m) | np.isfinite(top_m + base_m))


def _own(sheet: Sheet, column: Column) -> Values:
    """Numbers if every cell is one, else text."""
    are_numbers = (figure(c, ".") is not None or figure(c, ",") is not None for c in column.cells)
    if column.is_numeric and all(are_numbers):
        return without_sentinels(sheet.numbers(column))[0]
    return np.array(column.texts, dtype=str)


def _facies(sheet: Sheet, column: Column) -> Values:
    """Labels that differ only in case or spacing take the commonest spelling."""
    labels = _own(sheet, column)
    if not is_text(labels):
        return labels
    usual: dict[str, str] = {}
    spellings = {}
    for label, _ in Counter(column.texts).most_common():
        # Short codes such as "Sm" and "SM" may differ in case on purpose.
        key = "".join(label.casefold().split()) if len(label) > 3 else label
        spellings[label] = usual.setdefault(key, label)
        if spellings[label] != label:
            line = sheet.lines[column.texts.index(label)]
            sheet.report.repair(f"The facies '{label}' was read as '{spellings[label]}'.", line)
    return np.array([spellings[label] for label in column.texts], dtype=str)


def _porosity(sheet: Sheet, column: Column) -> Array:
    column, name = sheet.without_bounds(column), column.heading.text
    unit = sheet.unit(column, "porosity", "fraction")
    if unit is None:
        values = without_sentinels(sheet.numbers(column))[0]
        is_percent = np.count_nonzero(values > 1) > 0.2 * np.count_nonzero(values > 0)
        unit = UNITS["%" if is_percent else "v/v"]
        if is_percent:
            sheet.report.repair(f"'{name}' has no unit, and can only be percent.", sheet.line)
    porosity = sheet.converted(column, unit, "v/v")
    if np.any(porosity > 1):
        row = int(np.argmax(porosity > 1))
        message = f"'{name}' has {column.cells[row]}, which cannot be a porosity in {unit.symbol}."
        remedy = "Correct it, or give the true unit under 'units'."
        raise sheet.report.refusal(f"{message} {remedy}", sheet.lines[row])
    return porosity


def _permeability(sheet: Sheet, column: Column) -> Array:
    unit = sheet.unit(column, "permeability_md", "permeability") or UNITS["mD"]
    return sheet.converted(sheet.without_bounds(column), unit, "mD")
