"""Writes tables and logs as CSV and Parquet."""

import csv
import io
import math

from bedset.core.logs import Curve, Log
from bedset.core.tables import Column, Table, is_text, text_column
from bedset.formats.numbers import finite

DEPTH_HEADING = "MD [m]"
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_ROWS_AT_ONCE = 10_000


def write_csv(table: Table) -> bytes:
    """UTF-8 with one row of headings, and empty cells for missing values.

    Text that a spreadsheet would run as a formula gains a leading apostrophe.

    >>> write_csv(Table.of(top=["=1+1"], md_m=[2410.5]))
    b"top,md_m\\n'=1+1,2410.5\\n"
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, table.columns))
    for start in range(0, len(table), _ROWS_AT_ONCE):
        block = table.rows(slice(start, start + _ROWS_AT_ONCE))
        writer.writerows(zip(*map(_cells, block.columns.values()), strict=True))
    return text.getvalue().encode()


def write_parquet(table: Table) -> bytes:
    """Missing numbers become nulls."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    columns = {
        name: pa.array(column.tolist(), pa.string())
        if is_text(column)
        else pa.array(column, from_pandas=True)
        for name, column in table.columns.items()
    }
    sink = io.BytesIO()
    pq.write_table(pa.table(columns), sink)
    return sink.getvalue()


def log_table(log: Log) -> Table:
    """A log under the headings "MD [m]" and "MNEMONIC [unit]", with labels spelt out."""
    columns = {DEPTH_HEADING: log.md_m}
    for curve in log.curves:
        heading = f"{curve.mnemonic} [{curve.unit}]"
        columns[f"{curve.mnemonic}_2 [m]" if heading == DEPTH_HEADING else heading] = _spelt(curve)
    return Table(columns)


def _spelt(curve: Curve) -> Column:
    if all(name == str(code) for code, name in curve.names.items()):
        return curve.values
    codes = curve.values.tolist()
    return text_column(["" if math.isnan(c) else curve.names.get(c, f"{c:g}") for c in codes])


def _cells(column: Column) -> list[str]:
    if is_text(column):
        texts = column.tolist()
        inert = {text: _inert(text) for text in set(texts)}
        return [inert[text] for text in texts]
    return [f"{value:.15g}" if math.isfinite(value) else "" for value in column.tolist()]


def _inert(text: str) -> str:
    is_formula = text.startswith(FORMULA_STARTS) or text.lstrip().startswith(FORMULA_STARTS)
    return f"'{text}" if is_formula and finite(text) is None else text
