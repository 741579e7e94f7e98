"""Reads the cost of each mistaken facies from a table."""

import csv
from math import isnan
from pathlib import Path
from typing import Any

from bedset.formats.reports import Report
from bedset.formats.tables.figures import decimal_marks, figure
from bedset.formats.text import as_utf8


def read_costs(path: Path) -> dict[str, Any]:
    """The fields of FaciesCosts. Rows are named in their first cell, and columns by heading."""
    report = Report(path.name)
    text = as_utf8(path.read_bytes(), "", report).decode()
    delimiter = max(",;\t", key=text.strip().partition("\n")[0].count)
    lines = enumerate(csv.reader(text.splitlines(), delimiter=delimiter), start=1)
    table = [(line, [cell.strip() for cell in cells]) for line, cells in lines if any(cells)]
    if len(table) < 3:
        raise report.refusal("The costs need a row of headings, and a row for each facies.")
    (_, headings), *rows = table
    mark = "," if decimal_marks(cell for _, cells in rows for cell in cells) == {","} else "."
    columns = {heading.casefold(): place for place, heading in enumerate(headings) if place}
    facies = [cells[0] for _, cells in rows]
    for name in facies:
        if name.casefold() not in columns:
            raise report.refusal(f"The facies '{name}' has a row of costs, but no column.")

    def cost(line: int, cells: list[str], name: str) -> float:
        place = columns[name.casefold()]
        value = figure(cells[place], mark) if place < len(cells) else None
        if value is None or isnan(value):
            raise report.refusal(f"The cost under '{name}' is not a number.", line)
        return value

    costs = [[cost(line, cells, name) for name in facies] for line, cells in rows]
    return {"facies": facies, "rows": costs}
