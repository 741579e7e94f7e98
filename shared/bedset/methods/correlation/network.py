"""The pairs of wells that are warped: each with its nearest wells, and its nearest picked ones."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.methods.correlation.layout import WellLayout
from bedset.methods.correlation.signatures import with_detail
from bedset.methods.correlation.warping import Guide, Warp, Warpable, warp

NEIGHBOURS, PICKED_NEIGHBOURS = 10, 8
# A guide is as wide as this many of the structure's own median errors, but never so narrow that it
# would smear out the throw of a fault.
GUIDE_ERRORS, LEAST_GUIDE_SAMPLES = 12.0, 160.0


@dataclass(frozen=True, eq=False)
class Batch:
    """Some pairs with all that warping them needs, so that any machine can do it."""

    pairs: list[tuple[int, int]]
    values: dict[int, Array32]
    structure: Array
    widths: Array

    def likeness(self, first: int, second: int) -> bytes:
        """Equal for two pairs whose warps must be equal, in whatever field they stand."""
        width = max(self.widths[first], self.widths[second])
        guide = np.append(self.structure[[first, second]], width)
        own = self.digests[first] + self.digests[second]
        return hashlib.sha256(own + guide.tobytes()).digest()

    @cached_property
    def digests(self) -> dict[int, bytes]:
        return {
            well: hashlib.sha256(np.int64(own.shape[1]).tobytes() + own.tobytes()).digest()
            for well, own in self.values.items()
        }


@dataclass(frozen=True, eq=False)
class Network:
    """A row a well and a column a neighbour. Spare columns have an infinite distance.

    The map from a neighbour's samples to the well's own starts at ``starts`` in ``maps``.
    """

    neighbours: IntArray
    distances_m: Array
    misfits: Array
    starts: IntArray
    lengths: IntArray
    maps: Array32

    def carried(self, samples: Array) -> Array:
        """By well, neighbour and top: where the neighbour's top falls in the well."""
        theirs = samples[self.neighbours]
        inside = np.clip(np.nan_to_num(theirs), 0, self.lengths[self.neighbours, None] - 1.001)
        whole = inside.astype(np.int64)
        above, below = (self.maps[self.starts[..., None] + whole + step] for step in (0, 1))
        return np.asarray(above + (below - above) * (inside - whole) + theirs - inside)


def neighbours_of(layout: WellLayout, count: int = NEIGHBOURS) -> list[list[int]]:
    """Each well's nearest wells, nearest picked wells, and the nearest two with each top."""
    picked = np.isfinite(layout.given)
    groups = [(np.ones(len(picked), bool), count), (picked.sum(axis=1) > 0, PICKED_NEIGHBOURS)]
    groups += [(has_top, 2) for has_top in picked.T]
    found = [layout.nearest(among, wanted) for among, wanted in groups]
    near, distances_m = (np.hstack(part) for part in zip(*found, strict=True))
    return [
        np.unique(own[np.isfinite(apart)]).tolist()
        for own, apart in zip(near, distances_m, strict=True)
    ]


def batches(
    layout: WellLayout,
    values: Sequence[Array32],
    neighbours: Sequence[Sequence[int]],
    size: int = 24,
) -> list[Batch]:
    """Every pair once, in the batch of its first well, ``size`` wells to a batch.

    A picked well's guide ignores its own tops, so they can test the result.
    """
    structure = layout.structure(layout.given)
    errors = np.abs(structure - layout.given)[~layout.doubtful]
    errors = errors[errors > 1e-6]
    width = GUIDE_ERRORS * np.median(errors) if len(errors) else np.median(layout.lengths)
    # In steps, so that moving one top seldom changes the guide of every pair.
    steps = np.round(4 * np.log2(max(width / LEAST_GUIDE_SAMPLES, 1)))
    widths = np.where(layout.doubtful, np.inf, LEAST_GUIDE_SAMPLES * 2 ** (steps / 4))
    pairs = sorted({(min(a, b), max(a, b)) for a, own in enumerate(neighbours) for b in own})
    made = []
    for _, group in groupby(pairs, key=lambda pair: pair[0] // size):
        own = list(group)
        wells = {well for pair in own for well in pair}
        made.append(Batch(own, {well: values[well] for well in wells}, structure, widths))
    return made


def warp_batch(batch: Batch) -> dict[tuple[int, int], Warp]:
    wells = {well for pair in batch.pairs for well in pair}
    values = {well: Warpable.of(with_detail(batch.values[well])) for well in wells}
    warps = {}
    for first, second in batch.pairs:
        checkpoint()
        own, other = np.sort(batch.structure[first]), np.sort(batch.structure[second])
        samples = np.arange(len(values[first]))
        expected = samples + np.interp(samples, own, other - own)
        guide = Guide(expected, max(batch.widths[first], batch.widths[second]))
        warps[first, second] = warp(values[first], values[second], guide)
    return warps


def network_of(
    layout: WellLayout, neighbours: Sequence[Sequence[int]], warps: dict[tuple[int, int], Warp]
) -> Network:
    shape = (len(neighbours), max(map(len, neighbours)))
    near, starts = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    distances_m, misfits = np.full(shape, np.inf), np.ones(shape)
    maps, start = [], 0
    for well, own in enumerate(neighbours):
        for column, other in enumerate(own):
            pair = warps[min(well, other), max(well, other)]
            maps.append(pair.forward if other < well else pair.backward)
            near[well, column], starts[well, column] = other, start
            misfits[well, column] = pair.misfit
            start += len(maps[-1])
        apart = layout.places_m[list(own)] - layout.places_m[well]
        distances_m[well, : len(own)] = np.hypot(*apart.T)
    # Spare columns read the first well's length of the maps, so there must be that many.
    maps.append(np.zeros(layout.lengths[0], np.float32))
    return Network(near, distances_m, misfits, starts, layout.lengths, np.concatenate(maps))
