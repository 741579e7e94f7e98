"""Wells that have no survey, and look as if they needed one."""

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array
from bedset.core.tables import Table

# Wellheads this close are slots of one pad, and tops this far apart are not in one place.
_PAD_M, _APART_M = 50.0, 30.0
# A hole at 30 degrees makes every zone this much thicker.
_STRETCH = 1.15
_NEIGHBOURS = 8


def looks_deviated(zones: Table, unsurveyed: set[str]) -> dict[str, str]:
    """The evidence, by label. ``zones`` has one row for each well and zone."""
    deeper: dict[str, list[float]] = {}
    thicker: dict[str, list[float]] = {}
    found = {}
    for zone in np.unique(zones["zone"]):
        rows = zones.rows((zones["zone"] == zone) & np.isfinite(zones["top_tvdss_m"]))
        if len(rows) < 2:
            continue
        places_m, depth_m = np.column_stack([rows["top_x_m"], rows["top_y_m"]]), rows["top_tvdss_m"]
        apart_m, nearest = KDTree(places_m).query(places_m, min(_NEIGHBOURS + 1, len(rows)))
        for place in np.flatnonzero(np.isin(rows["label"], list(unsurveyed))).tolist():
            label, is_other = str(rows["label"][place]), nearest[place] != place
            others = nearest[place][is_other]
            on_pad = others[apart_m[place][is_other] < _PAD_M]
            if np.any(depth_m[place] - depth_m[on_pad] > _APART_M):
                found[label] = "its tops are deeper than those of a well with the same wellhead"
            deeper.setdefault(label, []).append(depth_m[place] - depth_m[others].max())
            thicker.setdefault(label, []).extend(_stretch(rows["thickness_m"], place, others))
    for label, ratios in thicker.items():
        if ratios and min(ratios) > _STRETCH and np.median(deeper[label]) > _APART_M:
            found.setdefault(label, "its zones are all deeper and thicker than its neighbours'")
    return found


def _stretch(thickness_m: Array, well: int, others: Array) -> list[float]:
    known_m = thickness_m[others.astype(int)]
    known_m = known_m[known_m > 0]
    return (
        [thickness_m[well] / np.median(known_m)] if len(known_m) and thickness_m[well] > 0 else []
    )
