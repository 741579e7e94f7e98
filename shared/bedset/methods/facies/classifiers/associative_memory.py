"""Kosko's bidirectional associative memory on coded logs (Bucheb 1991, section 5.1.2)."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    one_hot,
    require_within,
)
from bedset.methods.facies.samples import Samples


@dataclass(frozen=True)
class AssociativeMemory(Classifier):
    """Each log is coded as one of ``ranges`` equal ranges between its 1st and 99th percentiles.

    The memory sums the outer products of log code and facies code, both as +1 and -1, with the
    same weight for each facies. The facies with the greatest activation is recalled.
    """

    name = "associative_memory"

    ranges: int = 5

    def __post_init__(self) -> None:
        require_within("ranges", self.ranges, 2, 100)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        known = np.isfinite(samples.values).any(axis=0)
        limits = np.full((2, len(known)), np.nan)
        limits[:, known] = np.nanpercentile(samples.values[:, known], [1, 99], axis=0)
        counts = np.bincount(samples.facies, minlength=problem.facies)
        facies_codes = (2 * one_hot(samples.facies, problem.facies) - 1) / counts[
            samples.facies, None
        ]
        memory = self._codes(samples.values, limits).T @ facies_codes
        return {"limits": limits, "memory": memory, "seen": counts > 0}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        active = self._codes(samples.values, fit["limits"]) > 0
        activation = np.where(fit["seen"], active @ fit["memory"], -np.inf)
        return one_hot(activation.argmax(axis=1), problem.facies)

    def _codes(self, values: Array, limits: Array) -> Array:
        """For each log, +1 in its range and -1 in the others; all 0 where it is missing."""
        low, high = limits
        place = np.floor((values - low) / np.where(high > low, high - low, 1) * self.ranges)
        codes = 2.0 * (np.clip(place, 0, self.ranges - 1)[..., None] == np.arange(self.ranges)) - 1
        return np.asarray(codes * np.isfinite(place)[..., None]).reshape(len(values), -1)
