"""Tables as streams of bounded messages."""

from collections.abc import Iterable, Iterator

import numpy as np

from bedset.core.tables import Table, is_text
from bedset.v1 import resources_pb2 as pb

CHUNK_BYTES = 1 << 20


def to_chunks(table: Table) -> Iterator[pb.Rows]:
    """At least one message, so that a table with no rows keeps its columns."""
    row_bytes = sum(column.dtype.itemsize for column in table.columns.values())
    rows = max(CHUNK_BYTES // max(row_bytes, 1), 1)
    for start in range(0, max(len(table), 1), rows):
        yield to_rows(table.rows(slice(start, start + rows)))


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
            column.name: np.array(column.texts, dtype=str)
            if column.texts
            else np.frombuffer(column.numbers, "<f8")
            for column in rows.columns
        },
        {column.name: column.unit for column in rows.columns if not column.texts},
    )


def from_chunks(chunks: Iterable[pb.Rows]) -> Table:
    return Table.concatenate([from_rows(chunk) for chunk in chunks])
