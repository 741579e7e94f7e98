"""Takes from the wells all that an inversion needs, so that nobody has to set a damping."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, rms
from bedset.methods.seismic.inversion import spectra
from bedset.methods.seismic.inversion.low_frequency import (
    LowFrequencyModel,
    Trend,
    fit_low_frequencies,
)
from bedset.methods.seismic.inversion.solver import Solver
from bedset.methods.seismic.inversion.wavelet import survey_wavelet
from bedset.methods.seismic.structure.background import Background
from bedset.methods.seismic.structure.geological_time import dominant_period

LEAST_SAMPLES = 16


@dataclass(frozen=True, eq=False)
class WellTrace:
    """Along a well's path, at every seismic sample. ``log_impedance`` is NaN where unlogged."""

    position_m: Array
    log_impedance: Array
    trace: Array32
    ages: Array32 | None = None

    @property
    def is_logged(self) -> bool:
        known = self.log_impedance[np.isfinite(self.log_impedance)]
        return len(known) >= LEAST_SAMPLES and bool(np.ptp(known) > 1e-6)


@dataclass(frozen=True, eq=False)
class Unlogged:
    """Before ``first_age`` and after ``last_age`` the background is a trend alone. ``prior`` is the
    spectrum of the logs about that trend, and ``ramp`` the samples over which it takes over.
    """

    prior: Array
    first_age: float
    last_age: float
    ramp: float

    def share(self, ages: Array32) -> Array32:
        """1 where no log reaches, and 0 where any does."""
        beyond = np.maximum(self.first_age - ages, ages - self.last_age)
        return np.asarray((beyond / self.ramp + 0.5).clip(0, 1))


@dataclass(frozen=True, eq=False)
class Inversion:
    """``prior`` is the spectrum of what the background misses in wells that it has not seen, and
    ``noise`` that of what the wavelet leaves of their traces.
    """

    wavelet: Array
    prior: Array
    noise: Array
    background: LowFrequencyModel
    unlogged: Unlogged | None = None

    @property
    def kriged(self) -> Background:
        return self.background.residuals

    def solver(self, length: int) -> Solver:
        return Solver(self.wavelet, self.prior, self.noise, length)


class Inverter:
    """An inversion made ready for whole traces of ``length`` samples.

    Where no log reaches, far more is left to the seismic than the wells' blind errors suggest. So
    a first solve, with the wider prior, gives those layers their background.
    """

    def __init__(self, inversion: Inversion, length: int) -> None:
        self._model, self._unlogged = inversion.background, inversion.unlogged
        self._solver, self._wide = inversion.solver(length), None
        if self._unlogged:
            self._wide = Solver(inversion.wavelet, self._unlogged.prior, inversion.noise, length)

    def __call__(self, traces: Array32, positions_m: Array, ages: Array32) -> Array32:
        """The logarithm of impedance under traces at these places."""
        start = self._model.at(positions_m, ages)
        if self._unlogged and self._wide:
            share = self._unlogged.share(self._model.layers(ages))
            start += share * (self._wide(traces, start) - start)
        return self._solver(traces, start, self._model.doubt(positions_m))


@dataclass(frozen=True, eq=False)
class InvertedWells:
    """The logarithm of impedance, a row a well. ``seen`` is what a volume would hold there.

    ``blind`` starts from ``background``, which is made for each well from the others' logs.
    ``gain`` is the share by which the seismic lowers that background's RMS error.
    """

    inversion: Inversion
    seen: Array32
    blind: Array32
    background: Array32
    gain: float


def invert_wells(wells: Sequence[WellTrace], known: Sequence[int], at: IntArray) -> InvertedWells:
    """Fit an inversion to the logs of the ``known`` wells, and apply it to the traces of all.

    Only the samples ``at`` and those near them are inverted. The rest keep the background.
    """
    own, samples = list(known), np.arange(len(wells[0].trace))
    logs = np.array([wells[well].log_impedance for well in own])
    positions_m = np.array([well.position_m for well in wells])
    traces = np.array([well.trace for well in wells], np.float32)
    is_dated = wells[0].ages is not None
    ages = np.array([well.ages if is_dated else samples for well in wells], np.float32)
    period = dominant_period(_logged_part(traces[own], logs))
    wavelet, noise = survey_wavelet(logs, traces[own].astype(np.float64), period)
    model, misses = fit_low_frequencies(logs, positions_m[own], ages[own] if is_dated else None)
    weights = spectra.tapers(np.isfinite(logs), period)
    prior = spectra.power_spectrum(spectra.bridged(misses), weights)
    unlogged = _unlogged(logs, model.layers(ages[own]), model.trend, weights, period)
    inversion = Inversion(wavelet, prior, noise, model, unlogged)

    seen, doubt = model.at(positions_m, ages), model.doubt(positions_m)
    background, blind_doubt = seen.copy(), doubt.copy()
    background[own], blind_doubt[own] = np.where(np.isfinite(logs), logs - misses, seen[own]), 1
    near = slice(max(at.min() - len(wavelet), 0), at.max() + len(wavelet))
    solver, blind = inversion.solver(len(samples[near])), background.copy()
    blind[:, near] = solver(traces[:, near], blind[:, near], blind_doubt)
    seen[:, near] = solver(traces[:, near], seen[:, near], doubt)
    before, after = (rms((logs - one[own])[:, near]) for one in (background, blind))
    return InvertedWells(inversion, seen, blind, background, 1 - after / before if before else 0.0)


def _unlogged(
    logs: Array, ages: Array32, trend: Trend, weights: Array, period: float
) -> Unlogged | None:
    """None if the logs reach nearly every layer under the wells."""
    logged = np.broadcast_to(ages, logs.shape)[np.isfinite(logs)]
    first, last = float(logged.min()), float(logged.max())
    if max(first - ages.min(), ages.max() - last) < period:
        return None
    prior = spectra.power_spectrum(spectra.bridged(logs - trend.at(ages)), weights)
    return Unlogged(prior, first, last, period)


def _logged_part(traces: Array32, logs: Array) -> Array32:
    logged = np.flatnonzero(np.isfinite(logs).any(axis=0))
    part = traces[:, logged[0] : logged[-1] + 1]
    return np.asarray(part[np.ptp(part, axis=1) > 0], np.float32)
