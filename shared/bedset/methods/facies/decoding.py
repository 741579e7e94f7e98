"""From a method's raw answers to facies along depth, each with a calibrated probability."""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.methods.facies.classifiers.classifier import likeliest, softmax
from bedset.methods.facies.features.windows import smoothed
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.validation.scores import Tally, tally

_LENGTHS_M = (0.0, 0.35, 0.7, 1.4, 2.8)
_FLOOR = 1e-3
_ENOUGH_SAMPLES = 30_000  # to compare lengths of smoothing
_LEAST_WELLS, _LEAST_SAMPLES = 5, 200  # to calibrate well by well


@dataclass(frozen=True, eq=False)
class Decoded:
    """``probabilities`` has a column a facies, and is NaN where none can be given."""

    facies: IntArray
    probabilities: Array

    @property
    def confidence(self) -> Array:
        """The probability of the facies chosen."""
        return self.probabilities[np.arange(len(self.facies)), self.facies]

    def against(self, samples: Samples, facies: int) -> Tally:
        return tally(samples.facies, self.facies, self.confidence, samples.thickness_m, facies)


@dataclass(frozen=True, eq=False)
class Decoder:
    """Probabilities are smoothed along depth and raised to a power, and the least costly wins.

    A method that only chooses has no ``power`` and keeps its choice. ``outcomes`` then gives, for
    each choice, how often each facies proved to be the truth in blind wells.
    """

    smoothing_m: float = 0.0
    power: float | None = None
    outcomes: Array | None = None
    costs: Array | None = None

    def __call__(self, support: Array, depth_m: Array) -> Decoded:
        support = smoothed(depth_m, support, self.smoothing_m)
        if self.power is None:
            unknown = np.full((support.shape[1],) * 2, np.nan)
            outcomes = unknown if self.outcomes is None else self.outcomes
            return Decoded(likeliest(support), support @ outcomes)
        probabilities = softmax(self.power * _floored_logs(support))
        worth = probabilities if self.costs is None else -probabilities @ self.costs
        return Decoded(likeliest(worth), probabilities)


def fit_decoder(
    blind: Array, samples: Samples, graded: bool, costs: Array | None, smoothing_m: float | None
) -> Decoder:
    """The smoothing and calibration that do best on answers for samples held out of training."""
    facies = blind.shape[1]
    start = Decoder(smoothing_m or 0.0, 1.0 if graded else None, None, costs)

    def merit_of_smoothing(length_m: float) -> float:
        some = slice(None, None, len(samples) // _ENOUGH_SAMPLES + 1)
        support, scored = smoothed(samples.depth_m, blind, length_m)[some], samples.rows(some)
        return merit(start(support, scored.depth_m).against(scored, facies), costs)

    if not graded:
        confusion_m = start(blind, samples.depth_m).against(samples, facies).confusion_m
        counts = confusion_m[:, :-1].T + np.median(samples.thickness_m) / facies
        return replace(start, outcomes=counts / counts.sum(axis=1, keepdims=True))
    if smoothing_m is None:
        start = replace(start, smoothing_m=max(_LENGTHS_M, key=merit_of_smoothing))
    answered = samples.with_values(smoothed(samples.depth_m, blind, start.smoothing_m))
    return replace(start, power=_typical_power(answered.rows(answered.logged)))


def merit(counted: Tally, costs: Array | None) -> float:
    """What validation maximises: minus the mean cost, where by default a mistake costs 1."""
    return counted.agreement - 1 if costs is None else counted.score(costs)


def _floored_logs(support: Array) -> Array:
    return np.asarray(np.log(np.maximum(support, 0) + _FLOOR / support.shape[1]))


def _typical_power(answered: Samples) -> float:
    """The median of the wells' own best powers or, if wells are few, the best for all together.

    One well of rock that the others lack would otherwise make every well's answers timid.
    """
    wells = np.flatnonzero(np.bincount(answered.well) >= _LEAST_SAMPLES)
    if len(wells) < _LEAST_WELLS:
        return _power(answered.values, answered.facies) if len(answered) else 1.0
    own = (answered.well == well for well in wells)
    return float(np.median([_power(answered.values[rows], answered.facies[rows]) for rows in own]))


def _power(support: Array, truth: IntArray) -> float:
    """The power that gives the least Brier score, which a few odd labels cannot sway."""
    from scipy.optimize import minimize_scalar

    every = len(truth) // 5000 + 1
    logs, right = _floored_logs(support[::every]), np.eye(support.shape[1])[truth[::every]]

    def brier(power: float) -> float:
        return float(np.sum((softmax(power * logs) - right) ** 2))

    return float(minimize_scalar(brier, bounds=(0.2, 4.0), options={"xatol": 0.01}).x)
