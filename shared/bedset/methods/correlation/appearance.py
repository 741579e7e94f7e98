"""What each top looks like on the logs, learned from the wells in which it is given.

A depth is described by each log's mean over a few intervals above it and below it. A conditional
logistic regression with a ridge learns which depth near each given top is the top. This places a
surface, such as an unconformity, whose beds on either side differ from well to well.
"""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, Mask

# The intervals' edges, in samples from the depth described.
EDGES = np.array([-30, -14, -6, -2, 0, 2, 6, 14, 30])
RIVALS = np.arange(-90, 91, 3)
RIDGE = 4.0
MOST_TEACHERS = 150
_CLIP = 3.0
_NEWTON_STEPS = 5


class Appearance:
    """The wells' logs, as running sums end to end, from which any interval's mean is quick."""

    def __init__(self, values: Sequence[Array32]) -> None:
        reach = int(EDGES[-1])
        sums = []
        for own in values:
            padded = np.pad(
                np.nan_to_num(own).clip(-_CLIP, _CLIP), ((0, 0), (reach + 1, reach)), "edge"
            )
            sums.append(np.cumsum(padded, axis=1).T)
        self._sums = np.concatenate(sums)
        self._lengths = np.array([own.shape[1] for own in values])
        self._starts = np.cumsum([0, *map(len, sums[:-1])]) + reach

    def scores(self, given: Array, candidates: IntArray) -> Array:
        """The log-odds of one top at each well's run of candidates, up to a constant a well."""
        weights = self._learned(given) / np.diff(EDGES)[:, None]
        by_edge = -np.diff(weights, axis=0, prepend=0, append=0).astype(np.float32)
        rows, count = self._rows(np.arange(len(given)), candidates), candidates.shape[1]
        # One stretch of each well holds every edge of every candidate.
        stretches = rows[:, :1] + np.arange(EDGES[0], count + EDGES[-1])
        sums = self._sums.take(stretches.ravel(), axis=0, mode="clip")
        at_edges = (by_edge @ sums.T).reshape(len(EDGES), *stretches.shape)
        starts = zip(at_edges, EDGES - EDGES[0], strict=True)
        along = np.asarray(sum(own[:, start : start + count] for own, start in starts), float)
        return np.take_along_axis(along, rows - rows[:, :1], axis=1)

    def _rows(self, wells: IntArray, samples: IntArray) -> IntArray:
        inside = np.clip(samples, 0, self._lengths[wells, None] - 1)
        return np.asarray(self._starts[wells, None] + inside)

    def _learned(self, given: Array) -> Array:
        """A weight for each interval and log."""
        wells = np.flatnonzero((given >= 0) & (given < self._lengths))
        wells = wells[:: len(wells) // MOST_TEACHERS + 1]
        samples = np.ceil(given[wells, None]).astype(np.int64) + RIVALS
        sums = self._sums[self._rows(wells, samples)[..., None] + EDGES]
        means = np.diff(sums, axis=2) / np.diff(EDGES)[:, None]
        size = means.shape[2] * means.shape[3]
        features = (means - means[:, RIVALS == 0]).reshape(len(wells), len(RIVALS), size)
        logged = (samples >= 0) & (samples <= self._lengths[wells, None])
        return _fitted(features, logged).reshape(means.shape[2:])


def _fitted(features: Array, logged: Mask) -> Array:
    """Newton's method. ``features`` are by well and rival, less those of the true depth."""
    size = features.shape[2]

    def odds(weights: Array) -> Array:
        return np.asarray(np.exp(np.minimum(features @ weights, 60)) * logged)

    def loss(weights: Array) -> float:
        return float(np.log(odds(weights).sum(axis=1)).sum() + RIDGE / 2 * weights @ weights)

    weights = np.zeros(size)
    for _ in range(_NEWTON_STEPS):
        shares = odds(weights)[..., None]
        shares /= shares.sum(axis=1, keepdims=True)
        expected = np.sum(shares * features, axis=1)
        spread = (np.sqrt(shares) * (features - expected[:, None])).reshape(-1, size)
        curvature = spread.T @ spread + RIDGE * np.eye(size)
        step = np.linalg.solve(curvature, expected.sum(axis=0) + RIDGE * weights)
        weights = min((weights - step / 2**halvings for halvings in range(4)), key=loss)
    return weights
