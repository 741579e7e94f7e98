"""Long runs of lines, rows or cells, kept compressed. A Python text takes 50 bytes and more."""

import marshal
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from operator import eq
from typing import Any, TypeVar

T = TypeVar("T")

CELLS_IN_BATCH = 30_000


class Packed(Sequence[T]):
    """Batches of plain values. The first stays as it is, so a small table is never compressed."""

    def __init__(self, batches: Iterable[Sequence[T]] = ()) -> None:
        self._first: Sequence[T] = ()
        self._later: list[tuple[bytes, int]] = []
        self._ends: list[int] = []
        self._last_read: tuple[int, Sequence[T]] = (-1, ())
        for batch in batches:
            self.add(batch)

    def add(self, batch: Sequence[T]) -> None:
        if self._ends:
            import pyarrow as pa

            data = marshal.dumps(batch, 2)  # type: ignore[arg-type]
            self._later.append((pa.compress(data, "zstd", asbytes=True), len(data)))
        else:
            self._first = batch
        self._ends.append(len(self) + len(batch))

    def __len__(self) -> int:
        return self._ends[-1] if self._ends else 0

    def __iter__(self) -> Iterator[T]:
        return chain.from_iterable(map(self._batch, range(len(self._ends))))

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return list(islice(self, *place.indices(len(self))))
        place = range(len(self))[place]
        number = bisect_right(self._ends, place)
        if self._last_read[0] != number:
            self._last_read = number, self._batch(number)
        return self._last_read[1][place - self._ends[number]]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    def _batch(self, number: int) -> Sequence[T]:
        if not number:
            return self._first
        import pyarrow as pa

        batch: Sequence[T] = marshal.loads(pa.decompress(*self._later[number - 1], "zstd"))
        return batch


def batches(items: Iterable[T], cells_in: Callable[[T], int] | None = None) -> Iterator[list[T]]:
    """Each item counts as one cell, unless ``cells_in`` says otherwise."""
    if cells_in is None:
        items = iter(items)
        yield from iter(lambda: list(islice(items, CELLS_IN_BATCH // 10)), [])
        return
    batch, cells = [], 0
    for item in items:
        batch.append(item)
        cells += cells_in(item)
        if cells >= CELLS_IN_BATCH:
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def packed(items: Iterable[T]) -> Packed[T]:
    return Packed(batches(items))


def packed_rows(rows: Iterable[tuple[int, list[str]]]) -> Packed[tuple[int, list[str]]]:
    return Packed(batches(rows, lambda row: len(row[1])))
