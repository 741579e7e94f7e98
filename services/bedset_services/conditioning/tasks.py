"""The tasks of conditioning: measuring the reference wells, training predictors, and each well."""

from collections.abc import Sequence

import numpy as np

from bedset.core.errors import InsufficientData
from bedset.core.notes import Severity
from bedset.core.rivals import disagreements
from bedset.core.wells import Well
from bedset.methods.conditioning.run_conflicts import run_conflicts
from bedset.store.manifests import Manifest
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given
from bedset_services.conditioning import predicting
from bedset_services.conditioning import steps as table
from bedset_services.conditioning.well_in_progress import WellInProgress
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.loading import load_runs
from bedset_services.runtime.wells.parts import CONDITIONED, LOGS, WellRef


def condition_well(
    task: Task,
    ref: WellRef,
    steps: pb.ConditioningSteps,
    reference: pb.CurvePercentiles,
    models: Sequence[Manifest],
) -> pb.ConditionedWell:
    work = _started(task, ref, steps, reference)
    work.predictors = [task.catalog.model(model) for model in models]
    if not len(work.log):
        raise InsufficientData("The well has no logs.")
    path = work.well.trajectory.source
    if path == "vertical":
        work.note("With no survey or depth curves, the well is taken as vertical.", Severity.INFO)
    if len(ref.under(LOGS)) > 1:
        for doubt in disagreements(work.log.curves, is_spliced=True):
            work.note(doubt)
        for *_, conflict in run_conflicts(load_runs(task.catalog, ref)):
            work.note(conflict)
    table.apply(work, steps)
    task.notes += work.notes
    content = task.write(work.log)
    if "shift_m" in work.well.core:
        content = content.plus(objects={"core": task.write(work.well.core).objects["table"]})
    task.save(f"{ref.name}/{CONDITIONED}", content)
    facts = pb.ConditionedWell(
        well=ref.name,
        label=ref.label,
        runs=len(ref.under(LOGS)),
        samples=len(work.log),
        step_m=round(work.log.step_m, 6),
        trajectory=path,
    )
    facts.MergeFrom(work.report)
    return facts


def measure_well(task: Task, ref: WellRef, steps: pb.ConditioningSteps) -> pb.CurvePercentiles:
    work = _started(task, ref, steps, pb.CurvePercentiles())
    table.apply(work, steps, until="normalise")
    found = pb.CurvePercentiles()
    for key, (_, percentiles) in table.distributions(work, steps.normalise).items():
        found.curves[key].percentiles.extend(percentiles)
    return found


def median_distribution(
    wells: Sequence[pb.CurvePercentiles], step: pb.Normalise
) -> pb.CurvePercentiles:
    reference = pb.CurvePercentiles()
    for key in table.normalised_curves(step):
        known = [well.curves[key].percentiles for well in wells if key in well.curves]
        if not known:
            where = f" in the zone '{step.zone}'" if step.zone else ""
            raise InsufficientData(f"No reference well has {key}{where} to normalise to.")
        reference.curves[key].percentiles.extend(np.median(known, axis=0))
    return reference


def train_predictor(
    task: Task,
    wells: Sequence[WellRef],
    steps: pb.ConditioningSteps,
    reference: pb.CurvePercentiles,
    wanted: pb.PredictCurve,
    suites: Sequence[Sequence[str]],
) -> pb.CurvePredictor:
    """``suites`` are the sets of inputs of the wells that lack the curve."""
    from bedset.methods.conditioning.prediction import training

    def prepared(ref: WellRef) -> Well:
        work = _started(task, ref, steps, reference)
        table.apply(work, steps, until="predict")
        return work.well

    inputs = predicting.allowed_inputs(task, wells, task.well(wells[0]).log, wanted, suites)
    done = training.train_predictor(
        map(prepared, wells),
        wanted.curve,
        inputs,
        is_choice_free=not wanted.inputs,
        suites=suites,
        seed=wanted.seed,
    )
    facts = predicting.described(task, done, wanted.curve)
    task.resolved(inputs=list(facts.inputs), method=facts.method)
    name = task.catalog.named("models", f"predicted {wanted.curve}")
    facts.model = task.save(name, done.predictor.to_state(), given(facts)).reference
    return facts


def _started(
    task: Task, ref: WellRef, steps: pb.ConditioningSteps, reference: pb.CurvePercentiles
) -> WellInProgress:
    runs = list(load_runs(task.catalog, ref).values()) if steps.shift else []
    return WellInProgress(ref.name, task.well(ref), reference, runs=runs)
