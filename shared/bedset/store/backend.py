"""The few operations that Bedset asks of object storage."""

import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Protocol

from bedset.core.errors import InvalidInput, NotFound

Data = bytes | memoryview


class Entry(NamedTuple):
    key: str
    size: int
    modified: float  # seconds since the epoch


class Backend(Protocol):
    """Whole objects under '/'-separated keys. A reader never sees part of a write."""

    def get(self, key: str) -> bytes | None:
        """The object, or None if there is none."""

    def put(self, key: str, data: Data) -> None:
        """Write the object, replacing any."""

    def create(self, key: str, data: bytes) -> bool:
        """Write the object only if absent; true if it now holds ``data`` through this call.

        Racing writers must offer different bytes, so that one whose reply was lost can tell.
        """

    def put_file(self, key: str, path: Path) -> None:
        """``put`` for a scratch file of any size. It may be linked to, so must never change."""

    def stream(self, key: str) -> Iterator[bytes]:
        """The object in pieces. Raises ``NotFound`` if there is none."""

    def stat(self, key: str) -> Entry | None:
        """The object's size and age, or None if there is none."""

    def keys(self, prefix: str) -> list[str]:
        """Every key that starts with ``prefix``, sorted."""

    def entries(self, prefix: str) -> list[Entry]:
        """``keys`` with their sizes and ages."""

    def folders(self, prefix: str) -> list[str]:
        """The names one level below a prefix that ends in '/', sorted."""

    def move(self, key: str, to: str) -> None:
        """Rename the object, if it is there, and make its age zero."""

    def delete(self, key: str) -> None:
        """Remove the object, if it is there."""


PIECE_BYTES = 1 << 20
# Threads that write at once: more than there are cores, since each mostly waits for the store.
WRITERS = 8
CACHE = "cache/"


def whole(pieces: Iterator[bytes]) -> bytes | None:
    """``get``, for a back end that has ``stream``."""
    try:
        return b"".join(pieces)
    except NotFound:
        return None


def probe(backend: Backend) -> None:
    """Refuse a server that ignores conditions: it would let writers overwrite each other."""
    key = f"staging/{uuid.uuid4().hex}"
    backend.put(key, b"first")
    overwritten = backend.create(key, b"second")
    backend.delete(key)
    if overwritten:
        raise InvalidInput(
            "The store's server ignores If-None-Match, so concurrent writes could be lost. "
            "Use a server that supports conditional writes."
        )
