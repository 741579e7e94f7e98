"""Volumes against the field's surfaces: converted to depth, or averaged over zones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.names import slug
from bedset.core.volumes import Geometry
from bedset.methods.mapping.depth import conversion
from bedset.methods.mapping.depth.framework import Framework
from bedset.methods.mapping.depth.layers import Places
from bedset.methods.mapping.depth.naming import base_of
from bedset.methods.mapping.surfaces import gridding
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.zarr_arrays import ZarrArray
from bedset.v1 import mapping_pb2 as pb
from bedset_services.mapping.frameworks import Framing, framing_of
from bedset_services.mapping.horizons import FieldHorizons
from bedset_services.mapping.zones import picks_table, zones_table
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

_TRACES_AT_ONCE = 20_000
_LEAST_COVERED = 0.95


@dataclass(frozen=True, eq=False)
class Block:
    """A block's number, and two arrays with a row for each of its traces."""

    number: int
    first: Array
    second: Array


def convert(
    job: Job, wells: Sequence[WellRef], horizons: FieldHorizons, volume: Manifest, step_m: float
) -> pb.ConvertToDepthResponse:
    zones_table(job, wells)
    return job.run(convert_to_depth, framing_of(job, picks_table(job), horizons), volume, step_m)


def convert_to_depth(
    task: Task, framing: Framing, stored: Manifest, step_m: float
) -> pb.ConvertToDepthResponse:
    source = task.catalog.volume(stored)
    geometry = source.geometry
    if geometry.axis != "time":
        raise InvalidInput(f"The volume '{stored.id}' is in depth already.", "volume")
    tops, times_ms, depths_m = _knots(task, framing.build(task), geometry, framing.datum_m)
    ends_m = conversion.along_traces(geometry.levels[[0, -1]], times_ms, depths_m)
    # Half as fine again as the mean step, since slow rock packs the samples closer.
    step_m = step_m or gridding.usual_cell(ends_m.mean(axis=0)[:, None], 1.5 * geometry.samples)
    first, last = np.floor(ends_m.min() / step_m), np.ceil(ends_m.max() / step_m)
    axis = {"first": first * step_m, "step": step_m, "samples": int(last - first) + 1}
    made = task.new_volume(replace(geometry, axis="depth", text_header="", **axis), source.unit)
    rows = {number: made.traces.rows_of(number) for number in made.traces.missing_blocks()}
    blocks = [Block(number, depths_m[own], times_ms[own]) for number, own in rows.items()]
    levels = geometry.levels, made.geometry.levels
    task.map(convert_block, blocks, source.traces.key, made.traces.key, *levels)
    saved = task.save(f"{stored.name}-depth", made)
    return pb.ConvertToDepthResponse(volume=saved.reference, tops=tops)


def convert_block(
    catalog: Catalog, block: Block, source: str, target: str, levels_ms: Array, levels_m: Array
) -> None:
    made = ZarrArray.open(catalog.objects, target)
    rows = made.rows_of(block.number)
    traces = ZarrArray.open(catalog.objects, source).take(np.arange(rows.start, rows.stop))
    wanted_ms = conversion.along_traces(levels_m, block.first, block.second)
    made.write_block(block.number, conversion.resampled(traces, levels_ms, wanted_ms))


def zone_guides(
    job: Job, framing: Framing, volumes: Sequence[Manifest], zones: Sequence[str]
) -> dict[str, list[Manifest]]:
    """The grids of each zone's averages."""
    found: dict[str, list[Manifest]] = {}
    for volume in volumes:
        if volume.attributes.get("components") in ("combined", "wells", "inversion"):
            raise InvalidInput(
                f"'{volume.id}' was kriged to the wells, so no well is blind to it. Guide by the "
                "prediction from attributes alone.",
                "guides",
            )
        job.run(average_zones, framing, volume, zones)
        for zone in zones:
            if grid := job.outputs.get(_average_name(job.catalog, volume, zone)):
                found.setdefault(zone, []).append(grid)
    return found


def average_zones(task: Task, framing: Framing, stored: Manifest, zones: Sequence[str]) -> None:
    volume, picks = task.catalog.volume(stored), framing.table(task.catalog)
    geometry, bases = volume.geometry, {zone: base_of(zone, picks) for zone in zones}
    bases = {zone: base for zone, base in bases.items() if base}
    framework = framing.build(task, [*bases, *bases.values()])
    traces_m = _positions(geometry)
    knots = _knots(task, framework, geometry, framing.datum_m) if geometry.axis == "time" else None
    for zone, base in bases.items():
        limits = _depths(framework, [zone, base], traces_m)
        if knots:
            limits = np.array([np.interp(*own) for own in zip(limits, *knots[:0:-1], strict=True)])
        rows = map(volume.traces.rows_of, range(volume.traces.blocks))
        blocks = [Block(number, *limits[own].T) for number, own in enumerate(rows)]
        means = np.concatenate(task.map(average_block, blocks, volume.traces.key, geometry.levels))
        if np.isfinite(means).sum() < 3:
            task.note(f"It does not reach {zone}, so guides none of its maps.", place=stored.id)
            continue
        grid = gridding.averaged(traces_m[np.isfinite(means)], means[np.isfinite(means)])
        grid = replace(grid, unit=volume.unit, crs=geometry.crs)
        task.save(_average_name(task.catalog, stored, zone), grid, {"volume": stored.id})


def average_block(catalog: Catalog, block: Block, source: str, levels: Array) -> Array:
    traces = ZarrArray.open(catalog.objects, source).read_block(block.number)
    return conversion.interval_means(traces, levels, block.first, block.second)


def _average_name(catalog: Catalog, volume: Manifest, zone: str) -> str:
    return catalog.named("maps", slug(f"{zone} mean {volume.id}"))


def _positions(geometry: Geometry) -> Array:
    places_m = np.column_stack([geometry.x_m, geometry.y_m])
    if not np.isfinite(places_m).all() or not np.ptp(places_m, axis=0).any():
        raise InsufficientData("The volume's traces have no X and Y to place them by.", "volume")
    return places_m


def _depths(framework: Framework, tops: Sequence[str], places_m: Array) -> Array:
    parts = map(Places, np.array_split(places_m, len(places_m) // _TRACES_AT_ONCE + 1))
    layers = [framework.layers[top] for top in tops]
    return np.vstack([np.column_stack([part.depth(layer) for layer in layers]) for part in parts])


def _knots(
    task: Task, framework: Framework, geometry: Geometry, datum_m: float
) -> tuple[list[str], Array, Array]:
    """The tops that have horizons in time, and the times and depths that they fix at each trace."""
    layers = framework.layers.items()
    timed = {top: one.horizon for top, one in layers if one.horizon and one.horizon.is_time}
    if not timed:
        message = (
            "Depth cannot be told from time without a horizon in time that is named for a top."
        )
        raise InsufficientData(
            f"{message} Upload one, or give its top under 'horizons'.", "horizons"
        )
    traces_m, first = _positions(geometry), next(iter(timed.values()))
    share = first.covers(traces_m, first.spacing_m).mean()
    if not share:
        raise InsufficientData(
            f"No trace lies on the horizon '{first.name}'. Check both.", "volume"
        )
    if share < _LEAST_COVERED:
        message = f"It covers {share:.0%} of the traces. The rest take the velocities at its edge."
        task.note(message, place=first.name)
    depths_m, times_ms = [], []
    for top, horizon in timed.items():
        within_m = horizon.nearest_within(traces_m)
        depths_m.append(_depths(framework, [top], within_m)[:, 0])
        times_ms.append(horizon.at(within_m))
    knots = conversion.time_depth_knots(np.array(times_ms).T, np.array(depths_m).T, datum_m)
    return list(timed), *knots
