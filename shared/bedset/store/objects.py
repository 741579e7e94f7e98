"""A field's bulk data: immutable, addressed by content, checked on every read."""

import hashlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from bedset.core.errors import CorruptData
from bedset.store.backend import Backend

OBJECTS = "objects/"
# Garbage collection sets objects aside here first, so that one it took wrongly is still found.
TRASH = "trash/"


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
        _check(key, hashlib.sha256(data).hexdigest())
        return data

    def unchecked(self, key: str) -> bytes:
        """An object that carries its own checksum."""
        # Three looks, since a collector may be moving it to the trash or back.
        for place in (key, TRASH + key, key):
            if (data := self.backend.get(place)) is not None:
                return data
        raise CorruptData(f"The store has lost {key}. Restore it, or upload its source again.")

    def stream(self, key: str) -> Iterator[bytes]:
        """A large object in pieces. A wrong checksum is raised after the last."""
        place = key if self.backend.stat(key) else TRASH + key
        digest = hashlib.sha256()
        for piece in self.backend.stream(place):
            digest.update(piece)
            yield piece
        _check(key, digest.hexdigest())


def damaged(key: str) -> CorruptData:
    return CorruptData(
        f"{key} does not match its checksum. Restore it from a backup, or delete the resource "
        "and make it again."
    )


def _check(key: str, digest: str) -> None:
    if PurePosixPath(key).stem != digest:
        raise damaged(key)
