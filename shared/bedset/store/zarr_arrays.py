"""Two-dimensional Zarr 3 arrays, chunked by rows, uncompressed, each chunk with a CRC32C.

That one layout is written directly: a chunk is then a view of its bytes, on any back end.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import google_crc32c
import numpy as np
from numpy.typing import NDArray

from bedset.store.manifests import to_json
from bedset.store.objects import Objects, is_sound_chunk


@dataclass(frozen=True)
class ZarrArray:
    """An array under ``key``, read and written in blocks of ``block_rows`` along its first axis."""

    objects: Objects
    key: str
    shape: tuple[int, ...]
    block_rows: int
    dtype: str

    @classmethod
    def open(cls, objects: Objects, key: str) -> "ZarrArray":
        try:
            meta = json.loads(objects.unchecked(f"{key}/zarr.json"))
            rows = meta["chunk_grid"]["configuration"]["chunk_shape"][0]
            return cls(objects, key, tuple(meta["shape"]), rows, meta["data_type"])
        except (ValueError, KeyError) as error:
            raise objects.damaged(f"{key}/zarr.json") from error

    def describe(self, *dimensions: str, **attributes: str) -> None:
        """Write the metadata that lets any Zarr reader open the array."""
        meta = {
            "zarr_format": 3,
            "node_type": "array",
            "shape": self.shape,
            "data_type": self.dtype,
            "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": self._chunk}},
            "chunk_key_encoding": {"name": "default", "configuration": {"separator": "."}},
            "fill_value": "NaN",
            "codecs": [
                {"name": "bytes", "configuration": {"endian": "little"}},
                {"name": "crc32c"},
            ],
            "dimension_names": dimensions,
            **({"attributes": attributes} if attributes else {}),
        }
        self.objects.backend.put(f"{self.key}/zarr.json", to_json(meta))

    @property
    def blocks(self) -> int:
        return -(-self.shape[0] // self.block_rows)

    def rows_of(self, block: int) -> slice:
        return slice(block * self.block_rows, min((block + 1) * self.block_rows, self.shape[0]))

    def missing_blocks(self) -> list[int]:
        """The blocks that are unwritten or damaged, so that work can restart where it stopped."""
        done = set(self.objects.backend.keys(f"{self.key}/c.")) - self.objects.unmended(self.key)
        return [block for block, key in enumerate(self.block_keys) if key not in done]

    @property
    def block_keys(self) -> list[str]:
        return list(map(self._block_key, range(self.blocks)))

    def write_block(self, block: int, values: NDArray[Any]) -> None:
        """A short last block is filled out with zeros."""
        data = np.empty(math.prod(self._chunk) * self._stored.itemsize + 4, np.uint8)
        rows = data[:-4].view(self._stored).reshape(self._chunk)
        rows[: len(values)], rows[len(values) :] = values.reshape(-1, *self.shape[1:]), 0
        data[-4:].view("<u4")[0] = google_crc32c.value(rows)
        self.objects.backend.put(self._block_key(block), data.data)

    def read_block(self, block: int) -> NDArray[Any]:
        """The block's rows, read-only."""
        key = self._block_key(block)
        data = self.objects.unchecked(key)
        if not is_sound_chunk(data):
            raise self.objects.damaged(key)
        values = np.frombuffer(data, self._stored, int(np.prod(self._chunk))).reshape(self._chunk)
        return values[: self.shape[0] - block * self.block_rows]

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return map(self.read_block, range(self.blocks))

    def take(self, rows: NDArray[Any]) -> NDArray[Any]:
        """Any rows, in the order asked, reading each block that holds one once."""
        taken = np.empty((len(rows), *self.shape[1:]), self.dtype)
        blocks, within = np.divmod(rows, self.block_rows)
        for block in np.unique(blocks):
            here = blocks == block
            taken[here] = self.read_block(int(block))[within[here]]
        return taken

    @property
    def _chunk(self) -> tuple[int, ...]:
        return (self.block_rows, *self.shape[1:])

    @property
    def _stored(self) -> np.dtype[Any]:
        return np.dtype(self.dtype).newbyteorder("<")

    def _block_key(self, block: int) -> str:
        return f"{self.key}/c.{block}" + ".0" * (len(self.shape) - 1)


def write_group(objects: Objects, key: str) -> None:
    objects.backend.put(f"{key}/zarr.json", to_json({"zarr_format": 3, "node_type": "group"}))
