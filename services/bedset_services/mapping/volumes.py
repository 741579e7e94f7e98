"""The task that estimates one reservoir's volumes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bedset.core.grids import Grid
from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.methods.mapping.depth.framework import odd_wells
from bedset.methods.volumetrics import tables
from bedset.methods.volumetrics.fluids.contacts import Legs
from bedset.methods.volumetrics.fluids.pools import NOWHERE_M
from bedset.methods.volumetrics.model import ReservoirModel
from bedset.methods.volumetrics.ranges import Simulation
from bedset.methods.volumetrics.tally import Tally
from bedset.store.manifests import Manifest
from bedset.v1 import volumetrics_pb2 as pb
from bedset.wire.building import build
from bedset_services.mapping import reservoir_data
from bedset_services.mapping.frameworks import Framing
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

_SAMPLES_KEPT = 3000


def estimate_reservoir(
    task: Task,
    framing: Framing,
    wells: Sequence[WellRef],
    polygons: Mapping[str, Manifest],
    crs: str,
    asked: pb.Reservoir,
    realisations: int,
    seed: int,
) -> pb.ReservoirVolumes:
    reservoir = reservoir_data.loaded(task.catalog, asked, polygons)
    surfaces = framing.build(task, [asked.top, asked.base]).between(asked.top, asked.base)
    for layer in (layer for layer in (surfaces[0], surfaces[-1]) if len(layer.picks)):
        task.notes += odd_wells(layer).values()
    wells = reservoir_data.reaching(task, wells, surfaces[0])
    model = ReservoirModel(reservoir, surfaces, *reservoir_data.measured(task, wells, surfaces))
    tally, drawn, drivers = Tally(model), Table({}), Table({})
    for note in model.notes():
        task.note(note.message, note.severity, ", ".join(filter(None, (asked.name, note.place))))
    if realisations:
        ranges = reservoir_data.well_ranges(task, wells, surfaces, asked)
        simulation = Simulation(tally, ranges, realisations, seed)
        drawn = Table(tables.named(simulation.volumes_m3(), reservoir))
        drivers = tables.drivers(simulation)
        low_m3, high_m3 = np.percentile(drawn["bulk_m3"], (10, 90))
        if not 0.99 * low_m3 <= tally.volumes_m3[0] <= 1.01 * high_m3:
            message = "The mean surfaces give a volume outside P90 to P10, so prefer P50"
            task.note(f"{message}: the wells leave the trap's shape in doubt.", place=asked.name)
    own = {
        "parts": tables.parts(tally),
        "realisations": drawn,
        "drivers": drivers,
        "area_depth": tables.area_by_depth(tally),
        "wells": _wells(model, wells),
        "samples": _samples(model),
    }
    stem, top_m = slug(asked.name), tally.depths_m[0]
    saved = {
        key: task.save(task.catalog.named("tables", f"{stem}-volume-{slug(key)}"), table).reference
        for key, table in own.items()
    }
    grid = replace(_grid(tally), crs=crs)
    return pb.ReservoirVolumes(
        reservoir=asked,
        volumes={name: v for name, v in tables.summary(tally, drawn).items() if np.isfinite(v)},
        crest_tvdss_m=top_m.min(),
        area_m2=model.mesh.areas_m2 @ (top_m < tally.contacts_m[0]),
        contacts=_contacts(model),
        saturations=_saturations(model),
        surfaces=[layer.name for layer in surfaces],
        grid=task.save(task.catalog.named("maps", f"{stem}-hydrocarbon-thickness"), grid).reference,
        **saved,
    )


def _grid(tally: Tally) -> Grid:
    mesh = tally.model.mesh
    water_m, gas_m = np.where(np.abs(tally.contacts_m) < -NOWHERE_M, tally.contacts_m, np.nan)
    return mesh.grid(
        value=tally.thicknesses_m[3],
        bulk=tally.thicknesses_m[0],
        contact=water_m,
        gas_contact=gas_m,
        top_deviation=np.sqrt(mesh.places.variance(tally.model.surfaces[0])),
        **{f"surface_{place}": depth_m for place, depth_m in enumerate(tally.depths_m)},
    )


def _contacts(model: ReservoirModel) -> Iterator[pb.FluidContact]:
    for pool, spill in zip(model.pools, model.spills, strict=True):
        if pool.water:
            yield pb.FluidContact(
                area=pool.area,
                tvdss_m=pool.water_m,
                source=pool.water.source,
                shallowest_tvdss_m=pool.water.shallowest_m,
                deepest_tvdss_m=pool.water.deepest_m,
                deviation_m=pool.water.deviation_m,
                fluid=pb.HYDROCARBON_GAS if pool.is_gas else pb.HYDROCARBON_OIL,
                gas_tvdss_m=pool.gas.tvdss_m if pool.gas else None,
                spill_tvdss_m=spill.tvdss_m if spill else None,
                gradients=pool.gradients_bar_m,
            )


def _saturations(model: ReservoirModel) -> Iterator[pb.SaturationFit]:
    for fit in model.saturations if model.reservoir.water_saturation is None else ():
        functions = [
            {"facies": facies, "a": one.a, "b": one.b, "irreducible": one.irreducible}
            for facies, one in fit.functions.items()
        ]
        blind_rms = None if np.isnan(fit.blind_rms) else fit.blind_rms
        yield build(
            pb.SaturationFit, {"form": fit.form, "blind_rms": blind_rms, "functions": functions}
        )


def _wells(model: ReservoirModel, wells: Sequence[WellRef]) -> Table:
    legs = {label: own for pool in model.pools for label, own in pool.legs.items()}
    tops = {row["label"]: row for row in model.surfaces[0].picks}
    if len(model.samples):
        firsts = model.samples.rows(np.unique(model.samples["label"], return_index=True)[1])
        tops = {row["label"]: row for row in firsts} | tops
    rows = [
        {"well": well.name, "label": well.label, "x_m": top["x_m"], "y_m": top["y_m"]}
        | {"top_tvdss_m": top["tvdss_m"]}
        | {"hydrocarbon_down_to_m": own.down_to_m, "water_up_to_m": own.up_to_m}
        for well in wells
        for top, own in [(tops.get(well.label), legs.get(well.label, Legs()))]
        if top
    ]
    return Table.from_rows(rows)


def _samples(model: ReservoirModel) -> Table:
    samples = model.above_contact
    if not len(samples) or not model.saturations:
        return Table({})
    some = samples.rows(slice(None, None, len(samples) // _SAMPLES_KEPT + 1))
    fitted = model.saturations[0].at(some, some["height_m"][:, None])[:, 0]
    kept = {name: some[name] for name in ("label", "facies", "height_m", "water_saturation")}
    return Table({**kept, "fitted_saturation": fitted})
