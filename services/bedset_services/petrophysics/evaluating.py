"""The tasks of EvaluateWells: each well by itself, and then the joining of their tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from bedset.core.cancellation import checkpoint
from bedset.core.tables import Column, Table
from bedset.methods.petrophysics.calibration.core_models import Calibration
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.totals.cutoff_sensitivity import summed
from bedset.store.manifests import Manifest
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.resources_pb2 import Rows
from bedset.wire.building import build
from bedset.wire.tables import from_rows, to_rows
from bedset_services.petrophysics.parameters import Tables, rules_of, uncertainty_of
from bedset_services.runtime.selection import PETROPHYSICS, WellRef
from bedset_services.runtime.tasks import Task

# The response's fields, and the ids of the tables that they refer to.
TABLES = {
    "totals": "totals",
    "well_totals": "well-totals",
    "parameters": "parameters",
    "sensitivity": "cutoff-sensitivity",
    "drivers": "uncertainty-drivers",
}
WELL_COLUMNS = ("well", "label", "name", "uwi")


def calibration_of(task: Task, model: Manifest | None) -> Calibration | None:
    return Calibration.from_state(task.catalog.model(model)) if model else None


def evaluate_well(
    task: Task, ref: WellRef, tables: Tables, model: Manifest | None, uncertainty: pb.MonteCarlo
) -> None:
    evaluation = evaluate(task.well(ref), rules_of(tables), calibration_of(task, model))
    summary = summarise(evaluation, uncertainty_of(uncertainty))
    task.notes += evaluation.notes
    task.resolved(**_uniform(evaluation.parameters))
    own = {
        "totals": summary.zones,
        "well_totals": summary.well,
        "parameters": evaluation.parameters,
        "sensitivity": summary.sensitivity,
        "drivers": summary.drivers,
    }
    stored = {"tables": task.catalog.objects.put(_packed(own), ".pb")}
    content = task.write(evaluation.log).plus(objects=stored)
    names = {"label": ref.label, "name": ref.header.name, "uwi": ref.header.uwi}
    task.save(f"{ref.name}/{PETROPHYSICS}", content, {"well": {"well": ref.name, **names}})


def join_tables(task: Task, logs: Sequence[Manifest]) -> pb.EvaluateWellsResponse:
    parts: defaultdict[str, list[Table]] = defaultdict(list)
    for log in logs:
        checkpoint()
        names = log.attributes["well"]
        for key, table in _unpacked(task.catalog.objects.get(log.objects["tables"])).items():
            whose = {column: np.full(len(table), names[column]) for column in WELL_COLUMNS}
            parts[key].append(Table({**whose, **table.columns}))
    joined = {key: Table.concatenate(parts[key]) for key in TABLES}
    joined["sensitivity"] = summed(joined["sensitivity"])
    saved = {
        key: task.save(task.catalog.named("tables", TABLES[key]), table).reference
        for key, table in joined.items()
    }
    return build(pb.EvaluateWellsResponse, saved)


def _uniform(parameters: Table) -> dict[str, float | str]:
    """The settings that have one value all along the well."""
    whole = (row for row in parameters if row["zone"] == row["facies"] == "all")
    alone = (row for row in whole if np.isnan(row["top_md_m"]))
    return {row["parameter"]: row["choice"] or row["value"] for row in alone}


def _packed(tables: Mapping[str, Table]) -> bytes:
    """A well's small tables as one Rows message, so that joining costs one read a well."""
    columns = {
        f"{key}/{name}": column
        for key, table in tables.items()
        for name, column in table.columns.items()
        if len(table)
    }
    return to_rows(Table(columns)).SerializeToString(deterministic=True)


def _unpacked(data: bytes) -> dict[str, Table]:
    tables: defaultdict[str, dict[str, Column]] = defaultdict(dict)
    for path, column in from_rows(Rows.FromString(data)).columns.items():
        key, _, name = path.partition("/")
        tables[key][name] = column
    return {key: Table(columns) for key, columns in tables.items()}
