"""From a method's raw answers to facies along depth, each with a calibrated probability."""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.methods.facies.classifier import likeliest, softmax
from bedset.methods.facies.labels import NO_FACIES
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.scores import Tally, tally
from bedset.methods.facies.windows import smoothed

_LENGTHS_M = (0.0, 0.35, 0.7, 1.4, 2.8)
_FLOOR = 1e-3
_LEAST_TO_CALIBRATE = 200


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

    ``powers`` has one for samples that lack a log and one for those that have them all. A
    method that only chooses keeps its choice, and ``outcomes`` gives, for each choice, how
    often each facies proved to be the truth in blind wells.
    """

    smoothing_m: float = 0.0
    powers: Array | None = None
    outcomes: Array | None = None
    costs: Array | None = None

    def __call__(self, support: Array, depth_m: Array, complete: Mask) -> Decoded:
        support = smoothed(depth_m, support, self.smoothing_m)
        if self.powers is None:
            chosen = likeliest(support)
            if self.outcomes is None:
                return Decoded(chosen, np.full(support.shape, np.nan))
            return Decoded(chosen, support @ self.outcomes)
        probabilities = _tempered(support, self.powers[complete.astype(int), None])
        merit = probabilities if self.costs is None else -probabilities @ self.costs
        return Decoded(likeliest(merit), probabilities)


def fit_decoder(
    blind: Array, samples: Samples, graded: bool, costs: Array | None, smoothing_m: float | None
) -> Decoder:
    """The smoothing and calibration that do best on answers for samples held out of training.

    ``samples.values`` are the plain curves.
    """
    complete, facies = np.asarray(np.isfinite(samples.values).all(axis=1)), blind.shape[1]
    start = Decoder(smoothing_m or 0.0, np.ones(2) if graded else None, costs=costs)

    def tried(decoder: Decoder) -> Tally:
        return decoder(blind, samples.depth_m, complete).against(samples, facies)

    if not graded:
        counts = tried(start).confusion_m[:, :-1].T + np.median(samples.thickness_m) / facies
        return replace(start, outcomes=counts / counts.sum(axis=1, keepdims=True))
    if smoothing_m is None:
        options = [replace(start, smoothing_m=length) for length in _LENGTHS_M]
        start = max(options, key=lambda decoder: merit(tried(decoder), costs))
    support = smoothed(samples.depth_m, blind, start.smoothing_m)
    answered = likeliest(support) != NO_FACIES
    groups = (answered & ~complete, answered & complete)
    rows = [own if own.sum() >= _LEAST_TO_CALIBRATE else answered for own in groups]
    return replace(start, powers=np.array([_power(support[r], samples.facies[r]) for r in rows]))


def merit(counted: Tally, costs: Array | None) -> float:
    """What validation maximises: the score if mistakes have prices, else the agreement."""
    return counted.agreement if costs is None else counted.score(costs)


def _tempered(support: Array, power: Array | float) -> Array:
    return softmax(power * np.log(np.maximum(support, 0) + _FLOOR / support.shape[1]))


def _power(support: Array, truth: IntArray) -> float:
    """The power that gives the least Brier score, which a few odd labels cannot sway."""
    from scipy.optimize import minimize_scalar

    every = len(truth) // 20_000 + 1
    support, right = support[::every], np.eye(support.shape[1])[truth[::every]]

    def brier(power: float) -> float:
        return float(np.sum((_tempered(support, power) - right) ** 2))

    return float(minimize_scalar(brier, bounds=(0.2, 4.0), options={"xatol": 0.01}).x)
