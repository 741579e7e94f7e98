"""The tasks that make the table "zones": one for each well, and one that gathers them."""

from collections.abc import Sequence

import numpy as np

from bedset.core.errors import InsufficientData
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.methods.correlation.statuses import Status
from bedset.methods.mapping.elevations import doubtful_elevations
from bedset.methods.mapping.zones import ALL, zone_measures
from bedset.store.manifests import Manifest
from bedset_services.runtime.jobs import Job
from bedset_services.runtime.selection import CORRELATED_TOPS, WellRef
from bedset_services.runtime.tasks import Task


def zones_table(job: Job, wells: Sequence[WellRef]) -> Manifest:
    measured = job.each(wells, measure_zones)
    job.run(gather_zones, [job.outputs[f"{well}/zones"] for well in measured])
    return job.outputs[job.catalog.named("tables", "zones")]


def measure_zones(task: Task, well: WellRef) -> None:
    carried = (
        task.catalog.table(well.parts[CORRELATED_TOPS]) if CORRELATED_TOPS in well.parts else ()
    )
    absent = [row["top"] for row in carried if row.get("status") == Status.ABSENT]
    rows = zone_measures(task.well(well), absent)
    about = {"well": well.name, "label": well.label, "kb_m": well.header.kb_m}
    identity = Table.from_rows([about] * len(rows))
    task.save(f"{well.name}/zones", Table({**identity.columns, **rows.columns}))


def gather_zones(task: Task, parts: Sequence[Manifest]) -> None:
    table = Table.concatenate([task.catalog.table(part) for part in parts])
    if not len(table):
        raise InsufficientData("No well has logs or tops to map.")
    placed = np.isfinite(table["x_m"] + table["y_m"])
    if not placed.any():
        raise InsufficientData("No well has a position. Give X and Y, or latitude and longitude.")
    for label in np.unique(table["label"][~placed]):
        task.note("It has no position, so it is on no map.", place=str(label))
    table = table.rows(placed)
    if np.any(table["zone"] != ALL):
        table = table.rows(table["zone"] != ALL)
    spellings: dict[str, str] = {}
    zones = [spellings.setdefault(match_key(zone), zone) for zone in table["zone"].tolist()]
    table = table.with_columns(zone=zones, top_tvdss_m=_believable_depths(task, table))
    task.save(task.catalog.named("tables", "zones"), table)


def _believable_depths(task: Task, table: Table) -> list[float]:
    wells = table.rows(np.unique(table["well"], return_index=True)[1])
    if np.isnan(wells["kb_m"]).all():
        task.note("No well has an elevation, so structure is mapped below the depth reference.")
    places_m = np.column_stack([wells["x_m"], wells["y_m"]])
    doubtful = wells.rows(doubtful_elevations(places_m, wells["kb_m"]))
    for well in doubtful:
        fault = "missing" if np.isnan(well["kb_m"]) else f"absurd ({well['kb_m']:g} m)"
        task.note(f"Its elevation is {fault}, so it is on no structure map.", place=well["label"])
    return list(np.where(np.isin(table["well"], doubtful["well"]), np.nan, table["top_tvdss_m"]))
