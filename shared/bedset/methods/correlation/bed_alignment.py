"""Aligns two columns of beds by dynamic programming (Bucheb 1991, section 4.6, after Smith and
Waterman, and Howell).

A match pays, for each of its pairs of beds, the weighted distances between their primary and their
secondary facies; and once, the weighted ``|a - b| / (a + b)`` of its two thicknesses. Several beds
may match one, if together they are not too much thicker. A bed with no match pinches out.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput, LimitExceeded
from bedset.methods.correlation.beds import Bed

MOST_BEDS = 600
_TIE = 1e-9


@dataclass(frozen=True)
class Costs:
    """``distances`` is by pair of facies, either way round; other unlike pairs are 1 apart."""

    primary_weight: float = 1.0
    secondary_weight: float = 0.5
    thickness_weight: float = 1.0
    pinch_out_cost: float = 1.0
    thickness_ratio: float = 1.5
    distances: Mapping[tuple[str, str], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if min(value.values(), default=0) < 0 if name == "distances" else value < 0:
                raise InvalidInput(f"{name} cannot be negative.", name)

    def between(self, first: Bed, second: Bed) -> float:
        primary = self._distance(first.facies, second.facies)
        secondary = self._distance(first.secondary, second.secondary)
        return self.primary_weight * primary + self.secondary_weight * secondary

    def _distance(self, first: str, second: str) -> float:
        unlisted = self.distances.get((second, first), float(first != second))
        return self.distances.get((first, second), unlisted)


@dataclass(frozen=True)
class Match:
    """The beds of each column that correspond. One range is empty where a bed pinches out."""

    first: range
    second: range
    cost: float


@dataclass(frozen=True)
class Alignments:
    """Alignments that share the least cost. ``more`` says that the limit left some out."""

    cost: float
    best: list[tuple[Match, ...]]
    more: bool


def align(
    first: Sequence[Bed], second: Sequence[Bed], costs: Costs | None = None, *, limit: int = 10
) -> Alignments:
    """All the best alignments, up to a limit. Orders of neighbouring pinch-outs count as one.

    >>> sand, shale = Bed("sand", "sand", 4.0), Bed("shale", "shale", 1.0)
    >>> [(list(m.first), list(m.second)) for m in align([shale, sand], [sand]).best[0]]
    [([0], []), ([1], [0])]
    """
    if max(len(first), len(second)) > MOST_BEDS:
        raise LimitExceeded(
            f"The columns have {len(first)} and {len(second)} beds, and the limit is {MOST_BEDS}. "
            "Choose a zone, or raise least_bed_m."
        )
    table = _Table(first, second, costs or Costs())
    found = list(islice(table.best_paths(), limit + 1))
    return Alignments(table.remaining[0][0], found[:limit], len(found) > limit)


class _Table:
    """``remaining[i][j]`` is the least cost of aligning what lies below i beds and j beds."""

    def __init__(self, first: Sequence[Bed], second: Sequence[Bed], costs: Costs) -> None:
        self.costs = costs
        self.first, self.second = ([bed.thickness_m for bed in own] for own in (first, second))
        self.unlike = [[costs.between(one, other) for other in second] for one in first]
        self.remaining = [[0.0] * (len(second) + 1) for _ in range(len(first) + 1)]
        for i in reversed(range(len(first) + 1)):
            checkpoint()
            for j in reversed(range(len(second) + 1)):
                totals = (cost + self.remaining[k][m] for k, m, cost in self._moves(i, j))
                self.remaining[i][j] = min(totals, default=0.0)

    def best_paths(self) -> Iterator[tuple[Match, ...]]:
        waiting: list[tuple[int, int, tuple[Match, ...]]] = [(0, 0, ())]
        while waiting:
            i, j, path = waiting.pop()
            if (i, j) == (len(self.first), len(self.second)):
                yield path
            for k, m, cost in self._moves(i, j):
                # In a run of pinch-outs, those of the first column come first.
                is_reordered = m == j and bool(path) and not path[-1].first
                if not is_reordered and cost + self.remaining[k][m] <= self.remaining[i][j] + _TIE:
                    waiting.append((k, m, (*path, Match(range(i, k), range(j, m), cost))))

    def _moves(self, i: int, j: int) -> Iterator[tuple[int, int, float]]:
        """The place after each step that can come next, and its cost."""
        rows, columns = len(self.first), len(self.second)
        if i < rows:
            yield i + 1, j, self.costs.pinch_out_cost
        if j < columns:
            yield i, j + 1, self.costs.pinch_out_cost
        if i == rows or j == columns:
            return
        one, other, unlike = self.first[i], self.second[j], self.unlike[i][j]
        yield i + 1, j + 1, unlike + self._mismatch(one, other)
        several, total = one, unlike
        for k in range(i + 1, rows):
            several, total = several + self.first[k], total + self.unlike[k][j]
            if several > self.costs.thickness_ratio * other + _TIE:
                break
            yield k + 1, j + 1, total + self._mismatch(several, other)
        several, total = other, unlike
        for m in range(j + 1, columns):
            several, total = several + self.second[m], total + self.unlike[i][m]
            if several > self.costs.thickness_ratio * one + _TIE:
                break
            yield i + 1, m + 1, total + self._mismatch(one, several)

    def _mismatch(self, first_m: float, second_m: float) -> float:
        return self.costs.thickness_weight * abs(first_m - second_m) / (first_m + second_m or 1)
