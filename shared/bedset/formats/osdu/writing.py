"""Wells, logs, tops and paths as an OSDU load manifest, with a Parquet file for each dataset."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import numpy as np

from bedset.core.errors import InvalidInput
from bedset.core.logs import Curve
from bedset.core.systems import moved
from bedset.core.tables import Column, Table
from bedset.core.version import VERSION
from bedset.core.wells import Well
from bedset.formats.osdu.markers import MARKER_DEPTH, markers_of
from bedset.formats.osdu.records import id_in
from bedset.formats.tables import write_parquet

Json = dict[str, Any]

MANIFEST = "manifest.json"
_SCHEMAS = {
    "master-data--Well": "1.2.0",
    "master-data--Wellbore": "1.3.0",
    "work-product-component--WellLog": "1.2.0",
    "work-product-component--WellboreMarkerSet": "1.2.1",
    "work-product-component--WellboreTrajectory": "1.1.0",
    "work-product--WorkProduct": "1.0.0",
    "dataset--File.Generic": "1.0.0",
}
_SAME_UNITS = ["m", "in", "ms", "gAPI", "g/cm3", "us/ft", "ohm.m", "mV", "mD", "degC", "m/s", "%"]
UNIT_CODES = {unit: unit for unit in _SAME_UNITS} | {"v/v": "m3/m3", "b/e": "b", "deg": "dega"}
_METRE = {
    "abcd": {"a": 0.0, "b": 1.0, "c": 1.0, "d": 0.0},
    "symbol": "m",
    "baseMeasurement": {"ancestry": "L", "type": "UM"},
    "type": "UAD",
}
_PROPERTY_TYPE, _PATH_TYPE = "TrajectoryStationPropertyType", "VerticalMeasurementPath"
_ANGLES = ("Inclination", "AzimuthGN", "AzimuthTN")
_GROUP = r"[\w+&*-]+(\.[\w+&*-]+)*@([a-zA-Z0-9-]+\.)+[a-zA-Z]{2,7}"


@dataclass(frozen=True)
class Terms:
    """The data partition, who may own and view the records, and the law that they are under."""

    partition: str
    owners: Sequence[str]
    viewers: Sequence[str]
    legal_tags: Sequence[str]
    countries: Sequence[str]

    def __post_init__(self) -> None:
        for name, values, form, example in (
            ("partition", [self.partition], r"[\w.-]+", "opendes"),
            ("owners", self.owners, _GROUP, "data.default.owners@opendes.example.com"),
            ("viewers", self.viewers, _GROUP, "data.default.viewers@opendes.example.com"),
            ("legal_tags", self.legal_tags, r"\S+", "opendes-private-no"),
            ("countries", self.countries, "[A-Z]{2}", "NO"),
        ):
            if not values or not all(re.fullmatch(form, one, re.ASCII) for one in values):
                raise InvalidInput(f"OSDU needs '{name}', in the form '{example}'.", name)


class LoadManifest:
    """Ids start with ``title``, so a later export of it makes new versions of the same records."""

    def __init__(self, title: str, terms: Terms) -> None:
        self._title, self._terms = title, terms
        self._files: dict[str, bytes] = {}
        self._masters: list[Json] = []
        self._components: list[Json] = []
        self._datasets: list[Json] = []

    def add(self, name: str, well: Well, sources: Mapping[str, Sequence[str]]) -> dict[str, bytes]:
        """Returns the well's files, by their paths beside the manifest.

        ``sources`` has the records behind its "log", "tops" and "path", and its own "well".
        """
        self._files = {}
        known = (one for one in sources["well"] if ":master-data--Wellbore:" in one)
        wellbore = id_in(next(known, "")) or self._add_wellbore(name, well)
        shared = {"WellboreID": f"{wellbore}:", "VerticalMeasurement": self._datum(well)}
        for part, entity, made in (
            ("log", "WellLog", self._log(name, well) if well.log.curves else None),
            ("tops", "WellboreMarkerSet", self._tops(well) if well.tops else None),
            ("path", "WellboreTrajectory", self._path(name, well) if len(well.survey) else None),
        ):
            if made:
                data, in_metres = made
                data = {"Name": f"{well.label} {part}", **shared, **data}
                record = self._record(f"work-product-component--{entity}", name, data)
                record["meta"] = [self._metres(in_metres)]
                self._components.append(_descended(record, sources[part]))
        return self._files

    def encode(self) -> bytes:
        parts = [f"{one['id']}:" for one in self._components]
        about = {"Name": self._title, "Components": parts}
        data = {
            "WorkProduct": self._record("work-product--WorkProduct", "results", about),
            "WorkProductComponents": self._components,
            "Datasets": self._datasets,
        }
        whole = {"kind": "osdu:wks:Manifest:1.0.0", "MasterData": self._masters, "Data": data}
        return json.dumps(whole, indent=1, allow_nan=False).encode()

    def _add_wellbore(self, name: str, well: Well) -> str:
        header, data = well.header, {"FacilityName": well.header.name or well.label}
        facts: Json = {}
        if place := _degrees(well):
            point = {"type": "Point", "coordinates": place}
            features = [{"type": "Feature", "geometry": point, "properties": {}}]
            collection = {"type": "FeatureCollection", "features": features}
            facts["SpatialLocation"] = {"Wgs84Coordinates": collection}
        if header.kb_m is not None:
            facts["VerticalMeasurements"] = [{"VerticalMeasurementID": "ZDP", **self._datum(well)}]
            facts["DefaultVerticalMeasurementID"] = "ZDP"
        parent = self._record("master-data--Well", name, data | facts)
        if header.uwi:
            unique = self._standard("AliasNameType", "UniqueIdentifier")
            facts["NameAliases"] = [{"AliasName": header.uwi, "AliasNameTypeID": unique}]
        facts["WellID"] = f"{parent['id']}:"
        self._masters += [parent, self._record("master-data--Wellbore", name, data | facts)]
        return str(self._masters[-1]["id"])

    def _log(self, name: str, well: Well) -> tuple[Json, list[str]]:
        curves = {"MD": Curve("MD", well.log.md_m, "m")}
        for curve in well.log.curves:
            curves[curve.mnemonic + "_LOGGED" * (curve.mnemonic == "MD")] = curve
        top_m, base_m = float(well.log.md_m[0]), float(well.log.md_m[-1])
        extent = {"TopMeasuredDepth": top_m, "BottomMeasuredDepth": base_m}
        extent |= {"SamplingStart": top_m, "SamplingStop": base_m}
        table = Table({title: curve.values for title, curve in curves.items()})
        data = {
            "Datasets": [self._dataset(f"{name}-log", table)],
            "ReferenceCurveID": "MD",
            "SamplingDomainTypeID": self._standard("WellLogSamplingDomainType", "Depth"),
            "Curves": [self._curve(title, curve) for title, curve in curves.items()],
        }
        return data | extent, list(extent)

    def _curve(self, title: str, curve: Curve) -> Json:
        about: Json = {"CurveID": title, "Mnemonic": title, "NumberOfColumns": 1}
        said = [curve.description, *(f"{code:g} = {name}" for code, name in curve.names.items())]
        if curve.unit in UNIT_CODES:
            about["CurveUnit"] = self._unit(curve.unit)
        elif curve.unit:
            said.append(f"in {curve.unit}")
        return about | ({"CurveDescription": "; ".join(filter(None, said))} if any(said) else {})

    def _tops(self, well: Well) -> tuple[Json, list[str]]:
        feature_type = f"{self._terms.partition}:reference-data--FeatureType:"
        return markers_of(well.tops, feature_type), [MARKER_DEPTH]

    def _path(self, name: str, well: Well) -> tuple[Json, list[str]]:
        survey, columns = well.survey, _stations(well)
        is_true = "AzimuthTN" in columns
        properties = [
            {
                "TrajectoryStationPropertyTypeID": self._standard(_PROPERTY_TYPE, title),
                "StationPropertyUnitID": self._unit("deg" if title in _ANGLES else "m"),
                "Name": title,
            }
            for title in columns
        ]
        ends_m = float(survey["md_m"][0]), float(survey["md_m"][-1])
        extent = dict(zip(("TopDepthMeasuredDepth", "BaseDepthMeasuredDepth"), ends_m, strict=True))
        north = self._standard("AzimuthReferenceType", "TrueNorth" if is_true else "GridNorth")
        data = {
            "Datasets": [self._dataset(f"{name}-path", Table(columns))],
            "AvailableTrajectoryStationProperties": properties,
            "AzimuthReferenceType": north,
        }
        return data | extent, list(extent)

    def _dataset(self, name: str, table: Table) -> str:
        content, source = write_parquet(table), f"datasets/{name}.parquet"
        self._files[source] = content
        about = {"FileSource": source, "Name": f"{name}.parquet", "FileSize": str(len(content))}
        about |= {"Checksum": hashlib.sha256(content).hexdigest(), "ChecksumAlgorithm": "SHA-256"}
        data = {"DatasetProperties": {"FileSourceInfo": about}}
        self._datasets.append(self._record("dataset--File.Generic", name, data))
        return f"{self._datasets[-1]['id']}:"

    def _datum(self, well: Well) -> Json:
        if well.header.kb_m is None:
            return {"VerticalMeasurementDescription": "No file gives the depths' elevation."}
        return {
            "VerticalMeasurement": well.header.kb_m,
            "VerticalMeasurementPathID": self._standard(_PATH_TYPE, "TrueVerticalHeight"),
            "VerticalMeasurementUnitOfMeasureID": self._unit("m"),
        }

    def _record(self, entity: str, name: str, data: Json) -> Json:
        terms = self._terms
        legal = {"legaltags": terms.legal_tags, "otherRelevantDataCountries": terms.countries}
        return {
            "id": f"{terms.partition}:{entity}:{self._title}.{name}",
            "kind": f"osdu:wks:{entity}:{_SCHEMAS[entity]}",
            "acl": {"owners": terms.owners, "viewers": terms.viewers},
            "legal": legal,
            "data": {"Source": f"Bedset {VERSION}", **data},
        }

    def _metres(self, properties: list[str]) -> Json:
        unit = {"kind": "Unit", "name": "m", "persistableReference": json.dumps(_METRE)}
        return unit | {"unitOfMeasureID": self._unit("m"), "propertyNames": properties}

    def _unit(self, symbol: str) -> str:
        return self._standard("UnitOfMeasure", UNIT_CODES[symbol])

    def _standard(self, kind: str, code: str) -> str:
        return f"{self._terms.partition}:reference-data--{kind}:{quote(code, safe='')}:"


def _stations(well: Well) -> dict[str, Column]:
    """The survey's angles; for a path that was given by its points, those."""
    survey, md_m = well.survey, well.survey["md_m"]
    columns = {"MD": md_m, "TVD": well.trajectory.tvd_at(md_m)}
    if "tvd_m" in survey:
        east_m, north_m = well.trajectory.offset_at(md_m)
        return columns | {"DX-GN": east_m, "DY-GN": north_m}
    columns["Inclination"] = survey["inclination"]
    is_true = survey["north"] == "true" if "north" in survey else np.zeros(len(md_m), bool)
    if is_true.all():
        return columns | {"AzimuthTN": survey["azimuth"]}
    turn = np.where(is_true, well.header.true_north_deg or 0.0, 0.0)
    return columns | {"AzimuthGN": (survey["azimuth"] + turn) % 360}


def _descended(record: Json, sources: Sequence[str]) -> Json:
    """OSDU takes only an exact version as a parent. Any source can be asserted."""
    sources = [one for one in sources if id_in(one) != record["id"]]
    if parents := [one for one in sources if one.rpartition(":")[2].isdecimal()]:
        record["ancestry"] = {"parents": parents}
    if sources:
        record["data"]["LineageAssertions"] = [{"ID": one} for one in sources]
    return record


def _degrees(well: Well) -> list[float]:
    """Longitude and latitude on WGS 84, if the well's own system or datum is known."""
    head = well.header
    if head.crs and head.x_m is not None and head.y_m is not None:
        return list(moved(head.x_m, head.y_m, head.crs, "EPSG:4326"))
    if head.datum and head.longitude is not None and head.latitude is not None:
        return list(moved(head.longitude, head.latitude, head.datum, "EPSG:4326"))
    return []
