"""The work of EvaluateWells: the field's water, each well by itself, and their tables joined."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from bedset.core.tables import Table
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.picks.rw_of_field import Water
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.totals.cutoff_sensitivity import summed
from bedset.store.manifests import Manifest
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.resources_pb2 import Rows
from bedset.wire.building import build
from bedset.wire.tables import from_rows
from bedset_services.petrophysics.field_water import FieldWater, field_water
from bedset_services.petrophysics.parameters import uncertainty_of
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import PETROPHYSICS, WellRef
from bedset_services.runtime.wells.tables import joined_tables, names_of, put_tables

# The response's fields, and the ids of the tables that they refer to.
TABLES = {
    "totals": "totals",
    "well_totals": "well-totals",
    "parameters": "parameters",
    "sensitivity": "cutoff-sensitivity",
    "drivers": "uncertainty-drivers",
    "lithology": "lithology",
    "flags": "log-flags",
    "water": "water",
    "pay_intervals": "pay-intervals",
}


def evaluate_wells(
    job: Job,
    wells: Sequence[WellRef],
    witnesses: Sequence[WellRef],
    recipe: Recipe,
    uncertainty: pb.MonteCarlo,
) -> pb.EvaluateWellsResponse:
    """``witnesses`` are the wells that have a say in the water: none, if no well needs it."""
    water = field_water(job, witnesses, recipe) if witnesses else FieldWater()
    job.report_only(wells)
    tasks = []
    for well in wells:
        own = recipe.for_wells([well])
        waters = water.waters.get(well.name) if own.needs_field_water else None
        tasks.append((well, own, waters, uncertainty))
    logs = [job.outputs[f"{well}/{PETROPHYSICS}"] for well in job.each_with(evaluate_well, tasks)]
    return job.run(join_tables, logs, water.table)


def evaluate_well(
    task: Task,
    ref: WellRef,
    recipe: Recipe,
    waters: Sequence[Water] | None,
    uncertainty: pb.MonteCarlo,
) -> None:
    evaluation = evaluate(task.well(ref), recipe.rules, recipe.calibration(task.catalog), waters)
    summary = summarise(evaluation, uncertainty_of(uncertainty))
    task.notes += evaluation.notes
    task.resolved(**_uniform(evaluation.parameters))
    own = {
        "totals": summary.zones,
        "well_totals": summary.well,
        "parameters": evaluation.parameters,
        "sensitivity": summary.sensitivity,
        "drivers": summary.drivers,
        "lithology": summary.lithology,
        "flags": summary.flags,
        "pay_intervals": summary.pay_intervals,
    }
    content = task.write(evaluation.log).plus(objects=put_tables(task.catalog, own))
    given = {} if waters is None else {"waters": [asdict(water) for water in waters]}
    task.save(f"{ref.name}/{PETROPHYSICS}", content, {"well": names_of(ref), **given})


def join_tables(task: Task, logs: Sequence[Manifest], water: str) -> pb.EvaluateWellsResponse:
    joined = joined_tables(task.catalog, logs)
    joined["sensitivity"] = summed(joined["sensitivity"])
    if water:
        joined["water"] = from_rows(Rows.FromString(task.catalog.objects.get(water)))
    saved = {
        key: task.save(task.catalog.named("tables", name), joined[key]).reference
        for key, name in TABLES.items()
    }
    return build(pb.EvaluateWellsResponse, saved)


def _uniform(parameters: Table) -> dict[str, float | str]:
    """The settings that have one value all along the well."""
    whole = (row for row in parameters if row["zone"] == row["facies"] == "all")
    alone = (row for row in whole if np.isnan(row["top_md_m"]))
    return {row["parameter"]: row["choice"] or row["value"] for row in alone}
