"""Stepwise regression with a convolutional operator (Hampson, Schuelke and Quirein 2001).

Features are added one at a time, each the one that most lowers the training error. How many to
keep, how long their operators are and how much they are damped is decided in wells that were left
out. The order is found afresh without those wells; if it were not, chance fits would pass as skill.

All of it works on Gram matrices, one for each fold, whose columns are a constant, then every lag
of every feature, then the target. So its cost does not grow with the number of samples.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from bedset.core.arrays import Array, IntArray

# Neighbouring lags of a band-limited attribute are nearly collinear. Undamped, their weights cancel
# at the wells and blow up where the seismic differs. These are shares of each column's power.
RIDGES, USUAL_RIDGE = (1e-1, 1e-2, 1e-3, 1e-4), 1e-2
# A longer operator, and a lighter damping, must lower the validation error by these shares.
LEAST_GAIN, LEAST_UNDAMPED_GAIN = 0.01, 0.02


@dataclass(frozen=True)
class Search:
    """Add ``steps`` of the ``candidates``, the ``forced`` first. ``keep_all`` skips the choice."""

    candidates: Sequence[int]
    operator_lengths: Sequence[int]
    steps: int
    forced: Sequence[int] = ()
    keep_all: bool = False


@dataclass(frozen=True, eq=False)
class Steps:
    """One stepwise run. Entry ``k`` of each array is for the first ``k`` features of ``order``.

    ``weights`` are fitted to all folds, and ``blind_weights[fold]`` to all but that one, on the
    features that were then chosen.
    """

    order: list[int]
    operator_length: int
    count: int
    training_rms: Array
    validation_rms: Array
    weights: Array
    blind_weights: Array

    @property
    def kept(self) -> list[int]:
        return self.order[: self.count]

    @property
    def error(self) -> float:
        return float(self.validation_rms[self.count])


def stepwise(grams: Array, samples: int, lags: int, search: Search) -> Steps:
    """The best run: of operator lengths, then of dampings. Each feature has ``lags`` columns."""
    total = grams.sum(axis=0)
    undamped = total - np.concatenate([np.zeros_like(grams[:1]), grams])

    def run(length: int, ridge: float) -> Steps:
        damping = ridge * np.diag(total) + 1e-7 * samples
        damping[0] = 1e-7 * samples
        order, weights = _forward(undamped + np.diag(damping), lags, length, search)
        training = np.sqrt(_squared_errors(total, weights[0]) / samples)
        validation = np.sqrt(_squared_errors(grams, weights[1:]).sum(axis=0) / samples)
        count = len(order) if search.keep_all else count_to_keep(validation, len(search.forced))
        return Steps(order, length, count, training, validation, weights[0], weights[1:])

    lengths = sorted(search.operator_lengths)
    # One column has no other to cancel with.
    if max(search.steps, len(search.forced)) * lengths[-1] <= 1:
        return run(lengths[0], min(RIDGES))
    best = _simplest([run(length, USUAL_RIDGE) for length in lengths], LEAST_GAIN)
    runs = [best if ridge == USUAL_RIDGE else run(best.operator_length, ridge) for ridge in RIDGES]
    return _simplest(runs, LEAST_UNDAMPED_GAIN)


def _simplest(runs: Sequence[Steps], gain: float) -> Steps:
    """The first run that no other beats by that share."""
    least = min(run.error for run in runs)
    return next(run for run in runs if run.error <= least * (1 + gain))


def count_to_keep(validation_rms: Array, at_least: int = 0) -> int:
    """The step with the least validation error. Training error only ever falls."""
    return at_least + int(np.argmin(validation_rms[at_least:]))


def columns_of(features: Sequence[int], lags: int, length: int) -> IntArray:
    """The columns of each feature's central ``length`` lags, a row for each feature."""
    first = 1 + lags * np.array(features, np.int64) + (lags - length) // 2
    return first[:, None] + np.arange(length)


def _forward(grams: Array, lags: int, length: int, search: Search) -> tuple[list[int], Array]:
    """Forward selection on every Gram matrix at once, as a block Cholesky factor that grows.

    Returns the first matrix's order, and the weights by matrix, step and column.
    """
    pool = list(dict.fromkeys([*search.forced, *search.candidates]))
    steps = min(max(search.steps, len(search.forced)), len(pool))
    blocks, each = columns_of(pool, lags, length), np.arange(len(grams))[:, None]
    factor = grams[:, :1] / np.sqrt(grams[:, :1, :1])
    # Of each candidate, what the columns taken so far leave: with itself, and with the target.
    own, shared = grams[:, blocks[:, :, None], blocks[:, None, :]], grams[:, blocks, -1]
    taken, latest = np.zeros((len(grams), 1), np.int64), factor
    order, waiting = [], np.ones((len(grams), len(pool)), bool)
    for step in range(steps):
        part = np.ascontiguousarray(latest[:, :, blocks].transpose(0, 2, 3, 1))
        own -= part @ part.swapaxes(2, 3)
        shared -= (part @ latest[:, None, :, -1:])[..., 0]
        gains = np.full(waiting.shape, -np.inf)
        solved = np.linalg.solve(own[waiting], shared[waiting][..., None])[..., 0]
        gains[waiting] = np.sum(shared[waiting] * solved, axis=1)
        best = np.full_like(each, step) if step < len(search.forced) else gains.argmax(1)[:, None]
        waiting[each, best], columns = False, blocks[best[:, 0]]
        rows = grams[each, columns] - factor[each, :, columns] @ factor
        latest = np.linalg.inv(np.linalg.cholesky(own[each, best][:, 0])) @ rows
        factor, taken = np.concatenate([factor, latest], axis=1), np.hstack([taken, columns])
        order.append(pool[best[0, 0]])
    weights = np.zeros((len(grams), steps + 1, grams.shape[1] - 1))
    for own_weights, own_factor, columns in zip(weights, factor, taken, strict=True):
        inverse, _ = lapack.dtrtri(np.triu(own_factor[:, columns]))
        own_weights[:, columns] = np.cumsum(inverse * own_factor[:, -1], axis=1).T[::length]
    return order, weights


def _squared_errors(grams: Array, weights: Array) -> Array:
    misfit = np.concatenate([weights, -np.ones_like(weights[..., :1])], axis=-1)
    return np.asarray(np.maximum(np.sum((misfit @ grams) * misfit, axis=-1), 0))
