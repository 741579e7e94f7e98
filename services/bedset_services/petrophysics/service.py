"""The petrophysics service. Its tasks load the numeric library, so each is imported when used."""

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.store.manifests import Manifest
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1 import petrophysics_pb2_grpc
from bedset_services.runtime.jobs import Job
from bedset_services.runtime.selection import PETROPHYSICS, Use, View
from bedset_services.runtime.servicer import Context, Servicer

DEFAULT_MODEL = "petrophysics"


class PetrophysicsServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["PetrophysicsService"]
    register = petrophysics_pb2_grpc.add_PetrophysicsServiceServicer_to_server

    def CalibrateToCore(self, request: pb.CalibrateToCoreRequest, context: Context) -> Operation:
        from bedset_services.petrophysics import checks, fitting, parameters

        view, plan = self.view(request.selection), request.calibration
        name = self.catalog.named("models", request.model or DEFAULT_MODEL)
        parameters.plan_of(plan)
        tables = checks.checked_tables(request, view)
        left_out = {well.name for well in checks.named_wells(view, plan.exclude_wells)}
        selected = view.selected(request.selection, checks.READS | Use.CORE)
        wells = [w for w in selected if checks.has_plugs(w) and w.name not in left_out]
        if not wells:
            raise InsufficientData("No selected well has core plugs.")
        tables = checks.for_wells(tables, wells)
        return self.operations.start(
            lambda job: job.run(fitting.calibrate_to_core, wells, name, tables, plan)
        )

    def FitPickett(self, request: pb.FitPickettRequest, context: Context) -> Operation:
        from bedset_services.petrophysics import checks, fitting, parameters

        view, water = self.view(request.selection), pb.WaterZone()
        if request.parameters.m.HasField("number"):
            water.m = request.parameters.m.number
        water.MergeFrom(request.water)
        tables, model = checks.checked_tables(request, view), _model(view, request.model)
        checks.check_places(view, [parameters.water_zone_of(water).place])
        wells = view.selected(request.selection, checks.reads(tables))
        if named := {well.name for well in checks.named_wells(view, water.well)}:
            wells = [well for well in wells if well.name in named]
        if not wells:
            raise InvalidInput("None of the water zone's wells is selected.", "well")
        tables = checks.for_wells(tables, wells)
        return self.operations.start(
            lambda job: job.run(fitting.fit_pickett, wells, tables, model, water)
        )

    def EvaluateWells(self, request: pb.EvaluateWellsRequest, context: Context) -> Operation:
        from bedset_services.petrophysics import checks, evaluating, parameters

        view = self.view(request.selection)
        parameters.uncertainty_of(request.uncertainty)
        tables, model = checks.checked_tables(request, view), _model(view, request.model)
        wells = view.selected(request.selection, checks.reads(tables))
        tasks = [(w, checks.for_wells(tables, [w]), model, request.uncertainty) for w in wells]

        def work(job: Job) -> pb.EvaluateWellsResponse:
            done = job.each_with(evaluating.evaluate_well, tasks)
            logs = [job.outputs[f"{well}/{PETROPHYSICS}"] for well in done]
            return job.run(evaluating.join_tables, logs)

        return self.operations.start(work)


def _model(view: View, name: str) -> Manifest | None:
    model = view.resource("models", name, "model") if name else None
    if model and "calibrates" not in model.attributes:
        raise InvalidInput(f"{model.name} is not a calibration to core.", "model")
    return model


SERVICERS = (PetrophysicsServicer,)
