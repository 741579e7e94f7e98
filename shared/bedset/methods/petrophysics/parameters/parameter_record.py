"""The record of a well's parameters: each one's value, where it held, and its source."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS
from bedset.methods.petrophysics.parameters.overrides import STEPS
from bedset.methods.petrophysics.parameters.parameter_table import ASSUMED, ParameterTable
from bedset.methods.petrophysics.parameters.zonation import ALL
from bedset.methods.petrophysics.screening.windows import percentile

Cell = tuple[int, int]  # an interval and a facies


def record_of(table: ParameterTable) -> Table:
    """Each setting that was read. A picked one, which varies by sample, has its median."""
    order = [name for name in (*STEPS, *PARAMETERS) if table.has_read(name)]
    return Table.from_rows([row for name in order for row in _rows(table, name)])


def _rows(table: ParameterTable, name: str) -> Iterator[dict[str, Any]]:
    zonation, setting, numbers = table.zonation, table.setting(name), _numbers(table, name)
    winners, spelt = setting.winner.tolist(), np.nan_to_num(numbers, nan=np.inf).tolist()
    entries = {
        (interval, facies): (winners[interval][facies], spelt[interval][facies])
        for interval, facies in np.argwhere(zonation.occupied).tolist()
    }
    by_depth, by_facies, cells = _fewest_rows(entries)
    for interval, facies in cells:
        place, part = winners[interval][facies], zonation.intervals[interval]
        choice = _spelt(setting.values[place])
        if choice or np.isfinite(numbers[interval, facies]):
            yield {
                "parameter": name,
                "zone": part.name if by_depth else ALL,
                "facies": zonation.facies_names[facies] if by_facies else ALL,
                "top_md_m": part.top_md_m if by_depth else np.nan,
                "base_md_m": part.base_md_m if by_depth else np.nan,
                "value": numbers[interval, facies],
                "choice": choice,
                "source": ASSUMED
                if name in table.assumed and not place
                else setting.sources[place],
            }


def _fewest_rows(entries: dict[Cell, tuple[int, float]]) -> tuple[bool, bool, list[Cell]]:
    """Whether the entries differ by depth and by facies, and a cell to stand for each row."""
    for by_depth, by_facies in ((False, False), (False, True), (True, False)):
        examples: dict[Cell, Cell] = {}
        for cell, entry in entries.items():
            row = (cell[0] if by_depth else 0, cell[1] if by_facies else 0)
            if entries[examples.setdefault(row, cell)] != entry:
                break
        else:
            return by_depth, by_facies, list(examples.values())
    return True, True, list(entries)


def _numbers(table: ParameterTable, name: str) -> Array:
    zonation = table.zonation
    if name in STEPS:
        return np.full(zonation.shape, np.nan)
    if name not in table.picks:
        return table.numbers(name)
    picked = table.picks[name]
    if name.startswith("matrix_") and zonation.facies_codes:
        by_facies = [picked[zonation.facies == place] for place in range(zonation.shape[1])]
        medians = np.array([list(map(_median, by_facies))])
    else:
        medians = np.array([[_median(picked[rows])] for rows in zonation.interval_rows])
    return np.where(table.setting(name).is_default, medians, table.numbers(name))


def _median(values: Array) -> float:
    return float(f"{percentile(values[np.isfinite(values)], 50):.4g}")


def _spelt(value: object) -> str:
    """A method's or a curve's name; nothing for a number."""
    if isinstance(value, tuple):
        return f"{'least of ' * (len(value) > 1)}{', '.join(map(str, value))}"
    return "" if value is None or isinstance(value, int | float) else str(value)
