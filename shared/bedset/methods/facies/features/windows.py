"""Moving statistics of each column, over windows in metres, at any sampling and across NaN."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bedset.core.arrays import Array, nearest
from bedset.core.kernels import kernel

_SLACK_M = 1e-6
_POINTS_IN_WINDOW = 128


class Windows:
    """Running sums of a table with a row for each of the increasing depths."""

    def __init__(self, md_m: Array, values: Array) -> None:
        self._md_m = np.array(md_m, np.float64)
        self._sums, self._counts = np.zeros((2, len(values) + 1, values.shape[1]))
        _accumulate(np.array(values, np.float64, order="C"), self._sums, self._counts)

    def between(self, above_m: float, below_m: float) -> Array:
        """The mean from so far above each depth to so far below it."""
        means = np.empty((len(self._md_m), self._sums.shape[1]))
        _window_means(self._md_m, self._sums, self._counts, float(above_m), float(below_m), means)
        return means

    def mean(self, length_m: float) -> Array:
        return self.between(length_m / 2, length_m / 2)


def smoothed(md_m: Array, values: Array, length_m: float) -> Array:
    """A triangular moving mean, ``length_m`` wide at half height. Missing rows stay missing.

    >>> smoothed(np.arange(5.0), np.array([[0.0], [0], [9], [0], [0]]), 2).ravel()
    array([1.5, 2. , 3. , 2. , 1.5])
    """
    if length_m <= 0:
        return values
    once = Windows(md_m, values).mean(length_m)
    return np.where(np.isnan(values), np.nan, Windows(md_m, once).mean(length_m))


def moving_quantiles(md_m: Array, values: Array, length_m: float, *shares: float) -> list[Array]:
    """Quantiles in a centred window, from at most 129 evenly spaced samples of it."""
    own_step = float(np.median(np.diff(md_m))) if len(md_m) > 1 else length_m
    step = max(length_m / _POINTS_IN_WINDOW, own_step)
    grid = np.arange(md_m[0], md_m[-1] + step, step)
    closest = nearest(md_m, grid)
    sampled = np.where(np.abs(md_m[closest] - grid) <= step, values[closest].T, np.nan)
    half = max(round(length_m / step / 2), 1)
    stride = max(half // 4, 1)
    padded = np.pad(sampled.astype(np.float32), ((0, 0), (half, half)), constant_values=np.nan)
    ordered = np.sort(sliding_window_view(padded, 2 * half + 1, axis=1)[:, ::stride], axis=2)
    last = np.maximum(np.isfinite(ordered).sum(axis=2, keepdims=True) - 1, 0)

    def quantile(share: float) -> Array:
        found = np.take_along_axis(ordered, np.rint(last * share).astype(int), axis=2)[..., 0]
        return np.column_stack([np.interp(md_m, grid[::stride], column) for column in found])

    return [quantile(share) for share in shares]


@kernel
def _accumulate(values: Array, sums: Array, counts: Array) -> None:
    for row in range(len(values)):
        for column in range(values.shape[1]):
            is_there = np.isfinite(values[row, column])
            sums[row + 1, column] = sums[row, column] + (values[row, column] if is_there else 0)
            counts[row + 1, column] = counts[row, column] + is_there


@kernel
def _window_means(
    md_m: Array, sums: Array, counts: Array, above_m: float, below_m: float, means: Array
) -> None:
    first = last = 0
    for row in range(len(md_m)):
        while md_m[first] < md_m[row] - above_m - _SLACK_M:
            first += 1
        while last < len(md_m) and md_m[last] < md_m[row] + below_m + _SLACK_M:
            last += 1
        for column in range(means.shape[1]):
            count = counts[last, column] - counts[first, column]
            total = sums[last, column] - sums[first, column]
            means[row, column] = total / count if count else np.nan
