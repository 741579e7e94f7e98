"""The field's water: a cached task gathers each well's evidence, and one cheap step weighs it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bedset.core.tables import Table
from bedset.methods.petrophysics.evaluation import gather_evidence
from bedset.methods.petrophysics.picks.rw_of_field import Water, water_table, waters_from
from bedset.methods.petrophysics.picks.water_legs import WaterLegs
from bedset.store.manifests import Manifest
from bedset.v1.resources_pb2 import Rows
from bedset.wire.tables import from_rows, to_rows
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef
from bedset_services.runtime.wells.tables import names_of


@dataclass(frozen=True)
class FieldWater:
    """``waters`` are by well. ``table`` is the key of a stored Rows message."""

    waters: Mapping[str, Sequence[Water]] = field(default_factory=dict)
    table: str = ""


def field_water(job: Job, wells: Sequence[WellRef], recipe: Recipe) -> FieldWater:
    recipe = recipe.for_evidence()
    gathered = job.each_with(gather_water, [(well, recipe.for_wells([well])) for well in wells])
    wells = [well for well in wells if well.name in gathered]
    legs = WaterLegs([from_rows(gathered[well.name]) for well in wells])
    waters = waters_from(legs, len(wells))
    by_name = {well.name: own for well, own in zip(wells, waters, strict=True)}
    if not any(waters):
        return FieldWater(by_name)
    names = Table.from_rows([names_of(well) for well in wells])
    whose = names.rows(np.repeat(np.arange(len(wells)), [len(own) for own in waters]))
    table = Table({**whose.columns, **water_table(legs, waters).columns})
    data = to_rows(table).SerializeToString(deterministic=True)
    return FieldWater(by_name, job.catalog.objects.put(data, ".pb"))


def gather_water(task: Task, ref: WellRef, recipe: Recipe) -> Rows:
    return to_rows(gather_evidence(task.well(ref), recipe.rules, recipe.calibration(task.catalog)))


def waters_in(log: Manifest) -> list[Water] | None:
    """What the field gave the well of a stored petrophysics log, to evaluate it again alone."""
    stored = log.attributes.get("waters")
    return None if stored is None else [Water(**water) for water in stored]
