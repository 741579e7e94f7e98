"""The convolutional regression ``w0 + sum_i w_i * A_i``, and its quick form for a volume."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.attributes.features import Feature
from bedset.methods.seismic.attributes.names import TIME
from bedset.methods.seismic.attributes.trace_attributes import INTEGRATION_HALF_WINDOW, Traces
from bedset.methods.seismic.attributes.trace_kernels import add_operator

# Linear attributes that read only nearby samples, and how far they reach.
_REACH = {
    "amplitude": 0,
    "derivative": 1,
    "second_derivative": 2,
    "integrate": INTEGRATION_HALF_WINDOW,
}
_IMPULSES_AT_ONCE = 256

Term = tuple[Feature, Array32]


@dataclass(frozen=True, eq=False)
class Regression:
    """``weights`` has a row for each feature: its centred operator."""

    features: tuple[Feature, ...]
    weights: Array
    intercept: float

    @property
    def terms(self) -> list[Term]:
        return list(zip(self.features, self.weights.astype(np.float32), strict=True))


class FoldedRegression:
    """A regression made ready for traces of one length and step.

    All its linear attributes and their operators become one filter. Near the ends of a trace,
    where windows are cut short and no filter would do, they become one small matrix.
    """

    def __init__(self, regression: Regression, length: int, step: float, first: float) -> None:
        blank = Traces(np.zeros((1, length)), step, first)
        self._linear: list[Term] = []
        self._others: list[Term] = []
        self._trend = np.full((1, length), regression.intercept, np.float32)
        for feature, weights in regression.terms:
            if feature.attribute == TIME:
                add_operator(self._trend, feature.of(blank[TIME]), weights)
            elif _is_linear(feature, blank):
                self._linear.append((feature, weights))
            else:
                self._others.append((feature, weights))
        self._response = np.zeros(blank.padded // 2 + 1, np.complex64)
        for feature, weights in self._linear:
            self._response += _response(feature.attribute, blank) * _spectrum(weights[::-1], blank)
        reaches = [_REACH.get(f.attribute, 0) + len(weights) // 2 for f, weights in self._linear]
        self._head = min(max(reaches, default=0), length)
        self._tail = max(length - self._head, self._head)
        self._ends = self._end_matrix(length, step)

    def __call__(self, traces: Traces) -> Array32:
        if self._linear:
            linear, ends = traces.filtered(self._response), traces.samples @ self._ends
            linear[:, : self._head], linear[:, self._tail :] = np.hsplit(ends, [self._head])
            out = linear + self._trend
        else:
            out = self._trend.repeat(len(traces.samples), axis=0)
        return _summed(out, traces, self._others)

    def _end_matrix(self, length: int, step: float) -> Array32:
        """What a unit impulse at each sample adds to the samples at the two ends."""
        ends, parts = np.r_[: self._head, self._tail : length], []
        for start in range(0, length, _IMPULSES_AT_ONCE):
            impulses = Traces(np.eye(min(_IMPULSES_AT_ONCE, length - start), length, start), step)
            parts.append(_summed(np.zeros_like(impulses.samples), impulses, self._linear)[:, ends])
        return np.ascontiguousarray(np.concatenate(parts))


def _summed(out: Array32, traces: Traces, terms: list[Term]) -> Array32:
    for feature, weights in terms:
        add_operator(out, feature.of(traces[feature.attribute]), weights)
    return out


def _is_linear(feature: Feature, traces: Traces) -> bool:
    is_filter = feature.attribute in _REACH or traces.response(feature.attribute) is not None
    return is_filter and feature.transform == "none"


def _response(attribute: str, traces: Traces) -> NDArray[Any]:
    if (response := traces.response(attribute)) is not None:
        # A real trace has no quadrature at zero frequency or at Nyquist.
        return np.concatenate([response[:1].real, response[1:-1], response[-1:].real])
    middle = 2 * _REACH[attribute] + 1
    impulse = Traces(np.eye(1, 2 * middle + 1, middle), traces.step)
    return _spectrum(impulse[attribute][0], traces)


def _spectrum(taps: Array32, traces: Traces) -> NDArray[np.complex128]:
    """The response of a centred filter at the traces' frequencies."""
    delays_s = (np.arange(len(taps)) - len(taps) // 2) * traces.step / 1000
    return np.asarray(np.exp(-2j * np.pi * np.outer(traces.frequencies_hz, delays_s)) @ taps)
