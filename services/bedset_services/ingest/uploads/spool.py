"""Holds an upload in temporary files until all of it has been checked."""

import hashlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from bedset.core.errors import InvalidInput, LimitExceeded
from bedset.formats import limits
from bedset.store import encoding
from bedset.store.backend import Backend, Data
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content, Value
from bedset.store.objects import Objects
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.reading import given
from bedset_services.ingest.uploads.resuming import Held
from bedset_services.runtime.host.scratch import scratch_folder


@dataclass(frozen=True, eq=False)
class Source:
    """A file of an upload. It has no ``path`` if it was offered by its hash alone."""

    file: pb.File
    sha256: str
    path: Path | None = None


class Spool:
    """The files as they came, and the objects that the store will hold for them, by key.

    ``on_arrival`` is told of each file once it is whole. OSDU's files wait in ``of_osdu``, since
    they can only be read together.
    """

    def __init__(self, folder: Path, catalog: Catalog) -> None:
        self.sources: list[Source] = []
        self.of_osdu: list[Source] = []
        self.on_arrival: Callable[[Source], None] = lambda source: None
        self._folder = folder
        self._catalog = catalog
        self._objects: dict[str, Path] = {}
        self._numbers = itertools.count()

    def receive(self, file: pb.File, pieces: Iterable[bytes], sha256: str = "") -> None:
        if not 0 < len(file.path) <= 1000:
            raise InvalidInput("Each file needs a path to be called by.", "file.path")
        if len(self.sources) + len(self.of_osdu) >= limits.FILES:
            raise LimitExceeded(f"An upload holds at most {limits.FILES:,} files. Split it.")
        path, digest = self._new_path(), hashlib.sha256()
        limit = limits.size_limit(file.path, given(file).get("kind", ""))
        with path.open("wb") as spooled:
            for piece in pieces:
                limits.check_size(file.path, spooled.tell() + len(piece), limit)
                digest.update(piece)
                spooled.write(piece)
            is_sent = spooled.tell() > 0
        if sha256 and sha256.lower() != digest.hexdigest():
            if is_sent:
                raise InvalidInput(f"{file.path} does not match its SHA-256. Send it again.")
            source = Source(file, sha256.lower())
        else:
            source = Source(file, digest.hexdigest(), path)
            self._objects[self.key_of(source)] = path
        if file.kind == pb.FILE_KIND_OSDU:
            self.of_osdu.append(source)
        else:
            self.sources.append(source)
            self.on_arrival(source)

    def key_of(self, source: Source) -> str:
        """Where the store keeps the file as it came."""
        return self._catalog.objects.prefix + source.sha256

    def encode(self, value: Value) -> Content:
        """What a manifest will say of a log or table, whose bulk data waits here."""
        return encoding.write(Objects(cast(Backend, self), self._catalog.field), value)

    def put(self, key: str, data: Data) -> None:
        """The one thing that ``encode`` asks of a back end."""
        path = self._new_path()
        path.write_bytes(data)
        self._objects[key] = path

    def store(self, key: str) -> None:
        """Copy an object to the store, unless it came from there or has gone already."""
        if path := self._objects.pop(key, None):
            self._catalog.store.backend.put_file(key, path)

    def _new_path(self) -> Path:
        return self._folder / str(next(self._numbers))


@contextmanager
def spooling(catalog: Catalog) -> Iterator[Spool]:
    try:
        with scratch_folder() as folder:
            yield Spool(folder, catalog)
    except OSError as error:
        message = f"The server could not hold the upload in temporary files: {error.strerror}."
        raise LimitExceeded(f"{message} Free some space, or point TMPDIR elsewhere.") from error


def receive_all(spool: Spool, requests: Iterable[pb.UploadRequest], held: Held) -> None:
    """Spool the files of an upload's messages."""
    started = 0

    def file_number(request: pb.UploadRequest) -> int:
        nonlocal started
        started += request.HasField("file")
        if not started and request.data:
            raise InvalidInput("Data came before any file was started.", "file")
        return started

    for number, messages in itertools.groupby(requests, file_number):
        if number:
            first = next(messages)
            pieces = (message.data for message in itertools.chain([first], messages))
            whole = itertools.chain(held.replay(first.held_bytes), held.keeping(pieces))
            spool.receive(first.file, whole, first.sha256)
