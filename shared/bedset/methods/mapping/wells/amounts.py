"""A well's value for one map, or the bounds that it sets where it did not see the whole zone."""

import re
from typing import Any

import numpy as np

from bedset.core.names import match_key
from bedset.core.tables import Table, as_text
from bedset.methods.mapping.wells.zones import ALL

Row = dict[str, Any]

# What grows with the thickness that is logged.
_AMOUNT = re.compile(r"beds|(thickness|gross|net_pay|net_reservoir|hydrocarbon_column)(_p\d0)?_m")
# A total stands if no more than this share of its zone is unlogged.
MOST_UNLOGGED = 0.05
# A mean stands if it is of this share of the zone's usual thickness.
LEAST_SEEN = 0.5


def bounded_values(table: Table, zones: Table, column: str, zone: str, facies: str) -> Table:
    """A row for each well, with ``value``, ``least`` and ``most``. Where the two bounds differ,
    the value is only that of what was logged. ``table`` is ``zones`` itself, or one of totals.
    """
    cuts = {row["well"]: row for row in _of_zone(zones, zone) if row["facies"] == ALL}
    rows: dict[str, dict[str, Row]] = {}
    for row in _of_zone(table, zone):
        rows.setdefault(row["well"], {})[row["facies"]] = row
    whole_m = [cut["thickness_m"] for cut in cuts.values() if cut["thickness_m"] > 0]
    usual_m = float(np.median(whole_m)) if whole_m else 0.0
    is_amount, found = bool(_AMOUNT.fullmatch(column)), []
    for well in dict.fromkeys([*rows, *cuts]):
        own, cut = rows.get(well, {}), cuts.get(well)
        is_absent = bool(cut and cut["thickness_m"] == 0)
        # A well with other facies, or with none of the zone, has none of this one.
        has_none = is_absent or (facies not in own and bool(own.keys() - {ALL, "unknown"}))
        row = own.get(facies) or own.get(ALL) or cut or {}
        value = 0.0 if is_amount and has_none else own.get(facies, {}).get(column, np.nan)
        if not cut or is_absent or zone == ALL:
            bounds = value, value, value
        elif (column, facies) == ("thickness_m", ALL):
            bounds = (
                value,
                cut["least_thickness_m"],
                np.nan_to_num(cut["most_thickness_m"], nan=np.inf),
            )
        elif is_amount:
            bounds = _amount(value, cut, own.get(ALL, {}), column)
        else:
            bounds = _mean(value, cut, own.get(ALL, {}), usual_m)
        found.append(row | dict(zip(("value", "least", "most"), bounds, strict=True)))
    return Table.from_rows(found)


def _of_zone(table: Table, zone: str) -> Table:
    names = as_text(table["zone"])
    spellings = [name for name in np.unique(names) if match_key(name) == match_key(zone)]
    rows = table.rows(np.isin(names, spellings))
    return rows.with_columns(facies=as_text(rows["facies"]))


def _unlogged_m(total: Row, column: str = "") -> float:
    """Bad hole is mostly washed-out shale, and is not held against a total."""
    untested_m = total.get("no_saturation_m", 0.0) * column.startswith(("net_pay", "hydrocarbon"))
    unseen_m = max(total.get("no_data_m", 0.0) - total.get("bad_hole_m", 0.0), 0.0)
    return 0.0 if column == "gross_m" else float(np.nan_to_num(unseen_m + untested_m))


def _amount(value: float, cut: Row, total: Row, column: str) -> tuple[float, float, float]:
    if np.isnan(cut["least_thickness_m"]):
        return value, np.nan, np.nan
    cut_m = np.fmax(cut["least_thickness_m"], cut["most_thickness_m"])
    gross_m = total.get("gross_m", cut_m)
    # The totals of a zone that a fault repeats are of all its parts.
    once = cut_m / gross_m if gross_m > 1.001 * cut_m else 1.0
    value, unlogged_m = once * value, once * _unlogged_m(total, column)
    most = value + unlogged_m * (unlogged_m > MOST_UNLOGGED * cut_m)
    if np.isnan(cut["most_thickness_m"]):
        return value, value, np.inf
    return value, value if np.isfinite(cut["thickness_m"]) else 0.0, most


def _mean(value: float, cut: Row, total: Row, usual_m: float) -> tuple[float, float, float]:
    seen_m = (total.get("gross_m") or cut["least_thickness_m"]) - _unlogged_m(total)
    expected_m = cut["thickness_m"] if np.isfinite(cut["thickness_m"]) else usual_m
    is_cut_short = np.isfinite(cut["least_thickness_m"]) and np.isnan(cut["most_thickness_m"])
    runs_on = np.isnan(cut["thickness_m"]) and not is_cut_short
    stands = seen_m >= LEAST_SEEN * expected_m and not runs_on
    return (value, value, value) if stands else (value, np.nan, np.nan)
