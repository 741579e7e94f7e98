"""A well divided into cells, by depth interval and by facies. A parameter is one value a cell."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.families import Family
from bedset.core.names import same_spelling
from bedset.core.wells import Well, Zone
from bedset.methods.petrophysics.parameters.catalogue import names_shale
from bedset.methods.petrophysics.parameters.overrides import Rule

ALL, UNZONED, UNKNOWN = "all", "unzoned", "unknown"

# Shale compacts and water warms with depth, so values picked from the logs hold no further.
LONGEST_INTERVAL_M = 250.0


@dataclass(frozen=True, eq=False)
class Layout:
    """``zones`` cover the log and all the tops. ``intervals`` are their logged parts, cut short.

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
    def of(cls, well: Well) -> "Layout":
        md_m, zones = well.log.md_m, _zones(well)
        top_m, base_m = well.log.cells_m
        intervals = tuple(part for zone in zones for part in _cut(zone, top_m[0], base_m[-1]))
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
    def is_shale(self) -> Mask:
        """For each facies, whether its name says that it is shale."""
        return np.array(list(map(names_shale, self.facies_names)))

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
        zones = [_is_named(rule.zones, interval.name) for interval in self.intervals]
        facies = [
            _is_named(rule.facies, *own) for own in zip(self.facies_names, codes, strict=True)
        ]
        return np.asarray(np.outer(zones, facies) & in_well)


def _is_named(wanted: tuple[str, ...], *names: str) -> bool:
    return not wanted or any(same_spelling(one, name) for one in wanted for name in names if name)


def _zones(well: Well) -> tuple[Zone, ...]:
    first_m, last_m = float(well.log.cells_m[0][0]), float(well.log.cells_m[1][-1])
    if not well.tops:
        return (Zone(ALL, first_m, last_m),)
    *upper, deepest = well.zones
    zones = [*upper, Zone(deepest.name, deepest.top_md_m, max(deepest.top_md_m, last_m))]
    if well.log.md_m[0] < zones[0].top_md_m:
        zones.insert(0, Zone(UNZONED, first_m, zones[0].top_md_m))
    return tuple(zones)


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
