"""Reads the cost of each mistaken facies from a table."""

from itertools import dropwhile
from math import isnan
from pathlib import Path
from typing import Any

from bedset.formats.numbers import finite
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import read_cells
from bedset.formats.tables.cells.figures import decimal_marks, figure


def read_costs(path: Path) -> dict[str, Any]:
    """The fields of FaciesCosts. Rows are named in their first cell, and columns by heading."""
    report = Report(path.name)
    table = read_cells(path.read_bytes(), Options(), report).rows
    # A title has fewer cells than the row of headings, which has one for each facies.
    table = list(dropwhile(lambda row: sum(map(bool, row[1])) < 2, table))
    if len(table) < 3:
        raise report.refusal("The costs need a row of headings, and a row for each facies.")
    (_, headings), *rows = table
    mark = "," if decimal_marks(cell for _, cells in rows for cell in cells) == {","} else "."
    first = next(place for place, cell in enumerate(rows[0][1]) if cell)
    columns = {_label(text).casefold(): at for at, text in enumerate(headings) if at > first}
    facies = [_label(cells[first]) if first < len(cells) else "" for _, cells in rows]
    for (line, _), name in zip(rows, facies, strict=True):
        if not name or name.casefold() not in columns:
            raise report.refusal(f"'{name}' has a row of costs, but heads no column.", line)

    def cost(line: int, cells: list[str], name: str) -> float:
        place = columns[name.casefold()]
        value = figure(cells[place], mark) if place < len(cells) else None
        if value is None or isnan(value):
            raise report.refusal(f"The cost under '{name}' is not a number.", line)
        return value

    costs = [[cost(line, cells, name) for name in facies] for line, cells in rows]
    return {"facies": facies, "rows": costs}


def _label(cell: str) -> str:
    """A facies as typed, but a code in its plain form: a spreadsheet may save 3 as 3.0."""
    code = finite(cell)
    return cell if code is None or cell.isdigit() else f"{code:.15g}"
