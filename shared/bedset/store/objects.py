"""A field's bulk data: immutable, addressed by content, checked on every read."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import google_crc32c

from bedset.core.errors import BedsetError, CorruptData
from bedset.store.backend import Backend

OBJECTS = "objects/"
# Garbage collection sets objects aside here first, so that one it took wrongly is still found.
TRASH = "trash/"
# A reader notes here what it found lost or damaged, so that the cache stops answering for it.
DAMAGE = "damage/"


class Objects:
    def __init__(self, backend: Backend, field: str) -> None:
        self.backend = backend
        self.prefix = f"{OBJECTS}{field}/"

    def put(self, data: bytes, ending: str) -> str:
        """Store bytes and return their key."""
        key = f"{self.prefix}{hashlib.sha256(data).hexdigest()}{ending}"
        self.backend.put(key, data)
        return key

    def put_file(self, path: Path) -> str:
        """Store a file as it came and return its key."""
        with path.open("rb") as file:
            key = self.prefix + hashlib.file_digest(file, "sha256").hexdigest()
        self.backend.put_file(key, path)
        return key

    def get(self, key: str) -> bytes:
        data = self.unchecked(key)
        self._check(key, hashlib.sha256(data).hexdigest())
        return data

    def unchecked(self, key: str) -> bytes:
        """An object that carries its own checksum."""
        # Three looks, since a collector may be moving it to the trash or back.
        for place in (key, TRASH + key, key):
            if (data := self.backend.get(place)) is not None:
                return data
        raise self.lost(key)

    def stream(self, key: str) -> Iterator[bytes]:
        """A large object in pieces. A wrong checksum is raised after the last."""
        digest = hashlib.sha256()
        for piece in self.backend.stream(self.place_of(key)):
            digest.update(piece)
            yield piece
        self._check(key, digest.hexdigest())

    def place_of(self, key: str) -> str:
        for place in (key, TRASH + key, key):
            if self.backend.stat(place):
                return place
        raise self.lost(key)

    def verify(self, key: str) -> int:
        """Read an object or one file of a Zarr to its end, and return its size."""
        if ".zarr/" not in key:
            return sum(map(len, self.stream(key)))
        data = self.unchecked(key)
        if not (_is_json(data) if key.endswith(".json") else is_sound_chunk(data)):
            raise self.damaged(key)
        return len(data)

    def unmended(self, prefix: str = "") -> set[str]:
        """The keys that a reader has found lost or damaged, and that still are."""
        keys = set()
        for note in self.backend.keys(DAMAGE + (prefix or self.prefix)):
            try:
                self.verify(note.removeprefix(DAMAGE))
                self.backend.delete(note)
            except CorruptData:
                keys.add(note.removeprefix(DAMAGE))
        return keys

    def lost(self, key: str) -> CorruptData:
        return self._noted(key, f"The store has lost {key}.")

    def damaged(self, key: str) -> CorruptData:
        return self._noted(key, f"{key} does not match its checksum.")

    def _noted(self, key: str, fault: str) -> CorruptData:
        with suppress(BedsetError):
            self.backend.put(DAMAGE + key, fault.encode())
        return CorruptData(
            f"{fault} Restore it from a backup, or repeat the upload or the call that made it. "
            "`bedset verify` names those."
        )

    def _check(self, key: str, digest: str) -> None:
        if PurePosixPath(key).stem != digest:
            raise self.damaged(key)


def zarr_of(key: str) -> str:
    """The Zarr that a key lies in, which is one object of many files; else the key itself.

    >>> zarr_of("objects/troll/5e.zarr/traces/c.0.0"), zarr_of("objects/troll/7f.parquet")
    ('objects/troll/5e.zarr', 'objects/troll/7f.parquet')
    """
    root, ending, _ = key.partition(".zarr")
    return root + ending


def is_sound_chunk(data: bytes) -> bool:
    # The CRC32C of any message followed by its own CRC32C is this constant.
    return bool(google_crc32c.value(data) == 0x48674BC7)


def _is_json(data: bytes) -> bool:
    try:
        return "node_type" in json.loads(data)
    except (ValueError, TypeError):
        return False
