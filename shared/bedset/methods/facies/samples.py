"""Samples of several wells as one table, of a size that does not grow with the field."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.logs import GAP_STEPS, Log
from bedset.methods.facies.labels import NO_FACIES

MOST_SAMPLES = 200_000
_WELL_SPACING_M = 100_000.0
_STRETCH = 48  # samples that are kept or dropped together, so that beds survive thinning


@dataclass(frozen=True, eq=False)
class Samples:
    """``values`` has a column for each input of a method. ``facies`` are places in a legend.

    ``depth_m`` strings the wells end to end, far apart, so that it increases throughout.
    ``sound`` is false where the hole is too bad to learn from.
    """

    values: NDArray[Any]
    depth_m: Array
    thickness_m: Array
    facies: IntArray
    well: IntArray
    sound: Mask

    @classmethod
    def of(
        cls, log: Log, values: NDArray[Any], facies: IntArray | None = None, well: int = 0
    ) -> "Samples":
        facies = np.full(len(log), NO_FACIES) if facies is None else facies
        depth_m = log.md_m + well * _WELL_SPACING_M
        return cls(values, depth_m, log.thickness_m, facies, np.full(len(log), well), log.good_hole)

    @classmethod
    def concatenate(cls, parts: Sequence["Samples"]) -> "Samples":
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.depth_m)

    def rows(self, keep: Mask | IntArray | slice) -> "Samples":
        return Samples(*(getattr(self, field.name)[keep] for field in fields(self)))

    def with_values(self, values: NDArray[Any]) -> "Samples":
        return replace(self, values=values)

    @property
    def md_m(self) -> Array:
        return np.asarray(self.depth_m - self.well * _WELL_SPACING_M)

    @property
    def logged(self) -> Mask:
        """The samples that have any value."""
        return np.asarray(np.isfinite(self.values).any(axis=1))

    @property
    def breaks(self) -> Mask:
        """The samples that start a well, or follow a gap."""
        return np.asarray(np.diff(self.depth_m, prepend=-np.inf) > GAP_STEPS / 2 * self.thickness_m)

    def bed_starts(self, facies: IntArray) -> Mask:
        """The samples at which the given facies change, or the record breaks."""
        return np.asarray(self.breaks | (np.diff(facies, prepend=NO_FACIES - 1) != 0))


def thinned(wanted: Mask, share: float, offset: int = 0) -> Mask:
    """About ``share`` of the wanted samples, in evenly spread stretches.

    ``offset`` counts the wanted samples of earlier wells, so that short wells take their turn.

    >>> int(thinned(np.ones(4800, dtype=bool), 0.25).sum())
    1200
    """
    stretch = (np.cumsum(wanted) - 1 + offset) // _STRETCH
    return np.asarray(wanted & (np.ceil((stretch + 1) * share) > np.ceil(stretch * share)))
