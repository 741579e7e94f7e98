"""One water for the field: gives each interval of each well its Rw, at 25 C, with bounds."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum

import numpy as np

from bedset.core.arrays import IntArray
from bedset.core.cancellation import checkpoint
from bedset.core.tables import Table
from bedset.methods.petrophysics.equations.water_resistivity import (
    BRINE_OHMM,
    SEA_WATER_OHMM,
    salinity_ppm,
)
from bedset.methods.petrophysics.picks.water_legs import (
    FRESH_WATER_M,
    MOST_OVER_SEAL,
    SAME_AS_SEAL,
    SAME_WATER,
    THICK_M,
    WaterLegs,
)

# Legs that weigh less than this together are weak evidence.
SOLID_M = 12.0
# Values are rounded to steps of 12%, so that a small change of evidence changes no result.
STEP_DECADES = 0.05


class Source(StrEnum):
    """From the best evidence to the worst."""

    ZONE = "water legs in the zone"
    DEPTH = "water legs at that depth"
    OWN_LEG = "the well's own water leg"
    HEADER = "the log's header"
    SP = "the SP"
    FAR_LEGS = "distant water legs"
    SEALS = "the shales or tight rock"
    WETTEST = "the wettest rock, which may hold hydrocarbons"
    ASSUMED = "an assumption"


# With these no water leg has been seen near the rock, and pay is unknown within wide bounds.
UNSEEN = (Source.FAR_LEGS, Source.SEALS, Source.WETTEST, Source.ASSUMED)

Estimate = tuple[float, float, float, Source]  # Rw, and its low and high bound


@dataclass(frozen=True)
class Water:
    """From ``top_md_m`` down to the next one's top. ``low`` and ``high`` are Rw's P90 and P10."""

    top_md_m: float
    rw: float
    low: float
    high: float
    source: str


def waters_of_field(evidence: Sequence[Table]) -> list[tuple[Water, ...]]:
    """For each well's ``rw_evidence``, the water of each of its rows."""
    return waters_from(WaterLegs(evidence), len(evidence))


def waters_from(legs: WaterLegs, wells: int) -> list[tuple[Water, ...]]:
    waters = []
    for well in range(wells):
        checkpoint()
        rows = legs.neighbours.of_well(well).tolist()
        waters.append(tuple(_rounded(legs.rows["top_md_m"][r], _estimate(legs, r)) for r in rows))
    return waters


def water_table(legs: WaterLegs, waters: Sequence[Sequence[Water]]) -> Table:
    """What was picked in each interval of every well, and beside it the evidence."""
    picked = Table.from_rows([asdict(water) for own in waters for water in own])
    return Table.of(
        **{name: legs.rows[name] for name in ("zone", "top_md_m", "base_md_m", "tvdss_m")},
        rw_25c_ohmm=picked["rw"],
        rw_low_ohmm=picked["low"],
        rw_high_ohmm=picked["high"],
        salinity_ppm=salinity_ppm(picked["rw"]).round(-2),
        source=picked["source"],
        leg_m=legs.rows["leg_m"],
        leg_is_wet=legs.is_wet,
        **{f"{name}_rw_ohmm": legs.rows[f"{name}_rw"] for name in ("leg", "seal", "sp", "header")},
    )


def _estimate(legs: WaterLegs, row: int) -> Estimate:
    near = ((legs.neighbours.in_zone, Source.ZONE), (legs.neighbours.at_depth, Source.DEPTH))
    for rows_of, source in near:
        if len(wet := _wet(legs, rows_of(row))):
            return _from_legs(legs, row, wet, source)
    around = legs.neighbours.in_field(row)
    for stated, source in ((legs.header, Source.HEADER), (legs.sp, Source.SP)):
        if np.isfinite(stated[around]).any():
            rw = stated[row] if np.isfinite(stated[row]) else np.nanmedian(stated[around])
            return rw, rw / 1.7, rw * 1.7, source
    return _unseen(legs, row)


def _shared(legs: WaterLegs, row: int, wet: IntArray) -> float:
    """Legs in like rock are preferred, since an error in m or the matrix then cancels. Weak legs
    are drawn up towards the seals: a few stray beds often read low.
    """
    is_carbonate = legs.rows["is_carbonate"]
    alike = wet[is_carbonate[wet] == is_carbonate[row]]
    wet = alike if len(alike) else wet
    rw, trust = legs.lowest(wet, span=3), min(legs.weight[wet].sum() / SOLID_M, 1)
    by_seals = np.clip(np.nan_to_num(legs.seal[row]) / SAME_AS_SEAL, rw, MOST_OVER_SEAL * rw)
    return float(rw**trust * by_seals ** (1 - trust))


def _from_legs(legs: WaterLegs, row: int, wet: IntArray, source: Source) -> Estimate:
    """A well departs from the shared water only for a clear, wet leg of its own."""
    shared = _shared(legs, row, wet)
    if not legs.is_wet[row]:
        is_in_doubt = _may_be_another_aquifer(legs, row, wet, shared)
        return shared, shared / 1.4, legs.leg[row] if is_in_doubt else shared * 1.4, source
    own, is_borne_out = legs.leg[row], legs.is_borne_out(row)
    is_clear = legs.rows["leg_m"][row] >= 5 and legs.rows["leg_share"][row] >= 0.3
    is_saltier = own < shared / SAME_WATER and is_clear
    is_fresher = own > shared * SAME_WATER and (is_clear or is_borne_out)
    if is_fresher and not is_borne_out:
        return own, shared, own * 1.25, Source.OWN_LEG
    if is_fresher or is_saltier:
        return own, own / 1.25, own * 1.25, Source.OWN_LEG
    return shared, shared / 1.25, shared * 1.25, source


def _may_be_another_aquifer(legs: WaterLegs, row: int, wet: IntArray, shared: float) -> bool:
    """Thick, even rock that reads a little like oil, where no other well has seen the water."""
    is_even = legs.rows["leg_m"][row] >= THICK_M and legs.rows["leg_share"][row] >= 0.3
    is_alone = np.isin(wet, legs.neighbours.in_well(row)).all()
    return bool(is_even and is_alone and 1.4 * shared < legs.leg[row] < 10 * shared)


def _unseen(legs: WaterLegs, row: int) -> Estimate:
    """At the high bound, the wettest rock around is water after all, and there is no pay in it."""
    neighbours, seal = legs.neighbours, legs.seal[row]
    wettest = np.fmin(legs.leg[row], legs.lowest(neighbours.in_aquifer(row)))
    for rows_of in (neighbours.in_field, neighbours.in_region):
        if len(wet := _wet(legs, rows_of(row))):
            rw = np.fmax(legs.lowest(neighbours.nearest_in_depth(row, wet)), seal / SAME_WATER)
            return rw, rw / 2, np.fmax(wettest, rw * 2), Source.FAR_LEGS
    if np.isfinite(seal):
        return seal, seal / 2.5, np.fmax(wettest, seal * 2.5), Source.SEALS
    freshest = np.inf if legs.depth_m[row] < FRESH_WATER_M else 2 * SEA_WATER_OHMM
    if wettest <= freshest:
        # Water makes one cluster, so a leg that is only the tail of a spread is not all water.
        rw = wettest if legs.rows["leg_share"][row] > 0.6 else wettest / 2.5
        return rw, wettest / 6, wettest * 1.3, Source.WETTEST
    usual = SEA_WATER_OHMM / 2
    return usual, BRINE_OHMM, np.fmax(wettest, 4 * usual), Source.ASSUMED


def _wet(legs: WaterLegs, rows: IntArray) -> IntArray:
    return rows[legs.is_wet[rows]]


def _rounded(top_md_m: float, estimate: Estimate) -> Water:
    """The bounds are rounded as ratios, so that they change only when Rw or its doubt does."""

    def stepped(value: float) -> float:
        nearest = 10 ** (round(np.log10(value) / STEP_DECADES) * STEP_DECADES)
        return max(float(f"{nearest:.3g}"), BRINE_OHMM)

    rw, low, high, source = estimate
    own = stepped(rw)
    low, high = (stepped(own * float(f"{bound / rw:.2g}")) for bound in (low, high))
    return Water(round(float(top_md_m), 3), own, low, high, source.value)
