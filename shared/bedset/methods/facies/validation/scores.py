"""How well facies agree with their labels, by thickness. Tallies of wells add up."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InvalidInput
from bedset.methods.facies.labels import NO_FACIES, Legend

RELIABILITY_BINS = 10


@dataclass(frozen=True)
class Costs:
    """The price of each mistake: a row for each true facies and a column for each predicted."""

    facies: Sequence[str]
    rows: Sequence[Sequence[float]]

    def __post_init__(self) -> None:
        count = len(self.facies)
        if len(self.rows) != count or any(len(row) != count for row in self.rows):
            message = f"The costs name {count} facies, so need {count} rows of {count} numbers."
            raise InvalidInput(message, "costs")
        if not np.isfinite(self.rows).all():
            raise InvalidInput("Every cost must be a finite number.", "costs")

    def matrix(self, legend: Legend, required: Collection[str] = ()) -> Array:
        """In a legend's order. An unpriced facies costs the most, unless it is ``required``."""
        own = {legend.place(name): row for row, name in enumerate(self.facies)}
        for name in required:
            if legend.place(name) not in own:
                given = ", ".join(self.facies)
                raise InvalidInput(
                    f"The costs lack the facies '{name}'. They have {given}.", "costs"
                )
        order = [own.get(place, -1) for place in range(len(legend.names))]
        padded = np.pad(np.array(self.rows, float), (0, 1), constant_values=np.max(self.rows))
        matrix = padded[np.ix_(order, order)]
        unpriced = np.flatnonzero(np.array(order) < 0)
        matrix[unpriced, unpriced] = 0
        return np.asarray(matrix)


@dataclass(frozen=True, eq=False)
class Tally:
    """``confusion_m`` has a row a true facies, and a column a predicted one and then none.

    ``reliability`` has a row for each tenth of probability: the thickness, the thickness times
    the probability, and the thickness that was right.
    """

    confusion_m: Array
    reliability: Array

    @property
    def agreement(self) -> float:
        return float(np.trace(self.confusion_m) / (self.confusion_m.sum() or 1))

    @property
    def f1(self) -> Array:
        both = self.confusion_m.sum(axis=1) + self.confusion_m.sum(axis=0)[:-1]
        return np.asarray(2 * np.diag(self.confusion_m) / np.where(both > 0, both, 1))

    @property
    def macro_f1(self) -> float:
        """The mean F1 of the facies that are there."""
        present = self.confusion_m.any(axis=1)
        return float(self.f1[present].mean()) if present.any() else 0.0

    @property
    def calibration_error(self) -> float | None:
        """The expected gap between the chosen facies' probability and how often it is right."""
        thickness, claimed, right = self.reliability.T
        return float(np.abs(claimed - right).sum() / thickness.sum()) if thickness.any() else None

    def score(self, costs: Array) -> float:
        """Minus the mean cost. A sample left unclassified costs the most that it could have."""
        priced = np.column_stack([costs, costs.max(axis=1)])
        return float(-np.sum(self.confusion_m * priced) / (self.confusion_m.sum() or 1))

    def summary(self, costs: Array | None) -> dict[str, Any]:
        return {
            "thickness_m": float(self.confusion_m.sum()),
            "agreement": self.agreement,
            "macro_f1": self.macro_f1,
            "score": None if costs is None else self.score(costs),
            "calibration_error": self.calibration_error,
        }

    def described(self, legend: Legend, costs: Array | None) -> dict[str, Any]:
        facies = [
            {"name": name, "f1": f1, "predicted_m": row[:-1], "unclassified_m": row[-1]}
            for name, f1, row in zip(legend.names, self.f1, self.confusion_m.tolist(), strict=True)
        ]
        bins = [
            {"thickness_m": total, "probability": claimed / total, "agreement": right / total}
            for total, claimed, right in self.reliability.tolist()
            if total
        ]
        return {"overall": self.summary(costs), "facies": facies, "reliability": bins}


def tally(
    truth: IntArray, chosen: IntArray, probability: Array, thickness_m: Array, facies: int
) -> Tally:
    """Count the labelled samples. ``probability`` is that of the chosen facies, or NaN.

    >>> truth, chosen = np.array([0, 0, 1]), np.array([0, 1, 1])
    >>> tally(truth, chosen, np.full(3, np.nan), np.array([1.0, 1, 2]), 2).agreement
    0.75
    """
    weight = np.where(truth == NO_FACIES, 0.0, thickness_m)
    cells = np.maximum(truth, 0) * (facies + 1) + np.where(chosen == NO_FACIES, facies, chosen)
    confusion = np.bincount(cells, weight, facies * (facies + 1)).reshape(facies, facies + 1)
    weight, claimed = np.where(np.isnan(probability), 0.0, weight), np.nan_to_num(probability)
    bins = np.minimum(claimed * RELIABILITY_BINS, RELIABILITY_BINS - 1).astype(int)
    amounts = (weight, weight * claimed, weight * (truth == chosen))
    reliability = np.column_stack([np.bincount(bins, own, RELIABILITY_BINS) for own in amounts])
    return Tally(confusion.astype(np.float64), reliability.astype(np.float64))


def total(tallies: Sequence[tuple[Legend, Tally]]) -> tuple[Legend, Tally]:
    """The sum of tallies whose legends may each have facies that the others lack."""
    legend = Legend()
    for own, _ in tallies:
        legend = legend.joined(own)
    count = len(legend.names)
    confusion = np.zeros((count, count + 1))
    for own, counted in tallies:
        places = [legend.place(name) for name in own.names]
        confusion[np.ix_(places, [*places, count])] += counted.confusion_m
    return legend, Tally(confusion, np.sum([one.reliability for _, one in tallies], axis=0))
