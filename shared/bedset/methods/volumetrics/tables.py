"""A reservoir's volumes as tables, in metric and field units."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.core.units import FOOT_M
from bedset.methods.mapping.wells.zones import ALL
from bedset.methods.volumetrics.ranges import DRIVERS, PERCENTILES, Simulation
from bedset.methods.volumetrics.reservoir import Reservoir
from bedset.methods.volumetrics.tally import QUANTITIES, Tally
from bedset.methods.volumetrics.trap.polygons import within

BARREL_M3 = 0.158987294928
_FIELD_UNITS = {
    "bulk_m3": ("bulk_acre_ft", 43_560 * FOOT_M**3),
    "net_m3": ("net_acre_ft", 43_560 * FOOT_M**3),
    "pore_m3": ("pore_bbl", BARREL_M3),
    "hydrocarbon_m3": ("hydrocarbon_bbl", BARREL_M3),
    "oil_sm3": ("oil_stb", BARREL_M3),
    "gas_sm3": ("gas_scf", FOOT_M**3),
}
ELSEWHERE = "elsewhere"
COLUMNS = tuple(
    name.replace("_", case, 1)
    for name in (*_FIELD_UNITS, *(name for name, _ in _FIELD_UNITS.values()))
    for case in ("_", "_p90_", "_p50_", "_p10_")
)


def named(volumes_m3: Array, reservoir: Reservoir) -> dict[str, Array]:
    """The quantities under their columns' names. Oil or gas with no volume factor is NaN."""
    found = dict(zip((f"{name}_m3" for name in QUANTITIES), volumes_m3, strict=True))
    gas_m3 = found.pop("gas_m3")
    for name, own_m3, factor in (
        ("oil_sm3", np.maximum(found["hydrocarbon_m3"] - gas_m3, 0), reservoir.oil_volume_factor),
        ("gas_sm3", gas_m3, reservoir.gas_volume_factor),
    ):
        is_none = np.all(own_m3 <= 1e-9 * found["hydrocarbon_m3"])
        found[name] = 0 * own_m3 if is_none else own_m3 / (factor or np.nan)
    return found


def summary(tally: Tally, realisations: Table) -> dict[str, float]:
    """Each best estimate and its range, and then the same in field units."""
    found = {}
    for name, best in named(tally.volumes_m3, tally.model.reservoir).items():
        found[name] = float(best)
        for case, percent in PERCENTILES.items():
            ranged = np.percentile(realisations[name], percent) if len(realisations) else np.nan
            found[_case(name, case)] = float(ranged)
    for metric, (name, size_m3) in _FIELD_UNITS.items():
        found[name] = found[metric] / size_m3
        found |= {_case(name, case): found[_case(metric, case)] / size_m3 for case in PERCENTILES}
    return found


def parts(tally: Tally) -> Table:
    """A row for each area, zone and facies, where "all" stands for every one together."""
    model = tally.model
    areas_m2 = dict(_areas(tally))
    zones = [layer.name for layer in model.surfaces[:-1]]
    sums: dict[tuple[str, str, str], Array] = {}
    for place, zone in enumerate(zones):
        for facies in tally.columns[place]:
            thicknesses_m = tally.of_facies(place, facies)
            for area, own_m2 in areas_m2.items():
                for key in {(area, z, f) for z in (ALL, zone) for f in (ALL, facies)}:
                    sums[key] = sums.get(key, 0) + thicknesses_m @ own_m2
    order = {name: place for place, name in enumerate([*areas_m2, *zones])} | {ALL: -1}
    rows: list[dict[str, Any]] = []
    for area, zone, facies in sorted(
        sums, key=lambda k: (order[k[0]], order[k[1]], k[2] != ALL, k[2])
    ):
        metric = {n: float(v) for n, v in named(sums[area, zone, facies], model.reservoir).items()}
        field = {name: metric[own] / size for own, (name, size) in _FIELD_UNITS.items()}
        if metric["bulk_m3"] > 0 or zone == facies == ALL:
            rows.append({"area": area, "zone": zone, "facies": facies, **metric, **field})
    return Table.from_rows(rows)


def drivers(simulation: Simulation) -> Table:
    """The range with one thing in doubt at a time."""
    rows = []
    for driver in DRIVERS:
        ends = np.percentile(simulation.volumes_m3([driver]), (10, 90), axis=1)
        columns = {
            f"{name}_{case}_m3": ends[side, QUANTITIES.index(name)]
            for name in ("bulk", "hydrocarbon")
            for side, case in enumerate(("p90", "p10"))
        }
        rows.append({"driver": driver, **columns})
    return Table.from_rows(rows)


def area_by_depth(tally: Tally) -> Table:
    """The area within each contour of the top and of the base, and the rock above it."""
    top_m, base_m, areas_m2 = tally.depths_m[0], tally.depths_m[-1], tally.model.mesh.areas_m2
    deepest_m = max(tally.contacts_m[0].max(), top_m.min() + 1)
    levels_m = np.linspace(top_m.min(), deepest_m + 0.1 * (deepest_m - top_m.min()), 56)
    return Table.of(
        tvdss_m=levels_m,
        top_area_m2=[areas_m2 @ (top_m < level) for level in levels_m],
        base_area_m2=[areas_m2 @ (base_m < level) for level in levels_m],
        bulk_m3=[areas_m2 @ (np.clip(level, top_m, base_m) - top_m) for level in levels_m],
    )


def _areas(tally: Tally) -> Iterator[tuple[str, Array]]:
    mesh, areas = tally.model.mesh, tally.model.reservoir.areas
    is_inside = [within(mesh.places.places_m, area.outlines_m) for area in areas]
    yield ALL, mesh.areas_m2
    yield from (
        (area.name, mesh.areas_m2 * own) for area, own in zip(areas, is_inside, strict=True)
    )
    if areas:
        yield ELSEWHERE, mesh.areas_m2 * ~np.any(is_inside, axis=0)


def _case(column: str, case: str) -> str:
    return column.replace("_", f"_{case}_", 1)
