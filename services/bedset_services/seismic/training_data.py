"""Reads what training needs: each well's target on the seismic's samples, and its traces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import HolePrint, hole_print, shared_part
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.prediction.application import is_dead, live_samples
from bedset.methods.seismic.prediction.targets import Target, target_of
from bedset.methods.seismic.prediction.training_set import WellSamples, along_well
from bedset.methods.seismic.structure.geological_time import Structure, find_structure, pilot_traces
from bedset.methods.seismic.structure.surfaces import Window, within
from bedset.methods.seismic.ties.sampling import at_samples, path_of, positions_of
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.volumes import Volume
from bedset.store.zarr_arrays import ZarrArray
from bedset_services.runtime.tasks import Task
from bedset_services.seismic.ties import read_relation
from bedset_services.seismic.windows import Picks, Placed

LEAST_SAMPLES = 5


@dataclass(frozen=True, eq=False)
class Logged:
    """For each seismic sample, the trace that a well is in and its transformed target there."""

    label: str
    traces: IntArray
    target: Array


def read_wells(
    task: Task,
    wells: Placed,
    geometry: Geometry,
    key: str,
    transform: str,
    smoothing: float,
    max_distance_m: float,
) -> tuple[Target, list[Logged], Picks]:
    """The wells are loaded one at a time, and only their samples at the seismic's step are kept."""
    logged: list[Logged] = []
    holes: dict[str, HolePrint] = {}
    target, picks = None, Picks()
    for ref, table in wells:
        checkpoint()
        well, relation = task.well(ref), read_relation(task.catalog, table)
        picks.add(well, relation)
        # Where a result has replaced an input of its name, the input stands in for a gap in it.
        curve = well.log.find(key) if key in well.log else well.log.find(f"{key}_INPUT")
        if curve is None:
            continue
        target = target or target_of(curve, transform)
        if curve.unit != target.unit:
            units = f"'{curve.unit}' here and in '{target.unit}' in {logged[0].label}"
            task.note(f"The well is left out: {key} is in {units}.", place=ref.label)
            continue
        usable = well.log.good_hole & _own_hole(task, well, holes)
        values = target.transformed(np.where(usable, curve.values, np.nan))
        values = at_samples(well.log, values, relation, geometry.levels, smoothing)
        path = path_of(well, relation, geometry, max_distance_m)
        logged.append(Logged(ref.label, path.traces, np.where(path.on_survey, values, np.nan)))
    return target or Target(key, "", "none"), logged, picks


def _own_hole(task: Task, well: Well, earlier: dict[str, HolePrint]) -> Mask:
    """Rock that an earlier well has logged too would sit on both sides of the blind test."""
    own, hole = np.ones(len(well.log), dtype=bool), hole_print(well)
    for label, other in earlier.items():
        if shared := shared_part(hole, other):
            own &= (well.log.md_m < shared[0]) | (well.log.md_m > shared[1])
            task.note(
                f"The hole that it shares with {label} is learnt only once.", place=well.label
            )
    earlier[well.label] = hole
    return own


def in_window(wells: Sequence[Logged], window: Window, geometry: Geometry) -> list[Logged]:
    traces, which = np.unique([well.traces for well in wells], return_inverse=True)
    inside = within(geometry.levels, window.limits(positions_of(geometry)[traces])[which])
    return [
        replace(well, target=np.where(own, well.target, np.nan))
        for well, own in zip(wells, inside, strict=True)
    ]


def with_attributes(
    task: Task,
    wells: Sequence[Logged],
    volume: Volume,
    external: Mapping[str, ZarrArray],
    attributes: Sequence[str],
) -> tuple[dict[Logged, WellSamples], Structure | None]:
    """The samples of each well that has enough, and the structure, from one pass of the volume."""
    geometry, positions = volume.geometry, positions_of(volume.geometry)
    pilots = pilot_traces(positions)
    wanted = np.unique(np.concatenate([pilots, *(well.traces for well in wells)]))
    seismic = live_samples(volume.traces.take(wanted))
    others = {name: live_samples(traces.take(wanted)) for name, traces in external.items()}

    def rows(values: Array32, traces: IntArray) -> Array32:
        return values[np.searchsorted(wanted, traces)]

    structure, samples = find_structure(rows(seismic, pilots), positions[pilots]), {}
    for well in wells:
        checkpoint()
        own, path = np.unique(well.traces, return_inverse=True)
        beside = {name: rows(values, own) for name, values in others.items()}
        traces = Traces(rows(seismic, own), geometry.step, geometry.first, beside)
        target = np.where(is_dead(traces.samples)[path], np.nan, well.target)
        if np.count_nonzero(np.isfinite(target)) >= LEAST_SAMPLES:
            places = positions[own]
            samples[well] = along_well(
                well.label, target, traces, places, path, attributes, structure
            )
        elif np.count_nonzero(np.isfinite(well.target)) >= LEAST_SAMPLES:
            task.note("The well is left out of training: its trace is dead.", place=well.label)
        else:
            reason = "it has too little of the target in the window"
            task.note(f"The well is left out of training: {reason}.", place=well.label)
    return samples, structure


def external_traces(
    catalog: Catalog, volumes: Mapping[str, Manifest], geometry: Geometry
) -> dict[str, ZarrArray]:
    """The samples of volumes that must match a survey trace for trace."""
    traces = {}
    for name, manifest in volumes.items():
        other = catalog.volume(manifest)
        for key in ("axis", "first", "step", "samples", "inline", "crossline"):
            if not np.array_equal(getattr(other.geometry, key), getattr(geometry, key)):
                raise InvalidInput(
                    f"{manifest.name} differs from the survey in its '{key}'. An external volume "
                    "needs the same samples, and the same traces in the same order.",
                    "training.external_volumes",
                )
        traces[name] = other.traces
    return traces
