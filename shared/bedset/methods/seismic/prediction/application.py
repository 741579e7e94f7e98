"""Applies a seismic model to traces, a few at a time so that the work stays in cache."""

from collections.abc import Iterator, Mapping

import numpy as np

from bedset.core.arrays import Array, Array32, Mask
from bedset.methods.seismic.attributes.features import TRANSFORMS, lagged
from bedset.methods.seismic.attributes.names import INVERTED
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.inversion.fitting import Inverter
from bedset.methods.seismic.inversion.wavelet import synthetics
from bedset.methods.seismic.prediction.model import SeismicModel
from bedset.methods.seismic.prediction.regression import FoldedRegression
from bedset.methods.seismic.structure.background import Background
from bedset.methods.seismic.structure.geological_time import sampled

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
    """One of a model's predictors, ready to apply."""

    def __init__(self, model: SeismicModel, component: str = "combined") -> None:
        self._model, self._predictor = model, model.predictors[component]
        self.smoothing = model.smoothing
        self._regression = FoldedRegression(
            self._predictor.regression, model.samples, model.step, model.first
        )
        self._transform = TRANSFORMS[model.transform]
        ends = self._transform.forward(np.array([model.low, model.high]))
        self._limits = float(ends.min()), float(ends.max())
        self._component, self._inversion = component, model.inversion_for(component)
        self._inverter = Inverter(self._inversion, model.samples) if self._inversion else None

    def __call__(
        self,
        samples: Array32,
        positions_m: Array,
        external: Mapping[str, Array32] | None = None,
        *,
        picks: Array32 | None = None,
        uncertainty: bool = False,
    ) -> Array32:
        """The target for traces at these places, and on request one standard deviation of it.

        The two lie along the first axis. Dead traces are zero in both. ``picks`` are those of the
        horizons that steer the model.
        """
        model, out = self._model, np.empty((1 + uncertainty, *samples.shape), np.float32)
        for rows in batches(samples):
            others = {name: live_samples(own[rows]) for name, own in (external or {}).items()}
            live, places, values = live_samples(samples[rows]), positions_m[rows], out[0, rows]
            dated = self._dated(live, places, None if picks is None else picks[rows])
            others |= self._inverted(live, places, dated)
            traces = Traces(live, model.step, model.first, others)
            ages = dated if _follows_structure(self._predictor.background) else _undated(live)
            self._transformed(traces, places, ages).clip(*self._limits, out=values)
            if uncertainty:
                out[1, rows] = self._spread(values, places, ages)
            if model.transform != "none":
                values[:] = self._transform.back(values)
            out[:, rows][:, is_dead(traces.samples)] = 0
        return out

    def misfit(self, samples: Array32, impedance: Array32) -> Array32:
        """Traces less the synthetics of the impedance that was predicted from them."""
        assert self._model.inversion is not None
        modelled = synthetics(
            np.log(impedance.clip(self._model.low)), self._model.inversion.wavelet
        )
        return np.where(impedance > 0, live_samples(samples) - modelled, 0).astype(np.float32)

    def _dated(self, traces: Array32, positions_m: Array, picks: Array32 | None) -> Array32:
        """The ages of the samples, if anything is carried along the structure."""
        carried = self._predictor.background, self._inversion.kriged if self._inversion else None
        structure, steering = self._model.structure, self._model.steering
        if not structure or not any(map(_follows_structure, carried)):
            return _undated(traces)
        ages = structure.ages(traces, positions_m)
        return steering(ages, picks, positions_m) if steering and picks is not None else ages

    def _inverted(self, traces: Array32, positions_m: Array, ages: Array32) -> dict[str, Array32]:
        if not self._inverter:
            return {}
        return {INVERTED: self._inverter(traces, positions_m, ages) / np.float32(np.log(10))}

    def _transformed(self, traces: Traces, positions_m: Array, ages: Array32) -> Array32:
        predictor, values = self._predictor, self._regression(traces)
        if predictor.network:
            features, length = predictor.regression.features, predictor.regression.weights.shape[1]
            inputs = np.stack([lagged(f.of(traces[f.attribute]), length) for f in features], axis=2)
            values += predictor.network(inputs.reshape(values.size, -1)).reshape(values.shape)
        if predictor.background:
            values += predictor.background.at(positions_m, ages)
        return values

    def _spread(self, values: Array32, positions_m: Array, ages: Array32) -> Array32:
        """The blind error at each age, less near a well, in the target's own unit."""
        predictor = self._predictor
        profile = predictor.error.astype(np.float32)[None]
        error = sampled(profile, np.zeros(1, np.int64), ages - predictor.first_age)
        # Where the error is at its ceiling no log reaches, and a well nearby is of no help.
        unlogged = (error / (profile.max() or 1)) ** 8
        near = self._model.relative_error(self._component, positions_m).astype(np.float32)[:, None]
        error = error * (near + (1 - near) * unlogged)
        if self._model.transform == "none":
            return np.asarray(error)
        ends = np.clip([values - error, values + error], *self._limits)
        return np.asarray(np.ptp(self._transform.back(ends), axis=0) / 2)


def _follows_structure(background: Background | None) -> bool:
    return background is not None and background.along_structure


def _undated(traces: Array32) -> Array32:
    return np.arange(traces.shape[1], dtype=np.float32)[None]
