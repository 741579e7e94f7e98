"""What a field holds that a study starts from: its uploads, and what is known of their files."""

from collections import defaultdict
from collections.abc import Sequence

from bedset.core.notes import Note, Severity
from bedset.store.manifests import Manifest
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.notes import note_message
from bedset_services.runtime.freshness.rule import is_derived
from bedset_services.runtime.wells import parts as part
from bedset_services.runtime.wells.parts import split_name
from bedset_services.runtime.wells.selection import View

_KINDS = {
    part.LOGS: pb.FILE_KIND_LOGS,
    part.HEADER: pb.FILE_KIND_WELLS,
    part.TOPS: pb.FILE_KIND_TOPS,
    part.CORES: pb.FILE_KIND_CORE,
    part.TRAJECTORY: pb.FILE_KIND_SURVEYS,
    part.CHECKSHOTS: pb.FILE_KIND_CHECKSHOTS,
    part.PRESSURES: pb.FILE_KIND_PRESSURES,
    "horizons/": pb.FILE_KIND_HORIZON,
    "volumes/": pb.FILE_KIND_VOLUME,
}


def is_upload(manifest: Manifest) -> bool:
    return not is_derived(manifest) and manifest.kind not in ("study", "model")


def uploads_in(view: View) -> list[Manifest]:
    return list(filter(is_upload, view.under()))


def file_reports(uploads: Sequence[Manifest]) -> list[pb.FileReport]:
    """From the uploads' lineage. Only logs, volumes and horizons keep their readers' notes."""
    reports: defaultdict[tuple[str, str], pb.FileReport] = defaultdict(pb.FileReport)
    for manifest in uploads:
        name = split_name(manifest.name)[1]
        for file in manifest.lineage.parameters.get("files", ()):
            report = reports[file["path"], file["sha256"]]
            if not report.resources:
                report.path, report.sha256 = file["path"], file["sha256"]
                report.kind = next(
                    (k for s, k in _KINDS.items() if name.startswith(s)), report.kind
                )
                notes = (_note(text, report.path) for text in manifest.attributes.get("notes", ()))
                report.notes.extend(map(note_message, notes))
            report.resources.append(manifest.reference)
    return sorted(reports.values(), key=lambda report: (report.kind, report.path))


def _note(text: str, path: str) -> Note:
    severity, _, said = text.partition(": ")
    place, _, message = said.partition(": ") if said.startswith(path) else (path, "", said)
    return Note(message, Severity(severity), place)
