"""Reads what training needs: each well's target on the seismic's samples, and its traces."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput
from bedset.core.logs import Curve
from bedset.core.names import match_key
from bedset.core.notes import Severity
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import HolePrint, hole_print, shared_part
from bedset.methods.seismic.attributes.names import IMPEDANCE
from bedset.methods.seismic.prediction.survey import Logged
from bedset.methods.seismic.prediction.targets import IMPEDANCE_UNIT, Target, target_of
from bedset.methods.seismic.structure.surfaces import Window, within
from bedset.methods.seismic.ties.impedance import impedance_to_learn
from bedset.methods.seismic.ties.sampling import NEAR_ENOUGH_M, at_samples, path_of, positions_of
from bedset.methods.seismic.ties.survey_delay import DOUBT_SAMPLES
from bedset.methods.seismic.ties.wavelets import LENGTH_MS
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.zarr_arrays import ZarrArray
from bedset.v1.seismic_methods_pb2 import SeismicTraining, TieSettings
from bedset.wire.reading import given
from bedset_services.runtime.tasks.task import Task
from bedset_services.seismic.ties import delays_ms, read_relation
from bedset_services.seismic.windows import Picks, Placed


@dataclass(frozen=True, eq=False)
class _Hole:
    """A well's print, and its depth and its trace's place at each seismic sample."""

    logs: HolePrint
    md_m: Array
    places_m: Array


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
    holes: dict[str, _Hole] = {}
    target, picks, levels = None, Picks(), geometry.levels
    delays = delays_ms([table for _, table in wells], geometry.step)
    if abs(usual_ms := np.median(delays)) >= DOUBT_SAMPLES * geometry.step:
        message = f"The wells share a shift of {usual_ms:.1f} ms, which is less than a sample."
        task.note(f"{message} It is taken as the wavelet's delay, and not learnt.", Severity.INFO)
    for (ref, table), delay_ms in zip(wells, delays, strict=True):
        checkpoint()
        well, relation = task.well(ref), read_relation(task.catalog, table)
        picks.add(well, relation)
        impedance = impedance_to_learn(well, tie.sonic, tie.density)
        path = path_of(well, relation, geometry, tie.max_distance_m)
        places_m = np.column_stack([geometry.x_m[path.traces], geometry.y_m[path.traces]])
        hole = _Hole(hole_print(well), relation.md_at(levels), places_m)
        own, values = _own_hole(task, well, hole, holes), np.full(len(well.log), np.nan)
        if curve := _curve(well, key, impedance):
            target = target or target_of(curve, given(settings).get("target_transform", ""))
            if curve.unit == target.unit:
                values = target.transformed(
                    np.where(own & well.log.good_hole, curve.values, np.nan)
                )
            else:
                units = f"'{curve.unit}' here and in '{target.unit}' in {logged[0].label}"
                task.note(f"The well is left out: {key} is in {units}.", place=ref.label)
        heard = levels + delay_ms
        sampled = (
            at_samples(well.log, values, relation, heard, settings.smoothing),
            at_samples(well.log, np.log(np.where(own, impedance, np.nan)), relation, heard),
        )
        target_values, log_impedance = np.where(path.on_survey, sampled, np.nan)
        tops = {
            match_key(top.name): (relation.at(np.array(top.md_m)).item() - levels[0])
            / geometry.step
            for top in reversed(well.tops)
        }
        logged.append(Logged(ref.label, path.traces, target_values, log_impedance, tops))
    return target or Target(key, "", "none"), logged, picks


def _curve(well: Well, key: str, impedance: Array) -> Curve | None:
    if key == IMPEDANCE:
        return Curve(IMPEDANCE, impedance, IMPEDANCE_UNIT)
    # Where a result has replaced an input of its name, the input stands in for a gap in it.
    return well.log.find(key) if key in well.log else well.log.find(f"{key}_INPUT")


def _own_hole(task: Task, well: Well, hole: _Hole, earlier: dict[str, _Hole]) -> Mask:
    """Rock that an earlier well has logged too would sit on both sides of the blind test.

    Wells that are traces apart are two holes, however alike their logs.
    """
    own, md_m = np.ones(len(well.log), dtype=bool), well.log.md_m
    for label, other in earlier.items():
        is_near = np.hypot(*(hole.places_m - other.places_m).T) <= NEAR_ENOUGH_M
        if is_near.any() and (shared := shared_part(hole.logs, other.logs)):
            twice = (md_m >= shared[0]) & (md_m <= shared[1])
            twice &= np.interp(md_m, hole.md_m, is_near) > 0
            own &= ~twice
            if twice.any():
                message = f"The hole that it shares with {label} is learnt only once."
                task.note(message, place=well.label)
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


def note_left_out(
    task: Task, wells: Sequence[Logged], learners: Sequence[Logged], with_curve: Collection[str]
) -> None:
    learnt = {well.label for well in learners}
    for well in wells:
        if well.label in with_curve and well.label not in learnt:
            reason = "it has too little of the target in the window"
            reason = "its trace is dead" if well.is_learnt else reason
            task.note(f"The well is left out of training: {reason}.", place=well.label)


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
