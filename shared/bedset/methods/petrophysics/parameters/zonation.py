"""A well divided into cells, by depth interval and by facies. A parameter is one value a cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.families import Family
from bedset.core.names import same_spelling
from bedset.core.wells import Well, Zone
from bedset.methods.petrophysics.parameters.overrides import Rule

ALL, UNZONED, UNKNOWN = "all", "unzoned", "unknown"

# The water changes with depth, so one pick of it holds no further than this.
LONGEST_INTERVAL_M = 250.0


@dataclass(frozen=True, eq=False)
class Zonation:
    """``zones`` are the well's, with "unzoned" for any logged rock outside them. ``intervals`` are
    their logged parts, cut short, and cut again at the ends of any unit that a rule names.

    ``interval`` and ``facies`` give each sample's place. The last of ``facies_names`` stands for
    samples with no facies, and has no code.
    """

    well: Well
    zones: tuple[Zone, ...]
    intervals: tuple[Zone, ...]
    facies_codes: tuple[int, ...]
    facies_names: tuple[str, ...]
    interval: IntArray
    facies: IntArray

    @classmethod
    def of(cls, well: Well, rules: Sequence[Rule] = ()) -> "Zonation":
        md_m, zones = well.log.md_m, _zones(well)
        top_m, base_m = well.log.cells_m
        named = [name for rule in rules for name in rule.zones]
        units = [unit for unit in well.units if named and _is_named(named, unit.name)]
        breaks_m = [end for unit in units for end in (unit.top_md_m, unit.base_md_m)]
        parts = (part for zone in zones for part in _split(zone, breaks_m))
        intervals = tuple(one for part in parts for one in _cut(part, top_m[0], base_m[-1]))
        intervals = intervals or zones[-1:]
        starts = [interval.top_md_m for interval in intervals[1:]]
        codes, names, facies = _facies(well)
        interval = np.searchsorted(starts, md_m, side="right").astype(np.int64)
        return cls(well, zones, intervals, codes, names, interval, facies)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.intervals), len(self.facies_names)

    @cached_property
    def middles_m(self) -> Array:
        return np.array([(part.top_md_m + part.base_md_m) / 2 for part in self.intervals])

    @cached_property
    def interval_rows(self) -> list[slice]:
        """The samples of each interval."""
        edges = np.searchsorted(self.interval, np.arange(len(self.intervals) + 1))
        return [slice(*ends) for ends in pairwise(edges.tolist())]

    @cached_property
    def occupied(self) -> Mask:
        """The cells that hold a sample."""
        found = np.zeros(self.shape, dtype=bool)
        found[self.interval, self.facies] = True
        return found

    def cells_of(self, rule: Rule) -> Mask:
        """The cells in which a rule holds. A facies is known by its name or by its code."""
        header, codes = self.well.header, [*map(str, self.facies_codes), ""]
        in_well = _is_named(rule.wells, self.well.label, header.name, header.uwi)
        zones = [_is_named(rule.zones, *names) for names in self._unit_names]
        facies = [
            _is_named(rule.facies, *own) for own in zip(self.facies_names, codes, strict=True)
        ]
        return np.asarray(np.outer(zones, facies) & in_well)

    @cached_property
    def _unit_names(self) -> list[list[str]]:
        """Each interval's zone, and the groups or members that it lies in."""
        units = self.well.units
        return [
            [part.name, *(unit.name for unit in units if unit.top_md_m <= at_m < unit.base_md_m)]
            for part, at_m in zip(self.intervals, self.middles_m, strict=True)
        ]


def _is_named(wanted: Sequence[str], *names: str) -> bool:
    return not wanted or any(same_spelling(one, name) for one in wanted for name in names if name)


def _zones(well: Well) -> tuple[Zone, ...]:
    first_m, last_m = float(well.log.cells_m[0][0]), float(well.log.cells_m[1][-1])
    if not well.zones:
        return (Zone(ALL, first_m, last_m),)
    zones, reached_m = [], first_m
    for zone in well.zones:
        gap = Zone(UNZONED, max(reached_m, first_m), min(zone.top_md_m, last_m))
        zones += [gap] if _holds_a_sample(gap, well) else []
        base_m = zone.base_md_m if np.isfinite(zone.base_md_m) else max(zone.top_md_m, last_m)
        zones.append(Zone(zone.name, zone.top_md_m, base_m))
        reached_m = max(reached_m, base_m)
    rest = Zone(UNZONED, reached_m, last_m)
    return (*zones, rest) if _holds_a_sample(rest, well) else tuple(zones)


def _holds_a_sample(zone: Zone, well: Well) -> bool:
    first, last = np.searchsorted(well.log.md_m, [zone.top_md_m, zone.base_md_m])
    return bool(last > first)


def _split(zone: Zone, breaks_m: Sequence[float]) -> list[Zone]:
    inside = sorted({depth for depth in breaks_m if zone.top_md_m < depth < zone.base_md_m})
    return [Zone(zone.name, *ends) for ends in pairwise([zone.top_md_m, *inside, zone.base_md_m])]


def _cut(zone: Zone, first_m: float, last_m: float) -> list[Zone]:
    top_m, base_m = max(zone.top_md_m, first_m), min(zone.base_md_m, last_m)
    count = max(int(np.ceil((base_m - top_m) / LONGEST_INTERVAL_M)), 0)
    edges = np.linspace(top_m, base_m, count + 1).tolist()
    return [Zone(zone.name, *ends) for ends in pairwise(edges)]


def _facies(well: Well) -> tuple[tuple[int, ...], tuple[str, ...], IntArray]:
    curve = well.log.find(Family.FACIES)
    if curve is None or not curve.count:
        return (), (ALL,), np.zeros(len(well.log), dtype=np.int64)
    known, values = np.isfinite(curve.values), np.round(curve.values)
    codes = sorted({*curve.names, *map(int, np.unique(values[known]))})
    names = (*(curve.names.get(code, str(code)) for code in codes), UNKNOWN)
    return tuple(codes), names, np.where(known, np.searchsorted(codes, values), len(codes))
