"""Tables of tops that spread across columns, turned into a row for each pick."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.ranks import Rank
from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import naming_columns, wells_named
from bedset.formats.tables.sheets.sheet import Sheet

_DEEPEST_FT = 40_000
_OF_A_TOP = {"top", "base", "formation", "group", "member", "unit", "zone", "measured", "depth"}


def top_columns(sheet: Sheet) -> list[Column]:
    """The columns that are each named for a top, in a table that has a row for each well."""
    wells = wells_named(sheet)
    if not any(naming_columns(sheet)) or sheet.has("top") or len(set(wells)) < len(wells):
        return []
    named = (c for c in sheet.columns if c.heading.strangers and c not in naming_columns(sheet))
    return [c for c in named if c.heading.meanings <= _OF_A_TOP and c.is_numeric and _are_depths(c)]


def _are_depths(column: Column) -> bool:
    return not column.is_empty and bool(np.abs(column.known).max() < _DEEPEST_FT)


def by_top_columns(sheet: Sheet) -> Sheet:
    columns = top_columns(sheet)
    if not columns or sheet.options.columns or len({c.heading.unit for c in columns}) > 1:
        return sheet
    sheet.report.info("Each column of depths was read as a top, named by its heading.", sheet.line)
    picks = [(r, c) for r in range(len(sheet.lines)) for c in columns if c.cells[r]]
    unit = columns[0].heading.unit
    new = {
        "Top name": [column.heading.name for _, column in picks],
        f"Depth ({unit})" if unit else "Depth": [column.cells[row] for row, column in picks],
    }
    return _rebuilt(
        sheet, [row for row, _ in picks], list(filter(None, naming_columns(sheet))), new
    )


def well_columns(sheet: Sheet) -> list[Column]:
    """The columns that are each named for a well, in a table that has a row for each top."""
    names = sheet.find("top")
    if not names or sheet.has("md_m", "top_m", "vertical", "x_m", "well", "uwi", "api"):
        return []
    columns = [c for c in sheet.columns if c is not names and c.is_numeric and _are_depths(c)]
    are_wells = all(
        any(map(str.isdigit, c.heading.name)) and not c.heading.is_curve for c in columns
    )
    return columns if sheet.is_headed and are_wells and len(columns) > 1 else []


def by_well_columns(sheet: Sheet) -> Sheet:
    columns = well_columns(sheet)
    if not columns or sheet.options.columns or len({c.heading.unit for c in columns}) > 1:
        return sheet
    sheet.report.info("Each column of depths was read as a well, named by its heading.", sheet.line)
    picks = [(r, c) for c in columns for r in range(len(sheet.lines)) if c.cells[r]]
    unit = columns[0].heading.unit
    new = {
        "Well": [column.heading.name for _, column in picks],
        f"Depth ({unit})" if unit else "Depth": [column.cells[row] for row, column in picks],
    }
    kept = [column for column in sheet.columns if column not in columns]
    return _rebuilt(sheet, [row for row, _ in picks], kept, new)


def by_rank_columns(sheet: Sheet) -> Sheet:
    """A table with a column for each rank gives a top wherever a column's name changes."""
    names = sheet.candidates("top")
    ranked = {r: c for r in Rank for c in reversed(names) if r in c.heading.meanings}
    if len(ranked) < 2 or names[0] not in ranked.values():
        return sheet
    wells, rows = wells_named(sheet), range(len(sheet.lines))
    picks = [
        (row, rank)
        for row in rows
        for rank, column in ranked.items()
        if column.cells[row]
        and not (row and (wells[row], column.cells[row]) == (wells[row - 1], column.cells[row - 1]))
    ]
    new = {
        "Top name": [ranked[rank].cells[row] for row, rank in picks],
        "Rank": [str(rank) for _, rank in picks],
    }
    kept = [c for c in sheet.columns if c not in names and "rank" not in roles_of(c.heading)]
    rebuilt = _rebuilt(sheet, [row for row, _ in picks], kept, new)
    if not (base := sheet.find("base_m")):
        return rebuilt
    # A row's base is that of its finest unit; a coarser one ends with the last row that has it.
    ends = [base.cells[_last_row(ranked[rank].cells, wells, row)] for row, rank in picks]
    columns = [replace(c, cells=ends) if c.heading is base.heading else c for c in rebuilt.columns]
    return replace(rebuilt, columns=columns)


def _last_row(names: Sequence[str], wells: Sequence[object], row: int) -> int:
    last = row
    while (
        last + 1 < len(names)
        and names[last + 1] in (names[row], "")
        and wells[last + 1] == wells[row]
    ):
        last += 1
    return last


def _rebuilt(sheet: Sheet, rows: list[int], kept: list[Column], new: dict[str, list[str]]) -> Sheet:
    columns = [replace(column, cells=[column.cells[row] for row in rows]) for column in kept]
    columns += [Column(read_heading(title), cells) for title, cells in new.items()]
    return replace(sheet, columns=columns, lines=sheet.lines[np.array(rows, dtype=int)])
