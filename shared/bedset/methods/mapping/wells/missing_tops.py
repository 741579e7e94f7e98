"""Tells a top that was not picked from a zone that is not there, by other wells and the logs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.ndimage import median_filter

from bedset.core.families import Family
from bedset.core.names import match_key
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.mapping.wells.zones import ALL

Row = dict[str, Any]

EVIDENCE = ("has_own_base", "gamma_ray", "gamma_ray_least", "gamma_ray_most")
# A zone must differ from the one above by this much gamma ray for its absence to show.
LEAST_CONTRAST_API = 30.0
# A top that ends a zone in this share of the wells is looked for in all.
_USUAL_SHARE = 1 / 3
_BED_M = 1.5


def with_evidence(measures: Table, well: Well) -> Table:
    """A well's zones with the columns of ``EVIDENCE``. The extremes are those of beds."""
    zones = {zone.name: zone for zone in reversed(well.zones)}
    own_bases = {top.name for top in well.tops if top.base_md_m is not None}
    gamma_ray, found = well.log.values_or_nan(Family.GAMMA_RAY), {}
    steps_m = np.gradient(well.log.md_m) if len(well.log) > 1 else np.zeros(len(well.log))
    for name, zone in zones.items():
        inside = zone.contains(well.log.md_m) & np.isfinite(gamma_ray)
        logged_m, end_m = steps_m[inside].sum(), well.log.md_m.max(initial=0)
        base_m = zone.base_md_m if np.isfinite(zone.base_md_m) else end_m
        if logged_m > max(0.9 * (base_m - zone.top_md_m), 0):
            bed = int(_BED_M * inside.sum() / logged_m) | 1
            found[name] = np.percentile(median_filter(gamma_ray[inside], bed), (50, 0, 100))
    names = measures["zone"].tolist() if len(measures) else []
    rows = [(name in own_bases, *found.get(name, [np.nan] * 3)) for name in names]
    columns = np.array(rows, float).reshape(-1, len(EVIDENCE)).T
    return measures.with_columns(**dict(zip(EVIDENCE, columns, strict=True)))


def settle_missing_tops(zones: Table) -> tuple[Table, list[Note]]:
    """The field's zones, where no zone is thicker for want of the pick that would end it.

    If the logs show none of the rock of the zones that are skipped, those are there with no
    thickness. Otherwise the zone above has only a ``most_thickness_m``. Likewise a well's last
    zone keeps a great ``least_thickness_m`` only if the logs show none of the rock below it.
    """
    rows, notes = list(zones), []
    wells: defaultdict[str, dict[str, Row]] = defaultdict(dict)
    for row in (row for row in rows if row["facies"] == ALL):
        wells[row["well"]][match_key(row["zone"])] = row
    field = _Succession(list(wells.values()))
    for own in wells.values():
        for key, row in own.items():
            if field.may_run_on(key, row):
                row["least_thickness_m"] = np.nan
            skipped = [zone for zone in field.skipped(key, row) if zone not in own]
            if not skipped:
                continue
            names = ", ".join(field.names[zone] for zone in skipped)
            if all(field.is_absent(zone, key, row) for zone in skipped):
                below = own[match_key(row["base"])]
                rows += [_absent(field.names[zone], below) for zone in skipped]
                message = f"It has no top {names}, and no such rock in its logs, so maps have 0."
                notes.append(Note(message, Severity.WARNING, row["label"]))
            else:
                row.update(thickness_m=np.nan, least_thickness_m=0.0)
                message = f"It has no top {names}, so it gives {row['zone']} only an upper bound."
                notes.append(Note(message, Severity.WARNING, row["label"]))
    columns = Table.from_rows(rows).columns
    return Table({name: columns[name] for name in columns if name not in EVIDENCE}), notes


class _Succession:
    """Which zone follows which in the field, and what each looks like."""

    def __init__(self, wells: Sequence[dict[str, Row]]) -> None:
        self.names = {key: row["zone"] for own in wells for key, row in own.items()}
        self._bases: defaultdict[str, Counter[str]] = defaultdict(Counter)
        readings: defaultdict[str, list[float]] = defaultdict(list)
        thicknesses: defaultdict[str, list[float]] = defaultdict(list)
        for key, row in (entry for own in wells for entry in own.items()):
            self._bases[key].update(filter(None, [match_key(row["base"])]))
            readings[key] += [row["gamma_ray"]] if np.isfinite(row["gamma_ray"]) else []
            thicknesses[key] += [row["thickness_m"]] if row["thickness_m"] > 0 else []
        self._thinnest_m = {key: min(own) for key, own in thicknesses.items() if own}
        self._gamma_ray = {key: np.median(own) for key, own in readings.items() if own}

    def skipped(self, zone: str, row: Row) -> list[str]:
        """The zones that usually lie between this one and the top that ends it in one well."""
        if row["has_own_base"] or not row["thickness_m"] > 0:
            return []
        base, paths, seen = match_key(row["base"]), [[zone]], {zone}
        for path in paths:
            bases = self._bases[path[-1]]
            if len(path) > 1 and base in bases:
                return path[1:]
            usual = [one for one in bases if bases[one] >= _USUAL_SHARE * bases.total()]
            paths += [[*path, one] for one in usual if one not in seen and one != base]
            seen.update(usual)
        return []

    def may_run_on(self, zone: str, row: Row) -> bool:
        """Whether a zone that no pick ends may hold the ones below it."""
        is_open = not row["base"] and np.isnan(row["most_thickness_m"])
        if not is_open or not row["least_thickness_m"] > self._thinnest_m.get(zone, np.inf):
            return False
        return not any(
            self.is_absent(one, zone, row) for one, _ in self._bases[zone].most_common(1)
        )

    def is_absent(self, zone: str, host: str, row: Row) -> bool:
        """Whether no bed of the host, in one well, reads half-way to the zone's gamma ray."""
        own, hosts = (self._gamma_ray.get(key, np.nan) for key in (zone, host))
        nearest = row["gamma_ray_least" if own < hosts else "gamma_ray_most"]
        return bool(
            abs(own - hosts) >= LEAST_CONTRAST_API and (nearest - hosts) / (own - hosts) < 0.5
        )


def _absent(zone: str, below: Row) -> Row:
    kept = {key: below[key] for key in ("well", "label", "kb_m", "top_x_m", "top_y_m", "facies")}
    place = {"zone": zone, "base": below["zone"], "x_m": below["top_x_m"], "y_m": below["top_y_m"]}
    nothing = ("thickness_m", "least_thickness_m", "most_thickness_m", "thickness_uncertainty_m")
    return kept | place | dict.fromkeys(nothing, 0.0)
