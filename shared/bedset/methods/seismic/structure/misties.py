"""Bends horizons to meet the wells' tops, near the wells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, Array32, IntArray

LEAST_WELLS = 3
# A mistie is the noise of the picks, so it fades well before the next well.
RANGE_IN_SPACINGS, NUGGET = 0.4, 0.2
# A top that strays further than this from a horizon is another surface, or wrongly picked.
FURTHEST_PERIODS = 0.35


@dataclass(frozen=True, eq=False)
class Misties:
    """Simple kriging in its dual form, with a row of ``duals`` a place and a column a horizon."""

    places_m: Array
    duals: Array
    range_m: float

    def at(self, positions_m: Array) -> Array32:
        """What to add to the picks of traces at these places."""
        return (_covariance(positions_m, self.places_m, self.range_m) @ self.duals).astype("f4")


def find_misties(
    picks: Array32,
    positions_m: Array,
    paths: Sequence[IntArray],
    tops: Sequence[Mapping[str, float]],
    period: float,
) -> Misties | None:
    """Each horizon is tied to the top that lies along it, whatever their names; None if none does.

    A path is a well's row of ``picks`` at each sample. The tops and the period are in samples.
    """
    by_top: dict[str, list[tuple[int, float]]] = {}
    for path, own in zip(paths, tops, strict=True):
        for name, sample in own.items():
            if 0 <= sample <= len(path) - 1:
                by_top.setdefault(name, []).append((path[round(sample)], sample))
    found = [_along(own, list(by_top.values()), FURTHEST_PERIODS * period) for own in picks.T]
    rows = np.unique([row for misses in found for row in misses]).astype(np.int64)
    if not len(rows):
        return None
    places_m = positions_m[[path[len(path) // 2] for path in paths]]
    range_m = RANGE_IN_SPACINGS * max(np.median(np.sort(cdist(places_m, places_m))[:, 1]), 1.0)
    duals = np.zeros((len(rows), len(found)))
    for column, misses in enumerate(found):
        own_m = positions_m[list(misses)]
        among = _covariance(own_m, own_m, range_m) + NUGGET * np.eye(len(own_m))
        duals[np.searchsorted(rows, list(misses)), column] = np.linalg.solve(
            among, [*misses.values()]
        )
    return Misties(positions_m[rows], duals, float(range_m))


def _along(
    picks: Array32, tops: Sequence[Sequence[tuple[int, float]]], furthest: float
) -> dict[int, float]:
    """By row, how far the nearest top is from a horizon, less the usual distance between them."""
    best: dict[int, float] = {}
    least = furthest
    for top in tops:
        misses = {row: sample - picks[row] for row, sample in top if np.isfinite(picks[row])}
        if len(misses) >= LEAST_WELLS and (apart := np.median(np.abs([*misses.values()]))) < least:
            usual, least = np.median([*misses.values()]), float(apart)
            best = {row: own - usual for row, own in misses.items() if abs(own - usual) < furthest}
    return best


def _covariance(first_m: Array, second_m: Array, range_m: float) -> Array:
    return np.asarray(
        np.exp(-np.minimum(cdist(first_m, second_m, "sqeuclidean") / range_m**2, 99) / 2)
    )
