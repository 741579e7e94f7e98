"""Applies a seismic model to traces, a few at a time so that the work stays in cache."""

from collections.abc import Iterator, Mapping

import numpy as np

from bedset.core.arrays import Array, Array32, Mask
from bedset.methods.seismic.attributes import Traces
from bedset.methods.seismic.features import TRANSFORMS, lagged
from bedset.methods.seismic.model import SeismicModel
from bedset.methods.seismic.regression import FoldedRegression

SAMPLES_AT_ONCE = 65_536


def batches(traces: Array32) -> Iterator[slice]:
    count = max(SAMPLES_AT_ONCE // traces.shape[1] // 16, 1) * 16
    return (slice(start, start + count) for start in range(0, len(traces), count))


def live_samples(samples: Array32) -> Array32:
    """The samples with zeros for any that are not numbers, which would spread through an FFT."""
    finite = np.isfinite(samples)
    return samples if finite.all() else np.where(finite, samples, np.float32(0))


def is_dead(samples: Array32) -> Mask:
    """For each trace, whether it has one value throughout."""
    # Two samples clear nearly every trace, which saves a pass over them all.
    dead: Mask = samples[:, samples.shape[1] // 2] == samples[:, samples.shape[1] // 2 - 1]
    dead[dead] = np.ptp(samples[dead], axis=1) == 0
    return dead


class Prediction:
    """One of a model's predictors, ready to apply. Dead traces give zeros."""

    def __init__(self, model: SeismicModel, component: str = "combined") -> None:
        self._model, self._predictor = model, model.predictors[component]
        self._length = len(self._predictor.error)
        self._regression = FoldedRegression(
            self._predictor.regression, self._length, model.step, model.first
        )
        self._transform = TRANSFORMS[model.transform]
        ends = self._transform.forward(np.array([model.low, model.high]))
        self._low, self._high = float(ends.min()), float(ends.max())

    def values(
        self, samples: Array32, positions_m: Array, external: Mapping[str, Array32] | None = None
    ) -> Array32:
        """The target, for traces at these places and the same traces of any external volumes."""
        out = np.empty(samples.shape, np.float32)
        for rows in batches(samples):
            others = {name: live_samples(own[rows]) for name, own in (external or {}).items()}
            traces = Traces(
                live_samples(samples[rows]), self._model.step, self._model.first, others
            )
            self._transformed(traces, positions_m[rows]).clip(self._low, self._high, out=out[rows])
            if self._model.transform != "none":
                out[rows] = self._transform.back(out[rows])
            out[rows][is_dead(traces.samples)] = 0
        return out

    def uncertainty(self, samples: Array32, positions_m: Array, values: Array32) -> Array32:
        """One standard deviation of predicted ``values``: the blind error, less near a well."""
        background, out = self._predictor.background, np.empty_like(values)
        profile = self._predictor.error.astype(np.float32)
        for rows in batches(samples):
            out[rows] = profile
            if background:
                out[rows] *= background.relative_error(positions_m[rows])[:, None]
            if self._model.transform != "none":
                out[rows] = self._spread(values[rows], out[rows])
            out[rows][is_dead(live_samples(samples[rows]))] = 0
        return out

    def _spread(self, values: Array32, error: Array32) -> Array32:
        """Half the range of the target that an error either way in its transform spans."""
        middle = self._transform.forward(values.clip(self._model.low, self._model.high))
        ends = np.clip([middle - error, middle + error], self._low, self._high)
        return np.asarray(np.ptp(self._transform.back(ends), axis=0) / 2)

    def _transformed(self, traces: Traces, positions_m: Array) -> Array32:
        predictor, structure = self._predictor, self._model.structure
        values = self._regression(traces)
        if predictor.network:
            length = predictor.regression.weights.shape[1]
            features = predictor.regression.features
            inputs = np.stack([lagged(f.of(traces[f.attribute]), length) for f in features], axis=2)
            values += predictor.network(inputs.reshape(values.size, -1)).reshape(values.shape)
        if predictor.background:
            ages = np.arange(self._length, dtype=np.float32)[None]
            if structure and predictor.background.along_structure:
                ages = structure.ages(traces.samples, positions_m)
            values += predictor.background.at(positions_m, ages)
        return values
