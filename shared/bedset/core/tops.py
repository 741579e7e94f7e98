"""Tops, the units that they bound, and the zones into which those divide a well."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.ranks import Rank, is_base, rank_in, unit_key
from bedset.core.tables import Table

_LEVELS: dict[str, int] = {rank: level for level, rank in enumerate(Rank)}


@dataclass(frozen=True)
class Top:
    """The depth at which a unit starts. ``source`` is "given" or "correlated".

    With no ``base_md_m`` the unit ends at the next top of its rank or a coarser one. A unit that
    is eroded or faulted out has its base at its top. With no ``rank``, such as "group" or
    "member", the unit has the rank that its name states, or else stands among the formations.
    """

    name: str
    md_m: float
    source: str = "given"
    uncertainty_m: float | None = None
    base_md_m: float | None = None
    rank: str = ""


@dataclass(frozen=True)
class Zone:
    """A depth range with a name. Where nothing ends it, ``base_md_m`` is inf."""

    name: str
    top_md_m: float
    base_md_m: float

    def contains(self, md_m: Array) -> Mask:
        return (md_m >= self.top_md_m) & (md_m < self.base_md_m)


def tops_in(table: Table, source: str = "given") -> list[Top]:
    """A table has the columns of bases and ranks only if some top has one."""
    return [
        Top(
            row["top"],
            row["md_m"],
            source,
            row.get("uncertainty_m"),
            None if np.isnan(row.get("base_md_m", np.nan)) else row["base_md_m"],
            row.get("rank", ""),
        )
        for row in table
    ]


def units_of(tops: Iterable[Top]) -> tuple[Zone, ...]:
    """The whole range of each top, of any rank, from the shallowest down. Ranges may nest.

    >>> units_of([Top("Brent Gp", 10.0), Top("Ness Fm", 10.0), Top("Etive Fm", 20.0)])[0]
    Zone(name='Brent Gp', top_md_m=10.0, base_md_m=inf)
    """
    ordered = _in_order(tops)
    return tuple(_unit(top, ordered[place + 1 :]) for place, top in enumerate(ordered))


def zones_of(tops: Iterable[Top], rank: str = "") -> tuple[Zone, ...]:
    """The units of one rank, by default formations, from the shallowest down.

    Zones never overlap, but may leave gaps. Where no unit has the rank, the nearest finer one
    stands in, else the nearest coarser one.

    >>> zones_of([Top("B", 20.0), Top("A", 10.0)])[0]
    Zone(name='A', top_md_m=10.0, base_md_m=20.0)
    >>> [zone.name for zone in zones_of([Top("Ness Fm", 10.0), Top("Brent Gp", 10.0)])]
    ['Ness Fm']
    """
    ordered, wanted = _in_order(tops), _LEVELS[rank or Rank.FORMATION]
    closing = closing_tops(ordered)
    candidates = []
    for place, top in enumerate(ordered):
        if top not in closing:
            # With no base, a coarser unit is known to reach only to the first of its parts.
            unit = _unit(top, ordered[place + 1 :], max(wanted, _level(top)))
            candidates.append((_preference(top, unit, wanted), top, unit))
    zones: list[Zone] = []
    for _, top, unit in sorted(candidates, key=lambda candidate: candidate[0]):
        if unit.top_md_m < unit.base_md_m:
            zones += _remainder(top, unit, zones, wanted)
        elif _level(top) == wanted and not is_base(top.name):
            zones.append(unit)
    return tuple(sorted(zones, key=lambda zone: (zone.top_md_m, zone.base_md_m)))


def has_room_for(given: Iterable[Top], top: Top) -> bool:
    """Whether a top can join a well's own, and not cut a unit of its rank that has a given base.

    >>> has_room_for([Top("Ness", 10.0, base_md_m=30.0)], Top("Etive", 20.0))
    False
    """
    bounded = (one for one in given if one.base_md_m is not None and _level(one) >= _level(top))
    return not any(one.md_m <= top.md_m < (one.base_md_m or 0) for one in bounded)


def closing_tops(tops: Sequence[Top]) -> list[Top]:
    """The picks, such as "Hugin Base", that end a unit whose top is there, and start none."""
    opened = {unit_key(top.name) for top in tops if not is_base(top.name)}
    bases = (top for top in tops if is_base(top.name) and top.base_md_m is None)
    return [top for top in bases if unit_key(top.name) in opened]


def _level(top: Top) -> int:
    return _LEVELS.get(top.rank or rank_in(top.name), _LEVELS[Rank.FORMATION])


def _in_order(tops: Iterable[Top]) -> list[Top]:
    """At one depth, what ends or is absent comes first, and a group before its formations."""
    ordered = sorted(
        tops,
        key=lambda top: (top.md_m, not is_base(top.name), top.base_md_m != top.md_m, _level(top)),
    )
    # "Brent Base" ends "Brent Gp", so it has that rank.
    ranks = {
        unit_key(top.name): top.rank or rank_in(top.name)
        for top in ordered
        if not is_base(top.name)
    }
    return [
        replace(top, rank=ranks.get(unit_key(top.name), ""))
        if is_base(top.name) and not (top.rank or rank_in(top.name))
        else top
        for top in ordered
    ]


def _unit(top: Top, deeper: Sequence[Top], finest: int | None = None) -> Zone:
    """A top's range. If it has no base, any deeper top down to the level ``finest`` ends it."""
    if top.base_md_m is not None:
        return Zone(top.name, top.md_m, top.base_md_m)
    level = _level(top) if finest is None else finest
    ends = [other.md_m for other in deeper if _level(other) <= level]
    return Zone(top.name, top.md_m, min(ends, default=np.inf))


def _preference(top: Top, unit: Zone, wanted: int) -> tuple[bool, bool, int, float]:
    """Of overlapping units of one rank, the thinner lies within the other, so comes first."""
    level = _level(top)
    is_marker = level == _LEVELS[Rank.MARKER]
    return is_marker, level < wanted, abs(level - wanted), unit.base_md_m - unit.top_md_m


def _remainder(top: Top, unit: Zone, taken: Sequence[Zone], wanted: int) -> list[Zone]:
    """The parts of a unit that no zone has yet."""
    parts, start_m = [], unit.top_md_m
    solid = (zone for zone in taken if zone.top_md_m < zone.base_md_m)
    for zone in sorted(solid, key=lambda zone: zone.top_md_m):
        if zone.top_md_m < unit.base_md_m and zone.base_md_m > start_m:
            parts.append(Zone(unit.name, start_m, zone.top_md_m))
            start_m = zone.base_md_m
    parts.append(Zone(unit.name, start_m, unit.base_md_m))
    parts = [part for part in parts if part.top_md_m < part.base_md_m]
    if parts == [unit]:
        return parts
    if _level(top) == _LEVELS[Rank.MARKER]:
        return [part for part in parts if part.top_md_m == unit.top_md_m]
    if _level(top) < wanted and top.base_md_m is not None:
        # Under the group's own name, its totals would pass for those of the whole group.
        return [replace(part, name=f"{unit.name} (undivided)") for part in parts]
    return parts
