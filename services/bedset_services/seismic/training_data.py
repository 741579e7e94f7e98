"""Reads what training needs: each well's target on the seismic's samples, and its traces."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput
from bedset.core.logs import Curve
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import HolePrint, hole_print, shared_part
from bedset.methods.seismic.attributes.names import IMPEDANCE, INVERTED, TIME
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.inversion.fitting import WellTrace
from bedset.methods.seismic.prediction.application import is_dead, live_samples
from bedset.methods.seismic.prediction.targets import IMPEDANCE_UNIT, Target, target_of
from bedset.methods.seismic.prediction.training_set import WellSamples
from bedset.methods.seismic.structure.geological_time import Structure, find_structure, pilot_traces
from bedset.methods.seismic.structure.surfaces import Window, within
from bedset.methods.seismic.ties.impedance import impedance_to_learn
from bedset.methods.seismic.ties.sampling import at_samples, path_of, positions_of
from bedset.methods.seismic.ties.wavelets import LENGTH_MS
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.volumes import Volume
from bedset.store.zarr_arrays import ZarrArray
from bedset.v1.seismic_methods_pb2 import SeismicTraining, TieSettings
from bedset.wire.reading import given
from bedset_services.runtime.tasks import Task
from bedset_services.seismic.ties import read_relation
from bedset_services.seismic.windows import Picks, Placed

LEAST_SAMPLES = 5


@dataclass(frozen=True, eq=False)
class Logged:
    """For each seismic sample: the trace that a well is in, its transformed target there, and the
    natural logarithm of its impedance.
    """

    label: str
    traces: IntArray
    target: Array
    log_impedance: Array


def read_wells(
    task: Task,
    wells: Placed,
    geometry: Geometry,
    key: str,
    settings: SeismicTraining,
    tie: TieSettings,
) -> tuple[Target, list[Logged], Picks]:
    """The wells are loaded one at a time, and only their samples at the seismic's step are kept."""
    logged: list[Logged] = []
    holes: dict[str, HolePrint] = {}
    target, picks, levels = None, Picks(), geometry.levels
    for ref, table in wells:
        checkpoint()
        well, relation = task.well(ref), read_relation(task.catalog, table)
        picks.add(well, relation)
        impedance = impedance_to_learn(well, tie.sonic, tie.density)
        own, values = _own_hole(task, well, holes), np.full(len(well.log), np.nan)
        if curve := _curve(well, key, impedance):
            target = target or target_of(curve, given(settings).get("target_transform", ""))
            if curve.unit == target.unit:
                values = target.transformed(
                    np.where(own & well.log.good_hole, curve.values, np.nan)
                )
            else:
                units = f"'{curve.unit}' here and in '{target.unit}' in {logged[0].label}"
                task.note(f"The well is left out: {key} is in {units}.", place=ref.label)
        path = path_of(well, relation, geometry, tie.max_distance_m)
        sampled = (
            at_samples(well.log, values, relation, levels, settings.smoothing),
            at_samples(well.log, np.log(np.where(own, impedance, np.nan)), relation, levels),
        )
        logged.append(Logged(ref.label, path.traces, *np.where(path.on_survey, sampled, np.nan)))
    return target or Target(key, "", "none"), logged, picks


def _curve(well: Well, key: str, impedance: Array) -> Curve | None:
    if key == IMPEDANCE:
        return Curve(IMPEDANCE, impedance, IMPEDANCE_UNIT)
    # Where a result has replaced an input of its name, the input stands in for a gap in it.
    return well.log.find(key) if key in well.log else well.log.find(f"{key}_INPUT")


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
    """The impedance reaches further, since rock just outside the window sounds within it."""
    traces, which = np.unique([well.traces for well in wells], return_inverse=True)
    limits = window.limits(positions_of(geometry)[traces])[which]
    inside = within(geometry.levels, limits)
    near = within(geometry.levels, limits + np.array([-LENGTH_MS, LENGTH_MS]))
    return [
        replace(
            well,
            target=np.where(inside[number], well.target, np.nan),
            log_impedance=np.where(near[number], well.log_impedance, np.nan),
        )
        for number, well in enumerate(wells)
    ]


def with_attributes(
    task: Task,
    wells: Sequence[Logged],
    volume: Volume,
    external: Mapping[str, ZarrArray],
    attributes: Sequence[str],
    learners: Collection[str],
) -> tuple[dict[Logged, WellSamples], list[WellTrace], Structure | None]:
    """From one pass of the volume: the samples of each well that has enough, the other wells that
    have an impedance, and the structure. ``learners`` are the wells that have the target's curve.
    """
    geometry, positions = volume.geometry, positions_of(volume.geometry)
    pilots = pilot_traces(positions)
    wanted = np.unique(np.concatenate([pilots, *(well.traces for well in wells)]))
    seismic = live_samples(volume.traces.take(wanted))
    others = {name: live_samples(traces.take(wanted)) for name, traces in external.items()}

    def rows(values: Array32, traces: IntArray) -> Array32:
        return values[np.searchsorted(wanted, traces)]

    structure, samples, helpers = find_structure(rows(seismic, pilots), positions[pilots]), {}, []
    for well in wells:
        checkpoint()
        own, path = np.unique(well.traces, return_inverse=True)
        beside = {name: rows(values, own) for name, values in others.items()}
        traces = Traces(rows(seismic, own), geometry.step, geometry.first, beside)
        target, impedance = np.where(
            is_dead(traces.samples)[path], np.nan, [well.target, well.log_impedance]
        )
        is_learnt = np.count_nonzero(np.isfinite(target)) >= LEAST_SAMPLES
        at = path, np.arange(len(path))
        logged = np.isfinite(target if is_learnt else impedance)
        if logged.any():
            ages = structure.ages(traces.samples, positions[own])[at] if structure else None
            place_m = positions[well.traces[logged]].mean(axis=0)
            along = WellTrace(place_m, impedance, traces.samples[at], ages)
            if is_learnt:
                values = {
                    name: traces[name][at] for name in (TIME, *attributes) if name != INVERTED
                }
                samples[well] = WellSamples(well.label, target, values, along)
                continue
            helpers += [along] * along.is_logged
        if np.count_nonzero(np.isfinite(well.target)) >= LEAST_SAMPLES:
            task.note("The well is left out of training: its trace is dead.", place=well.label)
        elif well.label in learners:
            reason = "it has too little of the target in the window"
            task.note(f"The well is left out of training: {reason}.", place=well.label)
    return samples, helpers, structure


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
