"""Cuts inlines, crosslines and horizontal slices from a stored volume."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.errors import InvalidInput
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.store.volumes import Volume
from bedset.v1.catalog_pb2 import ReadSliceRequest, Slice
from bedset.wire.tables import CHUNK_BYTES, to_rows

_POSITION_BYTES = 32


def slice_chunks(volume: Volume, request: ReadSliceRequest) -> Iterator[Slice]:
    geometry, cut = volume.geometry, request.WhichOneof("cut")
    if cut in ("inline", "crossline"):
        traces = _line(geometry, cut, getattr(request, cut))
        yield from _chunks(geometry, traces, geometry.levels, volume.traces.take(traces))
        return
    samples = _level(geometry, request.level) if cut else slice(None)
    for block, values in enumerate(volume.traces):
        rows = volume.traces.rows_of(block)
        traces = np.arange(rows.start, rows.stop)
        yield from _chunks(geometry, traces, geometry.levels[samples], values[:, samples])


def _line(geometry: Geometry, direction: str, number: int) -> IntArray:
    numbers, along = geometry.inline, geometry.crossline
    if direction == "crossline":
        numbers, along = along, numbers
    traces = np.flatnonzero(numbers == number)
    if not len(traces):
        raise InvalidInput(
            f"There is no {direction} {number}; they run from {numbers.min()} to {numbers.max()}.",
            direction,
        )
    return traces[np.argsort(along[traces], kind="stable")]


def _level(geometry: Geometry, level: float) -> slice:
    sample = np.round((level - geometry.first) / geometry.step)
    if not 0 <= sample < geometry.samples:
        extent = f"{geometry.first:g} to {geometry.levels[-1]:g}"
        raise InvalidInput(f"The volume runs from {extent}, so it has no level {level:g}.", "level")
    return slice(int(sample), int(sample) + 1)


def _chunks(
    geometry: Geometry, traces: IntArray, levels: Array, values: Array32
) -> Iterator[Slice]:
    count = max(CHUNK_BYTES // (4 * len(levels) + _POSITION_BYTES), 1)
    for start in range(0, len(traces), count):
        part = slice(start, start + count)
        axes = ("inline", "crossline", "x_m", "y_m")
        positions = Table({axis: getattr(geometry, axis)[traces[part]] for axis in axes})
        data = values[part].astype("<f4", copy=False).tobytes()
        yield Slice(positions=to_rows(positions), levels=levels, values=data)
