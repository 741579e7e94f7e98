"""Curves of one family: which of them serves, and whether they agree."""

from collections.abc import Iterator, Sequence

import numpy as np

from bedset.core.arrays import Array, runs
from bedset.core.curves import Curve
from bedset.core.families import RESISTIVITIES, ROCK_MEASUREMENTS, Family

# A curve that is missing for this long was not logged there; a shorter hole may be an edit.
UNLOGGED_M = 30.0
# From this rank on a curve is a model's, and does not continue a measured one.
MODELLED_RANK = 10
# How far two sound tools may differ, in the median.
TOLERANCES = {
    Family.GAMMA_RAY: 20.0,
    Family.BULK_DENSITY: 0.06,
    Family.NEUTRON: 0.035,
    Family.DENSITY_POROSITY: 0.035,
    Family.SONIC: 10.0,
    Family.SHEAR_SONIC: 20.0,
    Family.DEEP_RESISTIVITY: 2.0,  # times
}


def ranked(curves: Sequence[Curve], family: str) -> list[Curve]:
    """A family's curves, the best first: by rank, then by how full they are."""
    kin = [curve for curve in curves if family and curve.family == family]
    if len(kin) < 2:
        return kin
    return sorted(kin, key=lambda curve: (not curve.count, curve.rank, -curve.count))


def serving(kin: Sequence[Curve], md_m: Array) -> Curve:
    """The best of the ranked curves, which the next ones carry on where it was not logged."""
    best = kin[0].on_limestone()
    if best.family not in (*ROCK_MEASUREMENTS, Family.CALIPER):
        return best
    for other in kin[1:]:
        if other.unit == best.unit and other.count and other.rank < MODELLED_RANK:
            best = _carried_on(best, other.on_limestone(), md_m)
    return best


def disagreements(curves: Sequence[Curve], *, is_spliced: bool = False) -> Iterator[str]:
    """A sentence for each family whose best curve is far from the runner-up."""
    for family, tolerance in TOLERANCES.items():
        kin = ranked(curves, family)[:2]
        if len(kin) < 2 or kin[0].unit != kin[1].unit:
            continue
        kin = [curve.on_limestone() for curve in kin]
        if (gap := difference(_apart(*kin) if is_spliced else kin[0], kin[1])) > tolerance:
            best, other = (curve.mnemonic for curve in kin)
            size = (
                f"a factor of {gap:.3g}" if family in RESISTIVITIES else f"{gap:.3g} {kin[0].unit}"
            )
            yield (
                f"{other} disagrees with {best}, which serves as {family.words}, by "
                f'{size}. If {other} is right, give curve_aliases = {{ {other} = "{family}" }}.'
            )


def _apart(curve: Curve, other: Curve) -> Curve:
    """A curve without the stretches that splicing has copied from the other."""
    return curve.with_values(np.where(curve.values == other.values, np.nan, curve.values))


def difference(first: Curve, second: Curve) -> float:
    """The median gap between two curves where both have values; for resistivity, their ratio."""
    is_ratio = first.family in RESISTIVITIES
    one, other = first.values, second.values
    both = (one > 0) & (other > 0) if is_ratio else np.isfinite(one + other)
    rows = np.flatnonzero(both)
    rows = rows[:: len(rows) // 500 + 1]
    if not len(rows):
        return np.nan
    if is_ratio:
        return float(np.exp(np.median(np.abs(np.log(one[rows] / other[rows])))))
    return float(np.median(np.abs(one[rows] - other[rows])))


def _carried_on(best: Curve, other: Curve, md_m: Array) -> Curve:
    missing = np.isnan(best.values)
    if not np.any(missing & np.isfinite(other.values)):
        return best
    logged_m = md_m[~missing]
    least_m = min(UNLOGGED_M, logged_m[-1] - logged_m[0])
    values = best.values.copy()
    for rows in runs(missing):
        if md_m[rows.stop - 1] - md_m[rows.start] > least_m:
            values[rows] = other.values[rows]
    return best.with_values(values)
