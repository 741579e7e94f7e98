"""How far to smooth the seismic and to trust the horizons, by quick tests on wells left out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array, Array32, IntArray
from bedset.methods.seismic.attributes.features import lagged
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.inversion.spectra import bridged
from bedset.methods.seismic.structure.kriging import Layers
from bedset.methods.seismic.structure.steering import Steering

# Each further step must lower the validation error by this share.
LEAST_GAIN = 0.005
PICK_WIDTHS = (0.0, 2.0, 4.0, 8.0)
PARTIAL_TRUST = 0.75

_LINEAR, _LAGS, _RIDGE = ("amplitude", "quadrature", "integrate"), 3, 1e-3
_TREND_SAMPLES = 12.0


def best_level(
    traces: Mapping[int, Traces],
    paths: Sequence[tuple[IntArray, IntArray]],
    targets: Sequence[Array],
) -> int:
    """The level of smoothing with which a linear filter best predicts the target's beds."""
    if len(traces) == 1 or len(targets) == 1:
        return min(traces)
    # What is slower than the seismic would only blur the comparison.
    beds = np.array(targets) - ndimage.gaussian_filter1d(bridged(np.array(targets)), _TREND_SAMPLES)
    errors = {level: _filter_error(own, paths, beds) for level, own in traces.items()}
    return min(errors, key=lambda level: errors[level] * (1 + LEAST_GAIN * level))


class SteeringTrials:
    """The wells' targets on the layers that each steering gives, which ``dated`` tells by well."""

    def __init__(
        self,
        horizon_ages: Array,
        dated: Callable[[Steering | None], list[Array32]],
        targets: Sequence[Array],
        positions_m: Array,
    ) -> None:
        self._dated, self._positions_m = dated, positions_m
        self._used = [np.flatnonzero(np.isfinite(target)) for target in targets]
        self._values = np.concatenate([target[np.isfinite(target)] for target in targets])
        self._plain = Steering(horizon_ages)
        self._layered: dict[tuple[float, ...], tuple[Layers, Array, Array]] = {}

    def best(self, known: Sequence[int]) -> Steering | None:
        """The steering, if any, with which the known wells best predict each other."""
        if len(known) == 1:
            return self._plain
        samples, layers = np.concatenate(self._used), self._on_layers(self._plain)[0]
        rows = np.concatenate([np.arange(*layers.starts[well : well + 2]) for well in known])
        trend = np.polyfit(samples[rows], self._values[rows], 1)
        covariance = layers.best_covariance(self._values - np.polyval(trend, samples), known)
        precision = np.linalg.inv(covariance.among(layers.distances_m[np.ix_(known, known)]))

        def error(steering: Steering | None) -> float:
            _, values, levels = self._on_layers(steering)
            residuals = (values - np.polyval(trend, levels))[list(known)]
            misses = precision @ np.nan_to_num(residuals) / np.diag(precision)[:, None]
            return float(np.mean(misses[np.isfinite(residuals)] ** 2))

        best = min((replace(self._plain, width=width) for width in PICK_WIDTHS), key=error)
        others = replace(best, trust=PARTIAL_TRUST), replace(best, proportional=True)
        return min([best, *others, None], key=error)

    def _on_layers(self, steering: Steering | None) -> tuple[Layers, Array, Array]:
        """The layers, and by well and layer the target and the sample that it is at."""
        key = (steering.width, steering.trust, steering.proportional) if steering else ()
        if key not in self._layered:
            pairs = zip(self._dated(steering), self._used, strict=True)
            layers = Layers(self._positions_m, [ages[own].astype(float) for ages, own in pairs])
            wells, samples = range(len(self._used)), np.concatenate(self._used).astype(float)
            values, levels = (
                layers.resampled(v, wells, layers.axis()) for v in (self._values, samples)
            )
            self._layered[key] = layers, values, levels
        return self._layered[key]


def _filter_error(traces: Traces, paths: Sequence[tuple[IntArray, IntArray]], beds: Array) -> float:
    grams = []
    for path, target in zip(paths, beds, strict=True):
        columns = np.column_stack(
            [*(lagged(traces[name][path], _LAGS) for name in _LINEAR), target]
        )
        columns = columns[np.isfinite(target)]
        grams.append(columns.T @ columns)
    total, squares = np.sum(grams, axis=0), 0.0
    damping = np.diag(_RIDGE * np.diag(total)[:-1] + 1e-30)
    for own in grams:
        others = total - own
        misfit = np.append(np.linalg.solve(others[:-1, :-1] + damping, others[:-1, -1]), -1)
        squares += misfit @ own @ misfit
    return float(np.sqrt(max(squares, 0)))
