"""Keeps an upload's data in the store as it comes, so that any replica can take it up again."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError, InvalidInput, NotFound, Unavailable
from bedset.store.catalog import Catalog
from bedset.store.garbage import UPLOADS
from bedset.store.manifests import fingerprint


def upload_id(hashes: Iterable[str]) -> str:
    return fingerprint(list(hashes))


class Held:
    """The data of an upload's files, end to end, in parts that are named by where they start.

    Nothing is kept without an id, or if ``part_bytes`` is 0.
    """

    def __init__(self, catalog: Catalog, upload_id: str, part_bytes: int) -> None:
        if not re.fullmatch("([0-9a-f]{64})?", upload_id):
            raise InvalidInput("upload_id is not one that FindFiles gave.", "upload_id")
        self._backend = catalog.store.backend
        self._prefix = f"{UPLOADS}{catalog.field}/{upload_id}/"
        self._part_bytes = part_bytes if upload_id else 0
        self._parts: list[str] = []
        self.size = 0
        for entry in self._backend.entries(self._prefix) if self._part_bytes else ():
            if entry.key == self._key(self.size):
                self._parts.append(entry.key)
                self.size += entry.size
        self._pieces = (piece for key in self._parts for piece in self._backend.stream(key))
        self._spare = memoryview(b"")
        self._offset = 0
        self._unkept = bytearray()

    def replay(self, size: int) -> Iterator[bytes]:
        """The next bytes of those that an earlier attempt left."""
        while size > 0:
            if not self._spare:
                with suppress(NotFound, StopIteration):
                    self._spare = memoryview(next(self._pieces))
            if not self._spare:
                raise Unavailable("What an earlier attempt had sent is gone. Send it again.")
            piece, self._spare = self._spare[:size], self._spare[size:]
            size -= len(piece)
            self._offset += len(piece)
            yield bytes(piece)

    def keeping(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        for piece in pieces:
            if self._part_bytes:
                self._unkept += piece
                if len(self._unkept) >= self._part_bytes:
                    self._backend.put(self._key(self._offset), bytes(self._unkept))
                    self._offset += len(self._unkept)
                    self._unkept.clear()
            yield piece

    @contextmanager
    def until_answered(self) -> Iterator[None]:
        """The parts go once the files are stored or refused, and stay if the upload broke off."""
        try:
            yield
        except InvalidInput:
            checkpoint()  # A file is also refused when its sender left in the middle of it.
            self._drop()
            raise
        self._drop()

    def _drop(self) -> None:
        with suppress(BedsetError):
            for key in self._backend.keys(self._prefix) if self._offset else ():
                self._backend.delete(key)

    def _key(self, start: int) -> str:
        return f"{self._prefix}{start:015d}"
