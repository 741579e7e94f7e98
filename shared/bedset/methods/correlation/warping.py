"""Dynamic warping of one well's logs onto another's, with free ends and missing section.

The cheapest path is found on coarse samples first, and then at full detail within a corridor
around that one, so the fine search grows with the logs' length and not with its square.
"""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.methods.correlation import warp_kernels as kernels

COARSENING = 6
# The corridor reaches this many samples from the coarse path, both down and across.
REACH = 7
GAP_OPENING = 3.0


@dataclass(frozen=True, eq=False)
class Warpable:
    """A well's logs at two scales. Each holds the values, and then a flag for those present."""

    fine: Array32
    coarse: Array32

    @classmethod
    def of(cls, values: Array32) -> "Warpable":
        """From a row for each log, with NaN where it is missing."""
        starts = np.arange(0, values.shape[1], COARSENING)
        means = np.add.reduceat(values, starts, axis=1) / np.diff(starts, append=values.shape[1])
        return cls(_flagged(values), _flagged(means.astype(np.float32)))

    def __len__(self) -> int:
        return _length(self.fine)


@dataclass(frozen=True, eq=False)
class Guide:
    """Where the structure expects each sample of the first well in the second, and how nearly."""

    samples: Array
    width: float


@dataclass(frozen=True, eq=False)
class Warp:
    """``forward`` gives each sample of the first well its place among the second's samples, and
    ``backward`` the reverse. Neither ever decreases. ``misfit`` is the mean cost of a match.
    """

    forward: Array32
    backward: Array32
    misfit: float


def warp(first: Warpable, second: Warpable, guide: Guide | None = None) -> Warp:
    """Align two wells.

    >>> log = np.random.default_rng(0).normal(size=(1, 300)).astype(np.float32)
    >>> warp(Warpable.of(log[:, :260]), Warpable.of(log[:, 42:])).forward[[100, 200]]
    array([ 58., 158.], dtype=float32)
    """
    rows, columns, count = len(first), len(second), _length(first.coarse)
    guide = guide or Guide(np.zeros(rows), np.inf)
    everywhere = np.zeros(count, np.int64), np.full(count, _length(second.coarse))
    down, across, _ = _path(first.coarse, second.coarse, *everywhere, guide, COARSENING)
    middles = (down + 0.5) * COARSENING, (across + 0.5) * COARSENING
    centre = kernels.partners(*middles, -REACH, rows + REACH).astype(np.int64)
    low = np.minimum(np.maximum(centre[:rows] - REACH, 0), columns)
    high = np.minimum(np.maximum(centre[-rows:] + REACH, 0), columns)
    down, across, misfit = _path(first.fine, second.fine, low, high, guide, 1)
    forward = kernels.partners(down, across, 0, rows)
    return Warp(forward, kernels.partners(across, down, 0, columns), misfit)


def _flagged(values: Array32) -> Array32:
    padded = np.zeros((2, len(values), values.shape[1] + kernels.BLOCK), np.float32)
    present = np.isfinite(values)
    padded[..., : -kernels.BLOCK] = np.where(present, values, 0), present
    return padded


def _length(flagged: Array32) -> int:
    return int(flagged.shape[2] - kernels.BLOCK)


def _path(
    first: Array32, second: Array32, low: IntArray, high: IntArray, guide: Guide, coarsening: int
) -> tuple[Array, Array, float]:
    """The matched cells of the cheapest path within a band, and their mean cost."""
    starts, columns = np.concatenate(([0], np.cumsum(high - low))), _length(second)
    expected = (guide.samples[::coarsening] / coarsening).astype(np.float32)
    per_width, opening = np.float32(coarsening / guide.width), np.float32(GAP_OPENING / coarsening)
    costs = kernels.match_costs(first, second, low, starts, expected, per_width)
    totals = kernels.least_totals(costs, low, starts, columns, opening)
    down, across, paid = kernels.cheapest_path(costs, totals, low, starts, columns, opening)
    if not len(down):
        return np.zeros(1), expected[:1].astype(float).clip(1 - len(low), columns - 1), 1.0
    return down, across, paid / len(down)
