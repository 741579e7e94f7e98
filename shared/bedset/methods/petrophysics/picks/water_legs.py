"""Which of a field's legs hold only water. Every resistivity here is at 25 C.

Hydrocarbons only raise a leg's apparent Rw. So a leg is wet if nothing around it shows saltier
water, or if something independent bears it out.
"""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.tables import Table
from bedset.methods.petrophysics.equations.water_resistivity import BRINE_OHMM
from bedset.methods.petrophysics.picks.neighbours import AQUIFER_M, Neighbours
from bedset.methods.petrophysics.screening.windows import percentile

# Ratios of apparent Rw: what the errors of the logs explain, and what no water leg exceeds.
SAME_WATER, SAME_AS_SEAL, MOST_OVER_SEAL = 1.5, 1.3, 3.0
# Pay reads four times its water's Rw or more, so a flat leg under that cannot be hiding any.
PAY_RATIO = 4.0
# Rain water seldom gets deeper than this.
FRESH_WATER_M = 1000.0
LEAST_WET_M, THICK_M = 2.0, 30.0


class WaterLegs:
    """The rows of every well's ``rw_evidence`` together. A row is known by its place among them."""

    def __init__(self, wells: Sequence[Table]) -> None:
        self.rows = Table.concatenate([well for well in wells if len(well)])
        self.neighbours = Neighbours(self.rows, [len(well) for well in wells])
        column = self.rows.column_or_nan
        self.leg, self.depth_m = np.maximum(column("leg_rw"), BRINE_OHMM), column("tvdss_m")
        # No one well outweighs the rest, and the tail of an oil leg weighs little.
        self.weight = np.minimum(column("leg_m"), 20) * np.sqrt(column("leg_share"))

    @cached_property
    def is_wet(self) -> Mask:
        return np.array([self._is_wet(row) for row in range(len(self.leg))], dtype=bool)

    def is_borne_out(self, row: int) -> bool:
        """Whether the row's own shale, SP or header shows water as fresh as its leg's."""
        witnesses = (self._by_shale(row), self.sp[row], self.header[row])
        return bool(self.leg[row] <= SAME_AS_SEAL * np.fmax.reduce(witnesses))

    def lowest(self, rows: IntArray, span: float = 2) -> float:
        """The middle of the lowest group of legs, ``span`` wide, that is more than a stray bed."""
        rows = rows[np.isfinite(self.leg[rows])]
        if not len(rows):
            return np.nan
        rows = rows[np.argsort(self.leg[rows], kind="stable")]
        legs, weight = self.leg[rows], np.append(0, np.cumsum(self.weight[rows]))
        in_group = weight[np.searchsorted(legs, span * legs, side="right")] - weight[:-1]
        enough = min(max(5, weight[-1] / 10), in_group.max())
        first = int(np.argmax(in_group >= enough))
        middle = int(np.searchsorted(weight[1:], weight[first] + in_group[first] / 2))
        return float(legs[np.clip(middle, first, len(legs) - 1)])

    @cached_property
    def seal(self) -> Array:
        """The seals around each row in its well, or else in its neighbours. One thin shale, which
        may be organic, cannot raise it.
        """
        own = self.rows.column_or_nan("seal_rw")
        seals = own.copy()
        for row in range(len(own)):
            lenders = self.neighbours.in_well(row)
            if np.isnan(own[lenders]).all():
                lenders = self.neighbours.in_field(row)
            nearest = self.neighbours.nearest_in_depth(row, lenders[np.isfinite(own[lenders])])
            seals[row] = percentile(own[nearest], 50)
        return np.maximum(seals, BRINE_OHMM)

    @cached_property
    def sp(self) -> Array:
        return _possible(self.rows.column_or_nan("sp_rw"), self.leg)

    @cached_property
    def header(self) -> Array:
        """A header holds for its whole well, and is often a logging engineer's default."""
        stated = self.rows.column_or_nan("header_rw")
        lowest = np.full(len(stated), np.nan)
        for row in np.flatnonzero(np.isfinite(stated)).tolist():
            lowest[row] = self.lowest(self.neighbours.in_well(row))
        return _possible(stated, lowest)

    @cached_property
    def _shales(self) -> Array:
        return np.where(self.rows["has_shale"], self.rows["seal_rw"], np.nan)

    def _by_shale(self, row: int) -> float:
        """The water that a row's shale shows.

        Limy or organic shale reads far too fresh. So where other wells have seen much saltier water
        in the aquifer, a leg that is only the tail of drier rock counts how much fresher its shale
        is than theirs, and needs most wells' shale to agree.
        """
        shales, leg = self._shales, self.leg[row]
        own = np.minimum(shales[row], self.seal[row])
        if self.rows["is_flat"][row] or not self.rows["driest_rw"][row] > MOST_OVER_SEAL * leg:
            return float(own)
        around = self.neighbours.in_aquifer(row)
        others = np.setdiff1d(around, self.neighbours.in_well(row))
        saltiest = self.lowest(others)
        if not leg > PAY_RATIO * saltiest:
            return float(own)
        beside_salt = _median(shales[others[self.leg[others] <= 2 * saltiest]])
        usual = np.minimum(own, _median(shales[around]))
        return float(usual / np.fmax(beside_salt / saltiest, 1))

    def _is_wet(self, row: int) -> bool:
        leg, seal = self.leg[row], self.seal[row]
        if self.rows["leg_m"][row] < LEAST_WET_M:
            return False
        if self.is_borne_out(row):
            return True
        over_others = leg / self.lowest(self.neighbours.in_aquifer(row))
        if self.rows["is_flat"][row]:
            fits_seal = not leg > 2 * MOST_OVER_SEAL * seal
            may_be_fresh = self.depth_m[row] < FRESH_WATER_M or self._lies_under_pay(row)
            return bool(over_others <= PAY_RATIO and (fits_seal or may_be_fresh))
        # With no seal to go by, only a leg so salty that it can hardly hold anything else.
        most = MOST_OVER_SEAL * (seal if np.isfinite(seal) else BRINE_OHMM)
        return bool(over_others <= SAME_WATER and leg <= most)

    def _lies_under_pay(self, row: int) -> bool:
        """Whether a thick leg has far drier rock in or just above it, as under a contact."""
        rows = self.neighbours.in_well(row)
        rows = rows[(rows <= row) & (self.depth_m[rows] >= self.depth_m[row] - AQUIFER_M)]
        is_drier = self.rows["driest_rw"][rows] > PAY_RATIO * self.leg[row]
        return bool(self.rows["leg_m"][row] >= THICK_M and is_drier.any())


def _median(values: Array) -> float:
    return percentile(values[np.isfinite(values)], 50)


def _possible(stated: Array, leg: Array) -> Array:
    """Less any value that is saltier than brine, or fresher than the rock itself allows."""
    return np.where((stated < BRINE_OHMM / 2) | (stated > 2 * leg), np.nan, stated)
