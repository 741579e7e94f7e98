"""Tops as the markers of a WellboreMarkerSet, and back; and the intervals of an interval set."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from bedset.core.names import match_key
from bedset.core.ranks import Rank, is_base, rank_in, unit_key
from bedset.core.tables import Table
from bedset.core.tops import Top
from bedset.formats.osdu.bulk import heading
from bedset.formats.osdu.records import Record, code_of

MARKER_DEPTH = "Markers[].MarkerMeasuredDepth"
_CARRIED = "Bedset, by correlation"
_INTERVAL_DEPTHS = "Intervals[].StartMeasuredDepth", "Intervals[].StopMeasuredDepth"
# The types of feature, and of marker, that bound no unit of rock.
_WITHIN_UNITS = ("fault", "seafloor", "fluidstratigraphy")


def markers_of(tops: Sequence[Top], feature_type: str) -> dict[str, Any]:
    """A marker set's own data. ``feature_type`` is the id of FeatureType, up to its code.

    A base is a second marker of its unit's name. A marker has no rank, so any that its name does
    not state is an extension.
    """
    markers: list[dict[str, Any]] = []
    for top in tops:
        marker = {"MarkerName": top.name, "MarkerMeasuredDepth": top.md_m}
        if top.source == "correlated":
            marker["MarkerInterpreter"] = _CARRIED
        if top.base_md_m is None:
            markers.append(marker)
            continue
        markers.append(marker | {"FeatureTypeID": f"{feature_type}Top:"})
        base = {"MarkerMeasuredDepth": top.base_md_m, "FeatureTypeID": f"{feature_type}Base:"}
        markers.append(marker | base)
    ranks = {top.name: top.rank for top in tops if top.rank not in ("", rank_in(top.name))}
    extension = {"ExtensionProperties": {"Bedset": {"MarkerRanks": ranks}}} if ranks else {}
    return {"Markers": markers, **extension}


def marker_rows(record: Record) -> Table:
    """A depth with no unit is left so, for the well's logs to judge."""
    own = record.data.get("ExtensionProperties", {}).get("Bedset", {})
    ranks = own.get("MarkerRanks", {})
    tops, bases = list[Top](), list[Top]()
    for marker in record.data.get("Markers", ()):
        name = marker.get("MarkerName") or marker.get("FeatureName", "")
        types = {_type(marker, "FeatureTypeID"), _type(marker, "MarkerTypeID")}
        rank = ranks.get(name) or ("" if types.isdisjoint(_WITHIN_UNITS) else Rank.MARKER)
        pick = Top(name, _depth(marker, "MarkerMeasuredDepth"), rank=rank)
        (bases if "base" in types and not is_base(name) else tops).append(pick)
    if not tops and not bases:
        raise record.refusal("It lists no Markers.")
    for base in sorted(bases, key=lambda base: base.md_m):
        _close(tops, base)
    unit = record.unit_of(MARKER_DEPTH)
    return _rows(tops, unit, unit)


def has_carried_markers(record: Record) -> bool:
    return any(one.get("MarkerInterpreter") == _CARRIED for one in record.data.get("Markers", ()))


def interval_rows(record: Record) -> Table:
    tops = [
        Top(
            one.get("StartIntervalName", ""),
            _depth(one, "StartMeasuredDepth"),
            base_md_m=_depth(one, "StopMeasuredDepth"),
        )
        for one in record.data.get("Intervals", ())
    ]
    if not any(top.name for top in tops):
        raise record.refusal("It lists no Intervals with a StartIntervalName.")
    return _rows(tops, *map(record.unit_of, _INTERVAL_DEPTHS))


def _close(tops: list[Top], base: Top) -> None:
    """End the nearest open top of the same unit. A base that has none is a pick by itself."""
    own = (top for top in tops if unit_key(top.name) == unit_key(base.name))
    above = [top for top in own if top.base_md_m is None and top.md_m <= base.md_m]
    if named := [top for top in above if top.name == base.name]:
        above = named
    if top := max((t for t in above if not is_base(t.name)), key=lambda t: t.md_m, default=None):
        tops[tops.index(top)] = replace(top, base_md_m=base.md_m)
    else:
        tops.append(replace(base, name=f"{base.name} Base"))


def _type(marker: Mapping[str, Any], key: str) -> str:
    return match_key(code_of(marker.get(key, "")))


def _depth(item: Mapping[str, Any], key: str) -> float:
    return float(item.get(key, "nan"))


def _rows(tops: Sequence[Top], top_unit: str, base_unit: str) -> Table:
    """The reader of tables knows the rank of a marker by the word "contact"."""
    columns: dict[str, list[Any]] = {
        "Formation": [top.name for top in tops],
        heading("Top MD", top_unit): [top.md_m for top in tops],
    }
    if any(top.base_md_m is not None for top in tops):
        columns[heading("Base MD", base_unit or top_unit)] = [top.base_md_m for top in tops]
    if any(top.rank for top in tops):
        columns["Rank"] = ["contact" if top.rank == Rank.MARKER else top.rank for top in tops]
    return Table.of(**columns)
