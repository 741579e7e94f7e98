"""Picks of a well that runs along the beds, and so may cross a surface from below."""

from dataclasses import dataclass, replace
from itertools import groupby

from bedset.core.ranks import Rank, is_base, unit_key
from bedset.formats.reports import Report

# A well that descends less than this for each metre drilled is within 30 degrees of level.
_LEVEL = 0.5


@dataclass(frozen=True)
class Pick:
    """A row of a table of tops. What it lacks is NaN, or empty."""

    name: str
    md_m: float
    base_md_m: float
    rank: str
    tvd_m: float
    line: int


def with_upward_crossings(picks: list[Pick], report: Report) -> list[Pick]:
    """The picks, in order of depth, each named for the unit that the well enters there.

    A level well that meets the top of the unit it is in leaves for the one above; one that meets
    the base of a unit it has left comes back into it.
    """
    result: list[Pick] = []
    inside: Pick | None = None
    entered: dict[str, tuple[Pick, Pick | None]] = {}  # a unit's first pick, and the unit above
    for _, at_depth in groupby(picks, key=lambda pick: pick.md_m):
        own = list(at_depth)
        is_level = result and _is_level(result[-1], own[0])
        if is_level and (unit := _entered_from_below(own, inside, entered)):
            message = f"The well is level here, and was taken to pass up into '{unit.name}'."
            report.warn(message, own[0].line)
            own = [replace(own[0], name=unit.name, rank=unit.rank)]
        for pick in (pick for pick in own if pick.rank in ("", Rank.FORMATION)):
            if not is_base(pick.name):
                entered.setdefault(unit_key(pick.name), (pick, inside))
                inside = pick
            elif (
                inside and inside.md_m < pick.md_m and unit_key(inside.name) == unit_key(pick.name)
            ):
                inside = None
        result += own
    return result


def _is_level(upper: Pick, lower: Pick) -> bool:
    return abs(lower.tvd_m - upper.tvd_m) < _LEVEL * (lower.md_m - upper.md_m)


def _entered_from_below(
    picks: list[Pick], inside: Pick | None, entered: dict[str, tuple[Pick, Pick | None]]
) -> Pick | None:
    here = unit_key(inside.name) if inside else ""
    tops = {unit_key(pick.name) for pick in picks if not is_base(pick.name)}
    bases = {unit_key(pick.name) for pick in picks if is_base(pick.name)}
    if tops - {here} or here in bases or any(pick.base_md_m >= pick.md_m for pick in picks):
        return None
    if returned := sorted(bases & entered.keys()):
        return entered[returned[0]][0]
    return entered[here][1] if tops else None
