"""The search for the wavelet, shift, phase and stretch that best match a well to its trace."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, special

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.methods.seismic.ties import signals, wavelets
from bedset.methods.seismic.ties.sampling import FINE, fine_levels
from bedset.methods.seismic.ties.stretching import Stretcher
from bedset.methods.seismic.ties.survey_phase import PHASES_DEG, log_likelihood

# A shift or a stretch is kept only if it explains this share of what was unexplained. A rotation
# must do more: in a short window it mimics a shift, and the two then drift off together.
LEAST_GAIN, LEAST_ROTATION_GAIN = 0.1, 0.35
LEAST_OVERLAP = 0.25
STRETCH_KNOT_MS = 100.0
# Before the tie, half of wells lie this near their place, and the rest anywhere within the search.
IN_PLACE_MS = 1.0

# A wavelet's kind, its samples, and the analytic synthetic that it gives.
Trial = tuple[str, Array, NDArray[Any]]


@dataclass(frozen=True)
class TieOptions:
    """``wavelet`` is "ricker", "statistical", "least_squares", or "" for the better of the first
    two. ``max_stretch`` is the most by which any interval's time may change, as a fraction.
    ``rivals`` is the number of wells among which this one might be the best by luck.
    """

    wavelet: str = ""
    frequency_hz: float = 0.0
    wavelet_length_ms: float = wavelets.LENGTH_MS
    max_shift_ms: float = 40.0
    max_stretch: float = 0.05
    min_correlation: float = 0.6
    phase_deg: float | None = None
    rivals: int = 1


@dataclass(frozen=True, eq=False)
class Match:
    """``analytic`` is the zero-phase synthetic and its quadrature, finely sampled."""

    kind: str
    wavelet: Array
    analytic: NDArray[Any]
    phase_deg: float
    shifts_ms: Array
    correlation: float

    @property
    def rotated(self) -> Array:
        return np.asarray((self.analytic * np.exp(1j * np.radians(self.phase_deg))).real)


def log_times_ms(levels: Array, max_shift_ms: float) -> Array:
    """The fine axis of a well's logs. It runs on below the trace, as far as a shift could lift."""
    step_ms = levels[1] - levels[0]
    return fine_levels(levels[0] + step_ms * np.arange(len(levels) + int(max_shift_ms / step_ms)))


class TieSearch:
    """Synthetics are made on a finer axis than the trace's, so that a shift can be a fraction.

    ``window`` is in the trace's time, and lies ``shift_ms`` below the logs that it is to match.
    """

    def __init__(
        self,
        levels: Array,
        trace: Array,
        window: Mask,
        log_impedance: Array,
        options: TieOptions,
        shift_ms: float = 0.0,
    ) -> None:
        self.levels, self.window, self.options = levels, window, options
        self.step_ms = float(levels[1] - levels[0])
        self.fine = log_times_ms(levels, options.max_shift_ms)
        self.whole_trace = trace - trace[window].mean()
        self.trace = trace[window] - trace[window].mean()
        self.trace /= np.linalg.norm(self.trace)
        known = np.isfinite(log_impedance)
        self.reflectivity = (
            np.gradient(np.interp(self.fine, self.fine[known], log_impedance[known])) / 2
        )
        self.times_ms = wavelets.wavelet_times(self.step_ms, options.wavelet_length_ms)
        top, base = levels[window][[0, -1]]
        knots = np.linspace(0, base - top, max(round((base - top) / STRETCH_KNOT_MS), 1) + 1)
        self.knots_ms = top - shift_ms + self.step_ms * np.rint(knots / self.step_ms)
        reach = np.array([-1, 1]) * options.max_shift_ms
        self.span = slice(*np.searchsorted(levels, self.knots_ms[[0, -1]] + reach))

    @cached_property
    def trials(self) -> list[Trial]:
        wanted, trials = self.options.wavelet, []
        extracted = wavelets.statistical(self.trace, len(self.times_ms))
        if wanted != "ricker":
            trials.append(("statistical", extracted))
        if wanted != "statistical":
            peak_hz = max(wavelets.peak_frequency_hz(extracted, self.step_ms), 8)
            near_peak = peak_hz * np.geomspace(0.6, 2, 14)
            frequencies = [self.options.frequency_hz] if self.options.frequency_hz else near_peak
            trials += [("ricker", wavelets.ricker(self.times_ms, hz)) for hz in frequencies]
        return [(kind, wavelet, self.synthetic(wavelet)) for kind, wavelet in trials]

    def synthetic(self, wavelet: Array) -> NDArray[Any]:
        fine = interpolate.CubicSpline(self.times_ms, wavelet)(fine_levels(self.times_ms))
        return signals.convolved(self.reflectivity, signals.analytic(np.pad(fine, len(fine))))

    def moved(self, fine: NDArray[Any], shifts_ms: Array | float) -> NDArray[Any]:
        return np.asarray(np.interp(self.levels - shifts_ms, self.fine, fine))

    def correlation(self, synthetic: Array, shifts_ms: Array | float) -> float:
        return float(self._correlations(self.moved(synthetic, shifts_ms)[self.window]))

    def bulk(self, trial: Trial) -> Match:
        """The simplest that fits nearly best: as it lies; shifted or reversed; or rotated too."""
        analytic, fixed = trial[2], self.options.phase_deg
        shifts_ms = self._trial_shifts_ms()
        phases = PHASES_DEG if fixed is None else np.array([fixed])
        scores = self._rotated_correlations(analytic, shifts_ms, phases)
        plain = (phases % 180 == 0) | (fixed is not None)
        unmoved, shifted, rotated = (
            np.unravel_index(np.argmax(np.where(allowed, scores, -2)), scores.shape)
            for allowed in (plain & (shifts_ms[:, None] == 0), plain, True)
        )
        best = shifted if _gains(scores[shifted], scores[unmoved], LEAST_GAIN) else unmoved
        best = rotated if _gains(scores[rotated], scores[best], LEAST_ROTATION_GAIN) else best
        shifts = np.full(len(self.knots_ms), shifts_ms[best[0]])
        return Match(*trial, float(phases[best[1]]), shifts, float(scores[best]))

    def stretcher(self, match: Match) -> Stretcher:
        limits = self.options.max_shift_ms, self.options.max_stretch
        return Stretcher(self.levels, self.fine, match.analytic, self.knots_ms, *limits)

    def stretched(self, match: Match) -> Match:
        """The best match with each interval between knots stretched within the bound.

        A wavelet that was chosen while the reflections were out of step is too broad, so the
        wavelet and the shifts are each found twice.
        """
        kind, wavelet, analytic = self.trials[0]
        starts = match, replace(match, kind=kind, wavelet=wavelet, analytic=analytic)
        best = max(map(self._restretched, starts), key=lambda one: one.correlation)
        if not _gains(best.correlation, match.correlation, LEAST_GAIN / 2):
            return match
        trials = (
            self._scored(Match(*one, best.phase_deg, best.shifts_ms, 0)) for one in self.trials
        )
        best = max(trials, key=lambda one: one.correlation)
        best = max(best, self._restretched(best), key=lambda one: one.correlation)
        return best if _gains(best.correlation, match.correlation, LEAST_GAIN) else match

    def phase_evidence(self, match: Match) -> Array:
        """The log likelihood of each of ``PHASES_DEG``, whatever the shift."""
        if np.ptp(match.shifts_ms):
            scores = self.stretcher(match).best(self.whole_trace[None], PHASES_DEG)[1][0]
            return log_likelihood(scores, self.independent(match) - len(self.knots_ms))
        shifts_ms = self._trial_shifts_ms()
        scores = self._rotated_correlations(match.analytic, shifts_ms, PHASES_DEG)
        in_place = np.exp(-0.5 * (shifts_ms / IN_PLACE_MS) ** 2)
        chances = (in_place / in_place.sum() + 1 / len(shifts_ms))[:, None] / 2
        return np.asarray(
            special.logsumexp(log_likelihood(scores, self.independent(match)), 0, chances)
        )

    def _restretched(self, match: Match) -> Match:
        fixed = self.options.phase_deg
        phases = PHASES_DEG[2::3] if fixed is None else np.array([fixed])
        [shifts_ms], [scores] = self.stretcher(match).best(self.whole_trace[None], phases)
        plain = np.argmax(np.where((phases % 180 == 0) | (fixed is not None), scores, -2))
        is_rotated = _gains(scores.max(), scores[plain], LEAST_ROTATION_GAIN)
        best = np.argmax(scores) if is_rotated else plain
        return self._scored(
            replace(match, phase_deg=float(phases[best]), shifts_ms=shifts_ms[best])
        )

    def _scored(self, match: Match) -> Match:
        correlation = self.correlation(match.rotated, self.shifts_at_samples(match))
        return replace(match, correlation=correlation)

    def shifts_at_samples(self, match: Match) -> Array:
        return np.asarray(np.interp(self.levels, self.knots_ms + match.shifts_ms, match.shifts_ms))

    def _trial_shifts_ms(self) -> Array:
        reach = int(self.options.max_shift_ms * FINE / self.step_ms)
        return np.arange(-reach, reach + 1, dtype=np.float64) * self.step_ms / FINE

    def least_squares(self, shifts_ms: Array) -> Array:
        low_pass = np.sinc(np.linspace(-4, 4, 8 * FINE + 1)) * np.hamming(8 * FINE + 1)
        filtered = signals.convolved(self.reflectivity, low_pass / low_pass.sum()).real
        reflectivity = self.moved(filtered, shifts_ms)
        trace = np.full(len(self.levels), np.nan)
        trace[self.window] = self.trace
        return wavelets.least_squares(reflectivity, trace, len(self.times_ms))

    def independent(self, match: Match) -> float:
        """As many samples as the bandwidths of the trace and the synthetic leave independent."""
        synthetic = self.moved(match.rotated, self.shifts_at_samples(match))[self.window]
        half = len(self.times_ms) // 2
        first, second = (
            np.correlate(np.pad(x, half), x) / (x @ x or 1.0) for x in (self.trace, synthetic)
        )
        return float(len(synthetic) / max(first @ second, 1))

    def _correlations(self, synthetics: Array) -> Array:
        centred = synthetics - synthetics.mean(axis=-1, keepdims=True)
        return np.asarray(centred @ self.trace / (np.linalg.norm(centred, axis=-1) + 1e-30))

    def _rotated_correlations(
        self, analytic: NDArray[Any], shifts_ms: Array, phases_deg: Array
    ) -> Array:
        """By shift and by phase, with no need to form each rotation."""
        moved = np.interp(self.levels[self.window] - shifts_ms[:, None], self.fine, analytic)
        centred = moved - moved.mean(axis=1, keepdims=True)
        turns = np.exp(1j * np.radians(phases_deg))
        power = np.sum(np.abs(centred) ** 2, axis=1)[:, None]
        # A shift that takes most of the synthetic out of the window compares only its fringe.
        centred *= power > LEAST_OVERLAP * power.max()
        power = (power + np.outer(np.sum(centred**2, axis=1), turns**2).real) / 2
        return np.asarray(np.outer(centred @ self.trace, turns).real / np.sqrt(power.clip(1e-30)))


def _gains(correlation: float, before: float, share: float) -> bool:
    unexplained = 1 - max(before, 0) ** 2
    return bool(correlation > before and 1 - correlation**2 < (1 - share) * unexplained)
