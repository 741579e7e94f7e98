"""Placing one well in the seismic: its time, its traces and its tie."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.methods.seismic.prediction.application import live_samples
from bedset.methods.seismic.ties import time_depth as timing
from bedset.methods.seismic.ties.impedance import impedance_of
from bedset.methods.seismic.ties.sampling import NEAR_ENOUGH_M, Path, path_of
from bedset.methods.seismic.ties.significance import EXCELLENT
from bedset.methods.seismic.ties.survey_delay import wavelet_delays
from bedset.methods.seismic.ties.survey_phase import survey_phase_deg
from bedset.methods.seismic.ties.tie_search import TieOptions
from bedset.methods.seismic.ties.time_depth import TimeDepth
from bedset.methods.seismic.ties.well_tie import Tie, sonic_alone_max_shift_ms, tie, usual_window
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.volumes import Volume
from bedset.v1 import seismic_pb2 as pb
from bedset.v1.seismic_methods_pb2 import TieSettings
from bedset.wire.reading import given
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

# The column of a time-depth table or a horizon, by the volume's axis.
LEVEL_COLUMNS = {"time": "twt_ms", "depth": "depth_m"}


@dataclass(frozen=True)
class Agreed:
    """What the wells of a survey settle together: its phase, and ``rivals`` as in TieOptions."""

    phase_deg: float | None = None
    rivals: int = 1


def agreed_among(trials: Iterable[pb.WellTie]) -> Agreed:
    """Where most wells do not tie, one that does may be the luckiest, so it must do better."""
    tied = [trial for trial in trials if trial.phase_evidence]
    if len(tied) < 2:
        return Agreed()
    is_usual = 2 * sum(trial.applied for trial in tied) > len(tied)
    phase_deg = survey_phase_deg([trial.phase_evidence for trial in tied])
    return Agreed(phase_deg, 1 if is_usual else len(tied))


def try_tie(
    task: Task, ref: WellRef, survey: Manifest, settings: TieSettings, datum_m: float
) -> pb.WellTie:
    """What a well says by itself of the survey's phase; nothing if it cannot be tied."""
    well, volume = task.well(ref), task.catalog.volume(survey)
    try:
        relation = _relation(well, volume.geometry, settings, datum_m)
        path = path_of(well, relation, volume.geometry, settings.max_distance_m)
        rigid = TieSettings(stretch=False)
        rigid.MergeFrom(settings)
        found, _ = _tie(well, relation, volume, path, rigid, Agreed())
        if found.correlation < EXCELLENT:
            found, _ = _tie(well, relation, volume, path, settings, Agreed())
    except InsufficientData:
        return pb.WellTie()
    return pb.WellTie(applied=found.strong, phase_evidence=found.phase_evidence.tolist())


def tie_well(
    task: Task,
    ref: WellRef,
    survey: Manifest,
    settings: TieSettings,
    datum_m: float,
    own_trace: bool,
    agreed: Agreed,
) -> pb.TiedWell:
    """``own_trace`` says that the volume is one trace, taken along this well."""
    well, volume = task.well(ref), task.catalog.volume(survey)
    tied, geometry = pb.TiedWell(well=ref.name, label=ref.label), volume.geometry
    try:
        relation = _relation(well, geometry, settings, datum_m)
        path = path_of(well, relation, geometry, np.inf if own_trace else settings.max_distance_m)
        tied.distance_m = _distance_m(well, relation, geometry, path)
    except InsufficientData as error:
        tied.left_out = str(error)
        task.note(f"The well is left out of the seismic. {error}")
        return tied
    if own_trace and tied.distance_m > NEAR_ENOUGH_M:
        away = f"{tied.distance_m / 1000:.1f} km"
        task.note(f"The one trace is taken as this well's, though its header puts it {away} away.")
    if geometry.axis == "time" and np.isfinite(_impedance(well, settings)).any():
        try:
            found, trace = _tie(well, relation, volume, path, settings, agreed)
            tied.tie.CopyFrom(_saved(task, ref, found, geometry.levels, trace))
            relation = found.applied_to(relation)
        except InsufficientData as error:
            task.note(f"The well is not tied. {error}")
    _note_doubts(task, well, relation, tied)
    table = Table({"md_m": relation.md_m, LEVEL_COLUMNS[geometry.axis]: relation.levels})
    moved = {"shift_ms": tied.tie.shift_ms} if tied.tie.applied else {}
    saved = task.save(f"{ref.name}/time-depth", table, {"source": relation.source, **moved})
    tied.source, tied.drift_ms, tied.time_depth = (
        relation.source,
        relation.drift_ms,
        saved.reference,
    )
    return tied


def read_relation(catalog: Catalog, table: Manifest) -> TimeDepth:
    md_m, levels = catalog.table(table).columns.values()
    return TimeDepth(md_m, levels, table.attributes["source"])


def delays_ms(tables: Sequence[Manifest], step_ms: float) -> Array:
    """For each time-depth table, how much of its tie's shift is the wavelet's own delay."""
    shifts_ms = np.array([table.attributes.get("shift_ms", np.nan) for table in tables])
    is_tied, delays = np.isfinite(shifts_ms), np.zeros(len(tables))
    delays[is_tied] = step_ms * wavelet_delays(shifts_ms[is_tied] / step_ms)
    return delays


def _relation(well: Well, geometry: Geometry, settings: TieSettings, datum_m: float) -> TimeDepth:
    if len(well.log) < 2:
        raise InsufficientData("It has no logs.")
    if geometry.axis == "depth":
        return timing.in_depth(well, datum_m)
    keys = ("sonic", "replacement_velocity_m_s")
    options = {key: value for key, value in given(settings).items() if key in keys}
    return timing.time_depth(well, datum_m=datum_m, **options)


def _distance_m(well: Well, relation: TimeDepth, geometry: Geometry, path: Path) -> float:
    """How far the logs are from the traces, or an error if they never meet."""
    top, base = relation.at(well.log.md_m).min(), relation.at(well.log.md_m).max()
    logged = (geometry.levels >= top) & (geometry.levels <= base)
    if not logged.any():
        unit = "ms" if geometry.axis == "time" else "m"
        raise InsufficientData(
            f"Its logs lie from {top:.0f} to {base:.0f} {unit}, and the seismic from "
            f"{geometry.first:g} to {geometry.levels[-1]:g} {unit}."
        )
    if not path.on_survey[logged].any():
        away_m = path.distances_m[logged].min()
        away = f"{away_m / 1000:.1f} km" if away_m >= 1000 else f"{away_m:.0f} m"
        raise InsufficientData(f"It is off the survey, {away} from the nearest trace.")
    return float(np.median(path.distances_m[logged & path.on_survey]))


def _impedance(well: Well, settings: TieSettings) -> Array:
    return impedance_of(
        well, settings.sonic or Family.SONIC, settings.density or Family.BULK_DENSITY
    )


def _tie(
    well: Well,
    relation: TimeDepth,
    volume: Volume,
    path: Path,
    settings: TieSettings,
    agreed: Agreed,
) -> tuple[Tie, Array]:
    levels, density = volume.geometry.levels, settings.density or Family.BULK_DENSITY
    traces, which = np.unique(path.traces, return_inverse=True)
    trace = live_samples(volume.traces.take(traces))[which, np.arange(len(levels))].astype(float)
    chosen = asdict(agreed) | given(settings)
    top_ms, base_ms = chosen.get("top_ms", -np.inf), chosen.get("base_ms", np.inf)
    window = (levels >= top_ms) & (levels <= base_ms) & path.on_survey
    is_told = "top_ms" in chosen or "base_ms" in chosen
    measured = None if is_told else usual_window(well, density, relation, levels)
    if not chosen.get("stretch", True):
        chosen["max_stretch"] = 0.0
    impedance = _impedance(well, settings)
    if relation.source == timing.SONIC:
        chosen.setdefault("max_shift_ms", sonic_alone_max_shift_ms(well, impedance, relation))
    options = TieOptions(
        settings.WhichOneof("method") or "",
        settings.ricker.frequency_hz,
        **{key: value for key, value in chosen.items() if key in TieOptions.__dataclass_fields__},
    )
    return tie(well, impedance, relation, levels, trace, window, options, measured), trace


def _saved(task: Task, ref: WellRef, found: Tie, levels: Array, trace: Array) -> pb.WellTie:
    table = Table.of(
        twt_ms=levels, impedance=found.impedance, synthetic=found.synthetic, seismic=trace
    )
    top_ms, base_ms = levels[np.isfinite(found.synthetic)][[0, -1]]
    return pb.WellTie(
        correlation=found.correlation,
        unshifted_correlation=found.unshifted_correlation,
        applied=found.strong,
        shift_ms=found.shifts_ms.mean(),
        stretch=np.abs(np.diff(found.shifts_ms) / np.diff(found.knots_ms)).max(),
        phase_deg=found.phase_deg,
        reversed_polarity=abs(found.phase_deg) > 90,
        wavelet=found.wavelet_kind,
        frequency_hz=found.frequency_hz,
        wavelet_samples=found.wavelet.tolist(),
        phase_evidence=found.phase_evidence.tolist(),
        top_ms=top_ms,
        base_ms=base_ms,
        traces=task.save(f"{ref.name}/tie", table).reference,
    )


def _note_doubts(task: Task, well: Well, relation: TimeDepth, tied: pb.TiedWell) -> None:
    if tied.HasField("tie") and not tied.tie.applied:
        correlation = tied.tie.correlation
        why = "weak" if correlation < TieOptions.min_correlation else "too short to be sure of"
        # A well that the tie would not have moved has lost nothing.
        is_lost = tied.tie.shift_ms or why == "weak"
        severity = Severity.WARNING if is_lost else Severity.INFO
        task.note(f"The tie is {why} (r = {correlation:.2f}), so the well was not moved.", severity)
    if relation.source == timing.SONIC:
        severity = Severity.INFO if tied.tie.applied else Severity.WARNING
        task.note("With no checkshots, its time rests on the replacement velocity.", severity)
    if relation.source in (timing.SONIC, timing.DEPTH) and well.header.kb_m is None:
        task.note("It has no kb_m, so its depths are taken to start at sea level.")
