"""Opening a study, and saving and running it. The one that has a file is saved to that."""

import json
import queue
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from google.protobuf import json_format

from bedset.client import Field
from bedset.client.connection import Connection
from bedset.client.progress import Advance, Shown
from bedset.client.scope import Scope, scope_of
from bedset.core.errors import NotFound, PermissionDenied
from bedset.core.names import field_of
from bedset.study.outputs import RESULTS
from bedset.v1.study_service_pb2 import ExportStudyRequest, StoredStudy
from bedset_services.viewer.saving import in_store
from bedset_services.viewer.saving.checks import check
from bedset_services.viewer.saving.edits import Edits, edits_in
from bedset_services.viewer.saving.on_disk import StudyOnDisk

_RUNS_REMEMBERED = 64


class Studies:
    def __init__(self, on_disk: StudyOnDisk | None) -> None:
        self._on_disk = on_disk
        self._fits: dict[tuple[str, int], dict[str, Any]] = {}

    def describe(self, connection: Connection, body: Any) -> dict[str, Any]:
        """A study as it is saved, with its latest run. With no name, the one that has a file."""
        name = edits_in(body).study or (self._on_disk.name if self._on_disk else "")
        if not name:
            return {"name": ""}
        field, on_disk = _field(connection, name), self._file_of(name)
        stored, run = field.studies.get(name), _latest_run(field, name)
        settings = on_disk.read().settings if on_disk else stored.study
        table = json_format.MessageToDict(settings.petrophysics, preserving_proto_field_name=True)
        return {
            "name": name,
            "file": on_disk.path.name if on_disk else "",
            "description": settings.description,
            "may_write": stored.may_write,
            "petrophysics": table if settings.HasField("petrophysics") else None,
            "run": f"{run.name}@{run.revision}" if run else "",
            "is_ahead_of_run": bool(run and run.study.petrophysics != settings.petrophysics),
            **(self._fitted(field, run) if run else {}),
        }

    def save_and_run(self, connection: Connection, body: Any) -> Iterator[dict[str, Any]]:
        """Says that the edits are saved, then how the run goes. It goes on if no one listens."""
        edits = edits_in(body)
        field, on_disk = _field(connection, edits.study), self._file_of(edits.study)
        stored = field.studies.get(edits.study)
        if not stored.may_write:
            raise PermissionDenied(f"You are a reader of {field.name}, so you cannot save or run.")
        if run := _latest_run(field, edits.study):
            as_run = Field(replace(scope_of(field), pins={run.name: f"{run.name}@{run.revision}"}))
            check(as_run, on_disk.read().settings if on_disk else stored.study, edits)
        if on_disk:
            on_disk.save(edits)
        else:
            in_store.save(field, edits)
        yield {"saved": True}
        yield from _progress_of(lambda shown: self._run(connection, edits, shown))

    def _run(self, connection: Connection, edits: Edits, shown: Shown) -> None:
        if on_disk := self._file_of(edits.study):
            on_disk.run(shown)
        else:
            _field(connection, edits.study, shown).studies.run(name=edits.study)

    def _file_of(self, name: str) -> StudyOnDisk | None:
        return self._on_disk if self._on_disk and self._on_disk.name == name else None

    def _fitted(self, field: Field, run: StoredStudy) -> dict[str, Any]:
        """What a preview needs of the run: its calibration to core, and its water line."""
        name = f"{run.name}@{run.revision}"
        key = name, run.create_time.ToNanoseconds()
        if (fitted := self._fits.get(key)) is None:
            pieces = scope_of(field).stream(ExportStudyRequest(name=name, paths=[RESULTS]))
            found = json.loads(b"".join(piece.data for piece in pieces)).get("petrophysics", {})
            model = found.get("calibration", {}).get("model", "")
            fitted = {"model": model, "water_line": found.get("pickett")}
            self._fits = dict([*self._fits.items(), (key, fitted)][-_RUNS_REMEMBERED:])
        return fitted


def _field(connection: Connection, study: str, shown: Shown = False) -> Field:
    name = f"fields/{field_of(study)}"
    return Field(Scope(connection, name, shown, None, listener=lambda request, receipt: None))


def _latest_run(field: Field, study: str) -> StoredStudy | None:
    try:
        return field.studies.get(f"{study}/run")
    except NotFound:
        return None


def _progress_of(work: Callable[[Shown], None]) -> Iterator[dict[str, Any]]:
    news: queue.SimpleQueue[dict[str, Any] | Exception] = queue.SimpleQueue()

    def at_step(step: str) -> Advance:
        news.put({"step": step, "done": 0, "total": 0})
        return lambda done, total: news.put({"step": step, "done": done, "total": total})

    def watched() -> None:
        try:
            work(at_step)
            news.put({"finished": True})
        except Exception as error:
            news.put(error)

    threading.Thread(target=watched, daemon=True).start()
    while True:
        latest = news.get()
        if isinstance(latest, Exception):
            raise latest
        yield latest
        if "finished" in latest:
            return
