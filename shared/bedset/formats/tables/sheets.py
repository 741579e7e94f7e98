"""A table's cells by column, from which a reader takes text and numbers by role."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.core.errors import suggestion
from bedset.core.names import match_key
from bedset.core.units import UNITS, Unit, find_unit, is_unstated
from bedset.core.wording import some
from bedset.formats.nulls import without_sentinels
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.figures import decimal_marks, figure, is_ambiguous
from bedset.formats.tables.headings import ROLES, STEMS, Heading
from bedset.formats.tables.writing import FORMULA_STARTS

_CELLS_EXAMINED = 2000


@dataclass(frozen=True, eq=False)
class Column:
    heading: Heading
    cells: Sequence[str]

    @cached_property
    def texts(self) -> list[str]:
        """The cells, without the apostrophe that keeps a formula from running."""
        guarded = tuple(f"'{start}" for start in FORMULA_STARTS)
        return [cell[1:] if cell.startswith(guarded) else cell for cell in self.cells]

    @cached_property
    def sample(self) -> list[str]:
        filled = list(filter(None, self.cells))
        return filled[:: len(filled) // _CELLS_EXAMINED + 1]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells that hold anything are numbers."""
        values = [figure(cell, "," if "," in cell[-4:] else ".") for cell in self.sample]
        values = [
            figure(c, ",") if v is None else v for c, v in zip(self.sample, values, strict=True)
        ]
        return values.count(None) <= sum(value is not None and value == value for value in values)


@dataclass(frozen=True, eq=False)
class Sheet:
    """``line`` is that of the headings, and ``lines`` holds each row's."""

    columns: Sequence[Column]
    line: int
    lines: IntArray
    delimiter: str
    options: Options
    report: Report

    def find(self, role: str, *, numeric: bool | None = None) -> Column | None:
        """The column that the user maps to a role, else the one with the likeliest heading."""
        if wanted := self.options.columns.get(role):
            return self._named(wanted)
        mapped = {self._named(heading) for heading in self.options.columns.values()}
        for key in ROLES[role]:
            fitting = [c for c in self.columns if c.heading.key == key and c not in mapped]
            fitting = [c for c in fitting if numeric in (None, c.is_numeric) or not c.sample]
            if len({(column.heading.unit, tuple(column.cells)) for column in fitting}) > 1:
                first = fitting[0].heading.text
                self.report.warn(f"Several columns could be {role}; '{first}' was used.", self.line)
            if fitting:
                return fitting[0]
        alike = [c for c in self.columns if role in STEMS and STEMS[role] in c.heading.key]
        alike = [c for c in alike if c not in mapped and (role == "facies" or c.is_numeric)]
        return min(alike, key=lambda column: "vert" in column.heading.key, default=None)

    def require(self, role: str, *, numeric: bool | None = None) -> Column:
        if column := self.find(role, numeric=numeric):
            return column
        raise self.lacks(role)

    def lacks(self, role: str) -> Exception:
        there = some([column.heading.text[:40] for column in self.columns], 20)
        return self.report.refusal(
            f"There is no {role} column among: {there}. Rename it, or say which it is, as in "
            f'columns = {{ {role} = "its heading" }}.',
            self.line,
        )

    def unit_text(self, column: Column, role: str = "") -> str:
        heading = column.heading
        given = self.options.unit_of(heading.text, heading.name, role)
        return given or ("%" if any(cell.endswith("%") for cell in column.sample) else heading.unit)

    def unit(self, column: Column, role: str, quantity: str) -> Unit | None:
        """The column's unit if it states one, which must then be of the quantity."""
        text = self.unit_text(column, role)
        unit = find_unit(text)
        if is_unstated(text) or (unit and unit.quantity == quantity):
            return unit
        raise self.report.refusal(
            f"'{column.heading.text}' is in '{text}', which is not a known unit of {quantity}. "
            f"Give the true one under 'units'.",
            self.line,
        )

    def depth_unit(self, column: Column, role: str) -> Unit:
        unit = find_unit(self.options.depth_unit) or self.unit(column, role, "length")
        if unit is None:
            message = f"'{column.heading.text}' has no unit, and was taken as metres."
            self.report.warn(f"{message} If it is not, give 'depth_unit'.", self.line)
        return unit or UNITS["m"]

    def depths(self, column: Column, role: str) -> Array:
        return self.converted(column, self.depth_unit(column, role), "m")

    def converted(self, column: Column, unit: Unit, symbol: str) -> Array:
        """The column's numbers in another unit, with the usual null values made missing."""
        values, nulls = without_sentinels(self.numbers(column))
        name = column.heading.text
        for null in nulls:
            self.report.repair(f"{null:g} was read as missing in '{name}'.", self.line)
        if unit.symbol != symbol:
            self.report.info(f"'{name}' was converted from {unit.symbol} to {symbol}.", self.line)
        return unit.convert(values, UNITS[symbol])

    def numbers(self, column: Column) -> Array:
        """The column's numbers, NaN where missing. Any other text is refused."""
        mark = self._decimal_mark(column)
        if mark == "." and "_" not in "".join(column.cells):
            with suppress(ValueError):
                plain = np.array([float(cell or "nan") for cell in column.cells])
                return np.where(np.isfinite(plain), plain, np.nan)
        values = [figure(cell, mark) for cell in column.cells]
        if None in values:
            row = values.index(None)
            message = (
                f"'{column.heading.text}' has '{column.cells[row][:40]}', which is not a number."
            )
            raise self.report.refusal(f"{message} Correct it, or leave it empty.", self.lines[row])
        return np.array(values, dtype=np.float64)

    def without_bounds(self, column: Column) -> Column:
        """The column with cells such as "<0.01", which are not measurements, left empty."""
        rows = [row for row, cell in enumerate(column.cells) if cell.startswith(("<", ">"))]
        if not rows:
            return column
        message = (
            f"'{column.heading.text}' has {len(rows)} bounds such as '{column.cells[rows[0]]}'"
        )
        self.report.warn(f"{message}, which were read as missing.", self.lines[rows[0]])
        return replace(column, cells=["" if c.startswith(("<", ">")) else c for c in column.cells])

    def _named(self, wanted: str) -> Column:
        for spelling in (str, match_key):
            for column in self.columns:
                if spelling(wanted) in map(spelling, (column.heading.text, column.heading.name)):
                    return column
        hint = suggestion(wanted, (column.heading.text for column in self.columns))
        raise self.report.refusal(f"There is no column '{wanted}'. {hint}", self.line)

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks that the table proves. A well called "14,2" proves nothing."""
        names = (*ROLES["well"], *ROLES["uwi"])
        figures = [c for c in self.columns if c.heading.key not in names and c.is_numeric]
        return {mark for column in figures for mark in decimal_marks(column.sample)}

    def _decimal_mark(self, column: Column) -> str:
        if self.options.decimal_mark:
            return self.options.decimal_mark
        own = decimal_marks(column.sample)
        if len(marks := own or self._marks) == 1 and (own or self.delimiter != "xlsx"):
            return min(marks)
        doubtful = ",." if self.delimiter == ";" else ","
        for row, cell in enumerate(column.cells):
            if not own and any(is_ambiguous(cell, mark) for mark in doubtful):
                raise self.report.refusal(
                    f"'{cell}' under '{column.heading.text}' may be a decimal or thousands. Give "
                    '\'decimal_mark\' as "." or ",".',
                    self.lines[row],
                )
        return "."
