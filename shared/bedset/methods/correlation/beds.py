"""A well's facies as a column of beds."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.wells import Well

NON_RESERVOIR = "non-reservoir"
SHALY = 0.2


@dataclass(frozen=True)
class Bed:
    """``thickness_m`` is vertical; the depths are measured."""

    facies: str
    secondary: str
    thickness_m: float
    top_md_m: float = 0.0
    base_md_m: float = 0.0


def facies_curve(well: Well) -> Curve | None:
    """The facies service's result, or else a curve of facies that was ingested."""
    curve = well.log.find("FACIES") or well.log.find(Family.FACIES)
    return curve if curve and curve.count else None


def facies_names(curve: Curve) -> dict[int, str]:
    """The name of every code that the curve holds or could hold."""
    held = np.unique(curve.values[np.isfinite(curve.values)]).astype(int).tolist()
    return {**{code: str(code) for code in held}, **curve.names}


def vertical_thickness(well: Well) -> Array:
    """The vertical extent of each sample of the log."""
    top, base = map(well.trajectory.tvd_at, well.log.cells_m)
    return np.asarray(np.abs(base - top))


def bed_column(
    well: Well,
    zone: str = "",
    *,
    least_bed_m: float = 0.0,
    shaly: float = SHALY,
    non_reservoir: str = NON_RESERVOIR,
) -> list[Bed]:
    """The beds of a zone, or of the whole well, from the top down (Bucheb 1991, section 4.6).

    A bed's secondary facies is its own, or ``non_reservoir`` if its mean shale volume is ``shaly``
    or more. A bed thinner than ``least_bed_m`` joins the one above.
    """
    if not (curve := facies_curve(well)):
        raise InsufficientData(f"{well.label} has no facies. Classify or cluster it first.")
    try:
        inside = well.zone_mask(zone) if zone else np.ones(len(well.log), bool)
    except InsufficientData as error:
        raise InsufficientData(f"{well.label}: {error}", "zone") from error
    rows = np.flatnonzero(inside & np.isfinite(curve.values))
    if not len(rows):
        raise InsufficientData(f"{well.label} has no facies in {zone}.")
    codes, thickness_m = curve.values[rows], vertical_thickness(well)[rows]
    starts = np.flatnonzero(np.diff(codes, prepend=np.nan))
    thick = starts[np.add.reduceat(thickness_m, starts) >= least_bed_m - 1e-9]
    thick = thick if len(thick) else starts[:1]
    firsts = thick[np.diff(codes[thick], prepend=np.nan) != 0]
    names, (top, base) = facies_names(curve), well.log.cells_m
    shale = well.log.values_or_nan(Family.SHALE_VOLUME)[rows]
    beds = []
    for first, start, stop in zip(firsts, [0, *firsts[1:]], [*firsts[1:], len(rows)], strict=True):
        name, own = names[int(codes[first])], shale[start:stop]
        is_shaly = np.isfinite(own).any() and np.nanmean(own) >= shaly
        depths = float(top[rows[start]]), float(base[rows[stop - 1]])
        thickness = float(thickness_m[start:stop].sum())
        beds.append(Bed(name, non_reservoir if is_shaly else name, thickness, *depths))
    return beds
