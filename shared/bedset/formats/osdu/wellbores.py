"""What Well and Wellbore records say of a wellhead."""

from collections.abc import Mapping, Sequence
from typing import Any

from bedset.core.headers import WellHeader
from bedset.core.units import find_unit
from bedset.formats.osdu.records import Record, Warn, code_of

Measurement = Mapping[str, Any]

_RIG_LEVELS = ("kellybushing", "kb", "drillfloor", "df", "rotarytable", "rt")
_UPWARD = ("ELEV", "TrueVerticalHeight")


def header_of(records: Sequence[Record], warn: Warn) -> WellHeader:
    """``records`` are a wellbore and its well. The first to give a fact stands."""
    header = WellHeader()
    for record in records:
        aliases = record.data.get("NameAliases", ())
        unique = (a for a in aliases if code_of(a.get("AliasNameTypeID", "")) == "UniqueIdentifier")
        # A well's identifier would make one of all its wellbores.
        uwi = next((alias["AliasName"] for alias in unique if record is records[0]), "")
        own = WellHeader(record.data.get("FacilityName", ""), uwi, **_place(record, warn))
        header = header.filled_from(own)
        if header.kb_m is None and (rig := _depth_datum(record)):
            header = header.filled_from(WellHeader(kb_m=elevation_m(rig, record, records, warn)))
    if header.kb_m is None and any(map(_measurements, records)):
        warn(f"No vertical measurement of {records[0].id} gives the elevation of its depths.")
    return header


def elevation_m(
    measurement: Measurement, record: Record, others: Sequence[Record], warn: Warn
) -> float | None:
    """Above the sea, through any other measurements that it is counted from."""
    listed = {one.get("VerticalMeasurementID"): one for r in others for one in _measurements(r)}
    total_m = 0.0
    for _ in range(len(listed) + 1):
        path = code_of(measurement.get("VerticalMeasurementPathID", ""))
        value = measurement.get("VerticalMeasurement")
        if value is None or not (path.endswith(_UPWARD) or value == 0):
            return None
        total_m += float(value) * _metres_in(measurement, record, warn)
        if (base := measurement.get("VerticalReferenceID")) is None:
            return total_m
        measurement = listed.get(base, {})
    return None


def _metres_in(measurement: Measurement, record: Record, warn: Warn) -> float:
    text = code_of(measurement.get("VerticalMeasurementUnitOfMeasureID", ""))
    for parent in ("VerticalMeasurements[]", "VerticalMeasurement"):
        text = text or record.unit_of(f"{parent}.VerticalMeasurement")
    if not text:
        warn(f"{record.id} gives its elevation no unit, and it was read as metres.")
    unit = find_unit(text or "m")
    if unit is None or unit.quantity != "length":
        raise record.refusal(f"Its elevation is in '{text}', which is not a known unit of length.")
    return unit.size


def _measurements(record: Record) -> list[Measurement]:
    return list(record.data.get("VerticalMeasurements", ()))


def _depth_datum(record: Record) -> Measurement | None:
    """The measurement that the record calls its default, else that of the rig's floor."""
    listed, default = _measurements(record), record.data.get("DefaultVerticalMeasurementID")
    for one in listed:
        if default and one.get("VerticalMeasurementID") == default:
            return one
    for one in listed:
        names = code_of(one.get("VerticalMeasurementTypeID", "")), one.get("VerticalMeasurementID")
        if any(str(name).replace(" ", "").casefold() in _RIG_LEVELS for name in names):
            return one
    return None


def _place(record: Record, warn: Warn) -> dict[str, Any]:
    location = record.data.get("SpatialLocation", {})
    for feature in location.get("Wgs84Coordinates", {}).get("features", ()):
        if feature["geometry"]["type"] == "Point":
            longitude, latitude = feature["geometry"]["coordinates"][:2]
            return {"latitude": latitude, "longitude": longitude}
    if "AsIngestedCoordinates" in location:
        warn(f"{record.id} has no Wgs84Coordinates, so it gives its well no position.")
    return {}
