"""What one well gives to maps: the place, depth and thickness of its zones, and their facies."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.names import match_key
from bedset.core.passes import shared_thickness
from bedset.core.ranks import is_base, is_unnamed
from bedset.core.tables import Table
from bedset.core.tops import closing_tops
from bedset.core.wells import Well, Zone
from bedset.methods.correlation.beds import facies_curve, facies_names

ALL = "all"
# With facies for less of a zone than this, a total of them would mislead.
LEAST_COVERAGE = 0.8
# How far above the bottom of the hole a log may end.
_RATHOLE_M = 30.0
# Past 75 degrees from the vertical, a few degrees of dip change a thickness by a fifth.
_MOST_SIDEWAYS = 3.7


def zone_measures(well: Well, absent: Sequence[str] = ()) -> Table:
    """A row for each zone and facies, and for each zone with the facies "all".

    Thicknesses are vertical. A zone that nothing ends, in which drilling stopped, or that a fault
    cuts short has only a ``least_thickness_m``, and one that the hole runs along has neither. A
    well without tops is the one zone "all". The zones named ``absent`` have no thickness. Of a zone
    that is repeated, the shallowest part is taken. A pick of a base has a row for its depth alone.
    """
    if not len(well.log) and not well.tops:
        return Table({})
    zones = _zones(well)
    rows: dict[str, list[dict[str, Any]]] = {}
    for zone, below in zip(zones, [*zones[1:], None], strict=True):
        base = below.name if below and below.top_md_m == zone.base_md_m else ""
        if not is_unnamed(zone.name) and match_key(zone.name) not in rows:
            is_faulted = match_key(base) in {*rows, match_key(zone.name)}
            rows[match_key(zone.name)] = list(_rows(well, zone, base, is_faulted))
    for top in closing_tops(well.tops):
        rows.setdefault(
            match_key(top.name), [next(_rows(well, Zone(top.name, top.md_m, np.inf), ""))]
        )
    middle_m = zones[len(zones) // 2].top_md_m
    for name in (name for name in absent if not is_base(name)):
        nothing = _rows(well, Zone(name, middle_m, middle_m), "")
        rows.setdefault(match_key(name), [{**row, "top_tvdss_m": np.nan} for row in nothing])
    return Table.from_rows([row for own in rows.values() for row in own])


def _zones(well: Well) -> list[Zone]:
    if not well.zones:
        depths_m = [*well.log.cells_m[0][:1], *(top.md_m for top in well.tops)]
        return [Zone(ALL, float(depths_m[0]), np.inf)]
    *upper, deepest = well.zones
    # Regulators give the bottom of the hole as the last unit's base.
    stops_in_it = len(well.log) and -1 < deepest.base_md_m - well.log.md_m[-1] < _RATHOLE_M
    is_picked = any(top.md_m == deepest.base_md_m for top in well.tops)
    return [
        *upper,
        replace(deepest, base_md_m=np.inf) if stops_in_it and not is_picked else deepest,
    ]


def _rows(well: Well, zone: Zone, base: str, is_faulted: bool = False) -> Iterator[dict[str, Any]]:
    is_closed = np.isfinite(zone.base_md_m)
    end_m = zone.base_md_m if is_closed else max([zone.top_md_m, *well.log.md_m[-1:]])
    md_m = np.array([zone.top_md_m, (zone.top_md_m + end_m) / 2, end_m])
    (x_m, y_m), tvdss_m = well.position_at(md_m), well.tvdss_at(md_m)
    place = {"zone": zone.name, "base": base, "x_m": x_m[1], "y_m": y_m[1]}
    gross_m = abs(tvdss_m[2] - tvdss_m[0])
    top = {"top_x_m": x_m[0], "top_y_m": y_m[0], "top_tvdss_m": tvdss_m[0]}
    widths_m = {one.md_m: one.uncertainty_m or 0.0 for one in well.tops}
    upper_m, lower_m = (widths_m.get(at, 0.0) for at in (zone.top_md_m, zone.base_md_m))
    doubt = {"top_uncertainty_m": upper_m, "thickness_uncertainty_m": np.hypot(upper_m, lower_m)}
    is_lateral = np.hypot(np.ptp(x_m), np.ptp(y_m)) > _MOST_SIDEWAYS * gross_m
    is_whole = is_closed and not is_faulted and not is_lateral
    thickness = {
        "thickness_m": gross_m if is_whole else np.nan,
        "least_thickness_m": np.nan if is_lateral else gross_m,
        "most_thickness_m": gross_m if is_whole else np.nan,
    }
    yield {**place, "facies": ALL, **top, **thickness, **doubt}
    if not (curve := facies_curve(well)):
        return
    inside = zone.contains(well.log.md_m) & np.isfinite(curve.values)
    thickness_m, codes = sample_thickness(well, zone)[inside], curve.values[inside]
    if well.tops and thickness_m.sum() < LEAST_COVERAGE * gross_m:
        return
    below_m = well.tvdss_at(well.log.md_m[inside]) - tvdss_m[0]
    for code, name in facies_names(curve).items():
        yield {**place, "facies": name, **facies_measures(codes == code, thickness_m, below_m)}


def sample_thickness(well: Well, zone: Zone) -> Array:
    """The vertical thickness of each of the log's samples in a zone; 0 for the others."""
    inside, thickness_m = zone.contains(well.log.md_m), np.zeros(len(well.log))
    edges_m = np.column_stack(well.log.cells_m)[inside].ravel()
    if len(edges_m):
        thickness_m[inside] = shared_thickness(well.trajectory.tvd_at(edges_m))[::2]
    return thickness_m


def facies_measures(present: Mask, thickness_m: Array, below_m: Array) -> dict[str, float]:
    """A facies' thickness, share, beds, and its mean depth below the zone's top with the standard
    deviation about that (Bucheb 1991, section 4.5).

    >>> found = facies_measures(np.array([True, False, True]), np.ones(3), np.arange(3) + 0.5)
    >>> found["thickness_m"], found["beds"], found["centre_of_gravity_m"]
    (2.0, 2.0, 1.5)
    """
    weights, depths = thickness_m[present], below_m[present]
    total = float(weights.sum())
    centre = float(weights @ depths) / total if total else np.nan
    # A sample is a slab, whose own second moment is a twelfth of its thickness squared.
    moment = float(weights @ ((depths - centre) ** 2 + weights**2 / 12))
    return {
        "thickness_m": total,
        "share": total / thickness_m.sum() if thickness_m.any() else np.nan,
        "beds": float(np.count_nonzero(np.diff(present, prepend=False) & present)),
        "centre_of_gravity_m": centre,
        "spread_m": np.sqrt(moment / total) if total else np.nan,
    }
