"""From a file's rows to a sheet: headings, a row of units, and rows of one width."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.units import find_unit
from bedset.core.wording import counted
from bedset.formats.numbers import finite
from bedset.formats.options import Kind, Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells import SPACES, WORKBOOK, Row, read_rows
from bedset.formats.tables.figures import figure
from bedset.formats.tables.headings import ROLES, Heading, read_heading
from bedset.formats.tables.sheets import Column, Sheet

_HORIZON_HEADINGS = {3: ["x", "y", "twt"], 5: ["inline", "crossline", "x", "y", "twt"]}
_TOTALS = ("total", "totals", "sum", "mean", "average", "media", "média", "soma")


def read_sheet(data: bytes, options: Options, report: Report) -> Sheet:
    for role in options.columns.keys() - ROLES.keys():
        raise InvalidInput(f"'{role}' is not a column's role. {suggestion(role, ROLES)}", "columns")
    (line, titles), *rows = (found := read_rows(data, options, report))[0]
    if all(finite(title) is not None for title in titles):
        if options.kind != Kind.HORIZON or len(titles) not in _HORIZON_HEADINGS:
            message = "This is not a LAS file, and as a table it has no headings."
            raise report.refusal(f"{message} Add a row that names the columns.", line)
        rows, titles = [(line, titles), *rows], _HORIZON_HEADINGS[len(titles)]
    headings = [read_heading(title) for title in titles]
    if rows and _is_units_row(rows[0][1], headings):
        units = [*rows.pop(0)[1], *[""] * len(headings)]
        headings = [
            replace(heading, unit=heading.unit or unit.strip("[]()"))
            for heading, unit in zip(headings, units, strict=False)
        ]
    rows = _whole([row for row in rows if _is_data(row, titles, report)], titles, found[1], report)
    if not rows:
        raise report.refusal("There are no data rows under the headings. Export it again.", line)
    cells = zip(*(cells for _, cells in rows), strict=False)
    columns = [Column(*column) for column in zip(headings, cells, strict=False)]
    if any(column.sample and not column.heading.name for column in columns[1:]):
        report.warn("A column with no heading was left out.", line)
    named = [column for column in columns if column.heading.name]
    return Sheet(named, line, np.array([number for number, _ in rows]), found[1], options, report)


def _is_units_row(cells: Sequence[str], headings: Sequence[Heading]) -> bool:
    values = (figure(cell, mark) for cell in cells for mark in ".,")
    has_numbers = any(value is not None and value == value for value in values)
    under_known = (cell for cell, one in zip(cells, headings, strict=False) if one.is_known)
    return not has_numbers and any(map(find_unit, under_known))


def _is_data(row: Row, titles: Sequence[str], report: Report) -> bool:
    line, cells = row
    if cells == titles:
        report.repair("Skipped a repeat of the headings.", line)
        return False
    is_plain = any(cells[1:]) and not cells[0].startswith("#")
    if is_plain and cells[0].casefold().rstrip(":") not in _TOTALS:
        return True
    # Under a heading for wells, a name that stands alone may head the rows below it.
    may_be_well = len(cells) >= len(titles) and read_heading(titles[0]).key not in ROLES["md_m"]
    is_remark = not any(cells[1:]) and not may_be_well and finite(cells[0]) is None
    is_comment = cells[0].startswith("#") and (is_remark or not cells[0][1:2].isalnum())
    if is_comment or is_remark or is_plain:
        say = report.info if is_comment else report.warn
        say(f"Skipped a row that is not data: '{cells[0][:40]}'.", line)
        return False
    return True


def _whole(rows: list[Row], titles: Sequence[str], delimiter: str, report: Report) -> list[Row]:
    """The rows, each with a cell for every heading. Some programs drop empty cells at the end."""
    width = max(place for place, title in enumerate(titles, start=1) if title)
    short = [(line, cells) for line, cells in rows if len(cells) < width]
    for line, cells in rows:
        if any(cells[len(titles) :]) or (len(cells) < width and delimiter == SPACES):
            message = f"The row has {len(cells)} cells, but there are {len(titles)} headings."
            raise report.refusal(f"{message} Quote any cell that holds the delimiter.", line)
    if short and delimiter != WORKBOOK:
        if short == rows[-1:] and len(rows) > 1:
            raise report.refusal(
                f"The last row is incomplete, with {len(short[0][1])} of {width} cells, so the "
                "file may be truncated. Complete or remove the row.",
                short[0][0],
            )
        message = (
            f"Cells are lacking in {counted(len(short), 'row')}; the last were taken as empty."
        )
        report.warn(message, short[0][0])
    for _, cells in rows:
        cells += [""] * (len(titles) - len(cells))
    return rows
