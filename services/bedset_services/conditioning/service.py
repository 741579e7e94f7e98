"""The conditioning service."""

from collections.abc import Sequence

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InsufficientData, suggestion
from bedset.store.manifests import Manifest
from bedset.v1 import conditioning_pb2 as pb
from bedset.v1 import conditioning_pb2_grpc
from bedset_services.conditioning import tasks
from bedset_services.conditioning.checks import checked_steps, logged_curves
from bedset_services.conditioning.formulas import reads_zones
from bedset_services.conditioning.predicting import suites_of
from bedset_services.conditioning.steps import STEPS
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.wells.parts import CORES, Use, WellRef
from bedset_services.runtime.wells.selection import View

# A predictor learns no more from further wells, and its cost must not grow with the field.
MOST_TRAINING_WELLS = 40


class ConditioningServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["ConditioningService"]
    register = conditioning_pb2_grpc.add_ConditioningServiceServicer_to_server

    def ConditionWells(self, request: pb.ConditionWellsRequest, context: Context) -> Operation:
        view = self.view(request.selection)
        steps = checked_steps(request.steps, view)
        wells = view.selected(request.selection, _use(steps))
        key_wells = _reference_wells(view, steps, wells) if steps.HasField("normalise") else []
        return self.operations.start(lambda job: _condition(job, wells, key_wells, steps))


def _condition(
    job: Job, wells: Sequence[WellRef], key_wells: Sequence[WellRef], steps: pb.ConditioningSteps
) -> pb.ConditionWellsResponse:
    reference = pb.CurvePercentiles()
    if key_wells:
        found = job.each(key_wells, tasks.measure_well, steps)
        reference = tasks.median_distribution(list(found.values()), steps.normalise)
    predictors = []
    models: list[Manifest] = []
    for wanted in steps.predict:
        teachers = [well for well in wells if well.has_curve(wanted.curve)]
        teachers = teachers[:: len(teachers) // (MOST_TRAINING_WELLS + 1) + 1]
        if not teachers:
            hint = suggestion(wanted.curve, logged_curves(wells))
            message = f"No well has {wanted.curve}, so it cannot be learned. {hint}"
            raise InsufficientData(message.rstrip(), "curve")
        terms = (_until_prediction(steps), reference, wanted, suites_of(wells, wanted))
        predictors.append(job.run_heavy(tasks.train_predictor, teachers, *terms))
        models.append(job.outputs[predictors[-1].model.partition("@")[0]])
    done = job.each(wells, tasks.condition_well, steps, reference, models)
    return pb.ConditionWellsResponse(wells=done.values(), predictors=predictors)


def _until_prediction(steps: pb.ConditioningSteps) -> pb.ConditioningSteps:
    """The steps that training sees, so that a change to a later one trains nothing again."""
    earlier = pb.ConditioningSteps()
    earlier.CopyFrom(steps)
    for name in list(STEPS)[list(STEPS).index("predict") :]:
        earlier.ClearField(name)  # type: ignore[arg-type]
    return earlier


def _use(steps: pb.ConditioningSteps) -> Use:
    use = Use.INGESTED_LOGS | Use.TRAJECTORY
    if steps.normalise.zone:
        use |= Use.TOPS
    if reads_zones(steps):
        use |= Use.GIVEN_TOPS
    cored = steps.HasField("match_core") or steps.HasField("plugs")
    return use | Use.CORE if cored or steps.block.beds == pb.Block.BEDS_CORE else use


def _reference_wells(
    view: View, steps: pb.ConditioningSteps, wells: Sequence[WellRef]
) -> Sequence[WellRef]:
    cored = [well.name for well in view.wells(Use.CORE) if well.under(CORES)]
    named = steps.normalise.reference_wells or cored
    return view.wells(_use(steps), named) if named else wells


SERVICERS = (ConditioningServicer,)
