"""Trace attributes (Taner, Koehler and Sheriff 1979; Barnes 1993; Lima 2012, ch. 2).

With the trace ``s`` and its quadrature ``q``, the envelope is ``sqrt(s^2 + q^2)`` and the phase
``atan2(q, s)``, in degrees. On a depth axis a metre counts as a millisecond.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.attributes import trace_kernels
from bedset.methods.seismic.attributes.names import TIME, band_corners

INTEGRATION_HALF_WINDOW = 25  # samples
FREQUENCY_WINDOW_MS = 16.0  # the standard deviation of the Gaussian that averages frequency
FREQUENCY_LIMITS_HZ = (-50.0, 150.0)

_TINY = np.float32(1e-30)


class Traces:
    """Some traces, a row each. ``traces[name]`` is an attribute, worked out once.

    All attributes share one FFT, of the trace padded with zeros to a power of two.

    >>> wave = np.cos(2 * np.pi * 31.25 * 0.004 * np.arange(64))
    >>> float(Traces(wave[None], step=4.0)["frequency"][0, 32].round(2))
    31.25
    """

    def __init__(
        self,
        samples: NDArray[Any],
        step: float,
        first: float = 0.0,
        external: Mapping[str, Array32] | None = None,
    ) -> None:
        self.samples = _writable(samples)
        self.step, self.first = step, first
        self.length: int = self.samples.shape[1]
        self.padded = 1 << max(self.length - 1, 1).bit_length()
        self._known = {name: _writable(values) for name, values in (external or {}).items()}
        self._spectrum: NDArray[np.complex64] | None = None

    def __getitem__(self, name: str) -> Array32:
        if name not in self._known:
            response = self.response(name)
            values = _FORMULAS[name](self) if response is None else self.filtered(response)
            self._known[name] = np.ascontiguousarray(values, np.float32)
        return self._known[name]

    @property
    def frequencies_hz(self) -> Array:
        return np.linspace(0, 500 / self.step, self.padded // 2 + 1, dtype=np.float64)

    def response(self, name: str) -> NDArray[Any] | None:
        """What the spectrum is multiplied by, for an attribute that is defined in that way."""
        if name == "quadrature":
            return np.full(self.padded // 2 + 1, -1j, np.complex64)
        if name.startswith("band_") and (corners := band_corners(name)):
            return np.interp(self.frequencies_hz, corners, [0, 1, 1, 0])
        return None

    def filtered(self, response: NDArray[Any]) -> Array32:
        if self._spectrum is None:
            self._spectrum = fft.rfft(self.samples, self.padded)
        product = self._spectrum * response.astype(np.complex64, copy=False)
        whole: Array32 = fft.irfft(product, self.padded, overwrite_x=True)
        return whole[:, : self.length]


def _writable(values: NDArray[Any]) -> Array32:
    """The one array type that the kernels are compiled for."""
    return np.require(values, np.float32, ["C", "W"])


def _phase(traces: Traces) -> Array32:
    angle: Array32 = np.arctan2(traces["quadrature"], traces.samples)
    angle *= np.float32(180 / np.pi)
    return angle


def _difference(values: Array32) -> Array32:
    """The backward difference, not divided by the step; 0 at the first sample."""
    return np.diff(values, prepend=values[:, :1])


def _integrated(values: Array32) -> Array32:
    return trace_kernels.integrate(values, INTEGRATION_HALF_WINDOW)


def _turning(traces: Traces) -> Array32:
    """``(s q' - q s') / 2 pi``: frequency times the square of the envelope."""
    return traces.samples * traces["_quadrature_rate"] - traces["quadrature"] * traces["_rate"]


def _frequency(traces: Traces) -> Array32:
    return np.clip(traces["_turning"] / (traces["envelope"] ** 2 + _TINY), *FREQUENCY_LIMITS_HZ)


def _mean_by_power(traces: Traces, weighted: Array32) -> Array32:
    width = FREQUENCY_WINDOW_MS / traces.step
    power = ndimage.gaussian_filter1d(traces["envelope"] ** 2, width)
    return np.asarray(ndimage.gaussian_filter1d(weighted, width) / (power + _TINY))


def _dominant_frequency(traces: Traces) -> Array32:
    """The root mean square frequency of the local power spectrum."""
    return np.sqrt(_mean_by_power(traces, traces["_rate"] ** 2 + traces["_quadrature_rate"] ** 2))


def _time(traces: Traces) -> Array32:
    levels = (traces.first + traces.step * np.arange(traces.length)).astype(np.float32)
    return np.tile(levels, (len(traces.samples), 1))


_FORMULAS: dict[str, Callable[[Traces], Array32]] = {
    TIME: _time,
    "amplitude": lambda traces: traces.samples,
    "envelope": lambda traces: trace_kernels.envelope(traces.samples, traces["quadrature"]),
    "phase": _phase,
    "cosine_phase": lambda traces: traces.samples / (traces["envelope"] + _TINY),
    "apparent_polarity": lambda traces: trace_kernels.apparent_polarity(
        traces.samples, traces["envelope"]
    ),
    "derivative": lambda traces: _difference(traces.samples),
    "second_derivative": lambda traces: _difference(traces["derivative"]),
    "envelope_derivative": lambda traces: _difference(traces["envelope"]),
    "envelope_second_derivative": lambda traces: _difference(traces["envelope_derivative"]),
    "integrate": lambda traces: _integrated(traces.samples),
    "integrated_envelope": lambda traces: _integrated(traces["envelope"]),
    "frequency": _frequency,
    "average_frequency": lambda traces: _mean_by_power(traces, traces["_turning"]),
    "dominant_frequency": _dominant_frequency,
    "weighted_phase": lambda traces: traces["envelope"] * traces["phase"],
    "weighted_frequency": lambda traces: traces["envelope"] * traces["frequency"],
    "weighted_cosine_phase": lambda traces: traces["envelope"] * traces["cosine_phase"],
    # Steps that several attributes share. The rates are spectral derivatives, over 2 pi.
    "_rate": lambda traces: traces.filtered(1j * traces.frequencies_hz),
    "_quadrature_rate": lambda traces: traces.filtered(traces.frequencies_hz),
    "_turning": _turning,
}
