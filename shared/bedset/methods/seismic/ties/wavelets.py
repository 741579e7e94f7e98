"""Wavelets: centred, of odd length, with a peak of 1."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.seismic.attributes.features import lagged
from bedset.methods.seismic.ties import signals

LENGTH_MS = 128.0
DAMPING = 0.02  # of a least-squares wavelet, as a share of the reflectivity's power


def wavelet_times(step_ms: float, length_ms: float = LENGTH_MS) -> Array:
    half = max(round(length_ms / 2 / step_ms), 2)
    return step_ms * np.arange(-half, half + 1, dtype=np.float64)


def ricker(times_ms: Array, frequency_hz: float | Array) -> Array:
    """``(1 - 2 a) exp(-a)`` with ``a = (pi f t)^2``, which peaks in frequency at ``f``.

    >>> ricker(np.array([0.0, 9.003]), 25).round(3)  # the first zero is at 1 / (sqrt(2) pi f)
    array([1., 0.])
    """
    squared = (np.pi * frequency_hz * times_ms / 1000) ** 2
    return np.asarray((1 - 2 * squared) * np.exp(-squared))


def statistical(trace: Array, length: int) -> Array:
    """The zero-phase wavelet with the trace's amplitude spectrum, taking reflectivity as white."""
    tapered = (trace - trace.mean()) * signals.tukey(len(trace), 0.2)
    half, size = length // 2, 4 * max(len(trace), length)
    correlation = np.fft.irfft(np.abs(np.fft.rfft(tapered, size)) ** 2)
    # Parzen's window smooths a power spectrum without making any of it negative.
    window = np.roll(np.pad(signals.parzen(2 * length + 1), (0, size - 2 * length - 1)), -length)
    amplitudes = np.sqrt(np.fft.rfft(correlation * window).real.clip(0))
    wavelet = np.roll(np.fft.irfft(amplitudes), half)[:length] * signals.tukey(length, 0.5)
    return _normalised(wavelet)


def least_squares(reflectivity: Array, trace: Array, length: int) -> Array:
    """The wavelet, of any phase, that best turns reflectivity into the trace where that is known.

    Damping grows towards its ends, so that it tapers.
    """
    known = np.isfinite(trace)
    columns = lagged(reflectivity, length)[known, ::-1]
    gram, taper = columns.T @ columns, np.hanning(length + 2)[1:-1]
    damping = np.diag(DAMPING * np.trace(gram) / length / taper**2)
    return _normalised(np.linalg.solve(gram + damping, columns.T @ trace[known]))


def rotated(values: Array, angle_deg: float) -> Array:
    """The values with every frequency's phase advanced by one angle; 180 reverses polarity."""
    analytic = signals.analytic(values, 4 * len(values))[: len(values)]
    return np.asarray((analytic * np.exp(1j * np.radians(angle_deg))).real)


def peak_frequency_hz(wavelet: Array, step_ms: float) -> float:
    return float(np.argmax(np.abs(np.fft.rfft(wavelet, 2048))) * 1000 / step_ms / 2048)


def phase_deg(wavelet: Array) -> float:
    """The phase at the peak of the wavelet's envelope, by which ``rotated`` would make it."""
    analytic = signals.analytic(np.pad(wavelet, len(wavelet)), finer=32)
    return float(np.degrees(np.angle(analytic[np.argmax(np.abs(analytic))])))


def _normalised(wavelet: Array) -> Array:
    return np.asarray(wavelet / np.abs(wavelet).max())
