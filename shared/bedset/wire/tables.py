"""Tables as streams of bounded messages."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from bedset.core.tables import Table, is_text, text_column
from bedset.v1 import resources_pb2 as pb

CHUNK_BYTES = 1 << 20


def to_chunks(table: Table) -> Iterator[pb.Rows]:
    """At least one message, so that a table with no rows keeps its columns."""
    row_bytes = np.zeros(len(table), np.int64)
    for column in table.columns.values():
        row_bytes += 4 * np.strings.str_len(column) + 4 if is_text(column) else 8
    chunk_of_row = (np.cumsum(row_bytes) - row_bytes) // CHUNK_BYTES
    for start, stop in pairwise([0, *np.flatnonzero(np.diff(chunk_of_row)) + 1, len(table)]):
        yield to_rows(table.rows(slice(start, stop)))


def to_rows(table: Table) -> pb.Rows:
    return pb.Rows(
        columns=[
            pb.Column(name=name, texts=column.tolist())
            if is_text(column)
            else pb.Column(
                name=name, numbers=column.astype("<f8", copy=False).tobytes(), unit=table.unit(name)
            )
            for name, column in table.columns.items()
        ]
    )


def from_rows(rows: pb.Rows) -> Table:
    return Table(
        {
            column.name: text_column(column.texts)
            if column.texts
            else np.frombuffer(column.numbers, "<f8")
            for column in rows.columns
        },
        {column.name: column.unit for column in rows.columns if not column.texts},
    )


def from_chunks(chunks: Iterable[pb.Rows]) -> Table:
    return Table.concatenate([from_rows(chunk) for chunk in chunks])
