"""Tracking the wells' tops through a survey, block by block."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.errors import InsufficientData
from bedset.core.names import slug
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.methods.seismic.prediction.application import is_dead, live_samples
from bedset.methods.seismic.structure.geological_time import (
    Structure,
    dominant_period,
    find_structure,
    pilot_traces,
)
from bedset.methods.seismic.structure.lattice import Lattice
from bedset.methods.seismic.structure.smoothing import Smoothing
from bedset.methods.seismic.structure.tracking import Track, find_track, tracked
from bedset.methods.seismic.ties.sampling import positions_of
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.zarr_arrays import ZarrArray
from bedset.v1 import seismic_pb2 as pb
from bedset_services.runtime.tasks.task import Task
from bedset_services.seismic.ties import read_relation
from bedset_services.seismic.windows import Picks, Placed

MOST_TOPS_UNASKED = 6


@dataclass(frozen=True, eq=False)
class Dating:
    """Dates traces after a light smoothing, without which noise can make one slip a cycle."""

    smoothing: Smoothing
    structure: Structure

    def __call__(
        self, source: ZarrArray, traces: IntArray, lattice: Lattice, places_m: Array
    ) -> Array32:
        """The ages of those traces; NaN in a dead one."""
        samples = self.smoothing(traces, lattice, lambda own: live_samples(source.take(own)))
        return np.where(is_dead(samples)[:, None], np.nan, self.structure.ages(samples, places_m))


def track_horizons(
    task: Task, wells: Placed, survey: Manifest, tops: Sequence[str], datum_m: float
) -> pb.TrackHorizonsResponse:
    volume, picks = task.catalog.volume(survey), Picks()
    geometry, source = volume.geometry, volume.traces
    for ref, table in wells:
        picks.add(task.well(ref), read_relation(task.catalog, table))
    positions, lattice = positions_of(geometry), Lattice.of(geometry)
    dating, tree = _dating(source, lattice, positions), KDTree(positions)
    tracks: dict[str, tuple[Track, int]] = {}
    for top in tops or picks.commonest():
        surface = picks.surface(top)
        traces, samples = (
            tree.query(surface.positions_m)[1],
            (surface.levels - geometry.first) / geometry.step,
        )
        dated = dating(source, traces, lattice, positions[traces])
        used = (samples >= 0) & (samples <= geometry.samples - 1) & np.isfinite(dated[:, 0])
        if used.any():
            tracks[top] = (
                find_track(dated[used], samples[used], positions[traces[used]]),
                int(used.sum()),
            )
        elif tops:
            raise InsufficientData(f"No well has '{top}' on a live part of the seismic.", "tops")
        if not tops and len(tracks) == MOST_TOPS_UNASKED:
            break
    if not tracks:
        raise InsufficientData("No well has a top within the seismic, so none is tracked.", "tops")
    every = np.arange(geometry.traces)
    parts = [every[source.rows_of(block)] for block in range(source.blocks)]
    blocks = [(own, lattice.around(own, dating.smoothing.reach), positions[own]) for own in parts]
    ages = np.array([track.age for track, _ in tracks.values()])
    found = np.concatenate(task.map(track_block, blocks, dating, source.key, ages))
    response = pb.TrackHorizonsResponse()
    for (top, (track, count)), samples in zip(tracks.items(), found.T, strict=True):
        horizon = _saved(task, top, track, _table(geometry, samples, datum_m), geometry, bool(tops))
        horizon.wells = count
        response.horizons.append(horizon)
    return response


def track_block(
    catalog: Catalog,
    block: tuple[IntArray, Lattice, Array],
    dating: Dating,
    source: str,
    ages: Array,
) -> Array:
    return tracked(dating(ZarrArray.open(catalog.objects, source), *block), ages)


def _dating(source: ZarrArray, lattice: Lattice, positions_m: Array) -> Dating:
    pilots = pilot_traces(positions_m)
    raw = live_samples(source.take(pilots))
    if not is_dead(raw).all():
        smoothing = Smoothing(1, dominant_period(raw[~is_dead(raw)]))
        smooth = smoothing(pilots, lattice, lambda own: live_samples(source.take(own)))
        if structure := find_structure(smooth, positions_m[pilots]):
            return Dating(smoothing, structure)
    raise InsufficientData("The volume has too few live traces to track a horizon in.", "volume")


def _table(geometry: Geometry, samples: Array, datum_m: float) -> Table:
    levels = geometry.first + geometry.step * samples
    column = {"twt_ms": levels} if geometry.axis == "time" else {"tvdss_m": levels - datum_m}
    return Table.of(x_m=geometry.x_m, y_m=geometry.y_m, **column).rows(np.isfinite(levels))


def _saved(
    task: Task, top: str, track: Track, table: Table, geometry: Geometry, is_asked: bool
) -> pb.TrackedHorizon:
    guides_maps = track.is_useful and not geometry.is_line
    if not track.is_useful:
        why = "it predicts wells no better than they do each other"
        why = "it is in too few wells to be judged" if np.isnan(track.blind_rms) else why
        severity = Severity.WARNING if is_asked else Severity.INFO
        task.note(f"The tracked horizon guides no map unless it is named: {why}.", severity, top)
    name = task.catalog.named("horizons", f"{slug(top)}-tracked")
    return pb.TrackedHorizon(
        top=top,
        horizon=task.save(name, table, {"guides_maps": guides_maps}).reference,
        blind_rms=np.nan_to_num(track.blind_rms * geometry.step),
        unguided_blind_rms=np.nan_to_num(track.unguided_rms * geometry.step),
        guides_maps=guides_maps,
    )
