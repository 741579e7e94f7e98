"""The servicers of the ingest server."""

import itertools
from collections.abc import Iterator
from functools import partial

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InvalidInput
from bedset.core.fields import FieldSettings
from bedset.core.notes import Note, Severity
from bedset.store.manifests import RUN
from bedset.store.verifying import Soundness
from bedset.v1 import ingest_pb2 as pb
from bedset.v1 import ingest_pb2_grpc, resources_pb2
from bedset.v1.calls_pb2 import Receipt
from bedset.wire.building import build
from bedset.wire.notes import note_message
from bedset_services.ingest import exports, field_settings, osdu
from bedset_services.ingest.catalog.descriptions import describe_field
from bedset_services.ingest.catalog.service import CatalogServicer
from bedset_services.ingest.top_changes import correct_tops, edit_tops, warn_of_dropped_tops
from bedset_services.ingest.uploads import imports
from bedset_services.ingest.uploads.intake import Ingested, Intake
from bedset_services.ingest.uploads.readings import Reading, recalled
from bedset_services.ingest.uploads.resuming import Held, upload_id
from bedset_services.ingest.uploads.rival_runs import warn_of_rival_runs
from bedset_services.ingest.uploads.roster import Roster
from bedset_services.ingest.uploads.spool import Source, Spool, receive_all, spooling
from bedset_services.ingest.uploads.wellheads import check_wellheads
from bedset_services.runtime.calls.current import CURRENT
from bedset_services.runtime.freshness.stale_reads import warnings_for, with_notes, without_misfits
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.tasks.executors import ahead
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import Use, WellRef
from bedset_services.runtime.wells.selection import view_of

_MOST_NOTES = 2000


class IngestServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["IngestService"]
    register = ingest_pb2_grpc.add_IngestServiceServicer_to_server

    def Upload(
        self, requests: Iterator[pb.UploadRequest], context: Context
    ) -> Iterator[pb.UploadResponse]:
        first = next(requests)
        settings = self._settings_of(first)
        held = Held(self.catalog, first.upload_id, self.settings.upload_part_bytes)
        with spooling(self.catalog) as spool, held.until_answered():
            upload = self._upload(spool, settings)
            with upload.reading_ahead():
                receive_all(spool, itertools.chain([first], requests), held)
            if not (spool.sources or spool.of_osdu):
                raise InvalidInput("The upload holds no file.", "file")
            done = self._ingest(upload, first)
        yield from (pb.UploadResponse(file=_file_report(reading)) for reading in done.readings)
        resources = [manifest.reference for manifest in done.resources]
        is_cached = all(reading.cached for reading in done.readings)
        yield pb.UploadResponse(receipt=Receipt(resources=resources, cached=is_cached))

    def FindFiles(self, request: pb.FindFilesRequest, context: Context) -> pb.FindFilesResponse:
        if len(request.files) != len(request.sha256):
            raise InvalidInput("Give one SHA-256 for each file.", "sha256")
        settings, catalog = self._settings_of(request), self.catalog
        sources = map(Source, request.files, (sha256.lower() for sha256 in request.sha256))
        look = partial(recalled, settings=settings, catalog=catalog, is_sound=self._soundness())
        found = list(map(bool, ahead(look, sources, self.settings.workers)))
        unsent = upload_id(
            one for one, known in zip(request.sha256, found, strict=True) if not known
        )
        held = Held(catalog, unsent, self.settings.upload_part_bytes)
        return pb.FindFilesResponse(found=found, upload_id=unsent, held_bytes=held.size)

    def Import(self, request: pb.ImportRequest, context: Context) -> Operation:
        prefix, catalog = imports.open_prefix(self.settings), self.catalog
        files = imports.matching_files(prefix, catalog.field, request.files)

        def work(job: Job) -> pb.ImportResponse:
            job.total = len(files) + 1
            with spooling(catalog) as spool:
                upload = self._upload(spool, field_settings.current_settings(catalog))
                with upload.reading_ahead():
                    for file in files:
                        spool.receive(file, prefix.stream(f"{catalog.field}/{file.path}"))
                        job.done += 1
                done = self._ingest(upload, pb.UploadRequest(add_wells=request.add_wells))
            job.done += 1
            job.outputs |= {manifest.name: manifest for manifest in done.resources}
            notes = (note for reading in done.readings for note in reading.report.notes)
            ranked = sorted(
                notes, key=lambda note: list(Severity).index(note.severity), reverse=True
            )
            for note in ranked[:_MOST_NOTES]:
                job.note(note.message, note.severity, note.place)
            return pb.ImportResponse()

        return self.operations.start(work)

    def UpdateField(self, request: pb.UpdateFieldRequest, context: Context) -> resources_pb2.Field:
        settings = field_settings.updated_settings(self.catalog, request)
        caller = CURRENT.get().caller_name
        notes = list(field_settings.files_outdated_by(self.catalog, settings))
        field = describe_field(field_settings.save_settings(self.catalog, settings, caller))
        field.notes.extend(map(note_message, notes))
        return field

    def EditTops(self, request: pb.EditTopsRequest, context: Context) -> pb.EditTopsResponse:
        return edit_tops(self.catalog, request, CURRENT.get().caller_name)

    def CorrectTops(self, request: pb.CorrectTopsRequest, context: Context) -> pb.EditTopsResponse:
        return correct_tops(self.catalog, request, CURRENT.get().caller_name)

    def Export(self, request: pb.ExportRequest, context: Context) -> Iterator[pb.FilePiece]:
        pieces = exports.file_pieces(request.name, exports.exported(self.catalog, request))
        yield from with_notes(pieces, warnings_for(self.catalog, [request.name, *request.also]))

    def ExportWells(
        self, request: pb.ExportWellsRequest, context: Context
    ) -> Iterator[pb.FilePiece]:
        form = exports.format_for("log", request.format)
        wells = self.select(request.selection, Use.LOGS | Use.FACIES | Use.PETROPHYSICS)
        catalog, usable = self.catalog, without_misfits(self.view(request.selection), wells)

        def written(ref: WellRef) -> bytes:
            return exports.log_file(ref.header, load_well(catalog, ref).log, form, request.feet)

        files = ahead(written, (ref for ref, _ in usable), self.settings.workers)
        for (ref, notes), data in zip(usable, files, strict=True):
            yield from with_notes(exports.file_pieces(ref.name, [data]), notes)

    def ExportOsdu(self, request: pb.ExportOsduRequest, context: Context) -> Iterator[pb.FilePiece]:
        catalog, title = self.catalog, f"bedset.{self.catalog.field}"
        if not request.study:
            return osdu.load_manifest(self.view(request.selection), request, title, [])
        study = catalog.named("studies", request.study)
        run = catalog.resolve(f"{study}/{RUN}")
        view, notes = view_of(catalog, [run.reference]), warnings_for(catalog, [run.name])
        return osdu.load_manifest(view, request, f"{title}.{study.rpartition('/')[2]}", notes)

    def _settings_of(self, request: pb.UploadRequest | pb.FindFilesRequest) -> FieldSettings:
        if request.HasField("settings"):
            return field_settings.checked_settings(request.settings)
        return field_settings.current_settings(self.catalog)

    def _soundness(self) -> Soundness:
        return Soundness(self.catalog.objects)

    def _upload(self, spool: Spool, settings: FieldSettings) -> Intake:
        caller, workers = CURRENT.get().caller_name, self.settings.workers
        return Intake(self.catalog, spool, settings, caller, workers, self._soundness())

    def _ingest(self, upload: Intake, terms: pb.UploadRequest) -> Ingested:
        has_records = bool(upload.spool.of_osdu)
        warnings = osdu.unpack_records(upload.spool) if has_records else []
        sees_nothing = terms.isolated and not terms.revisions
        view = None if sees_nothing else view_of(self.catalog, terms.revisions)
        wells = view.index.headers if view else {}
        roster = Roster(wells, upload.settings.well_aliases)
        done = upload.ingest(roster, terms.add_wells or has_records, view)
        done.readings[0].report.notes += [Note(text, place="OSDU") for text in warnings]
        check_wellheads(done.readings, roster.index.headers, upload.settings.crs)
        if view:
            for reading in done.readings:
                warn_of_dropped_tops(view, reading)
        if not terms.isolated:  # A study is told by its conditioning, of the runs that it uses.
            warn_of_rival_runs(self.catalog, done.readings)
        return done


def _file_report(reading: Reading) -> pb.FileReport:
    about = {
        "path": reading.report.name,
        "kind": reading.kind.value,
        "sha256": reading.source.sha256,
        "resources": [manifest.reference for manifest in reading.outputs],
        "notes": [note_message(note) for note in reading.report.notes],
        "cached": reading.cached,
    }
    return build(pb.FileReport, about)


SERVICERS = (IngestServicer, CatalogServicer)
