"""The study service's calls."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import Any

from bedset.client.display import displayable
from bedset.client.progress import Advance, Shown, progress_bar
from bedset.client.scope import Calls
from bedset.client.transfers import save_files
from bedset.core.errors import InvalidInput
from bedset.v1 import study_service_pb2 as pb
from bedset.v1.ingest_pb2 import FILE_KIND_LOGS, FileReport
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build

# The tables of a study file: {"petrophysics": {"parameters": {"rw": 0.05}}, "maps": {}}.
StudyLike = Study | Mapping[str, Any]

MAIN = "main"
_MOST_REPORT_BYTES = 3_000_000


displayable(pb.RunStudyResponse)
displayable(pb.CompareRunsResponse)


class StudyCalls(Calls):
    """A study is given by its id, such as "main", or by its name. A run is given by its name."""

    def run(
        self, study: StudyLike | None = None, *, name: str = MAIN, files: Iterable[FileReport] = ()
    ) -> pb.RunStudyResponse:
        """Run settings, or else the stored study, on what the field holds."""
        fields = {"study": study, "revisions": self._scope.pinned(), **_fitting(list(files))}
        request = build(pb.RunStudyRequest, {"name": self._name(name), **fields})
        with _Steps(self._scope.progress) as steps:
            operation = self._scope.wait(
                self._scope.call(request), "study", steps.advance, steps.at
            )
        response = pb.RunStudyResponse.FromString(operation.response.value)
        self._scope.listener(request, response.receipt)
        return response

    def get(self, name: str = MAIN) -> pb.StoredStudy:
        """The settings, and the revision that ``update`` asks for."""
        stored: pb.StoredStudy = self._scope.call(pb.GetStudyRequest(name=self._name(name)))
        return stored

    def update(self, study: StudyLike, *, revision: int, name: str = MAIN) -> pb.StoredStudy:
        """Store settings that change ``revision``, or with 0 a new study.

        Raises ``Conflict`` if someone else has changed the study since.
        """
        fields = {"name": self._name(name), "study": study, "revision": revision}
        stored: pb.StoredStudy = self._scope.call(build(pb.UpdateStudyRequest, fields))
        return stored

    def export(
        self,
        to: str | Path | Callable[[str], Path],
        paths: str | Iterable[str] = (),
        *,
        name: str = MAIN,
    ) -> list[Path]:
        """Write a run's outputs, or those such as "report.html" or "tables/*".

        ``to`` is a folder, or a function from an output's path to where it goes.
        """
        request = build(pb.ExportStudyRequest, {"name": self._name(name), "paths": paths})

        def path_for(path: str) -> Path:
            if PurePosixPath(path).is_absolute() or ".." in PurePosixPath(path).parts:
                raise InvalidInput(f"The server named an output outside the folder: {path}.")
            return to(path) if callable(to) else Path(to, path)

        return list(save_files(self._scope.stream(request), path_for))

    def compare(self, name: str = MAIN, earlier: str = "") -> pb.CompareRunsResponse:
        """What changed since the run before, or since ``earlier``, and what that did to totals."""
        request = pb.CompareRunsRequest(
            name=self._name(name), earlier=earlier and self._name(earlier)
        )
        compared: pb.CompareRunsResponse = self._scope.call(request)
        return compared

    def _name(self, text: str) -> str:
        if "/" not in text:
            return self._scope.resource("studies", text)
        inside = text.removeprefix("studies/")
        return text if text.startswith("fields/") else f"{self._scope.name}/studies/{inside}"


def _fitting(files: list[FileReport]) -> dict[str, Any]:
    """The reports that a message has room for: tables' first, and then those with warnings."""
    if sum(file.ByteSize() for file in files) <= _MOST_REPORT_BYTES:
        return {"files": files}

    def rank(file: FileReport) -> tuple[bool, int]:
        return file.kind == FILE_KIND_LOGS, -max((one.severity for one in file.notes), default=0)

    kept, room = [], _MOST_REPORT_BYTES
    for file in sorted(files, key=rank):
        if file.ByteSize() <= room:
            kept.append(file)
            room -= file.ByteSize()
    return {"files": kept, "more_files": True}


class _Steps(ExitStack):
    """A bar for each step of a run."""

    def __init__(self, shown: Shown) -> None:
        super().__init__()
        self._shown, self._step = shown, ""
        self._advance: Advance | None = None

    def at(self, step: str) -> None:
        if step and step != self._step:
            self.close()
            self._step, self._advance = step, self.enter_context(progress_bar(step, self._shown))

    def advance(self, done: float, total: float) -> None:
        if self._advance:
            self._advance(done, total)
