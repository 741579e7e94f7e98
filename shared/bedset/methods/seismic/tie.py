"""Ties a well to its trace: a synthetic from the impedance, and the shift and phase that fit best.

A well is moved only by a tie that is strong, and stronger than chance would give for a window of
that length and bandwidth.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import interpolate, optimize, signal

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.wells import Well
from bedset.methods.seismic import wavelets
from bedset.methods.seismic.sampling import FINE, fine_levels, finely
from bedset.methods.seismic.time_depth import SLOWNESS_AT_1_M_S, TimeDepth, sonic_of

LEAST_SAMPLES = 16
# Standard errors of Fisher's z. A search over shift, phase and wavelet reaches 3 by chance.
LEAST_SIGNIFICANCE = 3.5
# A shift, a rotation or a stretch is kept only if it explains this share of what was unexplained.
LEAST_GAIN = 0.1
STRETCH_KNOT_MS = 100.0
DENSITY_LIMITS = (1.0, 3.5)


@dataclass(frozen=True)
class TieOptions:
    """``wavelet`` is "ricker", "statistical", "least_squares", or "" for the better of the first
    two. ``max_stretch`` is the most by which any interval's time may change, as a fraction.
    """

    wavelet: str = ""
    frequency_hz: float = 0.0
    wavelet_length_ms: float = wavelets.LENGTH_MS
    max_shift_ms: float = 40.0
    max_stretch: float = 0.0
    min_correlation: float = 0.6
    phase_deg: float | None = None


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


def impedance_of(
    well: Well, sonic: str = Family.SONIC, density: str = Family.BULK_DENSITY
) -> Array:
    """Velocity (m/s) times density (g/cm3). Where there is no density it is Gardner's
    ``0.31 V^0.25``, scaled to meet the well's own.
    """
    velocity = SLOWNESS_AT_1_M_S / sonic_of(well, sonic)
    gardner, measured = 0.31 * velocity**0.25, well.log.values_or_nan(density)
    known = np.isfinite(gardner) & (measured > DENSITY_LIMITS[0]) & (measured < DENSITY_LIMITS[1])
    known &= well.log.good_hole
    if known.any():
        gardner *= np.median(measured[known] / gardner[known])
    return np.asarray(velocity * np.where(known, measured, gardner))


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
    window = window & np.isfinite(log_impedance[::FINE])
    if np.count_nonzero(window) < LEAST_SAMPLES or not np.ptp(trace[window]):
        raise InsufficientData("Too little of its sonic lies beside a live trace in the window.")
    if np.nanstd(log_impedance) < 1e-6:
        raise InsufficientData("Its impedance is constant, so it has no reflections.")
    fitter = _Fitter(levels, trace, window, log_impedance, options)
    found = max(map(fitter.bulk, fitter.trial_wavelets()), key=lambda match: match.correlation)
    strong = found.correlation >= options.min_correlation and fitter.is_significant(found)
    unshifted = fitter.correlation(found.analytic.real, 0.0)
    if options.max_stretch:
        found = fitter.stretched(found)
    wavelet, synthetic = wavelets.rotated(found.wavelet, found.phase_deg), found.rotated
    shifts_ms = np.interp(levels, fitter.knots_ms + found.shifts_ms, found.shifts_ms)
    if options.wavelet == "least_squares":
        # Free to fit noise too, so it is the zero-phase tie above that decides the shift.
        wavelet = fitter.least_squares(shifts_ms)
        synthetic = fitter.synthetic(wavelet).real
    return Tie(
        options.wavelet or found.kind,
        wavelet,
        wavelets.peak_frequency_hz(wavelet, fitter.step_ms),
        found.phase_deg,
        fitter.knots_ms,
        found.shifts_ms,
        fitter.correlation(synthetic, shifts_ms),
        unshifted,
        strong,
        np.where(window, fitter.moved(synthetic, shifts_ms), np.nan),
        np.exp(fitter.moved(log_impedance, shifts_ms)),
    )


@dataclass(frozen=True, eq=False)
class _Match:
    """``analytic`` is the zero-phase synthetic and its quadrature, finely sampled."""

    kind: str
    wavelet: Array
    analytic: np.ndarray
    phase_deg: float
    shifts_ms: Array
    correlation: float

    @property
    def rotated(self) -> Array:
        return np.asarray((self.analytic * np.exp(1j * np.radians(self.phase_deg))).real)


class _Fitter:
    def __init__(
        self, levels: Array, trace: Array, window: Mask, log_impedance: Array, options: TieOptions
    ) -> None:
        self.levels, self.window, self.options = levels, window, options
        self.step_ms, self.fine = float(levels[1] - levels[0]), fine_levels(levels)
        self.trace = trace[window] - trace[window].mean()
        self.trace /= np.linalg.norm(self.trace)
        known = np.isfinite(log_impedance)
        self.reflectivity = (
            np.gradient(np.interp(self.fine, self.fine[known], log_impedance[known])) / 2
        )
        self.times_ms = wavelets.wavelet_times(self.step_ms, options.wavelet_length_ms)
        top, base = levels[window][[0, -1]]
        self.knots_ms = np.linspace(top, base, max(round((base - top) / STRETCH_KNOT_MS), 1) + 1)

    def trial_wavelets(self) -> list[tuple[str, Array]]:
        wanted, trials = self.options.wavelet, []
        extracted = wavelets.statistical(self.trace, len(self.times_ms))
        if wanted != "ricker":
            trials.append(("statistical", extracted))
        if wanted != "statistical":
            peak_hz = max(wavelets.peak_frequency_hz(extracted, self.step_ms), 8)
            near_peak = peak_hz * np.geomspace(0.6, 2, 14)
            frequencies = [self.options.frequency_hz] if self.options.frequency_hz else near_peak
            trials += [("ricker", wavelets.ricker(self.times_ms, hz)) for hz in frequencies]
        return trials

    def synthetic(self, wavelet: Array) -> np.ndarray:
        fine = interpolate.CubicSpline(self.times_ms, wavelet)(fine_levels(self.times_ms))
        analytic = signal.hilbert(np.pad(fine, len(fine)))
        return np.asarray(signal.fftconvolve(self.reflectivity, analytic, "same"))

    def moved(self, fine: np.ndarray, shifts_ms: Array | float) -> np.ndarray:
        return np.asarray(np.interp(self.levels - shifts_ms, self.fine, fine))

    def correlation(self, synthetic: Array, shifts_ms: Array | float) -> float:
        return float(self._correlations(self.moved(synthetic, shifts_ms)[self.window]))

    def bulk(self, trial: tuple[str, Array]) -> _Match:
        """The simplest that fits nearly best: as it lies; shifted or reversed; or rotated too."""
        analytic, fixed = self.synthetic(trial[1]), self.options.phase_deg
        reach = int(self.options.max_shift_ms * FINE / self.step_ms)
        shifts_ms = np.arange(-reach, reach + 1) * self.step_ms / FINE
        moved = np.interp(self.levels[self.window] - shifts_ms[:, None], self.fine, analytic)
        phases = np.arange(-175.0, 181, 5) if fixed is None else np.array([fixed])
        scores = self._rotated_correlations(moved, np.radians(phases))
        plain = (phases % 180 == 0) | (fixed is not None)
        best = None
        for allowed in (plain & (shifts_ms[:, None] == 0), plain, True):
            at = np.unravel_index(np.argmax(np.where(allowed, scores, -2)), scores.shape)
            if best is None or _gains(scores[at], scores[best]):
                best = at
        assert best is not None
        shifts = np.full(len(self.knots_ms), shifts_ms[best[0]])
        return _Match(*trial, analytic, float(phases[best[1]]), shifts, float(scores[best]))

    def stretched(self, match: _Match) -> _Match:
        """The match with each interval between knots stretched within the bound."""
        synthetic, most = match.rotated, self.options.max_stretch * np.diff(self.knots_ms)[0]

        def shifts_of(steps_ms: Array) -> Array:
            shifts_ms = np.append(0, np.cumsum(steps_ms[1:]))
            return np.asarray(steps_ms[0] + shifts_ms - shifts_ms.mean())

        def misfit(steps_ms: Array) -> float:
            shifts_ms = shifts_of(steps_ms)
            along = np.interp(self.levels, self.knots_ms + shifts_ms, shifts_ms)
            return -self.correlation(synthetic, along)

        start = np.append(match.shifts_ms[0], np.zeros(len(self.knots_ms) - 1))
        bounds = [(-self.options.max_shift_ms, self.options.max_shift_ms)]
        bounds += [(-most, most)] * (len(start) - 1)
        found = optimize.minimize(misfit, start, bounds=bounds, options={"eps": 0.05})
        if not _gains(-found.fun, match.correlation):
            return match
        return replace(match, shifts_ms=shifts_of(found.x), correlation=-found.fun)

    def least_squares(self, shifts_ms: Array) -> Array:
        low_pass = signal.firwin(8 * FINE + 1, 1 / FINE)
        reflectivity = self.moved(
            signal.fftconvolve(self.reflectivity, low_pass, "same"), shifts_ms
        )
        trace = np.full(len(self.levels), np.nan)
        trace[self.window] = self.trace
        return wavelets.least_squares(reflectivity, trace, len(self.times_ms))

    def is_significant(self, match: _Match) -> bool:
        """Fisher's test, counting as many samples as the two bandwidths leave independent."""
        synthetic = self.moved(match.rotated, match.shifts_ms[0])[self.window]
        count, half = len(synthetic), len(self.times_ms) // 2
        first, second = (
            np.correlate(np.pad(x, half), x) / (x @ x) for x in (self.trace, synthetic)
        )
        independent = count / max(first @ second, 1)
        z = np.arctanh(min(match.correlation, 0.999)) * np.sqrt(max(independent - 3, 0))
        return bool(z >= LEAST_SIGNIFICANCE)

    def _correlations(self, synthetics: Array) -> Array:
        centred = synthetics - synthetics.mean(axis=-1, keepdims=True)
        return np.asarray(centred @ self.trace / (np.linalg.norm(centred, axis=-1) + 1e-30))

    def _rotated_correlations(self, analytic: np.ndarray, phases: Array) -> Array:
        """By row of ``analytic`` and by phase, with no need to form each rotation."""
        centred = analytic - analytic.mean(axis=1, keepdims=True)
        turns = np.exp(1j * phases)
        power = np.sum(np.abs(centred) ** 2, axis=1)[:, None]
        power = (power + np.outer(np.sum(centred**2, axis=1), turns**2).real) / 2
        return np.asarray(np.outer(centred @ self.trace, turns).real / np.sqrt(power.clip(1e-30)))


def _gains(correlation: float, before: float) -> bool:
    return bool(
        correlation > before and 1 - correlation**2 < (1 - LEAST_GAIN) * (1 - max(before, 0) ** 2)
    )
