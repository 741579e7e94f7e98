"""The work of RunStudy."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from bedset.client import Field
from bedset.client.connection import Connection, Credentials
from bedset.client.progress import Advance
from bedset.client.scope import Scope
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData
from bedset.core.wording import some
from bedset.store.encoding import Content
from bedset.store.manifests import RUN, Lineage, Manifest, fingerprint, to_json
from bedset.study.stages.data.stage import field_settings
from bedset.study.uploading import Uploaded
from bedset.v1 import study_service_pb2 as pb
from bedset.v1.ingest_pb2 import FileReport
from bedset.wire.reading import given
from bedset_services.runtime.calls.grants import granted
from bedset_services.runtime.host.scratch import scratch_folder
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.basis import Sources, put_shared
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.parts import LOGS, Use, split_name
from bedset_services.runtime.wells.selection import View
from bedset_services.study.holdings import file_reports, uploads_in
from bedset_services.study.runs import DRAWINGS, OUTPUT, SUMMARY, RunOutputs, StoredRun
from bedset_services.study.studies import Chosen, put_settings

# Long enough for another replica of a service to be found, when the one in use dies.
_PATIENCE_S = 120.0


def run_study(
    job: Job, server: Settings, view: View, study: Chosen, request: pb.RunStudyRequest
) -> pb.RunStudyResponse:
    if not view.well_ids:
        raise InsufficientData(f"{job.catalog.name} has no well. Upload logs first.")
    uploads = uploads_in(view)
    files = list(request.files)
    if not files or request.more_files:
        told = {(one.path, one.sha256) for one in files}
        files = [
            *(one for one in file_reports(uploads) if (one.path, one.sha256) not in told),
            *files,
        ]
    head = job.catalog.find(f"{study.name}/{RUN}")
    earlier = StoredRun(job.catalog, head) if head else None
    if earlier and not (earlier.is_of_this_code and earlier.is_whole(job.unmended)):
        earlier = None
    key, left_out = _key(study, uploads, files), _left_out(view)
    if earlier and earlier.manifest.attributes["inputs"] == key and _still_stands(earlier):
        run = earlier
    else:
        job.is_cached = False
        with _scope(job, server, uploads) as scope:
            uploaded = Uploaded(study.settings, scope, files)
            run = _run(job, uploaded, view, study, earlier, key, left_out)
    job.outputs[run.manifest.name] = run.manifest
    _warn_of_unused_logs(job, left_out)
    for place, message in [*run.summary["warnings"], ("", study.warning)]:
        if message:
            job.note(message, place=place)
    return pb.RunStudyResponse(
        run=run.manifest.reference, findings=run.summary["findings"], outputs=run.outputs()
    )


def _key(study: Chosen, uploads: Sequence[Manifest], files: Sequence[FileReport]) -> str:
    said = [(one.path, one.sha256, list(map(given, one.notes))) for one in files]
    return fingerprint([str(given(study.settings)), sorted(m.digest for m in uploads), said])


def _still_stands(run: StoredRun) -> bool:
    """Whether the run's results are the field's latest, as a new run would leave them."""
    latest = {one.name: one.short_digest for one in run.catalog.index.read().under()}
    is_whole = len(run.pinned) == len(run.manifest.lineage.inputs)
    return is_whole and all(latest.get(one.name) == one.short_digest for one in run.pinned.values())


@contextmanager
def _scope(job: Job, server: Settings, uploads: Sequence[Manifest]) -> Iterator[Scope]:
    """The six services as the run's caller reaches them, pinned to the uploads."""

    def advance(done: float, total: float) -> None:
        job.done, job.total = int(done), int(total)
        checkpoint()

    def at_step(title: str) -> Advance:
        job.step = title
        advance(0, 0)
        return advance

    def held_up(waiting_for: str) -> None:
        job.waiting_for = waiting_for

    with granted(job.catalog.store.backend, job.catalog.field, job.call.caller_name) as token:
        credentials = Credentials(token)
        if server.tls_cert and not server.peers.startswith("unix:"):
            files = server.tls_client_ca or "", server.tls_cert, server.tls_key or ""
            credentials = Credentials(token, True, *files, server.peers_name)
        with closing(Connection(server.peers, credentials, _PATIENCE_S)) as connection:
            pins = {one.name: one.reference for one in uploads}
            yield Scope(connection, job.catalog.name, at_step, None, pins, held_up=held_up)


def _run(
    job: Job,
    uploaded: Uploaded,
    view: View,
    study: Chosen,
    earlier: StoredRun | None,
    key: str,
    left_out: Mapping[str, str],
) -> StoredRun:
    from bedset.study.runner import finish, run_uploaded

    catalog = job.catalog
    _apply_field_settings(job, uploaded, view)
    pinned_uploads = uploaded.scope.revisions
    drawings = catalog.objects.get(earlier.manifest.objects[DRAWINGS]) if earlier else b""
    with scratch_folder() as folder:
        outputs = RunOutputs(folder, earlier)
        run, sections = run_uploaded(uploaded, outputs, drawings)
        results = finish(run, sections)
        stored = outputs.store(catalog)
    summary = {
        "findings": results["findings"],
        "warnings": [(one["place"], one["message"]) for one in results["warnings"]],
        "outputs": {path: about for path, (_, about) in stored.items()},
    }
    objects = {
        **put_settings(catalog, study.settings),
        SUMMARY: catalog.objects.put(to_json(summary), ".json"),
        DRAWINGS: catalog.objects.put(run.gallery.keep(), ".zip"),
        **{OUTPUT + path: stored_key for path, (stored_key, _) in stored.items()},
    }
    inputs = [*uploaded.scope.revisions, *([study.stored.reference] if study.stored else [])]
    lineage = Lineage("study.run", tuple(inputs), {}, None, running_code(), job.call.caller_name)
    basis = _basis(View(catalog, pinned_uploads), study)
    lineage = replace(lineage, basis=basis | ({"left_out": left_out} if left_out else {}))
    content = Content(RUN, {"inputs": key, "figures_drawn": run.gallery.drawn}, objects)
    return StoredRun(catalog, catalog.commit(f"{study.name}/{RUN}", content, lineage))


def _apply_field_settings(job: Job, uploaded: Uploaded, view: View) -> None:
    """What the study says of the field holds, as it does when a study file is run."""
    wanted: dict[str, Any] = field_settings(uploaded.settings)
    changed = {key: new for key, new in wanted.items() if new and new != getattr(view.field, key)}
    if changed and uploaded.scope.pins is not None:
        for note in Field(uploaded.scope).ingest.update_field(**changed).notes:
            job.note(note.message)
        uploaded.scope.pins[job.catalog.name] = job.catalog.resolve(job.catalog.name).reference


def _left_out(view: View) -> dict[str, str]:
    """What the field holds of the study's wells, but the study does not name, or no longer does."""
    field = View(view.catalog)
    return {
        f"{reading.well}/{part}": digest
        for reading in (field.reading(w, Use.INGESTED) for w in view.well_ids if field.has_well(w))
        for part, digest in reading.parts.items()
        if not view.heads.get(f"{reading.well}/{part}")
    }


def _warn_of_unused_logs(job: Job, left_out: Mapping[str, str]) -> None:
    """Such as a file that has been renamed, which is still a run of its well to anyone else."""
    if logs := [name for name in left_out if split_name(name)[1].startswith(LOGS)]:
        job.note(
            f"The store also has {some([name.removeprefix('fields/') for name in logs])} for this "
            "study's wells. Outside the study that is spliced with their other logs, and their "
            "results are stale. If it has been replaced, remove it with `bedset rm`."
        )


def _basis(view: View, study: Chosen) -> dict[str, Any]:
    """A run is stale once its study or any upload changes, or the field gains a well."""
    others = [one for one in view.under() if not split_name(one.name)[0]]
    sources = Sources(view.wells(Use.INGESTED), [*others, *filter(None, [study.stored])])
    present = view.catalog.index.read().well_ids
    return {**sources.basis(), "field_wells": put_shared(view.catalog, present)}
