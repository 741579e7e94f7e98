"""Sections with shale lenses dropped at random (Bucheb 1991, section 5.2.1, after Haldorsen)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask, runs
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.methods.correlation.bed_alignment import Costs, align
from bedset.methods.correlation.beds import Bed

# Shales that match are one bed only if their places in the zone differ by less than this share.
FURTHEST_SHIFT = 0.15
_MOST_FAILURES = 5000


@dataclass(frozen=True)
class Sizes:
    """One of ``values_m`` at random, times a log-normal factor of deviation ``log_spread``."""

    values_m: Sequence[float]
    log_spread: float = 0.0

    def __post_init__(self) -> None:
        if not all(0 < size < np.inf for size in self.values_m) or self.log_spread < 0:
            raise InvalidInput("Sizes of lenses must be above zero, and their spread not negative.")

    def cells(self, cell_m: float, random: np.random.Generator) -> int:
        """A size drawn at random, in whole cells."""
        size_m = self.values_m[int(random.integers(len(self.values_m)))]
        return max(round(size_m * random.lognormal(0, self.log_spread) / cell_m), 1)


@dataclass(frozen=True, eq=False)
class Section:
    """A zone flattened to one thickness, with rows from the top down.

    ``wells`` gives, by column, the rows in which a well found shale.
    """

    length_m: float
    thickness_m: float
    shape: tuple[int, int]
    wells: dict[int, Mask]

    @property
    def cell_m(self) -> tuple[float, float]:
        """Width and height."""
        return self.length_m / self.shape[1], self.thickness_m / self.shape[0]


def shale_rows(beds: Sequence[Bed], shales: Sequence[str], rows: int) -> Mask:
    """Which of a number of equal slices of a column have a shale at their middle."""
    bases = np.cumsum([bed.thickness_m for bed in beds])
    at = np.searchsorted(bases, (np.arange(rows) + 0.5) / rows * bases[-1])
    return np.array([beds[place].facies in shales for place in at])


def correlated_shales(section: Section) -> Mask:
    """The shales that bed alignment carries from a well to the next, tapering between them."""
    shale = np.zeros(section.shape, bool)
    middles = np.arange(section.shape[0])[:, None] + 0.5
    for (left, first), (right, second) in pairwise(sorted(section.wells.items())):
        share = np.linspace(0, 1, right - left + 1)
        for one, other in _matched(first, second):
            top, base = one[:, None] + (other - one)[:, None] * share
            # Reaching to the next column's depths keeps a thin dipping bed unbroken.
            top[:-1], base[:-1] = np.minimum(top[:-1], top[1:]), np.maximum(base[:-1], base[1:])
            shale[:, left : right + 1] |= (middles >= top) & (middles < base)
    for column, found in section.wells.items():
        shale[:, column] = found
    return shale


def drop_lenses(
    section: Section,
    fixed: Mask,
    share: float,
    thickness: Sizes,
    length: Sizes,
    random: np.random.Generator,
) -> Mask:
    """Add lenses to the ``fixed`` shales until the section has a share of shale.

    Each shale in a well first gets a lens of its own. No lens puts shale where a well found none.
    The last lens is cut short to meet the share.
    """
    (rows, columns), (width_m, height_m) = section.shape, section.cell_m
    canvas = _Canvas(fixed.copy(), round(share * fixed.size) - int(fixed.sum()))
    barred = np.zeros(section.shape, bool)
    for column, found in section.wells.items():
        barred[:, column] = ~found
    for column, found in section.wells.items():
        for beds in runs(found):
            span = length.cells(width_m, random)
            start = column - int(random.integers(span))
            walls = np.array([-1, *np.flatnonzero(barred[beds].any(axis=0)), columns])
            # Laid outwards from the well, so that a lens that is cut short still meets it.
            canvas.lay(beds, np.arange(column, min(start + span, *walls[walls > column])))
            canvas.lay(beds, np.arange(column, max(start - 1, *walls[walls < column]), -1))
    failures = 0
    while canvas.missing > 0:
        checkpoint()
        high, span = thickness.cells(height_m, random), length.cells(width_m, random)
        # A lens may start outside, or the edges would have less shale than the middle.
        top, start = int(random.integers(1 - high, rows)), int(random.integers(1 - span, columns))
        beds = slice(max(top, 0), top + high)
        reach = np.arange(max(start, 0), min(start + span, columns))
        has_gained = not barred[beds, reach].any() and canvas.lay(beds, reach)
        failures = 0 if has_gained else failures + 1
        if failures > _MOST_FAILURES:
            raise InsufficientData(
                f"Lenses reach only {canvas.shale.mean():.0%} shale without contradicting the "
                "wells. Lower shale_share, or shorten the lenses.",
                "shale_share",
            )
    return canvas.shale


@dataclass
class _Canvas:
    """The shale so far, and the number of cells that are still wanted."""

    shale: Mask
    missing: int

    def lay(self, rows: slice, columns: IntArray) -> bool:
        """Fill columns in turn while more is wanted. Returns whether anything was gained."""
        gains = np.sum(~self.shale[rows, columns], axis=0)
        wanted = np.cumsum(gains) - gains < self.missing
        self.shale[rows, columns[wanted]] = True
        self.missing -= int(gains[wanted].sum())
        return bool(gains[wanted].any())


def _matched(first: Mask, second: Mask) -> Iterator[tuple[Array, Array]]:
    """The top and base rows, in each well, of every shale that the two share."""
    left, right = _beds(first), _beds(second)
    for match in align(left, right, Costs(thickness_ratio=0), limit=1).best[0]:
        if match.first and match.second:
            pair = left[match.first[0]], right[match.second[0]]
            one, other = (np.array([bed.top_md_m, bed.base_md_m]) for bed in pair)
            is_level = abs(one.mean() - other.mean()) < FURTHEST_SHIFT * len(first)
            if is_level and all(bed.facies == "shale" for bed in pair):
                yield one, other


def _beds(found: Mask) -> list[Bed]:
    beds, top = [], 0
    for is_shale, own in groupby(found):
        name, count = "shale" if is_shale else "sand", len(list(own))
        beds.append(Bed(name, name, count, top, top + count))
        top += count
    return beds
