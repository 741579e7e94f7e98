"""A column's cells, and what they look like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from operator import countOf

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.units import find_unit
from bedset.formats.nulls import without_sentinels
from bedset.formats.tables.cells.figures import decimal_marks, figure, is_figure
from bedset.formats.tables.cells.packing import packed
from bedset.formats.tables.headings.meaning import Heading
from bedset.formats.tables.headings.roles import ROLES, roles_of
from bedset.formats.tables.writing import FORMULA_STARTS

_CELLS_EXAMINED = 2000
_MEASURE = re.compile(r"([-+]?[\d.,]*\d) ?([a-z]+|['°]|mD)")
_LOOSE = re.compile(r"[<>] ?[\d.,]+|\d{3,}\.?\d* ?- ?\d+\.?\d*")


@dataclass(frozen=True, eq=False)
class Column:
    """``number`` is its place in the file, from 1."""

    heading: Heading
    cells: Sequence[str]
    number: int = 0

    @cached_property
    def texts(self) -> Sequence[str]:
        """The cells, without the apostrophe that keeps a formula from running."""
        guarded = tuple(f"'{start}" for start in FORMULA_STARTS)
        if not any(cell.startswith(guarded) for cell in self.cells):
            return self.cells
        return packed(cell[1:] if cell.startswith(guarded) else cell for cell in self.cells)

    @cached_property
    def sample(self) -> list[str]:
        filled = len(self.cells) - countOf(self.cells, "")
        return list(islice(filter(None, self.cells), 0, None, filled // _CELLS_EXAMINED + 1))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells that hold anything are numbers, bounds such as "<0.01", or ranges."""
        words = [c for c in self.sample if not is_figure(c) and not _LOOSE.fullmatch(c)]
        figures = len(self.sample) - len(words)
        return sum(figure(word, ".") is None for word in words) <= figures

    @cached_property
    def rough(self) -> Array:
        """The numbers as a glance reads them, to weigh as evidence; NaN for anything else."""
        mark = "," if decimal_marks(self.sample) == {","} else "."
        try:
            values = self.plain_numbers()
        except ValueError:
            figures = (figure(cell, mark) for cell in self.cells)
            values = np.fromiter((np.nan if one is None else one for one in figures), np.float64)
        return without_sentinels(np.where(np.isfinite(values), values, np.nan))[0]

    @cached_property
    def known(self) -> Array:
        """``rough`` without what is missing."""
        is_known = np.isfinite(self.rough)
        return self.rough if is_known.all() else self.rough[is_known]

    def forget_numbers(self) -> None:
        """Free the memory of ``rough`` and ``known``, which are worked out again if need be."""
        for name in ("rough", "known"):
            vars(self).pop(name, None)

    def plain_numbers(self) -> Array:
        """The cells as Python reads numbers, with NaN for a blank. Raises ValueError otherwise."""
        values = (float(cell or "nan") for cell in self.cells)
        return np.fromiter(values, np.float64, len(self.cells))

    @cached_property
    def is_empty(self) -> bool:
        """Whether every cell is blank or a null."""
        if len(self.cells) > _CELLS_EXAMINED and not replace(self, cells=self.sample).is_empty:
            return False
        return not self.sample or (
            self.is_numeric and not len(self.known) and not any(map(_LOOSE.fullmatch, self.sample))
        )

    @property
    def is_whole(self) -> bool:
        return bool(np.all(self.known % 1 == 0))

    @property
    def rises(self) -> bool:
        """Whether nearly every number is greater than the one above, as depths are."""
        steps = np.diff(self.known)
        return bool(len(self.known) and np.count_nonzero(steps >= 0) >= 0.9 * len(steps))


def with_unit_lifted(column: Column) -> Column:
    """A column of measures such as "2000 ft", all in one unit, with that unit in its heading."""
    if not any(ROLES[role].numeric for role in roles_of(column.heading)) or not column.sample:
        return column
    if not any(map(_MEASURE.fullmatch, column.sample[:20])):
        return column
    measures = list(map(_MEASURE.fullmatch, column.cells))
    units = {find_unit(one[2].replace("'", "ft")) for one in measures if one}
    unit = units.pop() if len(units) == 1 else None
    if not unit or find_unit(column.heading.unit) not in (None, unit):
        return column
    cells = [one[1] if one else cell for one, cell in zip(measures, column.cells, strict=True)]
    return Column(replace(column.heading, unit=unit.symbol), cells, column.number)
