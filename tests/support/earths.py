"""Modelled sections whose impedance is known everywhere, and wells with a sonic and a density."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, signal

from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from tests.support.sections import SPACING_M, Section, ricker
from tests.support.wells import make_log

FINE = 4


@dataclass(frozen=True)
class Earth(Section):
    """The rock and its ages have four samples to the seismic's one."""

    velocity: np.ndarray
    density: np.ndarray
    pores: np.ndarray
    ages_ms: np.ndarray
    wavelet: np.ndarray
    clean: np.ndarray

    @property
    def log_impedance(self):
        return coarse(np.log(self.velocity * self.density))

    @property
    def levels(self):
        return self.step_ms * np.arange(self.seismic.shape[1])

    def horizon_ms(self, age_ms):
        times = np.arange(self.ages_ms.shape[1]) * self.step_ms / FINE
        return np.array([np.interp(age_ms, np.maximum.accumulate(a), times) for a in self.ages_ms])


def coarse(fine):
    return signal.resample_poly(fine, 1, FINE, axis=1, padtype="edge")


def ormsby(corners_hz, step_ms, half_ms=120):
    seconds = np.arange(-half_ms, half_ms + 1e-9, step_ms) / 1000
    a, b, c, d = (hz**2 * np.sinc(hz * seconds) ** 2 for hz in corners_hz)
    f1, f2, f3, f4 = corners_hz
    wavelet = ((d - c) / (f4 - f3) - (b - a) / (f2 - f1)) * np.hanning(len(seconds))
    return wavelet / wavelet.max()


def earth(
    seed=0,
    *,
    traces=160,
    samples=200,
    step_ms=4.0,
    bed_ms=16.0,
    fold_ms=40.0,
    throw_ms=28.0,
    wedge_ms=0.0,
    lateral=0.025,
    band_hz=28.0,
    phase_deg=0.0,
    noise=0.2,
    white=False,
):
    """Folded beds cut by two faults, with a sand that thickens from nothing to ``wedge_ms``.

    ``band_hz`` is a Ricker wavelet's peak or an Ormsby wavelet's corners. The noise has the
    wavelet's spectrum unless it is ``white``. Reflection coefficients are exact, not linearised.
    """
    random, fine_ms = np.random.default_rng(seed), step_ms / FINE
    x = np.linspace(0, 1, traces)[:, None]
    time = np.arange(samples * FINE) * fine_ms
    depth = time / time[-1]
    age = time + fold_ms * (x - 0.5) * (1 + depth)
    age = age + fold_ms * (0.5 + 0.7 * depth) * np.sin(2 * np.pi * (1.2 * x + random.random()))
    age -= throw_ms * ((x > 0.27 + 0.1 * depth) - 0.7 * (x > 0.8 - 0.08 * depth))
    into_wedge = np.clip(age - 0.45 * time[-1], 0, wedge_ms * np.maximum(1.15 * x - 0.15, 0))
    is_sand = (into_wedge > 0) & (into_wedge < wedge_ms * (1.15 * x - 0.15))
    age -= into_wedge
    tops = -500 + np.cumsum(random.gamma(1.5, bed_ms / 1.5, int(2 * (time[-1] + 1000) / bed_ms)))
    bed, trace = np.searchsorted(tops, age), np.arange(traces)[:, None]

    def drift(length):
        field = ndimage.gaussian_filter1d(random.normal(size=(3 * traces, len(tops))), length, 0)
        return (field / field.std())[traces + trace, bed]

    beds = random.normal(size=len(tops))
    beds = 0.03 * beds + 0.06 * ndimage.gaussian_filter1d(random.normal(size=len(tops)), 3)
    pores = 0.26 - 0.05 * (age / time[-1] + depth) + beds[bed] + lateral * drift(traces / 10)
    pores = np.where(is_sand, 0.3, pores).clip(0.01, 0.42)
    velocity = (5000 - 7000 * pores) * np.exp(0.8 * lateral * drift(traces / 6))
    density = 2.65 - 1.65 * pores
    wavelet = ormsby(band_hz, fine_ms) if np.ndim(band_hz) else ricker(band_hz, fine_ms, 120)
    wavelet = (signal.hilbert(wavelet) * np.exp(1j * np.radians(phase_deg))).real
    impedance = np.pad(velocity * density, ((0, 0), (1, 1)), "edge")
    spikes = np.diff(impedance) / (impedance[:, 1:] + impedance[:, :-1])
    spikes = (spikes[:, 1:] + spikes[:, :-1]) / 2
    clean = 1e4 * signal.fftconvolve(spikes, wavelet[None], "same")[:, ::FINE]
    hiss = random.normal(size=clean.shape)
    hiss = hiss if white else signal.fftconvolve(hiss, wavelet[None, ::FINE], "same")
    seismic = (clean + noise * clean.std() * hiss / hiss.std()).astype(np.float32)
    truth = velocity, density, pores, age, 1e4 * wavelet[::FINE], clean
    return Earth(coarse(pores), seismic, step_ms, *truth)


def drill(earth, trace, name="", *, logged=(0.0, 1.0), across=0):
    """A well that logs this part of the traces' length, and moves ``across`` so many of them."""
    count = earth.velocity.shape[1]
    samples, fine_ms = np.arange(count), earth.step_ms / FINE
    path = np.rint(trace + across * samples / count).astype(int)
    velocity, density, pores = (
        values[path, samples] for values in (earth.velocity, earth.density, earth.pores)
    )
    down_m = np.append(0, np.cumsum((velocity[1:] + velocity[:-1]) * fine_ms / 4000))
    angle = np.arctan(across * SPACING_M / down_m[-1])
    along_m = down_m / np.cos(angle)
    md_m = np.arange(*np.interp(logged, [0, 1], along_m[[0, -1]]), 0.5)
    cell = np.rint(np.interp(md_m, along_m, samples)).astype(int)
    log = make_log(md_m, DT=304_800 / velocity[cell], RHOB=density[cell], PHIE=pores[cell])
    shots = np.linspace(0, count - 1, 12).astype(int)
    lean = {"inclination": [abs(np.degrees(angle))] * 2, "azimuth": [90 + 180 * (across < 0)] * 2}
    return Well(
        WellHeader(name or f"W-{trace}", "", *earth.positions_m[trace].tolist(), kb_m=0.0),
        log,
        survey=Table.of(md_m=along_m[[0, -1]], **lean) if across else Table({}),
        checkshots=Table.of(md_m=along_m[shots], twt_ms=shots * fine_ms),
    )
