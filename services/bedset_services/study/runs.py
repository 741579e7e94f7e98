"""Runs in the store. A run's manifest names its settings, its outputs and its drawings, and its
lineage is every revision that it pinned.
"""

import json
from collections.abc import Iterator, Sequence, Set
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData, NotFound, suggestion
from bedset.store.backend import WRITERS
from bedset.store.catalog import Catalog
from bedset.store.manifests import RUN, Manifest
from bedset.store.verifying import needs_any
from bedset.study.outputs import Outputs
from bedset.v1 import ingest_pb2
from bedset.v1 import study_service_pb2 as pb
from bedset_services.runtime.tasks.task import running_code

DRAWINGS, SUMMARY, OUTPUT = "drawings", "summary", "output:"


@dataclass(frozen=True)
class StoredRun:
    catalog: Catalog
    manifest: Manifest

    @cached_property
    def summary(self) -> dict[str, Any]:
        """``findings``, ``warnings``, and the size and etag of each of ``outputs``."""
        return dict(json.loads(self.catalog.objects.get(self.manifest.objects[SUMMARY])))

    @cached_property
    def pinned(self) -> dict[str, Manifest]:
        found = filter(None, map(self.catalog.find, self.manifest.lineage.inputs))
        return {one.name: one for one in found}

    @property
    def is_of_this_code(self) -> bool:
        return self.manifest.lineage.code_version == running_code()

    def is_whole(self, unmended: Set[str]) -> bool:
        """Whether neither it nor any result of it needs an object that is lost or damaged."""
        if not unmended:
            return True
        return not any(needs_any(one, unmended) for one in (self.manifest, *self.pinned.values()))

    def key_of(self, path: str) -> str:
        return self.manifest.objects[OUTPUT + path]

    def outputs(self) -> list[pb.StudyOutput]:
        return [
            pb.StudyOutput(path=path, bytes=about["bytes"], sha256=Path(self.key_of(path)).name)
            for path, about in self.summary["outputs"].items()
        ]

    def pieces(self, patterns: Sequence[str]) -> Iterator[ingest_pb2.FilePiece]:
        there = self.summary["outputs"]
        wanted = dict.fromkeys(path for one in patterns for path in _matching(one, there))
        for path in wanted or there:
            if not there[path]["bytes"]:
                yield ingest_pb2.FilePiece(name=path)
            for data in self.catalog.objects.stream(self.key_of(path)):
                yield ingest_pb2.FilePiece(name=path, data=data)

    def before(self) -> "StoredRun":
        for revision in range(self.manifest.revision - 1, 0, -1):
            if found := self.catalog.find(f"{self.manifest.name}@{revision}"):
                return StoredRun(self.catalog, found)
        raise InsufficientData(f"No run before {self.manifest.reference} is kept.", "earlier")


def find(catalog: Catalog, text: str) -> StoredRun:
    """A run by its name, or a study's latest."""
    name = catalog.named("studies", text)
    if name.count("/") == 3:
        if "@" in name:
            raise NotFound(
                f"{name} is a revision of settings. A run is STUDY/run@REVISION.", "name"
            )
        if catalog.find(f"{name}/{RUN}") is None:
            raise NotFound(f"{catalog.resolve(name).name} has not been run.", "name")
        name = f"{name}/{RUN}"
    return StoredRun(catalog, catalog.resolve(name, RUN))


class RunOutputs(Outputs):
    """A run's outputs in a scratch folder. Those that the run before has are not made again."""

    def __init__(self, folder: Path, earlier: StoredRun | None) -> None:
        super().__init__(folder)
        self._run = earlier
        self._kept: dict[str, tuple[str, dict[str, Any]]] = {}
        self._tags: dict[str, str] = {}

    def keep(self, name: str, etag: str) -> bool:
        self._tags[name] = etag
        about = self._run.summary["outputs"].get(name) if self._run else None
        if self._run and about and about["etag"] == etag:
            self._kept[name] = self._run.key_of(name), about
            self.written.append(name)
        return name in self._kept

    def store(self, catalog: Catalog) -> dict[str, tuple[str, dict[str, Any]]]:
        """The key of each output, and its size and etag."""

        def put(name: str) -> tuple[str, dict[str, Any]]:
            path = self.folder / name
            about = {"bytes": path.stat().st_size, "etag": self._tags.get(name, "")}
            return catalog.objects.put_file(path), about

        new = sorted(set(self.written).difference(self._kept))
        with ThreadPoolExecutor(WRITERS) as threads:
            stored = self._kept | dict(zip(new, threads.map(put, new), strict=True))
        return dict(sorted(stored.items()))


def _matching(pattern: str, paths: Sequence[str]) -> list[str]:
    found = [pattern] if pattern in paths else [one for one in paths if fnmatchcase(one, pattern)]
    if not found:
        raise NotFound(f"The run wrote no {pattern}. {suggestion(pattern, paths)}", "paths")
    return found
