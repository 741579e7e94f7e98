"""Loads what a reservoir's volume rests on: its polygons, and the wells' samples and ranges."""

from collections.abc import Mapping, Sequence

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.names import match_key
from bedset.core.notes import Severity
from bedset.core.tables import Table, as_text
from bedset.methods.mapping.depth.layers import Layer
from bedset.methods.mapping.wells.zones import ALL
from bedset.methods.volumetrics.ranges import WellRanges
from bedset.methods.volumetrics.reservoir import Reservoir
from bedset.methods.volumetrics.rock.samples import levels_at, reservoir_samples
from bedset.methods.volumetrics.tables import ELSEWHERE
from bedset.methods.volumetrics.trap.polygons import Area
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1 import volumetrics_pb2 as pb
from bedset.wire.reading import given
from bedset_services.mapping.totals import TOTALS
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import PETROPHYSICS, PRESSURES, WellRef
from bedset_services.runtime.wells.tables import joined_tables


def loaded(catalog: Catalog, asked: pb.Reservoir, polygons: Mapping[str, Manifest]) -> Reservoir:
    areas: list[Area] = []
    for place, area in enumerate(asked.areas, 1):
        outlines_m = [np.array([(point.x_m, point.y_m) for point in area.outline])]
        if area.polygons:
            outlines_m = _outlines(catalog, polygons[area.polygons], area.number)
        name = area.name or f"{area.polygons or 'area'} {area.number or place}"
        contact_m = area.contact_tvdss_m if area.HasField("contact_tvdss_m") else None
        if name in (ALL, ELSEWHERE, *(one.name for one in areas)):
            raise InvalidInput(f"The name '{name}' is taken. Give the area another.", "areas")
        areas.append(Area(name, outlines_m, contact_m, area.separate))
    boundary_m = _outlines(catalog, polygons[asked.boundary]) if asked.boundary else []
    plain = {
        key: value
        for key, value in given(asked).items()
        if key not in ("name", "top", "base", "boundary", "areas")
    }
    return Reservoir(**plain, boundary=boundary_m, areas=areas)


def _outlines(catalog: Catalog, stored: Manifest, number: int = 0) -> list[Array]:
    table = catalog.table(stored)
    corners_m = np.column_stack([table["x_m"], table["y_m"]])
    outlines_m = [
        corners_m[table["polygon"] == one] for one in dict.fromkeys(table["polygon"].tolist())
    ]
    if number > len(outlines_m):
        raise InvalidInput(
            f"'{stored.id}' has no polygon {number}: it has {len(outlines_m)}.", "number"
        )
    return outlines_m[number - 1 : number] if number else outlines_m


def reaching(task: Task, wells: Sequence[WellRef], top: Layer) -> list[WellRef]:
    """The wells that tie a top; all, if it is a horizon that none ties."""
    tying = set(top.picks["well"].tolist())
    for well in (well for well in wells if tying and well.name not in tying):
        task.note(
            f"It does not tie {top.name}, so is in none of its volumes.", Severity.INFO, well.label
        )
    return [well for well in wells if well.name in tying or not tying]


def measured(
    task: Task, wells: Sequence[WellRef], surfaces: Sequence[Layer]
) -> tuple[Table, Table]:
    """The samples and the pressures in the reservoir.

    Where some wells are evaluated, the others' own curves of porosity are not mixed with theirs.
    """
    samples, pressures, horizon = [], [], surfaces[0].footprint
    is_evaluated = any(PETROPHYSICS in ref.parts for ref in wells)
    for ref in wells:
        well = task.well(ref)
        if np.isnan(well.wellhead_m).any():
            continue
        if PETROPHYSICS in ref.parts or not is_evaluated:
            samples.append(reservoir_samples(well, surfaces))
        if PRESSURES in ref.parts and len(
            tests := well.at_measured_depth(task.catalog.table(ref.parts[PRESSURES]))
        ):
            x_m, y_m = well.position_at(tests["md_m"])
            tests = tests.with_columns(x_m=x_m, y_m=y_m, tvdss_m=well.tvdss_at(tests["md_m"]))
            pressures.append(tests.rows(np.isfinite(levels_at(well, surfaces, tests["md_m"])[0])))
    found = Table.concatenate(samples)
    if horizon and len(found):
        places_m = np.column_stack([found["x_m"], found["y_m"]])
        found = found.rows(horizon.covers(places_m, horizon.spacing_m))
    if len(found) and not is_evaluated and np.isfinite(found["porosity"]).any():
        task.note("No well is evaluated, so the logs' own porosity is used, with no cut-off.")
    return found, Table.concatenate(pressures)


def well_ranges(
    task: Task, wells: Sequence[WellRef], surfaces: Sequence[Layer], asked: pb.Reservoir
) -> WellRanges:
    """Each well's parameters are off by the same deviations, so their percentiles add up."""
    logs = [well.parts[PETROPHYSICS] for well in wells if PETROPHYSICS in well.parts]
    totals = joined_tables(task.catalog, logs)[TOTALS]
    if "hydrocarbon_column_p50_m" not in totals:
        if logs:
            task.note(
                "The wells' totals have no ranges, so the volume's has no doubt of the logs in it."
            )
        return WellRanges()
    totals = totals.rows(as_text(totals["facies"]) == ALL)
    zones = [match_key(layer.name) for layer in surfaces[:-1]]
    is_inside = np.isin([match_key(zone) for zone in as_text(totals["zone"]).tolist()], zones)
    totals = totals.rows(is_inside) if is_inside.any() else totals

    def ends(quantity: str) -> tuple[float, float]:
        low, middle, high = (np.nansum(totals[f"{quantity}_p{n}_m"]) for n in (90, 50, 10))
        return (low / middle, high / middle) if middle > 0 else (1.0, 1.0)

    # What the user has fixed is not in doubt.
    net = (1.0, 1.0) if asked.HasField("net_to_gross") else ends("net_pay")
    is_fixed = asked.HasField("porosity") and asked.HasField("water_saturation")
    return WellRanges(net, net if is_fixed else ends("hydrocarbon_column"))
