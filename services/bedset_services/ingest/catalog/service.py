"""The catalog service: listing, describing, reading and deleting what is stored."""

import itertools
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

from google.protobuf.empty_pb2 import Empty

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.store import encoding, garbage
from bedset.store.catalog import Catalog
from bedset.store.manifests import Lineage, Manifest
from bedset.v1 import catalog_pb2 as pb
from bedset.v1 import catalog_pb2_grpc, resources_pb2
from bedset.wire.notes import note_message
from bedset.wire.tables import to_chunks
from bedset.wire.wells import path_pieces, well_pieces
from bedset_services.ingest.catalog.audits import verified
from bedset_services.ingest.catalog.descriptions import (
    describe_field,
    describe_resource,
    describe_well,
)
from bedset_services.ingest.catalog.slices import slice_chunks
from bedset_services.runtime.calls import grants
from bedset_services.runtime.calls.access import READER
from bedset_services.runtime.calls.current import CURRENT
from bedset_services.runtime.calls.paging import page
from bedset_services.runtime.freshness.rule import Freshness, is_derived
from bedset_services.runtime.freshness.stale_reads import warnings_for, with_notes, without_misfits
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import LOGS, Use, WellRef, split_name
from bedset_services.runtime.wells.pins import keep_pins
from bedset_services.runtime.wells.selection import view_near

DEFAULT_GRACE_S = 24 * 3600.0
DEFAULT_KEPT_RUNS = 2
_COLLECTIONS = ("wells", "models", "tables", "maps", "volumes", "horizons", "polygons", "studies")
_WELL_COLLECTIONS = ("logs", "core")


class CatalogServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["CatalogService"]
    register = catalog_pb2_grpc.add_CatalogServiceServicer_to_server

    def ListFields(self, request: pb.ListFieldsRequest, context: Context) -> pb.ListFieldsResponse:
        caller = CURRENT.get().caller
        allowed = [field for field in self.store.fields() if caller and caller.may(READER, field)]
        shown, token = page(allowed, request)
        found = (self.store.catalog(field).find(f"fields/{field}") for field in allowed[shown])
        fields = [describe_field(manifest) for manifest in found if manifest]
        return pb.ListFieldsResponse(fields=fields, next_page_token=token)

    def GetField(self, request: pb.GetFieldRequest, context: Context) -> resources_pb2.Field:
        return describe_field(self.catalog.resolve(self.catalog.name))

    def ListResources(
        self, request: pb.ListResourcesRequest, context: Context
    ) -> pb.ListResourcesResponse:
        parent = request.parent if "/" in request.parent else self.catalog.name
        found = [m for m in self.catalog.latest(parent) if request.kind in ("", m.kind)]
        if not found:
            _check_parent(self.catalog, parent)
        shown, token = page([manifest.name for manifest in found], request)
        freshness = self._freshness(found[shown])
        described = [describe_resource(manifest, freshness) for manifest in found[shown]]
        for resource in described:
            resource.lineage.ClearField("inputs")
            resource.lineage.ClearField("parameters")
        return pb.ListResourcesResponse(resources=described, next_page_token=token)

    def GetResource(
        self, request: pb.GetResourceRequest, context: Context
    ) -> resources_pb2.Resource:
        manifest = self.catalog.resolve(request.name)
        freshness = None if request.skip_freshness else self._freshness([manifest])
        return describe_resource(manifest, freshness)

    def TraceLineage(
        self, request: pb.TraceLineageRequest, context: Context
    ) -> Iterator[resources_pb2.Resource]:
        waiting, seen = deque([self.catalog.resolve(request.name)]), set()
        while waiting:
            manifest = waiting.popleft()
            yield describe_resource(manifest)
            fresh = [reference for reference in manifest.lineage.inputs if reference not in seen]
            seen.update(fresh)
            waiting.extend(filter(None, map(self.catalog.find, fresh)))

    def ListWells(self, request: pb.ListWellsRequest, context: Context) -> pb.ListWellsResponse:
        selection, view = request.selection, self.view(request.selection)
        ids = view.chosen_ids(selection.wells, selection.exclude_wells)
        view.check_field()
        names = [f"{self.catalog.name}/wells/{well}" for well in ids]
        shown, token = page(names, request)
        wells = view.wells(Use.ALL, names[shown]) if names[shown] else []
        response = pb.ListWellsResponse(next_page_token=token)
        for well, notes in without_misfits(view, wells):
            response.wells.extend(with_notes([describe_well(self.catalog, well)], notes))
        return response

    def ReadWells(
        self, request: pb.ReadWellsRequest, context: Context
    ) -> Iterator[pb.ReadWellsResponse]:
        view, use = self.view(request.selection), Use.INGESTED if request.as_ingested else Use.ALL
        wells = view.selected(request.selection, use)
        usable = without_misfits(view, wells, request.keep_stale)
        _check_curves(request.curves, [*wells, *(ref for ref, _ in usable)])
        for ref, notes in usable:
            well = load_well(self.catalog, ref)
            path = path_pieces(well) if request.with_path else []
            if request.curves:
                wanted = filter(None, map(well.log.find, request.curves))
                well = replace(well, log=Log(well.log.md_m).with_curves(*wanted))
            pieces = well_pieces(ref.name, well)
            first = next(pieces)
            first.well.notes.extend(map(note_message, notes))
            yield from itertools.chain([first], pieces, path)

    def ReadTable(
        self, request: pb.ReadTableRequest, context: Context
    ) -> Iterator[resources_pb2.Rows]:
        manifest = self.catalog.resolve(request.name)
        role = "geometry" if manifest.kind == "volume" else "table"
        if role not in manifest.objects:
            raise InvalidInput(f"{request.name} is a {manifest.kind}, which has no rows.", "name")
        table = encoding.read_table(self.catalog.objects, manifest, role)
        curves = manifest.attributes["curves"] if manifest.kind == "log" else ()
        table = replace(table, units={curve["mnemonic"]: curve["unit"] for curve in curves})
        yield from with_notes(to_chunks(table), warnings_for(self.catalog, [request.name]))

    def ReadGrid(
        self, request: pb.ReadGridRequest, context: Context
    ) -> Iterator[resources_pb2.Rows]:
        grid = self.catalog.grid(self.catalog.resolve(request.name, "grid"))
        notes = warnings_for(self.catalog, [request.name])
        yield from with_notes(to_chunks(grid.to_table()), notes)

    def ReadSlice(self, request: pb.ReadSliceRequest, context: Context) -> Iterator[pb.Slice]:
        volume = self.catalog.volume(self.catalog.resolve(request.name, "volume"))
        notes = warnings_for(self.catalog, [request.name])
        yield from with_notes(slice_chunks(volume, request), notes)

    def DeleteResource(self, request: pb.DeleteResourceRequest, context: Context) -> Empty:
        if "@" in request.name:
            raise InvalidInput("A single revision cannot be deleted; leave it out.", "name")
        caller = CURRENT.get().caller_name
        lineage = Lineage("catalog.delete", code_version=running_code(), caller=caller)
        self.catalog.delete(request.name, lineage)
        return Empty()

    def CollectGarbage(
        self, request: pb.CollectGarbageRequest, context: Context
    ) -> pb.CollectGarbageResponse:
        given = request.HasField("grace")
        grace_s = request.grace.ToNanoseconds() / 1e9 if given else DEFAULT_GRACE_S
        if grace_s < 0:
            raise InvalidInput("The grace period cannot be negative.", "grace")
        if request.keep_runs < 0 or (request.keep_runs and not request.old_revisions):
            raise InvalidInput("'keep_runs' is 1 or more, and needs 'old_revisions'.", "keep_runs")
        kept_runs = (request.keep_runs or DEFAULT_KEPT_RUNS) if request.old_revisions else None
        done = garbage.collect(self.catalog, grace_s, kept_runs)
        self.operations.ledger.forget_idle(self.catalog.field, time.time() - max(grace_s, 3600))
        grants.forget_expired(self.store.backend, self.catalog.field)
        return pb.CollectGarbageResponse(
            trashed_bytes=done.trashed,
            removed_bytes=done.removed,
            restored_bytes=done.restored,
            revisions=done.revisions,
        )

    def KeepPins(self, request: pb.KeepPinsRequest, context: Context) -> pb.KeepPinsResponse:
        return pb.KeepPinsResponse(name=keep_pins(self.catalog, request.revisions))

    def VerifyField(
        self, request: pb.VerifyFieldRequest, context: Context
    ) -> Iterator[pb.VerifyFieldResponse]:
        yield from verified(self.catalog, request.quick)

    def _freshness(self, manifests: Sequence[Manifest]) -> Freshness | None:
        results = [one.name for one in manifests if is_derived(one)]
        return Freshness(view_near(self.catalog, results)) if results else None


def _check_parent(catalog: Catalog, parent: str) -> None:
    """A collection may be empty, but its field or well must be there, and its name be right."""
    well, rest = split_name(parent)
    catalog.resolve(catalog.name)
    if well or "/" in rest:
        catalog.resolve(well if rest in _WELL_COLLECTIONS else parent)
    elif rest not in ("", *_COLLECTIONS) and not catalog.latest(parent):
        raise NotFound(f"A field has no '{rest}'. {suggestion(rest, _COLLECTIONS)}", "parent")


def _check_curves(keys: Sequence[str], wells: Sequence[WellRef]) -> None:
    """A well may lack a family, but a name that nothing has is a mistake."""
    logs = (log for well in wells for log in well.under(LOGS))
    there = {curve["mnemonic"] for log in logs for curve in log.attributes["curves"]}
    known = {name.casefold() for name in (*there, *Family) if name}
    for key in keys:
        if key.casefold() not in known:
            raise NotFound(
                f"No selected well has a curve '{key}'. {suggestion(key, there)}", "curves"
            )
