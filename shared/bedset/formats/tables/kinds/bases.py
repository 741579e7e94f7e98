"""Where the units in a table of tops end: at a base, after a thickness, or at a null."""

from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.ranks import is_base
from bedset.core.tables import text_column
from bedset.core.wording import counted
from bedset.formats.nulls import SENTINELS
from bedset.formats.numbers import finite
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import wells_named
from bedset.formats.tables.sheets.measures import depths
from bedset.formats.tables.sheets.sheet import Sheet

_ENDS = ({"top", "base"}, {"top", "bottom"})
_THICKNESSES = ("thickness", "thick", "grossthickness", "thicknessmd", "mdthickness")
# A thickness is often rounded, so may miss the next top by this much.
_ROUNDING_M = 1.0


def bases_of(sheet: Sheet, md_m: Array, names: Column) -> Array:
    """Each row's base, or NaN. A row whose name is a null ends the unit above it."""
    base_m, wells = _stated(sheet, md_m), wells_named(sheet)
    is_null, cells = null_names(names), text_column(names.cells)
    is_new = np.append(True, cells[1:] != cells[:-1])
    # A log of zones repeats a name on every row, of which the first is the pick.
    starts = np.maximum.accumulate(np.where(is_new, np.arange(len(md_m)), 0))
    for row in np.flatnonzero(is_null[1:]).tolist():
        is_open = np.isnan(base_m[row]) and md_m[row] < md_m[row + 1] and not is_null[row]
        if is_open and wells[row + 1] in (wells[row], ("", "", "")):
            base_m[starts[row]] = md_m[row + 1]
    return base_m


def with_ends_named(sheet: Sheet) -> Sheet:
    """Where a column says whether each pick is a top or a base, the bases' names say so too."""
    texts = [column for column in sheet.columns if not column.is_numeric]
    ends = next((c for c in texts if set(map(str.casefold, c.sample)) in _ENDS), None)
    if not ends or ends.heading.text in sheet.options.columns.values():
        return sheet
    rest = replace(sheet, columns=[column for column in sheet.columns if column is not ends])
    if not (names := rest.find("top")):
        return sheet
    cells = [
        name if end.casefold() in ("top", "") or is_base(name) else f"{name} Base"
        for name, end in zip(names.cells, ends.cells, strict=True)
    ]
    return replace(
        rest, columns=[replace(c, cells=cells) if c is names else c for c in rest.columns]
    )


def null_names(names: Column) -> Mask:
    """Where a program has written its null for the name, to mark the end of a zone."""
    return np.array([finite(name) in SENTINELS for name in names.texts])


def _stated(sheet: Sheet, md_m: Array) -> Array:
    if not (column := sheet.take("base_m")):
        return _after_thickness(sheet, md_m)
    base_m = depths(sheet, sheet.without_words(column), "base_m")
    # Databases put zero for a base that they do not know.
    base_m = np.where(base_m == 0, np.nan, base_m)
    if np.any(inverted := base_m < md_m):
        message = f"The base is above the top in {counted(int(inverted.sum()), 'row')}, and was"
        sheet.report.warn(f"{message} left out.", sheet.lines[np.argmax(inverted)])
    return np.where(inverted, np.nan, base_m)


def _after_thickness(sheet: Sheet, md_m: Array) -> Array:
    """Beside vertical depths a thickness may be vertical too, and is not used."""
    about = (c for c in sheet.columns if c.heading.key in _THICKNESSES and c.is_numeric)
    column = next((c for c in about if not c.heading.meanings & {"tvd", "vertical"}), None)
    if not column or column.is_empty or sheet.has("vertical"):
        return np.full(len(md_m), np.nan)
    sheet.report.info(f"'{column.heading.text}' gave the units their bases.", sheet.line)
    base_m = md_m + depths(sheet, sheet.without_words(column), "base_m")
    next_m = np.append(md_m[1:], np.nan)
    base_m = np.where(np.abs(base_m - next_m) <= _ROUNDING_M, next_m, base_m)
    return np.where(base_m > md_m, base_m, np.nan)
