"""Simple kriging between wells, one layer at a time.

A layer is a level of age: of the seismic's own structure, or just of time. Each well stands at
one place, the mean of its path through the window.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, IntArray, Mask

NEIGHBOURS = 12
MOST_WELLS_COMPARED = 40
# A well has no value at an age further than this from its samples: a gap, or a fault cut it out.
FURTHEST_AGE = 0.9

_OWN_SHARES = (0.01, 0.03, 0.08, 0.18, 0.35, 0.6, 0.85)
_COMMON_SHARES = (0.0, 0.5, 0.85)
_RANGES_IN_SPACINGS = (0.6, 1.2, 2.5, 6.0)
# Wells cannot show what happens nearer than their spacing. Most of what one does not share with
# the next is taken as rock, which reaches some way from it, and little as noise in its log.
_OWN_RANGE_IN_SPACINGS, _NOISE_SHARE = 0.4, 0.1


@dataclass(frozen=True)
class Covariance:
    """Unit variance in three shares: common to a whole layer, regional, and a well's own.

    The regional share falls off as a Matern function of order 3/2 if ``smooth``, else
    exponentially. Of a well's own, the share ``noise`` is in its log alone, and the rest fades
    within ``own_range_m``.
    """

    common: float
    own: float
    range_m: float
    own_range_m: float
    smooth: bool
    noise: float = 0.5

    def at(self, distances_m: Array) -> Array:
        scaled = distances_m / self.range_m
        regional = np.exp(-scaled) * (1 + scaled if self.smooth else 1)
        near = (1 - self.noise) * np.exp(-distances_m / self.own_range_m)
        return np.asarray(self.common + (1 - self.common - self.own) * regional + self.own * near)

    def among(self, distances_m: Array) -> Array:
        """The matrix for wells at these distances from each other."""
        return self.at(distances_m) + self.own * self.noise * np.eye(len(distances_m))


class Layers:
    """The wells' samples, in one long column, and the ages by which they correspond."""

    def __init__(self, positions_m: Array, ages: Sequence[Array]) -> None:
        self.positions_m = positions_m
        self.distances_m = cdist(positions_m, positions_m)
        self.ages = list(ages)
        self.starts = np.cumsum([0, *map(len, ages)])
        self._rising = [np.maximum.accumulate(own) + 1e-6 * np.arange(len(own)) for own in ages]

    def axis(self, step: float = 1.0, margin: float = 0.0) -> Array:
        first, last = min(a[0] for a in self._rising), max(a[-1] for a in self._rising)
        return np.arange(np.floor(first) - margin, last + margin + step, step, dtype=np.float64)

    def resampled(self, values: Array, wells: Sequence[int], ages: Array) -> Array:
        """A row for each well, of its values at these ages; NaN where it has none."""
        rows, weights, present = self._taps(wells, ages)
        return np.where(present, np.sum(values[rows] * weights, axis=2), np.nan).T

    def neighbours(self, well: int, known: Sequence[int]) -> list[int]:
        others = np.array([other for other in known if other != well], np.int64)
        nearest = np.argsort(self.distances_m[well, others], kind="stable")[:NEIGHBOURS]
        return [int(other) for other in others[nearest]]

    def weights(self, covariance: Covariance, well: int, near: list[int], present: Mask) -> Array:
        """Kriging weights at a well, for each row of flags that say which neighbours are there."""
        codes = present @ (1 << np.arange(len(near)))
        _, first, pattern = np.unique(codes, return_index=True, return_inverse=True)
        there = present[first]
        among = covariance.among(self.distances_m[np.ix_(near, near)])
        systems = np.where(there[:, :, None] & there[:, None, :], among, np.eye(len(near)))
        wanted = there * covariance.at(self.distances_m[well, near])
        return np.asarray(np.linalg.solve(systems, wanted[:, :, None])[pattern, :, 0])

    def blind(
        self, covariance: Covariance, wells: Sequence[int], known: Sequence[int]
    ) -> sparse.csr_array:
        """The matrix that kriges the samples of ``wells``, each from the other ``known`` ones."""
        columns, entries, counts = [], [], []
        for well in wells:
            near = self.neighbours(well, known)
            rows, taps, present = self._taps(near, self.ages[well])
            columns.append(rows.ravel())
            entries.append(
                (taps * self.weights(covariance, well, near, present)[..., None]).ravel()
            )
            counts.append(np.full(len(rows), 4 * len(near)))
        ends = np.append(0, np.cumsum(np.concatenate(counts)))
        parts = (np.concatenate(entries, dtype=np.float32), np.concatenate(columns), ends)
        return sparse.csr_array(parts, shape=(len(ends) - 1, self.starts[-1]))

    def best_covariance(self, values: Array, wells: Sequence[int]) -> Covariance:
        """The covariance with which each well's values are best predicted from the others'."""
        middle = wells[int(np.argmin(self.distances_m[np.ix_(wells, wells)].sum(axis=1)))]
        wells = sorted(wells, key=lambda well: self.distances_m[middle, well])[:MOST_WELLS_COMPARED]
        distances = self.distances_m[np.ix_(wells, wells)]
        layers = self.resampled(values, wells, self.axis())
        present, filled = np.isfinite(layers), np.nan_to_num(layers)
        # Each well is scored on the layers that it has. A neighbour that lacks one adds nothing.
        moments = np.array([filled[:, own] @ filled[:, own].T for own in present])
        candidates = _candidates(distances)
        inverses = np.linalg.inv([candidate.among(distances) for candidate in candidates])
        misfits = (inverses / np.einsum("kww->kw", inverses)[:, :, None]).transpose(1, 0, 2)
        return candidates[int(np.argmin(np.sum((misfits @ moments) * misfits, axis=(0, 2))))]

    def _taps(self, wells: Sequence[int], ages: Array) -> tuple[IntArray, Array, Mask]:
        """By age and well: four rows of the column, their cubic weights, and whether they hold."""
        places, present = np.empty((len(ages), len(wells))), np.empty((len(ages), len(wells)), bool)
        for column, well in enumerate(wells):
            own = self._rising[well]
            places[:, column] = place = np.interp(ages, own, np.arange(len(own)))
            closest = np.abs(own[np.rint(place).astype(int)] - ages)
            present[:, column] = closest <= FURTHEST_AGE
        before, chosen = places.astype(np.int64), np.array(wells, np.int64)
        share = places - before
        powers = np.stack([np.ones_like(share), share, share**2, share**2 * share], axis=-1)
        first, last = self.starts[chosen, None], self.starts[chosen + 1, None] - 1
        rows = np.clip(first + before[..., None] + np.arange(-1, 3), first, last)
        return rows, (powers.reshape(-1, 4) @ _CATMULL_ROM).reshape(rows.shape), present


_CATMULL_ROM = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2


def _candidates(distances_m: Array) -> list[Covariance]:
    apart = np.where(distances_m > 1, distances_m, np.inf).min(axis=1)
    spacing = float(np.median(apart)) if np.isfinite(apart).all() else 1.0
    choices = product(_OWN_SHARES, _COMMON_SHARES, _RANGES_IN_SPACINGS, (False, True))
    own_range_m = _OWN_RANGE_IN_SPACINGS * spacing
    return [
        Covariance(common * (1 - own), own, spacings * spacing, own_range_m, smooth, _NOISE_SHARE)
        for own, common, spacings, smooth in choices
    ]
