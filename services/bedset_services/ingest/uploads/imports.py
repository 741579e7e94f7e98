"""Finds the files that an import names, under its field's folder of the configured prefix."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from bedset.core.errors import InsufficientData, InvalidInput, NotFound, suggestion
from bedset.formats import limits
from bedset.store.backend import Backend
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.reading import given
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_backend


def open_prefix(settings: Settings) -> Backend:
    if not settings.import_from:
        raise InsufficientData("This server imports from nowhere. Set BEDSET_IMPORT_FROM on it.")
    return open_backend(settings.import_from, settings)


def matching_files(prefix: Backend, field: str, wanted: Iterable[pb.File]) -> list[pb.File]:
    """Only keys that the listing gives are ever read, so no path can lead out of the folder."""
    sizes = {one.key.removeprefix(f"{field}/"): one.size for one in prefix.entries(f"{field}/")}
    files: dict[str, pb.File] = {}
    for file in wanted:
        pattern = file.path.lower()
        paths = [file.path] if file.path in sizes else []
        paths = paths or [path for path in sizes if fnmatchcase(path.lower(), pattern)]
        if not paths:
            message = f"'{file.path}' matches no file in the import folder of {field}."
            raise NotFound(f"{message} {suggestion(file.path, sizes)}", "files")
        for path in paths:
            limit = limits.size_limit(path, given(file).get("kind", ""))
            limits.check_size(path, sizes[path], limit)
            files[path] = pb.File()
            files[path].CopyFrom(file)
            files[path].path = path
    if not files:
        raise InvalidInput("Name at least one file to import.", "files")
    return list(files.values())
