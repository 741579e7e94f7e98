"""A well cut at every sample's edge and every top, so that thicknesses add up exactly."""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.wells import Well
from bedset.methods.petrophysics.parameters.zonation import Zonation


@dataclass(frozen=True, eq=False)
class Slices:
    """Each slice lies in one of ``zone_names`` and one facies. ``row`` is its sample, or -1 where
    there is none. ``vertical_m`` counts a climbing hole as it does a falling one.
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
        middles, within = middles[is_zoned], within[is_zoned]
        row = np.searchsorted(top_m, middles) - 1
        row = np.where(middles < base_m[row], row, -1)
        names = list(dict.fromkeys(zone.name for zone in zones))
        places = np.array([names.index(zone.name) for zone in zones])
        zone = places[within]
        facies = np.where(row < 0, zonation.shape[1] - 1, zonation.facies[row])
        vertical_m = np.diff(_vertical_travel(zonation.well, edges))[is_zoned]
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


def _vertical_travel(well: Well, md_m: Array) -> Array:
    path = well.trajectory
    travelled = np.cumsum(np.abs(np.diff(path.tvd_m, prepend=0.0)))
    return replace(path, tvd_m=travelled).tvd_at(md_m)
