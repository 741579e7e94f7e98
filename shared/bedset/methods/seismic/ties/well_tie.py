"""Ties a well to its trace: a synthetic from the impedance, and the shift and phase that fit best.

A well is moved only by a tie that is strong, and stronger than chance would give for a window of
that length and bandwidth. It is stretched only where the gain is beyond chance too.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData
from bedset.core.wells import Well
from bedset.methods.seismic.ties import wavelets
from bedset.methods.seismic.ties.sampling import finely
from bedset.methods.seismic.ties.significance import is_strong, stretch_gains, stretch_is_strong
from bedset.methods.seismic.ties.tie_search import Match, TieOptions, TieSearch, log_times_ms
from bedset.methods.seismic.ties.time_depth import TimeDepth

LEAST_SAMPLES = 16
SONIC_ALONE_MAX_SHIFT_MS = 200.0
# The share by which the replacement velocity may be wrong.
REPLACEMENT_DOUBT = 0.15


@dataclass(frozen=True, eq=False)
class Tie:
    """The best tie found, whether or not it is ``strong`` enough to apply.

    The well's times ``knots_ms`` move down by ``shifts_ms``. ``synthetic`` and ``impedance`` are
    on the trace's samples, after that move. ``phase_evidence`` is as ``survey_phase`` reads it.
    """

    wavelet_kind: str
    wavelet: Array
    frequency_hz: float
    phase_deg: float
    knots_ms: Array
    shifts_ms: Array
    correlation: float
    unshifted_correlation: float
    strong: bool
    synthetic: Array
    impedance: Array
    phase_evidence: Array

    def applied_to(self, relation: TimeDepth) -> TimeDepth:
        if not self.strong:
            return relation
        shifts_ms = np.interp(relation.levels, self.knots_ms, self.shifts_ms)
        return replace(relation, levels=relation.levels + shifts_ms)


def usual_window(well: Well, density: str, relation: TimeDepth, levels: Array) -> Mask:
    """Where the well has a measured density, if that is long enough to tie on; else everywhere."""
    measured = np.isfinite(finely(well.log, well.log.values_or_nan(density), relation, levels))
    return measured | (np.count_nonzero(measured) < 4 * LEAST_SAMPLES)


def sonic_alone_max_shift_ms(well: Well, impedance: Array, relation: TimeDepth) -> float:
    """How far to search for a log that hangs from the datum: the deeper it starts, the further."""
    top_m = well.log.md_m[np.argmax(np.isfinite(impedance))]
    hung_ms = float(np.interp(top_m, relation.md_m, relation.levels))
    return max(SONIC_ALONE_MAX_SHIFT_MS, REPLACEMENT_DOUBT * hung_ms)


def tie(
    well: Well,
    impedance: Array,
    relation: TimeDepth,
    levels: Array,
    trace: Array,
    window: Mask,
    options: TieOptions,
    measured: Mask | None = None,
) -> Tie:
    """The tie over the samples in ``window`` that the impedance log reaches.

    ``measured`` narrows that to a part of the log, so it moves with the well.
    """
    times_ms = log_times_ms(levels, options.max_shift_ms)
    log_impedance = finely(well.log, np.log(impedance), relation, times_ms)
    if not np.isfinite(log_impedance).any() or np.nanstd(log_impedance) < 1e-6:
        raise InsufficientData("Its impedance shows no reflections within the seismic's times.")

    def searched(shift_ms: float) -> tuple[TieSearch, Match]:
        moved = np.interp(levels - shift_ms, times_ms, log_impedance, np.nan, np.nan)
        logged = np.isfinite(moved)
        if measured is not None:
            logged &= np.interp(levels - shift_ms, levels, measured) > 0.5
        if np.count_nonzero(both := window & logged) < LEAST_SAMPLES or not np.ptp(trace[both]):
            raise InsufficientData(
                "Too little of its sonic lies beside a live trace in the window."
            )
        search = TieSearch(levels, trace, both, log_impedance, options, shift_ms)
        return search, max(map(search.bulk, search.trials), key=lambda m: m.correlation)

    search, found = searched(0.0)
    # A log that is shorter than the search is looked for at each place that it might be.
    for shift_ms in _places_ms(float(np.ptp(search.knots_ms)), options.max_shift_ms):
        with suppress(InsufficientData):
            there, other = searched(shift_ms)
            if _beats(there, other, search, found):
                search, found = there, other
    found, strong = _settled(search, found)
    if abs(middle_ms := float(np.median(found.shifts_ms))) > options.wavelet_length_ms / 4:
        # So long a shift has moved the logs off part of the samples that they were compared with.
        with suppress(InsufficientData):
            moved_search, again = searched(middle_ms)
            again, is_sound = _settled(moved_search, again)
            # A tie that rested on a small overlap must hold on the whole of it.
            if is_sound or (strong and np.ptp(search.knots_ms) < 4 * abs(middle_ms)):
                search, found, strong = moved_search, again, is_sound
    unshifted = search.correlation(found.analytic.real, 0.0)
    wavelet, synthetic = wavelets.rotated(found.wavelet, found.phase_deg), found.rotated
    shifts_ms = search.shifts_at_samples(found)
    if options.wavelet == "least_squares":
        # Free to fit noise too, so it is the zero-phase tie above that decides the shift.
        wavelet = search.least_squares(shifts_ms)
        synthetic = search.synthetic(wavelet).real
    return Tie(
        options.wavelet or found.kind,
        wavelet,
        wavelets.peak_frequency_hz(wavelet, search.step_ms),
        found.phase_deg,
        search.knots_ms,
        found.shifts_ms,
        search.correlation(synthetic, shifts_ms),
        unshifted,
        strong,
        np.where(search.window, search.moved(synthetic, shifts_ms), np.nan),
        np.exp(search.moved(log_impedance, shifts_ms)),
        search.phase_evidence(found),
    )


def _places_ms(length_ms: float, max_shift_ms: float) -> Array:
    steps = length_ms / 2 * np.arange(1, int(2 * max_shift_ms / length_ms) + 1)
    return np.concatenate([steps, -steps])


def _beats(search: TieSearch, match: Match, earlier: TieSearch, before: Match) -> bool:
    is_better = match.correlation > before.correlation or not is_strong(earlier, before)
    return is_better and is_strong(search, match)


def _settled(search: TieSearch, plain: Match) -> tuple[Match, bool]:
    """The plain match or a stretched one, and whether it is strong."""
    strong = is_strong(search, plain)
    stretched = search.stretched(plain) if search.options.max_stretch else plain
    if stretched is plain:
        return plain, strong
    if stretch_gains(search, plain, stretched) if strong else stretch_is_strong(search, stretched):
        return stretched, True
    return plain, strong
