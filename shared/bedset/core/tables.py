"""A table: named columns of numbers or of text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Mask
from bedset.core.columns import unit_of
from bedset.core.display import ROWS_SHOWN, html_table, with_unit
from bedset.core.errors import InsufficientData, suggestion
from bedset.core.wording import counted

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Table"]

Column = NDArray[Any]
_SPARE_LETTERS, _TEXTS_AT_ONCE = 1 << 18, 10_000
# Text of one width takes four bytes a letter, which is too much for more rows than this.
_LONG = 50_000


@dataclass(frozen=True, eq=False)
class Table:
    """Columns are float64 (missing is NaN) or text (missing is ""). Names end in their unit.

    ``units`` has the units of any columns whose names do not tell them, such as a log's curves.
    """

    columns: Mapping[str, Column]
    units: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, **columns: Sequence[Any] | Column) -> "Table":
        """A table from lists or arrays.

        >>> Table.of(top=["Brent"], md_m=[2410])["md_m"]
        array([2410.])
        """
        return cls({name: _column(values) for name, values in columns.items()})

    @classmethod
    def from_rows(cls, rows: Sequence[Mapping[str, Any]]) -> "Table":
        names = dict.fromkeys(name for row in rows for name in row)
        return cls({name: _column([row.get(name) for row in rows]) for name in names})

    @classmethod
    def concatenate(cls, tables: Sequence["Table"]) -> "Table":
        """The rows of all, with missing values where a table lacks a column."""
        names = dict.fromkeys(name for table in tables for name in table.columns)
        units = {name: unit for table in tables for name, unit in table.units.items()}
        return cls({name: _stacked(name, tables) for name in names}, units)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Column:
        if name not in self.columns:
            raise InsufficientData(f"There is no column '{name}'. {suggestion(name, self.columns)}")
        return self.columns[name]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """Each row, as a dictionary of Python values."""
        for values in zip(*(column.tolist() for column in self.columns.values()), strict=True):
            yield dict(zip(self.columns, values, strict=True))

    def unit(self, name: str) -> str:
        """A column's unit; empty for text, a count or a code."""
        return "" if is_text(self[name]) else self.units.get(name, unit_of(name))

    def column_or_nan(self, name: str) -> Column:
        """A column; all missing if the table lacks it."""
        return self.columns[name] if name in self.columns else np.full(len(self), np.nan)

    def rows(self, keep: Mask | Column | slice) -> "Table":
        return Table({name: column[keep] for name, column in self.columns.items()}, self.units)

    def with_columns(self, **columns: Sequence[Any] | Column) -> "Table":
        return Table({**self.columns, **Table.of(**columns).columns}, self.units)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame, whose ``attrs["units"]`` has each column's unit."""
        import pandas as pd

        frame = pd.DataFrame({name: _for_pandas(one) for name, one in self.columns.items()})
        frame.attrs["units"] = {name: self.unit(name) for name in self.columns}
        return frame

    def _repr_html_(self) -> str:
        headings = [with_unit(name, self.unit(name)) for name in self.columns]
        caption = counted(len(self), "row") + f"; the first {ROWS_SHOWN}" * (len(self) > ROWS_SHOWN)
        rows = (list(row.values()) for row in self.rows(slice(ROWS_SHOWN)))
        return html_table(caption, headings, rows)


def is_text(column: Column) -> bool:
    return column.dtype.kind in "UT"


def text_column(texts: Sequence[str]) -> Column:
    """Text of one width, unless it is very long, or a few long cells would multiply its size.

    >>> text_column(["sand", "shale"]).dtype.kind, text_column(["x" * 9000] + [""] * 900).dtype.kind
    ('U', 'T')
    """
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    width = int(lengths.max(initial=1))
    is_ragged = width * len(texts) > 4 * (lengths.sum() + len(texts)) + _SPARE_LETTERS
    is_packed = is_ragged or (len(texts) >= _LONG and width > 4)
    column = np.empty(len(texts), np.dtypes.StringDType() if is_packed else f"U{max(width, 1)}")
    rest = iter(texts)
    for start in range(0, len(texts), _TEXTS_AT_ONCE):
        column[start : start + _TEXTS_AT_ONCE] = list(islice(rest, _TEXTS_AT_ONCE))
    return column


def as_text(column: Column) -> Column:
    """A column as text, with whole numbers spelt without a decimal point."""
    return column if is_text(column) else np.array(list(map(_spelt, column.tolist())), dtype=str)


def _for_pandas(column: Column) -> Column:
    return column.astype(object) if column.dtype.kind == "T" else column


def _spelt(value: object) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value:.15g}"
    return "" if value is None else str(value)


def _column(values: Sequence[Any] | Column) -> Column:
    if isinstance(values, np.ndarray) and values.dtype.kind in "UTfiub":
        return values if is_text(values) else values.astype(np.float64, copy=False)
    if any(isinstance(value, str) for value in values):
        return text_column([_spelt(value) for value in values])
    return np.array(values, dtype=np.float64)


def _stacked(name: str, tables: Sequence[Table]) -> Column:
    parts = [table.column_or_nan(name) for table in tables]
    if not any(map(is_text, parts)):
        return np.concatenate(parts)
    texts = [as_text(part) for part in parts]
    if sum(map(len, texts)) >= _LONG:
        return np.concatenate(texts, dtype=np.dtypes.StringDType())
    return text_column([text for part in texts for text in part.tolist()])
