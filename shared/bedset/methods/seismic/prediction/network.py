"""The general regression (kernel) network (Specht 1991; Hampson, Schuelke and Quirein 2001).

``y(x) = sum_k y_k exp(-d_k) / sum_k exp(-d_k)``, where ``d_k = sum_j ((x_j - x_kj) / width_j)^2``
is the distance to a remembered sample. Each attribute has a width of its own.
"""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, rms

MOST_EXEMPLARS = 800
_ROWS_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class Network:
    """``exemplars`` are remembered inputs, as ``(input - centres) * scales``."""

    centres: Array32
    scales: Array32
    exemplars: Array32
    targets: Array32

    def __call__(self, inputs: Array32) -> Array32:
        """The prediction for each row of inputs."""
        sizes = np.sum(self.exemplars**2, axis=1)
        out = np.empty(len(inputs), np.float32)
        for start in range(0, len(inputs), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            scaled = (inputs[rows] - self.centres) * self.scales
            out[rows] = _weighted_mean(sizes - 2 * scaled @ self.exemplars.T, self.targets)
        return out


def fit_network(inputs: Array32, target: Array, folds: IntArray) -> tuple[Network, float]:
    """A network on standardised ``inputs[sample, attribute, lag]``, and its validation RMS.

    The widths are those with which each fold is best predicted from the others.
    """
    kept = np.linspace(0, len(target) - 1, min(len(target), MOST_EXEMPLARS)).astype(int)
    inputs, targets = inputs[kept], target[kept].astype(np.float32)
    _, attributes, lags = inputs.shape
    distances = np.array([_squared_distances(inputs[:, j]) / lags for j in range(attributes)])
    barred = np.where(folds[kept, None] == folds[kept], np.float32(1e30), np.float32(0))

    def error(sharpness: Array32) -> float:
        blind = _weighted_mean(np.tensordot(sharpness, distances, 1) + barred, targets)
        return rms(blind - targets)

    best = min((np.full(attributes, 2.0**power, np.float32) for power in range(-4, 7)), key=error)
    least = error(best)
    for factor in (4.0, 0.25, 2.0, 0.5):
        for attribute in range(attributes):
            trial = best.copy()
            trial[attribute] *= factor
            if (found := error(trial)) < least:
                best, least = trial, found
    scales = np.sqrt(best / lags).repeat(lags)
    exemplars = inputs.reshape(len(kept), -1) * scales
    return Network(np.zeros_like(scales), scales, exemplars, targets), least


def _squared_distances(points: Array32) -> Array32:
    sizes = np.sum(points**2, axis=1)
    return np.asarray(sizes[:, None] + sizes - 2 * points @ points.T)


def _weighted_mean(distances: Array32, targets: Array32) -> Array32:
    # Measured from the nearest, so that weights neither vanish nor become slow subnormals.
    weights = np.exp(np.maximum(distances.min(axis=1, keepdims=True) - distances, -40))
    return np.asarray(weights @ targets / weights.sum(axis=1))
