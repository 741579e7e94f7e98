"""The catalog service: listing, describing, reading and deleting what is stored."""

import time
from collections import deque
from collections.abc import Iterator
from dataclasses import asdict, replace

from google.protobuf.empty_pb2 import Empty

from bedset.core.errors import InvalidInput
from bedset.core.logs import Log
from bedset.store import encoding, garbage
from bedset.store.manifests import Lineage
from bedset.v1 import catalog_pb2 as pb
from bedset.v1 import catalog_pb2_grpc, resources_pb2
from bedset.wire.tables import to_chunks
from bedset.wire.wells import well_pieces
from bedset_services.ingest.descriptions import describe_field, describe_resource, describe_well
from bedset_services.ingest.slices import slice_chunks
from bedset_services.runtime.access import READER
from bedset_services.runtime.calls import CURRENT
from bedset_services.runtime.paging import page
from bedset_services.runtime.selection import Use
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.tasks import running_code
from bedset_services.runtime.wells import load_well

DEFAULT_GRACE_S = 24 * 3600.0
_AS_INGESTED = Use.INGESTED_LOGS | Use.GIVEN_TOPS | Use.CORE | Use.TRAJECTORY | Use.CHECKSHOTS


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
        shown, token = page([manifest.name for manifest in found], request)
        brief = (
            replace(m, lineage=replace(m.lineage, inputs=(), parameters={})) for m in found[shown]
        )
        return pb.ListResourcesResponse(
            resources=map(describe_resource, brief), next_page_token=token
        )

    def GetResource(
        self, request: pb.GetResourceRequest, context: Context
    ) -> resources_pb2.Resource:
        return describe_resource(self.catalog.resolve(request.name))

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
        selection = request.selection
        wells = self.view(selection).wells(Use.ALL, selection.wells, selection.exclude_wells)
        shown, token = page([well.name for well in wells], request)
        described = [describe_well(self.catalog, well) for well in wells[shown]]
        return pb.ListWellsResponse(wells=described, next_page_token=token)

    def ReadWells(
        self, request: pb.ReadWellsRequest, context: Context
    ) -> Iterator[pb.ReadWellsResponse]:
        for ref in self.select(request.selection, _AS_INGESTED if request.as_ingested else Use.ALL):
            well = load_well(self.catalog, ref)
            if request.curves:
                wanted = filter(None, map(well.log.find, request.curves))
                well = replace(well, log=Log(well.log.md_m).with_curves(*wanted))
            yield from well_pieces(ref.name, well)

    def ReadTable(
        self, request: pb.ReadTableRequest, context: Context
    ) -> Iterator[resources_pb2.Rows]:
        manifest = self.catalog.resolve(request.name)
        role = "geometry" if manifest.kind == "volume" else "table"
        if role not in manifest.objects:
            raise InvalidInput(f"{request.name} is a {manifest.kind}, which has no rows.", "name")
        yield from to_chunks(encoding.read_table(self.catalog.objects, manifest, role))

    def ReadGrid(
        self, request: pb.ReadGridRequest, context: Context
    ) -> Iterator[resources_pb2.Rows]:
        grid = self.catalog.grid(self.catalog.resolve(request.name, "grid"))
        yield from to_chunks(grid.to_table())

    def ReadSlice(self, request: pb.ReadSliceRequest, context: Context) -> Iterator[pb.Slice]:
        volume = self.catalog.volume(self.catalog.resolve(request.name, "volume"))
        yield from slice_chunks(volume, request)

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
        freed = asdict(garbage.collect(self.catalog, grace_s))
        self.operations.ledger.forget_idle(self.catalog.field, time.time() - max(grace_s, 3600))
        return pb.CollectGarbageResponse(**{f"{key}_bytes": size for key, size in freed.items()})
