"""Fits a multilayer perceptron: rectified neurons, cross-entropy, and Adam on small batches.

scikit-learn's does the same, but spends three quarters of its time on checks between batches, and
holds Python's lock while it does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array32, IntArray
from bedset.core.cancellation import checkpoint

_BATCH = 256
_MEAN_MEMORY, _SQUARE_MEMORY = 0.9, 0.999

Layer = tuple[Array32, Array32]  # weights, a row an input; and biases


@dataclass(frozen=True)
class Schedule:
    """``penalty`` weighs the squares of the weights against the loss of one batch."""

    epochs: int
    learning_rate: float
    penalty: float


def fit_layers(
    inputs: Array32, targets: IntArray, hidden: Sequence[int], schedule: Schedule, seed: int
) -> list[Layer]:
    """The last layer scores each of the targets, which count from 0."""
    random, inputs = np.random.default_rng(seed), np.ascontiguousarray(inputs)
    sizes = [inputs.shape[1], *hidden, int(targets.max()) + 1]
    starts = [random.uniform(-1, 1, (a + 1) * b) * np.sqrt(6 / (a + b)) for a, b in pairwise(sizes)]
    values = np.concatenate(starts, dtype=np.float32)
    slopes, mean, square = np.zeros((3, len(values)), np.float32)
    layers, gradients, step = _as_layers(values, sizes), _as_layers(slopes, sizes), 0
    for _ in range(schedule.epochs):
        checkpoint()
        order = random.permutation(len(inputs))
        for rows in np.split(order, range(_BATCH, len(order), _BATCH)):
            _backpropagate(layers, inputs[rows], targets[rows], schedule.penalty, gradients)
            mean += (1 - _MEAN_MEMORY) * (slopes - mean)
            square += (1 - _SQUARE_MEMORY) * (slopes * slopes - square)
            step += 1
            unbiased = (1 - _SQUARE_MEMORY**step) ** 0.5 / (1 - _MEAN_MEMORY**step)
            values -= schedule.learning_rate * unbiased * mean / (np.sqrt(square) + 1e-8)
    return layers


def activations(layers: Sequence[Layer], inputs: Array32) -> list[Array32]:
    """The inputs, each hidden layer's outputs, and the scores."""
    signals = [inputs]
    for weights, biases in layers[:-1]:
        signals.append(np.maximum(signals[-1] @ weights + biases, 0))
    weights, biases = layers[-1]
    return [*signals, signals[-1] @ weights + biases]


def _backpropagate(
    layers: Sequence[Layer],
    inputs: Array32,
    targets: IntArray,
    penalty: float,
    gradients: Sequence[Layer],
) -> None:
    *signals, scores = activations(layers, inputs)
    errors = np.exp(scores - scores.max(axis=1, keepdims=True))
    errors /= errors.sum(axis=1, keepdims=True)
    errors[np.arange(len(targets)), targets] -= 1
    for place in reversed(range(len(layers))):
        weights, (of_weights, of_biases) = layers[place][0], gradients[place]
        of_weights[:] = (signals[place].T @ errors + penalty * weights) / len(targets)
        of_biases[:] = errors.mean(axis=0)
        if place:
            errors = (errors @ weights.T) * (signals[place] > 0)


def _as_layers(values: Array32, sizes: Sequence[int]) -> list[Layer]:
    """Views of one array, so that a step moves all of them at once."""
    shapes = [(before + 1, after) for before, after in pairwise(sizes)]
    pieces = np.split(values, np.cumsum([rows * columns for rows, columns in shapes])[:-1])
    blocks = [piece.reshape(shape) for piece, shape in zip(pieces, shapes, strict=True)]
    return [(block[:-1], block[-1]) for block in blocks]
