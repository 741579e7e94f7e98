"""Multilayer perceptrons: Oliveira's on the plain logs, and one on each sample's context."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32, IntArray
from bedset.methods.facies.classifiers.backpropagation import Schedule, activations, fit_layers
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    require_within,
    softmax,
)
from bedset.methods.facies.features.context import Context, centre_and_spread, drawn
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.samples import Samples


@dataclass(frozen=True)
class Perceptron(Classifier):
    """The best of several starts, judged on held-out samples (Oliveira 2020, section 4.4)."""

    name = "perceptron"
    graded = True

    hidden: Sequence[int] = (16,)
    starts: int = 10
    epochs: int = 100
    held_out: float = 0.05

    def __post_init__(self) -> None:
        _require_layers(self.hidden)
        require_within("starts", self.starts, 1, 100)
        require_within("epochs", self.epochs, 1, 5000)
        require_within("held_out", self.held_out, 0.01, 0.5)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        samples = samples.rows(drawn(samples.facies, min(len(samples), 4000))[0])
        centre, spread = centre_and_spread(samples.values)
        inputs = _scaled(samples.values, centre, spread)
        # Whole stretches are held out, since a sample's neighbours would give it away.
        held = (np.arange(len(samples)) * 5 / len(samples)) % 1 >= 1 - self.held_out
        schedule = Schedule(self.epochs, learning_rate=0.01, penalty=0.01)
        fits = [
            _trained(inputs[~held], samples.facies[~held], self.hidden, schedule, seed)
            for seed in range(problem.seed, problem.seed + self.starts)
        ]

        def loss(fit: Fit) -> float:
            support = _forward(fit, inputs[held], problem.facies)
            return float(-np.log(support[np.arange(held.sum()), samples.facies[held]] + 1e-3).sum())

        return {**min(fits, key=loss), "centre": centre, "spread": spread}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        return _forward(fit, _scaled(samples.values, fit["centre"], fit["spread"]), problem.facies)


@dataclass(frozen=True)
class ContextNetwork(Classifier):
    """Reads what the boosted trees read, less the map position and zone, and errs elsewhere."""

    name = "context_network"
    graded = True

    hidden: Sequence[int] = (64,)
    epochs: int = 5
    jitter: float = 0.8
    most_rows: int = 60_000

    def __post_init__(self) -> None:
        _require_layers(self.hidden)
        require_within("epochs", self.epochs, 1, 500)
        require_within("jitter", self.jitter, 0, 3)
        require_within("most_rows", self.most_rows, 100, 1_000_000)

    def reader(self, inputs: Inputs) -> Context:
        return Context(inputs)

    def for_trials(self) -> "ContextNetwork":
        return replace(self, most_rows=max(self.most_rows // 3, 100))

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        context, random = Context(problem.inputs), np.random.default_rng(problem.seed)
        rows, _ = drawn(samples.facies, int(np.clip(4 * len(samples), 8000, self.most_rows)))
        centre, spread = centre_and_spread(samples.values)
        features = context.disturbed(samples.values[rows], self.jitter, random)
        inputs = _scaled(features, centre, spread)[:, context.of_the_rock]
        schedule = Schedule(self.epochs, learning_rate=0.003, penalty=0.1)
        fit = _trained(inputs, samples.facies[rows], self.hidden, schedule, problem.seed)
        return {**fit, "centre": centre, "spread": spread}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        inputs = _scaled(samples.values, fit["centre"], fit["spread"])
        return _forward(fit, inputs[:, Context(problem.inputs).of_the_rock], problem.facies)


def _require_layers(hidden: Sequence[int]) -> None:
    require_within("hidden", len(hidden), 1, 8)
    for neurons in hidden:
        require_within("hidden", neurons, 1, 1024)


def _scaled(values: Array32, centre: Array, spread: Array) -> Array32:
    """Standard scores, held within four deviations. A missing value reads as the usual one."""
    scores = np.subtract(values, centre, dtype=np.float32)
    scores /= spread.astype(np.float32)
    scores[np.isnan(scores)] = 0
    return np.asarray(scores.clip(-4, 4, out=scores))


def _trained(
    inputs: Array32, facies: IntArray, hidden: Sequence[int], schedule: Schedule, seed: int
) -> Fit:
    seen, targets = np.unique(facies, return_inverse=True)
    fit: dict[str, NDArray[Any]] = {"seen": seen}
    for place, (weights, biases) in enumerate(fit_layers(inputs, targets, hidden, schedule, seed)):
        fit |= {f"weights{place}": weights, f"biases{place}": biases}
    return fit


def _forward(fit: Fit, inputs: Array32, facies: int) -> Array:
    count = sum(key.startswith("weights") for key in fit)
    layers = [(fit[f"weights{place}"], fit[f"biases{place}"]) for place in range(count)]
    scores = activations(layers, inputs)[-1].astype(np.float64)
    if scores.shape[1] == 1:  # In a model of format 1, this is the log odds of the second of two.
        scores = np.column_stack([np.zeros(len(scores)), scores])
    support = np.zeros((len(inputs), facies))
    support[:, fit["seen"]] = softmax(scores[:, : len(fit["seen"])])
    return support
