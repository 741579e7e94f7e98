"""Which intervals of a field's wells lie near enough to share their water."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import IntArray
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.methods.petrophysics.parameters.zonation import ALL, UNZONED

# Wells further apart than the first are not of one field, nor rock further apart in depth than
# the second of one aquifer.
FIELD_M, AQUIFER_M = 20_000.0, 300.0
# A well with no shale has no witness of its own to its water, so looks this many times as far.
FURTHER = 4.0
MOST_WELLS = 40


class Neighbours:
    """``rows`` are those of every well's ``rw_evidence``, and ``counts`` how many each well has.

    Each method gives the places of some rows. A well with no position is in every field.
    """

    def __init__(self, rows: Table, counts: Sequence[int]) -> None:
        column = rows.column_or_nan
        self._ends = np.cumsum([0, *counts])
        self._well = np.repeat(np.arange(len(counts)), counts)
        self._depth_m, self._reach = column("tvdss_m"), np.where(column("has_shale"), 1, FURTHER)
        names = [match_key(str(zone)) for zone in column("zone")]
        codes = np.unique(names, return_inverse=True)[1]
        self._zone = np.where(np.isin(names, (ALL, UNZONED)), -1, codes)
        self._positions = np.full((len(counts), 2), np.nan)
        self._positions[self._well] = np.column_stack([column("x_m"), column("y_m")])
        self._around: dict[tuple[int, float], IntArray] = {}

    def of_well(self, well: int) -> IntArray:
        return np.arange(self._ends[well], self._ends[well + 1])

    def in_well(self, row: int) -> IntArray:
        return self.of_well(int(self._well[row]))

    def in_field(self, row: int) -> IntArray:
        return self._within(int(self._well[row]), FIELD_M * self._reach[row])

    def in_region(self, row: int) -> IntArray:
        return self._within(int(self._well[row]), FIELD_M * FURTHER)

    def in_zone(self, row: int) -> IntArray:
        rows = self._at_depth(row, 2 * AQUIFER_M)
        return rows.compress((self._zone[rows] == self._zone[row]) & (self._zone[rows] >= 0))

    def at_depth(self, row: int) -> IntArray:
        return self._at_depth(row, AQUIFER_M)

    def in_aquifer(self, row: int) -> IntArray:
        return np.union1d(self.in_zone(row), self.at_depth(row))

    def nearest_in_depth(self, row: int, rows: IntArray) -> IntArray:
        """The nearest of some rows, and those that are nearly as near."""
        distance_m = np.abs(self._depth_m[rows] - self._depth_m[row])
        return rows.compress(distance_m <= distance_m.min(initial=np.inf) + AQUIFER_M)

    def _at_depth(self, row: int, reach_m: float) -> IntArray:
        rows = self.in_field(row)
        distance_m = np.abs(self._depth_m[rows] - self._depth_m[row])
        return rows.compress(distance_m <= reach_m * self._reach[row])

    def _within(self, well: int, reach_m: float) -> IntArray:
        if (well, reach_m) not in self._around:
            offsets_m = self._positions - self._positions[well]
            distance_m = np.nan_to_num(np.hypot(*offsets_m.T), nan=FIELD_M)
            distance_m[np.diff(self._ends) == 0], distance_m[well] = np.inf, -1
            in_list = np.abs(np.arange(len(distance_m)) - well)
            nearest = np.lexsort((in_list, distance_m))[:MOST_WELLS]
            nearest = np.sort(nearest[distance_m[nearest] <= reach_m])
            self._around[well, reach_m] = np.concatenate(list(map(self.of_well, nearest)))
        return self._around[well, reach_m]
