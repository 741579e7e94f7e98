"""Where the wells stand, the order of their tops, and the structure that the given tops imply."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.names import match_key
from bedset.core.wells import Top
from bedset.methods.correlation.signatures import Signature
from bedset.methods.mapping.elevations import doubtful_elevations, usual_elevations

SURFACE_WELLS = 8
# Keeps the plane through the nearest wells level where they do not fix its dip.
_LEVELLING = 0.05


@dataclass(frozen=True, eq=False)
class WellLayout:
    """Depths are counted in samples from the head of each well's signature.

    ``given`` has a row a well and a column a top, NaN where not picked. Adding a well's ``datum``
    gives depth below sea level, in samples; it is only a guess where ``doubtful``.
    """

    names: list[str]
    places_m: Array
    lengths: IntArray
    datum: Array
    doubtful: Mask
    given: Array

    @classmethod
    def of(cls, signatures: Sequence[Signature], names: Sequence[str]) -> "WellLayout":
        places_m = _placed(np.array([one.place_m for one in signatures]))
        kb_m = np.array([one.kb_m for one in signatures])
        doubtful = doubtful_elevations(places_m, kb_m)
        kb_m = np.where(doubtful | np.isnan(kb_m), usual_elevations(places_m, kb_m), kb_m)
        datum = (np.array([one.first_m for one in signatures]) - kb_m) / signatures[0].step_m
        given = np.array([one.sample_at(_depths_of(one.tops, names)) for one in signatures])
        lengths = np.array([len(one) for one in signatures])
        return cls(list(names), places_m, lengths, datum, doubtful, given)

    def nearest(self, among: Mask, count: int) -> tuple[IntArray, Array]:
        """For each well, the nearest others of those marked, and their distances (inf: none)."""
        marked = np.flatnonzero(among)
        ranks = list(range(1, min(count + 1, len(marked)) + 1))
        distances_m, found = KDTree(self.places_m[marked]).query(self.places_m, ranks)
        distances_m[marked[found] == np.arange(len(among))[:, None]] = np.inf
        order = np.argsort(distances_m, axis=1, kind="stable")[:, :count]
        return marked[np.take_along_axis(found, order, 1)], np.take_along_axis(
            distances_m, order, 1
        )

    def from_others(self, values: Array, *, dipping: bool = False) -> Array:
        """Each well's value as its nearest others give it: their mean by inverse squared distance,
        or a plane so weighted. A well with no others keeps its own.
        """
        if np.isnan(values).all():
            return values
        near, distances_m = self.nearest(np.isfinite(values), SURFACE_WELLS)
        alone = np.isinf(distances_m[:, 0])
        distances_m[alone] = 1.0
        reach_m = np.maximum(distances_m[:, :1], 1.0)
        weights = 1 / (0.25 + (distances_m / reach_m) ** 2)
        weights /= weights.sum(axis=1, keepdims=True)
        offsets = (self.places_m[near] - self.places_m[:, None]) / reach_m[..., None] * dipping
        design = np.concatenate([np.ones((*near.shape, 1)), offsets], axis=2)
        weighted = (design * weights[..., None]).transpose(0, 2, 1)
        normal = weighted @ design + np.diag([0, _LEVELLING, _LEVELLING])
        return np.asarray(np.linalg.solve(normal, weighted @ values[near][..., None])[:, 0, 0])

    def structure(self, given: Array) -> Array:
        """Where surfaces through the other wells' tops cut each well; NaN for a top none has."""
        subsea = given + self.datum[:, None]
        trusted = np.where(self.doubtful[:, None], np.nan, subsea)
        subsea = np.where(np.isnan(trusted).all(axis=0), subsea, trusted)
        surfaces = np.column_stack([self.from_others(top, dipping=True) for top in subsea.T])
        return np.asarray(surfaces - self.datum[:, None])


def stratigraphic_order(wells: Sequence[Sequence[Top]]) -> list[str]:
    """The tops' names from the youngest down, as most wells have them.

    >>> stratigraphic_order([[Top("B", 5), Top("C", 9)], [Top("A", 70), Top("b", 80)]])
    ['A', 'B', 'C']
    """
    names: dict[str, str] = {}
    depths: dict[str, list[float]] = {}
    above: Counter[tuple[str, str]] = Counter()
    for tops in wells:
        own: dict[str, float] = {}
        for top in sorted(tops, key=lambda top: top.md_m):
            names.setdefault(key := match_key(top.name), top.name)
            depths.setdefault(key, []).append(own.setdefault(key, top.md_m))
        above.update(pair for pair in combinations(own, 2) if own[pair[0]] < own[pair[1]])
    left, order = sorted(names, key=lambda key: np.median(depths[key])), []
    while left:
        covered = [sum(max(above[o, key] - above[key, o], 0) for o in left) for key in left]
        order.append(names[left.pop(int(np.argmin(covered)))])
    return order


def _depths_of(tops: Sequence[Top], names: Sequence[str]) -> Array:
    """Of a top that a fault repeats, the shallowest."""
    depths = {match_key(top.name): top.md_m for top in sorted(tops, key=lambda top: -top.md_m)}
    return np.array([depths.get(match_key(name), np.nan) for name in names])


def _placed(places_m: Array) -> Array:
    """Wells without a position are scattered about the middle, so as to have some neighbours."""
    located = np.isfinite(places_m.sum(axis=1))
    middle = np.median(places_m[located], axis=0) if located.any() else np.zeros(2)
    scatter = np.random.default_rng(0).normal(size=places_m.shape)
    return np.where(located[:, None], places_m, middle + 0.01 * scatter)
