"""The petrophysics service."""

from google.longrunning.operations_pb2 import Operation

from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1 import petrophysics_pb2_grpc
from bedset_services.petrophysics.choice_of_wells import (
    cored_wells,
    water_witnesses,
    water_zone_wells,
)
from bedset_services.petrophysics.evaluating import evaluate_wells
from bedset_services.petrophysics.fitting import calibrate_to_core, fit_pickett
from bedset_services.petrophysics.parameters import plan_of, uncertainty_of, with_field_m
from bedset_services.petrophysics.previewing import preview_well
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.servicer import Context, Servicer

DEFAULT_MODEL = "petrophysics"

Request = pb.CalibrateToCoreRequest | pb.FitPickettRequest | pb.EvaluateWellsRequest


class PetrophysicsServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["PetrophysicsService"]
    register = petrophysics_pb2_grpc.add_PetrophysicsServiceServicer_to_server

    def CalibrateToCore(self, request: pb.CalibrateToCoreRequest, context: Context) -> Operation:
        plan_of(request.calibration)
        name = self.catalog.named("models", request.model or DEFAULT_MODEL)
        recipe, wells = self.recipe(request), cored_wells(self.view(request.selection), request)
        arguments = wells, name, recipe.for_wells(wells), request.calibration
        return self.operations.start(lambda job: job.run(calibrate_to_core, *arguments))

    def FitPickett(self, request: pb.FitPickettRequest, context: Context) -> Operation:
        recipe = self.recipe(request, request.model)
        wells = water_zone_wells(self.view(request.selection), request, recipe)
        arguments = wells, recipe.for_wells(wells), with_field_m(request)
        return self.operations.start(lambda job: job.run(fit_pickett, *arguments))

    def EvaluateWells(self, request: pb.EvaluateWellsRequest, context: Context) -> Operation:
        uncertainty_of(request.uncertainty)
        recipe = self.recipe(request, request.model)
        wells = self.select(request.selection, recipe.reads)
        witnesses = water_witnesses(self.view(request.selection), wells, recipe)
        return self.operations.start(
            lambda job: evaluate_wells(job, wells, witnesses, recipe, request.uncertainty)
        )

    def PreviewWell(
        self, request: pb.PreviewWellRequest, context: Context
    ) -> pb.PreviewWellResponse:
        return preview_well(self.view(request.selection), request)

    def recipe(self, request: Request, model: str = "") -> Recipe:
        tables = [request.parameters, *request.overrides]
        return Recipe.checked(self.view(request.selection), request.selection, tables, model)


SERVICERS = (PetrophysicsServicer,)
