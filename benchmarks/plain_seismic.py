"""Lima's ten attributes and their regression on whole arrays, with numpy and scipy alone.

This is the peer that the benchmark races, and the plain path that the tests compare with.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import fft, ndimage, signal

from bedset.core.arrays import Array, Array32


def ten_attributes(traces: Array32, step_ms: float) -> Iterator[tuple[str, Array32]]:
    length = traces.shape[1]
    padded = 2 ** int(np.ceil(np.log2(length)))
    analytic = signal.hilbert(traces, padded)[:, :length]
    envelope, phase = np.abs(analytic), np.angle(analytic)
    yield "envelope", envelope
    yield "phase", np.degrees(phase)
    yield "cosine_phase", np.cos(phase)
    yield "quadrature", analytic.imag
    yield "apparent_polarity", _apparent_polarity(traces, envelope)
    spectrum, frequencies = fft.rfft(traces, padded), fft.rfftfreq(padded, step_ms / 1000)
    for name, corners in (("band_1", (5, 10, 15, 20)), ("band_2", (15, 20, 25, 30))):
        trapezoid = np.interp(frequencies, corners, (0, 1, 1, 0)).astype(np.float32)
        yield name, fft.irfft(spectrum * trapezoid, padded)[:, :length]
    yield "derivative", np.diff(traces, prepend=traces[:, :1])
    yield "integrate", _integrate(traces)
    yield "integrated_envelope", _integrate(envelope)


def regression(
    traces: Array32, step_ms: float, operators: Mapping[str, Array], intercept: float
) -> Array32:
    out = np.full(traces.shape, intercept, np.float32)
    for name, attribute in ten_attributes(traces, step_ms):
        out += ndimage.correlate1d(attribute, operators[name], mode="nearest")
    return out


def _integrate(values: Array32) -> Array32:
    sums = np.cumsum(values, axis=1)
    inside = ndimage.uniform_filter1d(np.ones(values.shape[1], np.float32), 51, mode="constant")
    return np.asarray(sums - ndimage.uniform_filter1d(sums, 51, mode="constant") / inside)


def _apparent_polarity(traces: Array32, envelope: Array32) -> Array32:
    rises = envelope[:, 1:] > envelope[:, :-1]
    starts, peaks = np.ones(traces.shape, bool), np.ones(traces.shape, bool)
    starts[:, 1:-1], starts[:, -1] = rises[:, 1:] & ~rises[:, :-1], False
    peaks[:, 1:] &= rises
    peaks[:, :-1] &= ~rises
    signed = np.copysign(envelope[peaks], traces[peaks])
    return np.repeat(signed, np.diff(np.flatnonzero(starts), append=starts.size)).reshape(
        traces.shape
    )
