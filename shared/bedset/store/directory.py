"""Object storage in a local directory."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from bedset.core.errors import InvalidInput, LimitExceeded, NotFound, Unavailable
from bedset.store.backend import CACHE, PIECE_BYTES, Data, Entry

# Writes start here and are then linked into place; garbage collection sweeps what a crash left.
STAGING = "staging/"
DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class DirectoryBackend:
    """Each object is a file, flushed to disk before it takes its name.

    An entry of the cache is not flushed: one that a power cut damages is only a miss.
    """

    def __init__(self, root: Path) -> None:
        self.root = root.expanduser().absolute()

    def get(self, key: str) -> bytes | None:
        with self._explaining(), suppress(FileNotFoundError):
            return self._path(key).read_bytes()
        return None

    def put(self, key: str, data: Data) -> None:
        with self._staged(key) as (file, staged, final):
            _write(file, data, is_flushed=not key.startswith(CACHE))
            staged.replace(final)

    def create(self, key: str, data: bytes) -> bool:
        with self._staged(key) as (file, staged, final):
            _write(file, data)
            try:
                os.link(staged, final)
            except FileExistsError:
                return False
        return True

    def put_file(self, key: str, path: Path) -> None:
        with self._staged(key) as (_, staged, final):
            staged.unlink()
            try:
                os.link(path, staged)
            except OSError:  # It is on another file system.
                shutil.copyfile(path, staged)
            os.utime(staged)
            with staged.open("ab") as file:
                _write(file, b"")
            staged.replace(final)

    def stream(self, key: str) -> Iterator[bytes]:
        if self.stat(key) is None:
            raise NotFound(f"The store has no object {key}.")
        with self._explaining(), self._path(key).open("rb") as file:
            yield from iter(lambda: file.read(PIECE_BYTES), b"")

    def stat(self, key: str) -> Entry | None:
        with self._explaining(), suppress(FileNotFoundError):
            status = self._path(key).stat()
            return Entry(key, status.st_size, status.st_mtime)
        return None

    def keys(self, prefix: str) -> list[str]:
        folder, slash, start = prefix.rpartition("/")
        with self._explaining():
            return sorted(_walk(str(self._path(folder)), folder + slash, start))

    def entries(self, prefix: str) -> list[Entry]:
        return [entry for key in self.keys(prefix) if (entry := self.stat(key))]

    def folders(self, prefix: str) -> list[str]:
        with self._explaining(), suppress(FileNotFoundError):
            return sorted(item.name for item in os.scandir(self._path(prefix)) if item.is_dir())
        return []

    def move(self, key: str, to: str) -> None:
        with self._explaining(), suppress(FileNotFoundError):
            self._path(to).parent.mkdir(parents=True, exist_ok=True)
            os.utime(self._path(key))
            self._path(key).replace(self._path(to))

    def delete(self, key: str) -> None:
        with self._explaining():
            self._path(key).unlink(missing_ok=True)

    def _path(self, key: str) -> Path:
        if key.startswith("/") or "\\" in key or ".." in key.split("/"):
            raise InvalidInput(f"{key!r} is not a key inside the store.")
        return self.root / key

    @contextmanager
    def _staged(self, key: str) -> Iterator[tuple[BinaryIO, Path, Path]]:
        staged, final = self._path(STAGING + uuid.uuid4().hex), self._path(key)
        with self._explaining():
            try:
                for folder in (staged.parent, final.parent):
                    if not folder.is_dir():
                        folder.mkdir(parents=True, exist_ok=True)
                with staged.open("wb") as file:
                    yield file, staged, final
            finally:
                staged.unlink(missing_ok=True)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno in DISK_FULL:
                raise LimitExceeded(
                    "The store's disk is full. Free some space and try again; nothing was lost."
                ) from error
            raise Unavailable(
                f"The store's directory cannot be used: {error.strerror}. Check BEDSET_STORE."
            ) from error


def _write(file: BinaryIO, data: Data, *, is_flushed: bool = True) -> None:
    file.write(data)
    file.flush()
    if is_flushed:
        os.fsync(file.fileno())


def _walk(folder: str, prefix: str, start: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError), os.scandir(folder) as items:
        for item in items:
            if not item.name.startswith(start):
                continue
            if item.is_dir():
                yield from _walk(item.path, f"{prefix}{item.name}/")
            else:
                yield prefix + item.name
