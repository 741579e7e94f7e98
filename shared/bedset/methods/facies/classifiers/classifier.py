"""The interface that every facies method has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InvalidInput
from bedset.core.wells import Well
from bedset.methods.facies.features.inputs import Curves, Inputs
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.samples import Samples

Fit = Mapping[str, NDArray[Any]]
Reader = Callable[[Well], NDArray[Any]]


@dataclass(frozen=True)
class Problem:
    """What a method is to read, and to tell apart."""

    inputs: Inputs
    legend: Legend
    seed: int = 0

    @property
    def facies(self) -> int:
        return len(self.legend.names)


class Classifier(ABC):
    """A method is a frozen dataclass of its parameters. What it learns is plain arrays."""

    name: ClassVar[str]
    # Whether `predict` gives probabilities, which may be blended and smoothed, or just a choice.
    graded: ClassVar[bool] = False
    weight: ClassVar[float] = 1.0  # in a blend

    def reader(self, inputs: Inputs) -> Reader:
        """Makes a well's ``Samples.values``. Methods with equal readers share the work."""
        return Curves(inputs.curves)

    def logs(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        """The logs that it reads: those chosen, unless its formula fixes them."""
        return chosen

    def own_facies(self, labelled: Legend) -> tuple[str, ...]:
        """The facies that it can name though no label does."""
        return ()

    def for_trials(self) -> "Classifier":
        """A quicker form that answers nearly as well, for choosing among methods."""
        return self

    @abstractmethod
    def fit(self, samples: Samples, problem: Problem) -> Fit:
        """Learn from samples that each have a facies and at least one value."""

    @abstractmethod
    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        """A row a sample and a column a facies, summing to 1; NaN where it cannot tell."""

    def explain(self, fit: Fit, problem: Problem) -> dict[str, Any]:
        """What a reader would want to see of the fit, as plain data."""
        return {}


def one_hot(places: IntArray, count: int) -> Array:
    """Choices in the form that ``predict`` returns."""
    return np.vstack([np.eye(count), np.full(count, np.nan)])[places]


def likeliest(support: Array) -> IntArray:
    """The column of each row's greatest value, or ``NO_FACIES`` where it has none."""
    best = np.nan_to_num(support, nan=-np.inf).argmax(axis=1)
    return np.where(np.isnan(support).all(axis=1), NO_FACIES, best)


def commonest(groups: IntArray, count: int, samples: Samples, weights: Array) -> IntArray:
    """The facies with the most weight in each of ``count`` groups; ``NO_FACIES`` if it is empty."""
    votes = np.zeros((count, samples.facies.max(initial=0) + 1))
    known = groups != NO_FACIES
    np.add.at(votes, (groups[known], samples.facies[known]), weights[known])
    return np.where(votes.any(axis=1), votes.argmax(axis=1), NO_FACIES)


def softmax(scores: Array) -> Array:
    raised = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(raised / raised.sum(axis=1, keepdims=True))


def require_within(parameter: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        message = f"'{parameter}' must be from {least:g} to {most:g}, not {value:g}."
        raise InvalidInput(message, parameter)
