"""A well cut at every sample's edge and every top, so that thicknesses add up exactly."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.passes import shared_thickness
from bedset.methods.petrophysics.parameters.zonation import Zonation


@dataclass(frozen=True, eq=False)
class Slices:
    """Each slice lies in one of ``zone_names`` and one facies. ``row`` is its sample, or -1 where
    there is none. Slices that pass through one depth of a zone share its ``vertical_m``.
    """

    zone_names: tuple[str, ...]
    facies_names: tuple[str, ...]
    row: IntArray
    zone: IntArray
    facies: IntArray
    vertical_m: Array

    @classmethod
    def of(cls, zonation: Zonation) -> "Slices":
        (top_m, base_m), zones = zonation.well.log.cells_m, zonation.zones
        starts = np.array([zone.top_md_m for zone in zones])
        ends = np.array([zone.base_md_m for zone in zones])
        edges = np.unique(np.concatenate([top_m, base_m, starts, ends]).round(8))
        middles = (edges[1:] + edges[:-1]) / 2
        within = np.searchsorted(starts, middles) - 1
        is_zoned = (within >= 0) & (middles < ends[within])
        vertical_m = _vertical_m(zonation.well.trajectory.tvd_at(edges), within)[is_zoned]
        middles, within = middles[is_zoned], within[is_zoned]
        row = np.searchsorted(top_m, middles) - 1
        row = np.where(middles < base_m[row], row, -1)
        names = list(dict.fromkeys(zone.name for zone in zones))
        places = np.array([names.index(zone.name) for zone in zones])
        zone = places[within]
        facies = np.where(row < 0, zonation.shape[1] - 1, zonation.facies[row])
        return cls(tuple(names), zonation.facies_names, row, zone, facies, vertical_m)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.zone_names), len(self.facies_names)

    def take(self, values: Array | Mask) -> Array:
        """A value for each sample as a value for each slice."""
        return np.where(self.row < 0, np.nan, values[self.row] if values.ndim else values)

    def integral(self, values: Array) -> Array:
        """The sum of value times vertical thickness, by zone and facies. NaN adds nothing."""
        weights = np.where(np.isnan(values), 0, values * self.vertical_m)
        cells = self.zone * self.shape[1] + self.facies
        sums = np.bincount(cells, weights, self.shape[0] * self.shape[1])
        return sums.astype(np.float64).reshape(self.shape)


def _vertical_m(tvd_m: Array, zone: IntArray) -> Array:
    """Of each slice, from the vertical depths of their edges."""
    steps_m = np.diff(tvd_m)
    if (steps_m >= 0).all():
        return steps_m
    ends = [0, *(np.flatnonzero(np.diff(zone)) + 1), len(zone)]
    return np.concatenate([shared_thickness(tvd_m[a : b + 1]) for a, b in pairwise(ends)])
