"""A table's cells by column, from which a reader takes text and numbers by role."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.core.errors import suggestion
from bedset.core.names import match_key
from bedset.core.units import UNITS, Unit, find_unit, is_unstated
from bedset.core.wording import counted, some
from bedset.formats.nulls import without_sentinels
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import WORKBOOK
from bedset.formats.tables.cells.figures import decimal_marks, figure, is_ambiguous, is_figure
from bedset.formats.tables.cells.packing import batches, packed
from bedset.formats.tables.headings.preamble import Preamble
from bedset.formats.tables.headings.roles import ROLES, Misfit, roles_of
from bedset.formats.tables.sheets.columns import Column


@dataclass(frozen=True, eq=False)
class Sheet:
    """``line`` is that of the headings, and ``lines`` holds each row's.

    ``guessed`` has the columns that only their values give a role. ``assumptions`` gathers the
    headings of the depths whose unit nothing gave.
    """

    columns: Sequence[Column]
    line: int
    lines: IntArray
    delimiter: str
    options: Options
    report: Report
    preamble: Preamble = field(default_factory=Preamble)
    is_headed: bool = True
    guessed: Mapping[str, Column] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)

    def candidates(self, role: str) -> list[Column]:
        """The column that the user gives a role, else those that may fill it, likeliest first."""
        if wanted := self.options.columns.get(role):
            return [self._named(wanted)]
        if role in self.guessed:
            return [self.guessed[role]]
        return [column for _, column in self._ranked(role)]

    def find(self, role: str) -> Column | None:
        return next(iter(self.candidates(role)), None)

    def has(self, *roles: str) -> bool:
        return any(map(self.find, roles))

    def take(self, role: str) -> Column | None:
        """``find``, for a column that will be used: a choice that was not plain is reported."""
        column, others = self.find(role), self.candidates(role)[1:]
        if column is None or role in self.options.columns or role in self.guessed:
            return column
        fits = {one: fit for fit, one in self._ranked(role)}
        rivals = [one for one in others if one.cells != column.cells]
        choice = f"'{column.heading.text}' was read as {role}"
        if rivals:
            is_tied = (
                fits[rivals[0]] == fits[column] and rivals[0].heading.unit == column.heading.unit
            )
            passed = some([f"'{one.heading.text}'" for one in rivals], 4)
            say = self.report.warn if is_tied else self.report.info
            say(f"{choice}, and not {passed}. Name another under 'columns'.", self.line)
        elif column.heading.strangers:
            self.report.info(f"{choice}.", self.line)
        return column

    def require(self, role: str) -> Column:
        if column := self.take(role):
            return column
        raise self.lacks(role)

    def lacks(self, role: str) -> Exception:
        for column in self.columns:
            if role in roles_of(column.heading) and ROLES[role].numeric and column.sample:
                self.numbers(column)  # A column that is there has a cause of its own.
        if not self.is_headed:
            cause = f"The table has no headings, and its values do not show which column is {role}."
            remedy = f'Add headings, or give its number, as in columns = {{ {role} = "2" }}.'
            return self.report.refusal(f"{cause} {remedy}", self.line)
        there = some([column.heading.text[:40] for column in self.columns], 20)
        return self.report.refusal(
            f"There is no {role} column among: {there}. Rename it, or say which it is, as in "
            f'columns = {{ {role} = "its heading" }}.',
            self.line,
        )

    def unknown(self, *, numeric: bool) -> list[Column]:
        """The columns of numbers, or of text, whose headings say nothing that is known."""
        taken = {*self._mapped, *self.guessed.values()}
        free = (c for c in self.columns if c not in taken and not c.is_empty)
        silent = (c for c in free if not c.heading.meanings and not c.heading.is_curve)
        return [column for column in silent if column.is_numeric == numeric]

    def with_roles(self, **columns: Column) -> "Sheet":
        """The sheet with roles that the values suggest, where the user has given none."""
        new = {role: one for role, one in columns.items() if role not in self.options.columns}
        new = {role: one for role, one in new.items() if one not in self._mapped}
        if new:
            listed = ", ".join(f"'{one.heading.text}' as {role}" for role, one in new.items())
            message = f"No heading says so, but by their values these columns were read: {listed}."
            self.report.warn(f"{message} If that is wrong, give 'columns'.", self.line)
        return replace(self, guessed={**self.guessed, **new})

    def unit_text(self, column: Column, role: str = "") -> str:
        heading = column.heading
        given = self.options.unit_of(heading.text, heading.name, role, role.partition("_")[0])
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
        if mark == "." and not any("_" in "".join(part) for part in batches(column.cells)):
            with suppress(ValueError):
                plain = column.plain_numbers()
                return np.where(np.isfinite(plain), plain, np.nan)
        values = np.empty(len(column.cells))
        for row, cell in enumerate(column.cells):
            if (value := figure(cell, mark)) is None:
                message = f"'{column.heading.text}' has '{cell[:40]}', which is not a number."
                remedy = "Correct it, or leave it empty."
                raise self.report.refusal(f"{message} {remedy}", self.lines[row])
            values[row] = value
        return values

    def without_words(
        self, column: Column, *, marked: bool = False, quietly: bool = False
    ) -> Column:
        """The column with cells such as "NMP" left empty; if ``marked``, "<0.01" and "12*" too.

        Other cells that hold a digit may be mistyped numbers, and stay to be refused.
        """
        form = re.compile(r"\D+|[<>].*|.*[*?)]|\S+ \D+|\D+ \S+" if marked else r"\D+")
        odd = (row for row, cell in enumerate(column.cells) if cell and not is_figure(cell))
        texts = {row: column.cells[row] for row in odd if figure(column.cells[row], ".") is None}
        words = {row: text for row, text in texts.items() if form.fullmatch(text)}
        if not words:
            return column
        examples = some([f"'{word[:20]}'" for word in dict.fromkeys(words.values())], 4)
        message = f"'{column.heading.text}' has no measurement in {counted(len(words), 'cell')}"
        say = self.report.info if quietly else self.report.warn
        say(f"{message}, read as missing: {examples}.", self.lines[min(words)])
        cells = packed("" if row in words else cell for row, cell in enumerate(column.cells))
        return replace(column, cells=cells)

    def _ranked(self, role: str) -> list[tuple[Misfit, Column]]:
        wanted, taken = ROLES[role], {*self._mapped, *self.guessed.values()}
        fits = ((wanted.misfit(c.heading), c) for c in self.columns if c not in taken)
        found = [(fit, c) for fit, c in fits if fit and not c.is_empty]
        if wanted.numeric is not None:
            # A laboratory may have more words than numbers in a column that is plainly named.
            found = [
                (fit, c)
                for fit, c in found
                if c.is_numeric == wanted.numeric
                or (wanted.numeric and c.heading.unit and len(c.known))
            ]
        return sorted(found, key=lambda one: one[0])

    @cached_property
    def _mapped(self) -> set[Column]:
        return {self._named(heading) for heading in self.options.columns.values()}

    def _named(self, wanted: str) -> Column:
        for spelling in (str, match_key):
            for column in self.columns:
                if spelling(wanted) in map(spelling, (column.heading.text, column.heading.name)):
                    return column
        for column in self.columns:
            if wanted == str(column.number):
                return column
        hint = suggestion(wanted, (column.heading.text for column in self.columns))
        raise self.report.refusal(f"There is no column '{wanted}'. {hint}", self.line)

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks that the table proves. A well called "14,2" proves nothing."""
        figures = (c for c in self.columns if not roles_of(c.heading) & {"well", "uwi", "api"})
        return {mark for c in figures if c.is_numeric for mark in decimal_marks(c.sample)}

    def _decimal_mark(self, column: Column) -> str:
        if self.options.decimal_mark:
            return self.options.decimal_mark
        own = decimal_marks(column.sample)
        if len(marks := own or self._marks) == 1 and (own or self.delimiter != WORKBOOK):
            return min(marks)
        if not own and find_unit(column.heading.unit) == UNITS["ft"] and self.delimiter != ";":
            return "."  # Those who count in feet write no decimal comma.
        doubtful = ",." if self.delimiter == ";" else ","
        for row, cell in enumerate(column.cells):
            if not own and any(is_ambiguous(cell, mark) for mark in doubtful):
                raise self.report.refusal(
                    f"'{cell}' under '{column.heading.text}' may be a decimal or thousands. Give "
                    '\'decimal_mark\' as "." or ",".',
                    self.lines[row],
                )
        return "."
