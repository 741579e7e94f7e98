"""A fitted predictor of one curve: applying it to a well, and its stored form."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.models import ModelState
from bedset.core.wells import Well
from bedset.methods.conditioning.prediction.features import FeatureScale, has_logs, read_features
from bedset.methods.conditioning.prediction.learners import LEARNERS, Fit
from bedset.methods.conditioning.prediction.target import Target

_KIND = "curve_blend"


@dataclass(frozen=True, eq=False)
class Prediction:
    """``is_beyond`` marks logs outside the training range. ``lacking`` are inputs never logged."""

    curve: Curve
    is_beyond: Mask
    lacking: list[str]


@dataclass(frozen=True, eq=False)
class CurvePredictor:
    """The mean of the learners in ``fits``."""

    target: Target
    inputs: Sequence[str]
    scale: FeatureScale
    fits: Mapping[str, Fit]

    def answers(self, features: Array) -> dict[str, Array]:
        """What each learner makes of the features, on the target's fitted scale."""
        answers = {}
        for name, fit in self.fits.items():
            learner = LEARNERS[name]
            found = learner.predict(fit, self.scale.scores(features, learner.reach))
            answers[name] = np.clip(found, self.target.least, self.target.most)
        return answers

    def predict(self, well: Well) -> Prediction:
        """The curve wherever at least one input has a value."""
        features, target = read_features(well, self.inputs), self.target
        values = _by_definition(well.log, target.family)
        wanted = has_logs(features, self.inputs) & np.isnan(values)
        if wanted.any():
            answers = list(self.answers(features[wanted]).values())
            values[wanted] = target.restored(np.mean(answers, axis=0))
        is_lacking = np.isnan(features[:, ::2]).all(axis=0)
        return Prediction(
            Curve(target.mnemonic, values, target.unit, Family(target.family)),
            self.scale.is_beyond(features) & wanted,
            [self.inputs[place] for place in np.flatnonzero(is_lacking).tolist()],
        )

    def to_state(self) -> ModelState:
        parts = {"scale": asdict(self.scale), **self.fits}
        arrays = {f"{part}.{key}": one for part, own in parts.items() for key, one in own.items()}
        settings = {"target": asdict(self.target), "inputs": list(self.inputs)}
        return ModelState(_KIND, settings, arrays)

    @classmethod
    def from_state(cls, state: ModelState) -> "CurvePredictor":
        parts: dict[str, dict[str, Array]] = {}
        for name, array in state.arrays.items():
            part, _, key = name.partition(".")
            parts.setdefault(part, {})[key] = array
        scale = FeatureScale(**parts.pop("scale"))
        return cls(Target(**state.settings["target"]), state.settings["inputs"], scale, parts)


def _by_definition(log: Log, family: str) -> Array:
    """Density and its porosity are one measurement, so one needs no learning beside the other."""
    if family == Family.BULK_DENSITY:
        return 2.71 - 1.71 * log.values_or_nan(Family.DENSITY_POROSITY)
    if family == Family.DENSITY_POROSITY:
        return (2.71 - log.values_or_nan(Family.BULK_DENSITY)) / 1.71
    return np.full(len(log), np.nan)
