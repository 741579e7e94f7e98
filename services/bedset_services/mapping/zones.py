"""The tasks that make the tables "zones" and "picks": one for each well, and one to gather them."""

from collections.abc import Sequence

import numpy as np

from bedset.core.errors import InsufficientData
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.methods.correlation.statuses import Status
from bedset.methods.mapping.elevations import doubtful_elevations
from bedset.methods.mapping.wells.deviation import looks_deviated
from bedset.methods.mapping.wells.missing_tops import settle_missing_tops, with_evidence
from bedset.methods.mapping.wells.picks import well_picks
from bedset.methods.mapping.wells.zones import ALL, zone_measures
from bedset.store.manifests import Manifest
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import CORRELATED_TOPS, WellRef

NO_PICKS = Table(
    dict.fromkeys(("well", "label", "top", "base"), np.empty(0, str))
    | dict.fromkeys(("divides", "x_m", "y_m", "tvdss_m", "uncertainty_m"), np.empty(0))
)


def zones_table(job: Job, wells: Sequence[WellRef]) -> Manifest:
    measured = job.each(wells, measure_zones)
    job.run(gather_zones, [job.outputs[f"{well}/zones"] for well in measured])
    return job.outputs[job.catalog.named("tables", "zones")]


def picks_table(job: Job) -> Manifest:
    """What ``zones_table`` made beside the zones."""
    return job.outputs[job.catalog.named("tables", "picks")]


def measure_zones(task: Task, well: WellRef) -> None:
    carried = (
        task.catalog.table(well.parts[CORRELATED_TOPS]) if CORRELATED_TOPS in well.parts else ()
    )
    absent = [row["top"] for row in carried if row.get("status") == Status.ABSENT]
    loaded = task.well(well)
    about = {"well": well.name, "label": well.label, "kb_m": well.header.kb_m}
    # One table for both, since a second object would add a third to the time.
    rows = Table.concatenate(
        [with_evidence(zone_measures(loaded, absent), loaded), well_picks(loaded)]
    )
    identity = Table.from_rows([about] * len(rows))
    unsurveyed = {"unsurveyed": well.label if loaded.trajectory.source == "vertical" else ""}
    task.save(f"{well.name}/zones", Table({**identity.columns, **rows.columns}), unsurveyed)


def gather_zones(task: Task, parts: Sequence[Manifest]) -> None:
    table, picks = _parted(Table.concatenate([task.catalog.table(part) for part in parts]))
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
    doubtful = _doubtful_wells(task, table)
    depths_m = np.where(np.isin(table["well"], doubtful), np.nan, table["top_tvdss_m"])
    table, notes = settle_missing_tops(table.with_columns(zone=zones, top_tvdss_m=depths_m))
    task.notes += notes
    whole = table.rows(table["facies"] == ALL)
    for label, sign in looks_deviated(whole, {p.attributes["unsurveyed"] for p in parts}).items():
        message = (
            f"It has no survey and is taken as vertical, but {sign}. If it deviates, give one."
        )
        task.note(message, place=label)
    task.save(task.catalog.named("tables", "zones"), table)
    picked = _gathered_picks(picks, whole, spellings)
    task.save(
        task.catalog.named("tables", "picks"), picked.rows(~np.isin(picked["well"], doubtful))
    )


def _parted(both: Table) -> tuple[Table, Table]:
    if "top" not in both:
        return both, NO_PICKS
    own = {"top", "divides", "tvdss_m", "uncertainty_m"}
    zones = Table({name: column for name, column in both.columns.items() if name not in own})
    picks = Table({name: both[name] for name in NO_PICKS.columns})
    return zones.rows(both["top"] == ""), picks.rows(both["top"] != "")


def _gathered_picks(picks: Table, zones: Table, spellings: dict[str, str]) -> Table:
    """In one spelling. A zone that is absent has its top where the next one starts."""
    rows = {}
    for row in picks:
        if np.isfinite(row["x_m"] + row["y_m"] + row["tvdss_m"]):
            names = {
                key: spellings.setdefault(match_key(row[key]), row[key]) for key in ("top", "base")
            }
            rows[row["well"], names["top"]] = row | names
    for zone in zones.rows(zones["thickness_m"] == 0):
        if below := rows.get((zone["well"], spellings.get(match_key(zone["base"]), ""))):
            rows.setdefault(
                (zone["well"], zone["zone"]), below | {"top": zone["zone"], "base": below["top"]}
            )
    return Table.from_rows(list(rows.values())) if rows else NO_PICKS


def _doubtful_wells(task: Task, table: Table) -> list[str]:
    wells = table.rows(np.unique(table["well"], return_index=True)[1])
    if np.isnan(wells["kb_m"]).all():
        task.note("No well has an elevation, so structure is mapped below the depth reference.")
    places_m = np.column_stack([wells["x_m"], wells["y_m"]])
    doubtful = wells.rows(doubtful_elevations(places_m, wells["kb_m"]))
    for well in doubtful:
        fault = "missing" if np.isnan(well["kb_m"]) else f"absurd ({well['kb_m']:g} m)"
        task.note(f"Its elevation is {fault}, so it is on no structure map.", place=well["label"])
    return list(doubtful["well"].tolist())
