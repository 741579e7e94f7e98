"""The search for the wavelet, shift, phase and stretch that best match a well to its trace."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, signal

from bedset.core.arrays import Array, Mask
from bedset.methods.seismic.ties import wavelets
from bedset.methods.seismic.ties.sampling import FINE, fine_levels

# Standard errors of Fisher's z. A search over shift, phase and wavelet reaches 3 by chance.
LEAST_SIGNIFICANCE = 3.5
CHANCE_A_STRETCH = 5.0  # what each stretched interval adds to the square of that
# A shift or a stretch is kept only if it explains this share of what was unexplained. A rotation
# must do more: in a short window it mimics a shift, and the two then drift off together.
LEAST_GAIN, LEAST_ROTATION_GAIN = 0.1, 0.35
STRETCH_KNOT_MS = 100.0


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


class TieSearch:
    """Synthetics are made on a finer axis than the trace's, so that a shift can be a fraction."""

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

    def synthetic(self, wavelet: Array) -> NDArray[Any]:
        fine = interpolate.CubicSpline(self.times_ms, wavelet)(fine_levels(self.times_ms))
        analytic = signal.hilbert(np.pad(fine, len(fine)))
        return np.asarray(signal.fftconvolve(self.reflectivity, analytic, "same"))

    def moved(self, fine: NDArray[Any], shifts_ms: Array | float) -> NDArray[Any]:
        return np.asarray(np.interp(self.levels - shifts_ms, self.fine, fine))

    def correlation(self, synthetic: Array, shifts_ms: Array | float) -> float:
        return float(self._correlations(self.moved(synthetic, shifts_ms)[self.window]))

    def bulk(self, trial: tuple[str, Array]) -> Match:
        """The simplest that fits nearly best: as it lies; shifted or reversed; or rotated too."""
        analytic, fixed = self.synthetic(trial[1]), self.options.phase_deg
        shifts_ms = self._trial_shifts_ms()
        moved = np.interp(self.levels[self.window] - shifts_ms[:, None], self.fine, analytic)
        phases = np.arange(-175.0, 181, 5) if fixed is None else np.array([fixed])
        scores = self._rotated_correlations(moved, np.radians(phases))
        plain = (phases % 180 == 0) | (fixed is not None)
        unmoved, shifted, rotated = (
            np.unravel_index(np.argmax(np.where(allowed, scores, -2)), scores.shape)
            for allowed in (plain & (shifts_ms[:, None] == 0), plain, True)
        )
        best = shifted if _gains(scores[shifted], scores[unmoved], LEAST_GAIN) else unmoved
        best = rotated if _gains(scores[rotated], scores[best], LEAST_ROTATION_GAIN) else best
        shifts = np.full(len(self.knots_ms), shifts_ms[best[0]])
        return Match(*trial, analytic, float(phases[best[1]]), shifts, float(scores[best]))

    def stretched(self, match: Match) -> Match:
        """The best match with each interval between knots stretched within the bound."""
        phases = {match.phase_deg, *((0.0, 180.0) if self.options.phase_deg is None else ())}
        paths = {phase: self._best_shifts(replace(match, phase_deg=phase)) for phase in phases}
        best = match
        for kind, wavelet in self.trial_wavelets():
            analytic = self.synthetic(wavelet)
            for phase in sorted(phases):
                trial = Match(kind, wavelet, analytic, phase, paths[phase], 0.0)
                correlation = self.correlation(trial.rotated, self.shifts_at_samples(trial))
                if correlation > best.correlation:
                    best = replace(trial, correlation=correlation)
        return best if _gains(best.correlation, match.correlation, LEAST_GAIN) else match

    def shifts_at_samples(self, match: Match) -> Array:
        return np.asarray(np.interp(self.levels, self.knots_ms + match.shifts_ms, match.shifts_ms))

    def _best_shifts(self, match: Match) -> Array:
        """Each knot's shift, by dynamic programming on the product of synthetic and trace."""
        shifts_ms, grid_ms = self._trial_shifts_ms(), self.step_ms / FINE
        most = int(self.options.max_stretch * np.diff(self.knots_ms)[0] / grid_ms + 1e-9)
        changes, places = np.arange(-most, most + 1), np.arange(len(shifts_ms))
        trace = interpolate.CubicSpline(self.levels[self.window], self.trace, extrapolate=False)
        totals, origins = np.zeros(len(shifts_ms)), []
        for top, base in pairwise(self.knots_ms):
            along = np.linspace(0, 1, round(2 * (base - top) / self.step_ms), endpoint=False)
            times = top + along * (base - top)
            moved = times + shifts_ms[:, None, None] - changes[:, None] * grid_ms * (1 - along)
            products = np.nan_to_num(trace(moved)) @ np.interp(times, self.fine, match.rotated)
            before = places[:, None] - changes
            scores = np.pad(totals, most, constant_values=-np.inf)[before + most] + products
            totals = scores.max(axis=1)
            origins.append(before[places, scores.argmax(axis=1)])
        path = [int(np.argmax(totals))]
        for origin in reversed(origins):
            path.append(origin[path[-1]])
        return shifts_ms[path[::-1]]

    def _trial_shifts_ms(self) -> Array:
        reach = int(self.options.max_shift_ms * FINE / self.step_ms)
        return np.arange(-reach, reach + 1, dtype=np.float64) * self.step_ms / FINE

    def least_squares(self, shifts_ms: Array) -> Array:
        low_pass = signal.firwin(8 * FINE + 1, 1 / FINE)
        reflectivity = self.moved(
            signal.fftconvolve(self.reflectivity, low_pass, "same"), shifts_ms
        )
        trace = np.full(len(self.levels), np.nan)
        trace[self.window] = self.trace
        return wavelets.least_squares(reflectivity, trace, len(self.times_ms))

    def is_strong(self, match: Match) -> bool:
        """Fisher's test, counting as many samples as the two bandwidths leave independent."""
        synthetic = self.moved(match.rotated, self.shifts_at_samples(match))[self.window]
        half = len(self.times_ms) // 2
        first, second = (
            np.correlate(np.pad(x, half), x) / (x @ x) for x in (self.trace, synthetic)
        )
        independent = len(synthetic) / max(first @ second, 1)
        z = np.arctanh(min(match.correlation, 0.999)) * np.sqrt(max(independent - 3, 0))
        stretches = np.count_nonzero(np.diff(match.shifts_ms))
        by_chance = np.sqrt(LEAST_SIGNIFICANCE**2 + CHANCE_A_STRETCH * stretches)
        return bool(z >= by_chance and match.correlation >= self.options.min_correlation)

    def _correlations(self, synthetics: Array) -> Array:
        centred = synthetics - synthetics.mean(axis=-1, keepdims=True)
        return np.asarray(centred @ self.trace / (np.linalg.norm(centred, axis=-1) + 1e-30))

    def _rotated_correlations(self, analytic: NDArray[Any], phases: Array) -> Array:
        """By row of ``analytic`` and by phase, with no need to form each rotation."""
        centred = analytic - analytic.mean(axis=1, keepdims=True)
        turns = np.exp(1j * phases)
        power = np.sum(np.abs(centred) ** 2, axis=1)[:, None]
        power = (power + np.outer(np.sum(centred**2, axis=1), turns**2).real) / 2
        return np.asarray(np.outer(centred @ self.trace, turns).real / np.sqrt(power.clip(1e-30)))


def _gains(correlation: float, before: float, share: float) -> bool:
    unexplained = 1 - max(before, 0) ** 2
    return bool(correlation > before and 1 - correlation**2 < (1 - share) * unexplained)
