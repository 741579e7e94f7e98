"""Reads a study file, whose keys are the fields of the `Study` message."""

import glob
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build


@dataclass(frozen=True)
class StudyFile:
    """A study's settings, and the folders in which its files are looked for, in order."""

    path: Path
    settings: Study
    folders: tuple[Path, ...]

    def files(self, pattern: str, key: str) -> list[Path]:
        """The files that a name or a glob pattern stands for; there must be at least one."""
        pattern = str(Path(pattern.replace("\\", "/")).expanduser())
        for folder in self.folders:
            if (folder / pattern).is_file():
                return [folder / pattern]
            matches = glob.glob(_in_any_case(pattern), root_dir=folder, recursive=True)  # noqa: PTH207
            if found := sorted(folder / name for name in matches if (folder / name).is_file()):
                return found
        wanted = self.folders[0] / pattern
        beside = [path.name for path in wanted.parent.iterdir()] if wanted.parent.is_dir() else []
        hint = f" {suggestion(wanted.name, beside)}" if beside else ""
        raise NotFound(f"{self.path.name}: '{key}' matches no file at {wanted}.{hint}", key)

    def file(self, name: str, key: str) -> Path:
        first, *others = self.files(name, key)
        if others:
            raise InvalidInput(f"{self.path.name}: '{key}' matches several files; name one.", key)
        return first


def read_study(path: str | Path, data: str | Path | None = None) -> StudyFile:
    """Read and check a study file. Its files are looked for under ``data``, then beside it."""
    path = Path(path)
    if data is not None and not Path(data).is_dir():
        raise NotFound(f"The data folder {data} does not exist.")
    try:
        settings = build(Study, _table(path))
        for key in _missing(settings):
            raise InvalidInput(f"The key '{key}' is required.", key)
    except InvalidInput as error:
        raise InvalidInput(f"{path.name}: {error}", error.parameter) from error
    folders = (path.parent,) if data is None else (Path(data), path.parent)
    return StudyFile(path, settings, folders)


def _table(path: Path) -> dict[str, Any]:
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise NotFound(f"The study file {path} cannot be read: {error.strerror}.") from error
    try:
        encoding = "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return tomllib.loads("\n".join(raw.decode(encoding).splitlines()))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InvalidInput(f"Line {line} is not UTF-8. Save the file as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise InvalidInput(f"This is not valid TOML: {error}.") from error


def _missing(settings: Study) -> Iterator[str]:
    if not settings.field.strip():
        yield "field"


def _in_any_case(pattern: str) -> str:
    """The pattern with its ending in either case, since *.las should find WELL.LAS."""
    stem, dot, ending = pattern.rpartition(".")
    if not (glob.has_magic(pattern) and dot and ending.isalpha()):
        return pattern
    return stem + dot + "".join(f"[{letter.lower()}{letter.upper()}]" for letter in ending)
