"""Power spectra of short pieces of log or trace, with gaps. Frequency is in cycles a sample."""

from functools import lru_cache

import numpy as np
from scipy import fft, ndimage

from bedset.core.arrays import Array, Mask

# Each value of a spectrum averages about this many independent ones, so it is right to a fifth.
AVERAGED = 25
# No average is wider than this share of its frequency, since spectra are steep near zero.
WIDEST_SHARE = 0.3
# The share of its peak below which a spectrum cannot be told from what leaks through a taper.
FLOOR = 1e-5
FREQUENCIES = np.linspace(0, 0.5, 513)


def tapers(known: Mask, ramp: float) -> Array:
    """Weights that rise over ``ramp`` samples from each end of what is known, a row a well.

    A gap of one or two samples is no end.
    """
    margin = ((0, 0), (2, 2))
    closed = ndimage.binary_closing(np.pad(known, margin), np.ones((1, 3), bool))
    inward = np.array([ndimage.distance_transform_cdt(row) for row in closed])[:, 2:-2]
    ramps = np.clip(inward.max(axis=1, keepdims=True) / 2, 1, ramp)
    return np.asarray(np.sin(np.pi / 2 * np.minimum(inward / ramps, 1)) ** 2)


def bridged(values: Array) -> Array:
    """Each row with straight lines across its gaps, and its ends held."""
    samples = np.arange(values.shape[1])
    pairs = zip(values, np.isfinite(values), strict=True)
    return np.array([np.interp(samples, samples[known], row[known]) for row, known in pairs])


def power_spectrum(values: Array, weights: Array) -> Array:
    """The power at ``FREQUENCIES`` of rows under their tapers. White noise gives its variance."""
    size = 2 * (len(FREQUENCIES) - 1)
    finer = -(-values.shape[1] // size)
    power = np.sum(np.abs(fft.rfft(values * weights, finer * size)) ** 2, axis=0)
    power = ndimage.uniform_filter1d(power, finer, mode="mirror")[::finer]
    samples = np.sum(weights**2)
    smooth = _averaging(round(samples)) @ power / samples
    return np.asarray(smooth + FLOOR * smooth.max() + 1e-30)


def response(taps: Array) -> Array:
    """The complex response of a centred filter at ``FREQUENCIES``."""
    delays = np.arange(len(taps)) - len(taps) // 2
    return np.asarray(np.exp(-2j * np.pi * np.outer(FREQUENCIES, delays)) @ taps)


def covariances(spectrum: Array, count: int) -> Array:
    """The covariance at each lag from ``-count`` to ``count``, of a spectrum or cross spectrum."""
    lags = fft.irfft(spectrum)
    half = len(lags) // 2
    centred = np.pad(np.roll(lags, half), (count, count + 1))
    return np.asarray(centred[half : half + 2 * count + 1])


@lru_cache(maxsize=4)
def _averaging(samples: int) -> Array:
    widest = AVERAGED / samples / (2 * np.sqrt(np.pi))
    widths = np.clip(WIDEST_SHARE * FREQUENCIES, widest / 4, widest).clip(2 * FREQUENCIES[1])
    apart = (FREQUENCIES - FREQUENCIES[:, None]) / widths[:, None]
    weights = np.exp(-0.5 * np.minimum(apart**2, 200))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
