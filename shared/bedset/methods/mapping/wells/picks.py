"""Where a well cuts each surface, whatever the rank of its unit."""

import numpy as np

from bedset.core.names import match_key
from bedset.core.ranks import Rank, is_base, is_unnamed, rank_in, unit_key
from bedset.core.tables import Table
from bedset.core.tops import closing_tops
from bedset.core.wells import Well


def well_picks(well: Well) -> Table:
    """A row for the first cut of each top, and of each base that is given with its top.

    ``base`` names the top that ends the unit, and ``divides`` is 1 where a zone starts or ends.
    """
    tops = [top for top in well.tops if (top.rank or rank_in(top.name)) != Rank.MARKER]
    dividing = {zone.name.removesuffix(" (undivided)") for zone in well.zones}
    dividing |= {top.name for top in closing_tops(well.tops)}
    ends_m = {unit.name: unit.base_md_m for unit in reversed(well.units)}
    starting = {top.md_m: top.name for top in tops}
    closed = {unit_key(top.name) for top in tops if is_base(top.name)}
    found: dict[str, tuple[str, float, str, bool, float]] = {}
    for top in (top for top in tops if not is_unnamed(top.name)):
        base = starting.get(ends_m.get(top.name, np.inf), "")
        pick = top.name, top.md_m, base, top.name in dividing, top.uncertainty_m or 0.0
        found.setdefault(match_key(top.name), pick)
        if top.base_md_m is not None and unit_key(top.name) not in closed:
            name = f"Base {top.name}"
            found.setdefault(match_key(name), (name, top.base_md_m, "", False, 0.0))
    if not found:
        return Table({})
    names, md_m, bases, divides, doubts_m = map(np.array, zip(*found.values(), strict=True))
    x_m, y_m = well.position_at(md_m)
    place = {"x_m": x_m, "y_m": y_m, "tvdss_m": well.tvdss_at(md_m)}
    return Table.of(top=names, base=bases, divides=divides, **place, uncertainty_m=doubts_m)
