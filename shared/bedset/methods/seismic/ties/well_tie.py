"""Ties a well to its trace: a synthetic from the impedance, and the shift and phase that fit best.

A well is moved only by a tie that is strong, and stronger than chance would give for a window of
that length and bandwidth.
"""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData
from bedset.core.wells import Well
from bedset.methods.seismic.ties import wavelets
from bedset.methods.seismic.ties.sampling import fine_levels, finely
from bedset.methods.seismic.ties.tie_search import Match, TieOptions, TieSearch
from bedset.methods.seismic.ties.time_depth import TimeDepth

LEAST_SAMPLES = 16


@dataclass(frozen=True, eq=False)
class Tie:
    """The best tie found, whether or not it is ``strong`` enough to apply.

    The well's times ``knots_ms`` move down by ``shifts_ms``. ``synthetic`` and ``impedance`` are
    on the trace's samples, after that move.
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

    def applied_to(self, relation: TimeDepth) -> TimeDepth:
        if not self.strong:
            return relation
        shifts_ms = np.interp(relation.levels, self.knots_ms, self.shifts_ms)
        return replace(relation, levels=relation.levels + shifts_ms)


def usual_window(well: Well, density: str, relation: TimeDepth, levels: Array) -> Mask:
    """Where the well has a measured density, if that is long enough to tie on; else everywhere."""
    measured = np.isfinite(finely(well.log, well.log.values_or_nan(density), relation, levels))
    return measured | (np.count_nonzero(measured) < 4 * LEAST_SAMPLES)


def tie(
    well: Well,
    impedance: Array,
    relation: TimeDepth,
    levels: Array,
    trace: Array,
    window: Mask,
    options: TieOptions,
) -> Tie:
    """The tie over the samples in ``window`` that the impedance log reaches."""
    log_impedance = finely(well.log, np.log(impedance), relation, fine_levels(levels))
    if not np.isfinite(log_impedance).any() or np.nanstd(log_impedance) < 1e-6:
        raise InsufficientData("Its impedance shows no reflections within the seismic's times.")

    def searched(shift_ms: float) -> tuple[TieSearch, Match]:
        moved = np.interp(levels - shift_ms, fine_levels(levels), log_impedance, np.nan, np.nan)
        logged = np.isfinite(moved)
        if np.count_nonzero(both := window & logged) < LEAST_SAMPLES or not np.ptp(trace[both]):
            raise InsufficientData(
                "Too little of its sonic lies beside a live trace in the window."
            )
        search = TieSearch(levels, trace, both, log_impedance, options)
        return search, max(map(search.bulk, search.trial_wavelets()), key=lambda m: m.correlation)

    search, found = searched(0.0)
    if abs(found.shifts_ms[0]) > options.wavelet_length_ms / 4 and search.is_strong(found):
        # So long a shift has moved the logs off part of the samples that they were compared with.
        search, found = searched(found.shifts_ms[0])
    strong = search.is_strong(found)
    unshifted = search.correlation(found.analytic.real, 0.0)
    if options.max_stretch:
        found = search.stretched(found)
        strong |= search.is_strong(found)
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
    )
