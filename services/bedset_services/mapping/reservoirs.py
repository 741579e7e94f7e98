"""The job that estimates volumes: it settles what each reservoir is, and runs a task for each."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from bedset.core.errors import BedsetError, InsufficientData, InvalidInput, suggestion
from bedset.core.names import match_key, slug
from bedset.core.tables import Table, as_text
from bedset.methods.mapping.depth.naming import base_of, top_named, top_of_horizon
from bedset.methods.mapping.wells.zones import ALL
from bedset.methods.volumetrics.tables import COLUMNS
from bedset.store.manifests import Manifest
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.volumetrics_pb2 import Reservoir, ReservoirVolumes
from bedset_services.mapping.frameworks import Framing, framing_of, is_time
from bedset_services.mapping.horizons import FieldHorizons, polygon_ids
from bedset_services.mapping.totals import totals_table
from bedset_services.mapping.volumes import estimate_reservoir
from bedset_services.mapping.zones import NO_PICKS, picks_table, zones_table
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import CORRECTED_TOPS, CORRELATED_TOPS, TOPS, Use, WellRef
from bedset_services.runtime.wells.selection import View

USUAL_REALISATIONS = 200
LEAST_PAY_SHARE = 0.1
_SAMPLED = Use.LOGS | Use.FACIES | Use.PETROPHYSICS | Use.TRAJECTORY | Use.PRESSURES


def estimate_volumes(
    job: Job,
    view: View,
    wells: Sequence[WellRef],
    horizons: FieldHorizons,
    polygons: Mapping[str, Manifest],
    request: pb.EstimateVolumesRequest,
) -> pb.EstimateVolumesResponse:
    picks = None
    if any({TOPS, CORRECTED_TOPS, CORRELATED_TOPS} & well.parts.keys() for well in wells):
        zones_table(job, wells)
        picks = picks_table(job)
    table = job.catalog.table(picks) if picks else NO_PICKS
    asked = request.reservoirs or _usual(job, totals_table(job, view, wells), table)
    untied = {
        n: own for r in asked for n in (r.top, r.base) if (own := _untied(n, table, horizons))
    }
    others = [one for one in horizons.uploaded if one not in untied.values()]
    framing = framing_of(job, picks, replace(horizons, uploaded=others))
    reservoirs = [_completed(one, table, untied, horizons) for one in asked]
    for name, count in Counter(slug(one.name) for one in reservoirs).items():
        if count > 1:
            raise InvalidInput(
                f"{count} reservoirs would be called '{name}'. Give each a name.", "name"
            )
    sampled = [view.reference(well.name, _SAMPLED) for well in wells]
    count = request.realisations if request.HasField("realisations") else USUAL_REALISATIONS
    calls = []
    for one in reservoirs:
        named = {name: polygons[name] for name in polygon_ids(one)}
        arguments = (
            _framing(one, framing, untied),
            sampled,
            named,
            view.crs,
            one,
            count,
            request.seed,
        )
        calls.append((estimate_reservoir, arguments))
    found = _found(job, reservoirs, job.run_all(calls))
    grids = [job.outputs[one.grid.partition("@")[0]] for one in found]
    response = job.run(join_reservoirs, found, grids)
    response.reservoirs.extend(found)
    return response


def join_reservoirs(
    task: Task, found: Sequence[ReservoirVolumes], grids: Sequence[Manifest]
) -> pb.EstimateVolumesResponse:
    """The grids are given so that the table goes stale with them."""
    rows = [
        {"reservoir": one.reservoir.name, "top": one.reservoir.top, "base": one.reservoir.base}
        | {"contact_tvdss_m": next((c.tvdss_m for c in one.contacts if not c.area), np.nan)}
        | {"crest_tvdss_m": one.crest_tvdss_m, "area_m2": one.area_m2}
        | {name: one.volumes.get(name, np.nan) for name in COLUMNS}
        for one in found
    ]
    saved = task.save(task.catalog.named("tables", "volumetrics"), Table.from_rows(rows))
    return pb.EstimateVolumesResponse(table=saved.reference)


def _usual(job: Job, totals: Manifest | None, picks: Table) -> list[Reservoir]:
    table = job.catalog.table(totals) if totals else Table({})
    pay_m: Counter[str] = Counter()
    for row in table.with_columns(zone=as_text(table["zone"])) if len(table) else ():
        if row["facies"] == ALL and base_of(row["zone"], picks):
            pay_m[top_named(row["zone"], picks)] += np.nan_to_num(row["net_pay_m"])
    tops = [top for top, own in pay_m.items() if top and own > LEAST_PAY_SHARE * pay_m.total()]
    if not tops:
        message = "No zone with a top and a base has pay. Evaluate the wells, or name a reservoir."
        raise InsufficientData(message, "reservoirs")
    return [Reservoir(top=top) for top in tops]


def _horizon(name: str, horizons: FieldHorizons) -> Manifest | None:
    return next((one for one in horizons.uploaded if match_key(one.id) == match_key(name)), None)


def _untied(name: str, picks: Table, horizons: FieldHorizons) -> Manifest | None:
    horizon = _horizon(name, horizons)
    return horizon if horizon and not is_time(horizon) and not top_named(name, picks) else None


def _completed(
    asked: Reservoir, picks: Table, untied: Mapping[str, Manifest], horizons: FieldHorizons
) -> Reservoir:
    def surface(name: str, key: str) -> str:
        horizon = _horizon(name, horizons)
        told = (
            top
            for top, own in horizons.told.items()
            if horizon and own and own.name == horizon.name
        )
        top = top_named(next(told, name), picks) or (horizon and top_of_horizon(horizon.id, picks))
        if name in untied or top:
            return name if name in untied else str(top)
        if horizon:
            message = (
                f"The horizon '{name}' is in time, and is named for no top that could convert it."
            )
            raise InvalidInput(f"{message} Give its top under 'horizons'.", key)
        others = [one.id for one in horizons.uploaded if not top_named(one.id, picks)]
        hint = suggestion(name, [*dict.fromkeys(picks["top"].tolist()), *others])
        raise InvalidInput(f"There is no top or horizon '{name}'. {hint}", key)

    full = deepcopy(asked)
    full.top = surface(asked.top, "top")
    full.base = surface(asked.base, "base") if asked.base else base_of(full.top, picks)
    if not full.base:
        raise InvalidInput(
            f"No top ends {full.top} in the wells. Give the reservoir a base.", "base"
        )
    full.name = asked.name or asked.top
    return full


def _framing(reservoir: Reservoir, framing: Framing, untied: Mapping[str, Manifest]) -> Framing:
    own = {name: untied[name] for name in (reservoir.top, reservoir.base) if name in untied}
    if len(own) == 2:
        return Framing(None, own, framing.datum_m)
    return replace(framing, horizons=framing.horizons | own)


def _found(
    job: Job,
    reservoirs: Sequence[Reservoir],
    results: Sequence[ReservoirVolumes | BedsetError],
) -> list[ReservoirVolumes]:
    found, failures = [], []
    for reservoir, result in zip(reservoirs, results, strict=True):
        if not isinstance(result, BedsetError):
            found.append(result)
            continue
        failures.append(type(result)(f"{reservoir.name}: {result}", result.parameter))
        if not isinstance(result, InsufficientData):
            raise failures[-1]
        job.note(f"Its volume was not estimated. {result}", place=reservoir.name)
    if not found:
        raise failures[0]
    return found
