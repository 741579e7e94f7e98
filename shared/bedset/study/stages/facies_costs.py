"""Reads the cost of each mistaken facies from a table."""

from pathlib import Path
from typing import Any

from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells import read_rows
from bedset.formats.tables.figures import decimal_marks, figure


def read_costs(path: Path) -> dict[str, Any]:
    """The fields of FaciesCosts. Rows are named in their first cell, and columns by heading."""
    report = Report(path.name)
    [(_, headings), *rows], _ = read_rows(path.read_bytes(), Options(), report)
    mark = "," if decimal_marks(cell for _, cells in rows for cell in cells) == {","} else "."
    columns = {heading.casefold(): place for place, heading in enumerate(headings) if place}
    facies = [cells[0] for _, cells in rows]
    for name in facies:
        if name.casefold() not in columns:
            raise report.refusal(f"The facies '{name}' has a row of costs, but no column.")

    def cost(line: int, cells: list[str], name: str) -> float:
        place = columns[name.casefold()]
        value = figure(cells[place], mark) if place < len(cells) else None
        if value is None or value != value:
            raise report.refusal(f"The cost under '{name}' is not a number.", line)
        return value

    costs = [[cost(line, cells, name) for name in facies] for line, cells in rows]
    return {"facies": facies, "rows": costs}
