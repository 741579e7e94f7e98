"""Local files as streams of messages, and back."""

import hashlib
import itertools
import uuid
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bedset.core.errors import InvalidInput, NotFound
from bedset.formats import limits
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.reading import given
from bedset.wire.tables import CHUNK_BYTES

_FORMATS = {
    ".las": pb.FILE_FORMAT_LAS,
    ".csv": pb.FILE_FORMAT_CSV,
    ".parquet": pb.FILE_FORMAT_PARQUET,
    ".sgy": pb.FILE_FORMAT_SEGY,
    ".segy": pb.FILE_FORMAT_SEGY,
    ".zmap": pb.FILE_FORMAT_ZMAP,
    ".asc": pb.FILE_FORMAT_ESRI_ASCII,
    ".prj": pb.FILE_FORMAT_PRJ,
    ".irap": pb.FILE_FORMAT_IRAP,
    ".gri": pb.FILE_FORMAT_IRAP_BINARY,
    ".geojson": pb.FILE_FORMAT_GEOJSON,
}


@dataclass(frozen=True)
class LocalFile:
    """``file`` is how the server is told of it: by a short name, never by its path."""

    path: Path
    file: pb.File
    size: int

    def sha256(self) -> str:
        with self.path.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()

    def pieces(self, start: int) -> Iterator[bytes]:
        with self.path.open("rb") as content:
            content.seek(start)
            yield from iter(lambda: content.read(CHUNK_BYTES), b"")


def local_files(files: Iterable[pb.File]) -> list[LocalFile]:
    """Each distinct file, once it is known to be there and within the limits."""
    distinct = list({file.SerializeToString(deterministic=True): file for file in files}.values())
    if not distinct:
        raise InvalidInput("Name at least one file to upload.")
    paths = [Path(file.path).expanduser() for file in distinct]
    found = []
    for file, path, name in zip(distinct, paths, _short_names(paths), strict=True):
        if not path.is_file():
            cause = "is a folder; name the files in it" if path.is_dir() else "does not exist"
            raise NotFound(f"{path} {cause}.")
        size = path.stat().st_size
        limits.check_size(name, size, limits.size_limit(name, given(file).get("kind", "")))
        described = pb.File()
        described.CopyFrom(file)
        described.path = name.encode(errors="replace").decode()
        found.append(LocalFile(path, described, size))
    return found


def _short_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name, with its folder's if another file has the same one."""
    uses = Counter(path.name for path in set(paths))
    return [
        f"{path.absolute().parent.name}/{path.name}" if uses[path.name] > 1 else path.name
        for path in paths
    ]


def format_of(ending: str) -> "pb.FileFormat.ValueType":
    if ending.lower() not in _FORMATS:
        known = ", ".join(_FORMATS)
        raise InvalidInput(f"'{ending}' is not an ending that is written. Use one of {known}.")
    return _FORMATS[ending.lower()]


def save_files(pieces: Iterable[pb.FilePiece], path_for: Callable[[str], Path]) -> Iterator[Path]:
    """Writes each file beside its place and then moves it there, so none is ever half written."""
    for name, own in itertools.groupby(pieces, lambda piece: piece.name):
        path = path_for(name)
        if path.is_dir():
            raise InvalidInput(f"{path} is a folder. Name a file.")
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
        try:
            with partial.open("wb") as file:
                file.writelines(piece.data for piece in own)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
        yield path
