"""The tasks that fit to several wells: the calibration to core, and the Pickett line."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.methods.petrophysics.calibration import pickett
from bedset.methods.petrophysics.calibration.core_fit import LEAST_PLUGS, Fit, calibrate
from bedset.methods.petrophysics.calibration.rock_typing import described
from bedset.methods.petrophysics.interpretation.quick_look import Agreement
from bedset.methods.petrophysics.parameters.zonation import ALL
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.petrophysics_methods_pb2 import LinearEquation
from bedset.wire.building import build
from bedset_services.petrophysics.parameters import plan_of, water_zone_of
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

MOST_PICKETT_SAMPLES = 50_000


def calibrate_to_core(
    task: Task, wells: Sequence[WellRef], name: str, recipe: Recipe, plan: pb.CoreCalibration
) -> pb.CalibrateToCoreResponse:
    found = calibrate(map(task.well, wells), recipe.rules, plan_of(plan))
    if found.unused:
        message = f"Left out {counted(found.unused, 'plug')} in bad hole, or with no porosity log."
        task.note(message, Severity.WARNING if found.unused > len(found.plugs) else Severity.INFO)
    response, plugs = pb.CalibrateToCoreResponse(), found.plugs
    if found.porosity:
        response.porosity.CopyFrom(_fit_message(found.porosity))
        plugs = plugs.with_columns(blind_porosity=found.porosity.blind)
    if found.permeability:
        response.permeability.CopyFrom(_fit_message(found.permeability))
        plugs = plugs.with_columns(blind_permeability_md=10**found.permeability.blind)
    for lacking in ("porosity", "permeability"):
        if not getattr(found, lacking):
            task.note(f"Fewer than {LEAST_PLUGS} plugs have {lacking}, so it is not calibrated.")
    for key, model in found.calibration.models.items():
        if model.refusal:
            task.note(f"The calibration of {key} is not used: {model.refusal}.")
    if found.rock_types:
        response.rock_types.extend(map(_type_message, described(plugs, found.rock_types)))
    task.resolved(porosity=response.porosity.chosen, permeability=response.permeability.chosen)
    about = {"calibrates": list(found.calibration.models)}
    response.model = task.save(name, found.calibration.state(), about).reference
    table = task.catalog.named("tables", f"{name.rpartition('/')[2]} plugs")
    response.plugs = task.save(table, plugs).reference
    return response


def fit_pickett(
    task: Task, wells: Sequence[WellRef], recipe: Recipe, zone: pb.WaterZone
) -> pb.FitPickettResponse:
    rules, calibration, water = recipe.rules, recipe.calibration(task.catalog), water_zone_of(zone)
    most = MOST_PICKETT_SAMPLES // len(wells) + 1
    parts = (pickett.water_samples(task.well(w), rules, calibration, water, most) for w in wells)
    samples = Table.concatenate(list(parts))
    line, temperature_c = pickett.fit(samples, water.m)
    return pb.FitPickettResponse(
        **asdict(line),
        rw_temperature_c=temperature_c,
        samples=len(samples),
        table=task.save(task.catalog.named("tables", "pickett"), samples).reference,
    )


def _fit_message(fit: Fit) -> pb.CoreFit:
    message = pb.CoreFit(
        chosen=fit.model.chosen,
        blind=_score(fit.score),
        folds=fit.folds,
        left_out=fit.left_out,
        refusal=fit.model.refusal,
    )
    for name, regression in fit.model.regressions.items():
        equations = {ALL: regression.overall, **regression.by_facies}
        message.candidates.add(
            name=name,
            blind=_score(fit.candidates[name]),
            equations={facies: LinearEquation(**asdict(own)) for facies, own in equations.items()},
        )
    return message


def _type_message(row: dict[str, Any]) -> pb.RockType:
    return build(pb.RockType, row | {key: int(row[key]) for key in ("code", "plugs")})


def _score(fit: Agreement) -> pb.CoreScore:
    return pb.CoreScore(
        plugs=fit.count, rms=fit.rms, correlation=fit.correlation, angle_deg=fit.angle_deg
    )
