"""Reads tables of core: plugs at a depth, or described intervals."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.tables import Column as Values
from bedset.core.tables import Table, is_text, text_column
from bedset.core.units import find_unit
from bedset.core.wording import counted
from bedset.formats.nulls import without_sentinels
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.cells.figures import figure
from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.kinds.plugs import permeabilities, porosities
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import as_slice, by_well, naming_columns
from bedset.formats.tables.sheets.measures import depths
from bedset.formats.tables.sheets.sheet import Sheet

_RANGE = re.compile(r"(\d+\.?\d*) ?(?:-|to) ?(\d+\.?\d*)")


def read_core(sheet: Sheet) -> Iterator[Part]:
    """Columns that fill no role keep their own names."""
    sheet = _with_ranges_parted(sheet)
    found = _depth_columns(sheet)
    columns: dict[str, Values] = {
        role: depths(sheet, sheet.without_words(column), role) for role, column in found.items()
    }
    usable = _placed(sheet, columns)
    order = reduce(np.fmin, columns.values())
    readers = {
        "core": _own,
        "facies": _facies,
        "porosity": porosities,
        "permeability_md": permeabilities,
    }
    for role, read in readers.items():
        if column := sheet.take(role):
            columns[role], found[role] = read(sheet, column), column
            _tell_of_choice(sheet, column, role)
            for taken in found.values():
                taken.forget_numbers()
            # A study may ask for its labels by the heading that they have in the file.
            if role == "facies" and column.heading.name != role:
                columns[column.heading.name] = columns[role]
        elif role in ("porosity", "permeability_md"):
            _tell_of_passing_over(sheet, role)
    used = {*found.values(), *naming_columns(sheet)}
    for column in (column for column in sheet.columns if column not in used):
        name = column.heading.text if column.heading.name in columns else column.heading.name
        columns.setdefault(name, _own(sheet, column))
    for header, rows in by_well(sheet, usable, "a depth"):
        ordered = rows[np.argsort(order[rows], kind="stable")]
        _tell_of_overlaps(sheet, columns, ordered)
        yield Part(Kind.CORE, header, Table(columns).rows(as_slice(ordered)), sheet.lines[rows[0]])


def _with_ranges_parted(sheet: Sheet) -> Sheet:
    """A depth such as "5000-01" as a top and a base. The base may leave out what it shares."""
    for column in (c for c in sheet.columns if "md_m" in roles_of(c.heading)):
        if not any(map(_RANGE.fullmatch, column.cells)):
            continue
        ranges = list(map(_RANGE.fullmatch, column.cells))
        tops = [one[1] if one else cell for one, cell in zip(ranges, column.cells, strict=True)]
        bases = [_in_full(one[1], one[2]) if one else "" for one in ranges]
        parted = [
            Column(read_heading(f"{end} {column.heading.text}"), cells)
            for end, cells in (("Top", tops), ("Base", bases))
        ]
        return replace(sheet, columns=[*parted, *(c for c in sheet.columns if c is not column)])
    return sheet


def _in_full(top: str, base: str) -> str:
    """A range's base with the digits that it shares with its top.

    >>> _in_full("5099.5", "00.5"), _in_full("5000", "01"), _in_full("98", "102")
    ('5100.5', '5001', '102')
    """
    scale = 10 ** len(base.partition(".")[0])
    value = float(top) // scale * scale + float(base)
    return f"{value + scale * (value < float(top) and float(top) >= scale):.10g}"


def _tell_of_passing_over(sheet: Sheet, role: str) -> None:
    meaning = role.removesuffix("_md")
    about = (c for c in sheet.columns if meaning in c.heading.meanings and len(c.known))
    if column := next(about, None):
        message = f"'{column.heading.text}' was not read as {role}, since its heading says more."
        sheet.report.warn(f"{message} If it is that, name it under 'columns'.", sheet.line)


def _depth_columns(sheet: Sheet) -> dict[str, Column]:
    found = {role: one for role in ("md_m", "top_m", "base_m") if (one := sheet.take(role))}
    if "top_m" in found and "base_m" in found:
        return found
    if "md_m" in found and "base_m" in found:
        return {"top_m": found["md_m"], "base_m": found["base_m"]}
    if column := found.get("md_m") or found.get("top_m"):
        return {"md_m": column}
    if sheet.has("vertical") or not (sheet.has("porosity") and sheet.has("permeability_md")):
        raise sheet.lacks("md_m")
    return {}


def _placed(sheet: Sheet, depths: dict[str, Values]) -> Mask:
    """Which rows have a depth or an interval. A top with no base is a plug's depth."""
    nowhere = np.full(len(sheet.lines), np.nan)
    if not depths:
        message = "The plugs have no depths, so they are kept but cannot be set beside the logs."
        sheet.report.warn(f"{message} If a column has them, name it under 'columns'.", sheet.line)
        depths["md_m"] = nowhere
        return np.ones(len(nowhere), bool)
    md_m, top_m, base_m = (depths.get(role, nowhere) for role in ("md_m", "top_m", "base_m"))
    if np.any(inverted := base_m < top_m):
        if inverted.mean() > 0.05:
            line = sheet.lines[np.argmax(inverted)]
            raise sheet.report.refusal("The interval's base is above its top. Correct it.", line)
        message = (
            f"Left out {counted(int(inverted.sum()), 'interval')} with the base above the top."
        )
        sheet.report.warn(message, sheet.lines[np.argmax(inverted)])
    if np.any(points := np.isnan(md_m) & np.isfinite(top_m) & np.isnan(base_m)):
        md_m = depths["md_m"] = np.where(points, top_m, md_m)
    return np.asarray((np.isfinite(md_m) | np.isfinite(top_m + base_m)) & ~inverted)


def _tell_of_choice(sheet: Sheet, column: Column, role: str) -> None:
    message = f"'{column.heading.text}' was read as {role}"
    if "vertical" in column.heading.meanings and role not in sheet.options.columns:
        sheet.report.warn(f"{message}, though it is vertical: there is no other.", sheet.line)
    elif column.heading.key != role.removesuffix("_md") and len(sheet.candidates(role)) == 1:
        sheet.report.info(f"{message}.", sheet.line)


def _tell_of_overlaps(sheet: Sheet, columns: dict[str, Values], rows: IntArray) -> None:
    if "facies" not in columns or "top_m" not in columns:
        return
    reach_m = np.fmax.accumulate(columns["base_m"][rows])
    if np.any(overlapping := columns["top_m"][rows][1:] < reach_m[:-1] - 0.1):
        sheet.report.warn(
            f"{counted(int(overlapping.sum()), 'interval')} of facies start within another, as if "
            "the table held several descriptions. The one that starts deeper stands.",
            sheet.lines[rows[1:][np.argmax(overlapping)]],
        )


def _own(sheet: Sheet, column: Column) -> Values:
    """Numbers if every cell is one, or if the column has a unit; else text."""
    is_measured = column.is_numeric and find_unit(column.heading.unit)
    column = sheet.without_words(column, marked=True, quietly=True) if is_measured else column
    are_numbers = (figure(c, ".") is not None or figure(c, ",") is not None for c in column.cells)
    is_worded = column.is_empty and set(map(str.casefold, column.sample)) == {"none"}
    if column.is_numeric and all(are_numbers) and not is_worded:
        return without_sentinels(sheet.numbers(column))[0]
    return text_column(column.texts)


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
    if all(label == usual for label, usual in spellings.items()):
        return labels
    return text_column([spellings[label] for label in column.texts])
