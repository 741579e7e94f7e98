"""The mapping service. Its tasks load scipy and numba, so each is imported when it is first run."""

from collections.abc import Sequence
from copy import deepcopy

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InvalidInput
from bedset.v1 import mapping_pb2 as pb
from bedset.v1 import mapping_pb2_grpc
from bedset_services.mapping import checks
from bedset_services.mapping.horizons import field_horizons, field_polygons
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.wells.parts import Use, WellRef
from bedset_services.runtime.wells.selection import View

ZONED = Use.LOGS | Use.FACIES | Use.TOPS | Use.TRAJECTORY


class MappingServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["MappingService"]
    register = mapping_pb2_grpc.add_MappingServiceServicer_to_server

    def CorrelateTops(self, request: pb.CorrelateTopsRequest, context: Context) -> Operation:
        checks.check_correlation(request)
        wells = self.select(request.selection, Use.LOGS | Use.GIVEN_TOPS | Use.TRAJECTORY)
        # A task is cached by its arguments, which must not hold the selection's revisions.
        settings = deepcopy(request)
        settings.ClearField("selection")

        def work(job: Job) -> pb.CorrelateTopsResponse:
            from bedset_services.mapping.correlation import correlate

            return correlate(job, wells, settings)

        return self.operations.start(work)

    def MakeMaps(self, request: pb.MakeMapsRequest, context: Context) -> Operation:
        checks.check_maps(request.surfaces, request.mesh)
        view = self.view(request.selection)
        wells = view.selected(request.selection, ZONED)
        named = {
            one.table: view.resource("tables", one.table, "table")
            for one in request.surfaces
            if one.table not in ("", "zones", "totals")
        }
        horizons = field_horizons(view, request.horizons)
        volumes = [view.resource("volumes", one, "volume") for one in request.guides]

        def work(job: Job) -> pb.MakeMapsResponse:
            from bedset_services.mapping.maps import make_maps

            return make_maps(job, view, wells, named, horizons, volumes, request)

        return self.operations.start(work)

    def ConvertToDepth(self, request: pb.ConvertToDepthRequest, context: Context) -> Operation:
        checks.check_conversion(request)
        view = self.view(request.selection)
        wells = view.selected(request.selection, ZONED)
        horizons = field_horizons(view, request.horizons)
        volume = view.resource("volumes", request.volume or "seismic", "volume")

        def work(job: Job) -> pb.ConvertToDepthResponse:
            from bedset_services.mapping.cubes import convert

            return convert(job, wells, horizons, volume, request.step_m)

        return self.operations.start(work)

    def EstimateVolumes(self, request: pb.EstimateVolumesRequest, context: Context) -> Operation:
        checks.check_volumes(request)
        view = self.view(request.selection)
        view.check_field()
        # Horizons in depth have a volume with no wells at all.
        wells = view.wells(ZONED, request.selection.wells, request.selection.exclude_wells)
        horizons = field_horizons(view, request.horizons)
        polygons = field_polygons(view, request.reservoirs)

        def work(job: Job) -> pb.EstimateVolumesResponse:
            from bedset_services.mapping.reservoirs import estimate_volumes

            return estimate_volumes(job, view, wells, horizons, polygons, request)

        return self.operations.start(work)

    def AlignBeds(self, request: pb.AlignBedsRequest, context: Context) -> Operation:
        checks.check_matching(request.matching)
        wells = _in_order(self.view(request.selection), request.matching.wells)

        def work(job: Job) -> pb.AlignBedsResponse:
            from bedset_services.mapping.beds import align_beds

            return job.run(align_beds, wells, request.matching)

        return self.operations.start(work)

    def SimulateFlow(self, request: pb.SimulateFlowRequest, context: Context) -> Operation:
        checks.check_section(request.section)
        wells = _in_order(self.view(request.selection), request.section.wells)

        def work(job: Job) -> pb.SimulateFlowResponse:
            from bedset_services.mapping.flow import simulate_flow

            return job.run(simulate_flow, wells, request.section)

        return self.operations.start(work)

    def FitProximity(self, request: pb.FitProximityRequest, context: Context) -> Operation:
        checks.check_proximity(request.equation, request.mesh)
        view = self.view(request.selection)
        wells = view.selected(request.selection, ZONED)
        inside = [well.name for well in _in_order(view, request.equation.field_wells)]

        def work(job: Job) -> pb.FitProximityResponse:
            from bedset_services.mapping.proximity import fit_and_map

            return fit_and_map(job, view, wells, inside, request)

        return self.operations.start(work)


def _in_order(view: View, names: Sequence[str]) -> list[WellRef]:
    wells = [well for name in names for well in view.wells(ZONED | Use.PETROPHYSICS, [name])]
    if len({well.name for well in wells}) < len(wells):
        raise InvalidInput(f"A well is named twice among {', '.join(names)}.", "wells")
    return wells


SERVICERS = (MappingServicer,)
