"""Records in and out, checked against OSDU's own schemas, reference values and examples."""

import gzip
import json
import re
import shutil

import jsonschema
import numpy as np
import pandas as pd
import pytest
import referencing
from referencing.jsonschema import DRAFT7

from bedset.core.errors import InvalidInput, UnreadableFile
from bedset.formats.osdu.writing import UNIT_CODES
from tests.support.processes import ROOT, bedset

TERMS = {
    "partition": "firm",
    "owners": ["owners@firm.example.com"],
    "viewers": ["viewers@firm.example.com"],
    "legal_tags": ["firm-private"],
    "countries": ["NO"],
}
BORE, FEET = "firm:master-data--Wellbore:77", np.arange(6500.0, 6600.0)


def standard(kind, code):
    return f"firm:reference-data--{kind}:{code}:"


def record(entity, name, version, meta=(), **data):
    kind = f"osdu:wks:{entity}:1.2.0"
    return {
        "id": f"firm:{entity}:{name}",
        "version": version,
        "kind": kind,
        "meta": meta,
        "data": data,
    }


@pytest.fixture
def records(tmp_path):
    """A wellbore in feet, as the storage service and the Wellbore DDMS give one."""
    units = {
        "d": ("DEPT", "ft"),
        "c1": ("GR", "gAPI"),
        "c2": ("RHOB", "kg%2Fm3"),
        "c3": ("RT", "ohm.m"),
    }
    curves = [
        {"CurveID": key, "Mnemonic": name, "CurveUnit": standard("UnitOfMeasure", unit)}
        for key, (name, unit) in units.items()
    ]
    samples = {"c1": 40 + FEET % 50, "d": FEET, "c2": np.where(FEET == 6501, -1, 2300), "c3": 5.0}
    pd.DataFrame(samples).to_parquet(tmp_path / "run-1.parquet")
    pd.DataFrame({"A": [0, 7000], "B": 60.0, "C": 90.0}).to_parquet(tmp_path / "gyro.parquet")
    stations = [
        {
            "Name": name,
            "TrajectoryStationPropertyTypeID": standard("TrajectoryStationPropertyType", kind),
            "StationPropertyUnitID": standard("UnitOfMeasure", unit),
        }
        for name, kind, unit in (
            ("A", "MD", "ft"),
            ("B", "Inclination", "dega"),
            ("C", "AzimuthTN", "dega"),
        )
    ]
    up = {
        "VerticalMeasurementPathID": standard("VerticalMeasurementPath", "ELEV"),
        "VerticalMeasurementUnitOfMeasureID": standard("UnitOfMeasure", "ft"),
    }
    levels = [
        {"VerticalMeasurementID": "ground", "VerticalMeasurement": 80, **up},
        {
            "VerticalMeasurementID": "KB",
            "VerticalMeasurement": 20,
            "VerticalReferenceID": "ground",
            **up,
        },
    ]
    point = {"geometry": {"type": "Point", "coordinates": [3.5, 60.5]}}
    place = {"Wgs84Coordinates": {"features": [point]}}
    feet = [{"kind": "Unit", "name": "ft", "propertyNames": ["Markers[].MarkerMeasuredDepth"]}]
    part, own = "work-product-component--", {"WellboreID": f"{BORE}:"}
    markers = [{"MarkerName": "Brent", "MarkerMeasuredDepth": 6550}]
    return [
        record("master-data--Well", "7", 1, SpatialLocation=place, VerticalMeasurements=levels),
        record(
            "master-data--Wellbore", "77", 2, FacilityName="A-1", WellID="firm:master-data--Well:7:"
        ),
        record(
            f"{part}WellLog", "Run-1", 3, Curves=curves, ReferenceCurveID="d", NullValue="-1", **own
        ),
        record(f"{part}WellboreMarkerSet", "m", 4, feet, Markers=markers, **own),
        record(
            f"{part}WellboreTrajectory",
            "gyro",
            5,
            AvailableTrajectoryStationProperties=stations,
            **own,
        ),
    ]


def ingest(field, records, folder):
    (folder / "records.json").write_text(json.dumps({"records": records}))
    return field.osdu.ingest(folder / "records.json")


def test_records_are_read_in_their_own_units_and_kept_in_the_lineage(field, records, tmp_path):
    ingest(field, records, tmp_path)
    well = field.read_well("A-1")
    np.testing.assert_allclose(well.log.md_m, FEET * 0.3048)
    np.testing.assert_allclose(well.log["RHOB"][:3], [2.3, np.nan, 2.3])
    assert (well.header.kb_m, well.header.latitude) == (pytest.approx(30.48), 60.5)
    assert well.header.datum == "EPSG:4326"
    assert (well.tops[0].name, well.tops[0].md_m) == ("Brent", pytest.approx(1996.44))
    assert well.survey["md_m"][-1] == pytest.approx(2133.6)
    field.conditioning.condition()
    records[2]["version"] = 9
    ingest(field, records, tmp_path)
    log = field.resource("wells/a-1/logs/run-1")
    assert list(log.lineage.parameters["files"][0]["records"]) == [
        f"{records[2]['id']}:9",
        f"{BORE}:2",
    ]
    assert not field.resource("wells/a-1/logs/conditioned").cause


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda r: r[2]["data"]["Curves"].pop(), "'c3' of run-1.parquet is none of its Curves"),
        (lambda r: r[2]["data"]["Curves"][0].update(Mnemonic="TVDSS"), "not a measured depth"),
        (
            lambda r: r[2].update(id="firm:x--WellLog:other"),
            "Fetch that from OSDU, as other.parquet",
        ),
        (lambda r: r.pop(1), "wellbore firm:master-data--Wellbore:77: is not among"),
        (lambda r: r[3]["data"].update(Markers=[3]), "does not follow its schema"),
    ],
)
def test_what_cannot_be_read_without_guessing_is_refused(field, records, tmp_path, change, cause):
    change(records)
    with pytest.raises(UnreadableFile, match=cause):
        ingest(field, records, tmp_path)


def test_a_path_may_be_a_spreadsheets_csv_and_a_lost_elevation_is_told(field, records, tmp_path):
    (tmp_path / "gyro.csv").write_text("md;inc;azi\n0;60,5;90\n7000;60,5;90\n", "utf-16")
    about = {"FileSourceInfo": {"FileSource": "gyro.csv"}}
    records.append(record("dataset--File.Generic", "csv", 1, DatasetProperties=about))
    path = records[4]["data"]
    path["Datasets"] = [f"{records[5]['id']}:"]
    for column, name in zip(
        path["AvailableTrajectoryStationProperties"], ("MD", "INC", "AZI"), strict=True
    ):
        column["Name"] = name
    records[0]["data"]["VerticalMeasurements"].pop(0)
    with pytest.warns(UserWarning, match="gives the elevation of its depths"):
        ingest(field, records, tmp_path)
    survey = field.read_well("A-1").survey
    assert (survey["md_m"][-1], survey["inclination"][-1]) == (pytest.approx(2133.6), 60.5)


def test_a_real_manifest_brings_its_las_file(field, public_data, tmp_path):
    manifest = shutil.copy(public_data / "osdu/records/tno-welllog-AKM-11.manifest.json", tmp_path)
    las = ROOT / "tests/fixtures/cases/control_plain.las"
    shutil.copy(las, tmp_path / "1013_akm11_1978_comp.las")
    [report] = field.osdu.ingest(manifest)
    [file] = field.resource(report.resources[0]).lineage.parameters["files"]
    assert list(file["records"]) == ["osdu:master-data--Wellbore:1013:"]


def official(public_data):
    """The schemas by kind, and the ids of the reference values."""
    schemas, listed = {}, set()
    for path in (public_data / "osdu/schemas").rglob("*.json"):
        schema = json.loads(path.read_text().replace("{{schema-authority}}", "osdu"))["schema"]
        del schema["$id"]
        schemas[schema["x-osdu-schema-source"]] = schema
    for path in (public_data / "osdu/reference").glob("[A-Z]*"):
        text = (gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()).decode()
        listed |= set(re.findall(r'"id": ?"[^:"]*:(reference-data--[^"]+)"', text))
    return schemas, listed


@pytest.fixture(scope="module")
def validate(public_data):
    """Validates against the official schemas, where no undeclared key or unlisted value passes."""
    schemas, listed = official(public_data)
    resources = ((kind, DRAFT7.create_resource(one)) for kind, one in schemas.items())
    registry = referencing.Registry().with_resources(resources)

    def declared(schema):
        schema = schemas.get(schema.get("$ref"), schema)
        inner = [
            *schema.get("allOf", ()),
            *schema.get("oneOf", ()),
            *filter(None, [schema.get("items")]),
        ]
        return {k: v for one in inner for k, v in declared(one).items()} | schema.get(
            "properties", {}
        )

    def check_keys(value, schema):
        if isinstance(value, list):
            for item in value:
                check_keys(item, schema)
        elif isinstance(value, dict):
            for key in value.keys() - {"ExtensionProperties"}:
                check_keys(value[key], declared(schema)[key])
        elif ":reference-data--FeatureType:" in str(value):  # The schema's text lists these.
            assert value.endswith((":Top:", ":Base:"))
        elif ":reference-data--" in str(value):
            assert value.partition(":")[2].removesuffix(":") in listed

    def check(manifest):
        parts = manifest["Data"]
        own = [
            *manifest["MasterData"],
            parts["WorkProduct"],
            *parts["WorkProductComponents"],
            *parts["Datasets"],
        ]
        for one in (manifest, *own):
            jsonschema.Draft7Validator(schemas[one["kind"]], registry=registry).validate(one)
        for one in own:
            check_keys(one, schemas[one["kind"]])
            assert (one["acl"]["owners"], one["legal"]["legaltags"]) == (
                TERMS["owners"],
                ["firm-private"],
            )

    codes = (code.replace("%", "%25").replace("/", "%2F") for code in UNIT_CODES.values())
    assert {f"reference-data--UnitOfMeasure:{code}" for code in codes} <= listed
    return check


def test_a_studys_export_is_valid_and_reads_back(client, field, records, tmp_path, validate):
    ingest(field, records, tmp_path)
    logs = {"MD [m]": FEET, "GR [gAPI]": FEET % 70 + 30, "RHOB [g/cm3]": FEET * 0 + 2.3}
    field.ingest.upload_table(logs, "run", kind="logs", well="B-2")
    head = {
        "Well": ["B-2"],
        "UWI": ["NO 1/2-3"],
        "X [m]": [500_000],
        "Y [m]": [6_651_411.19],
        "KB [m]": [25],
    }
    field.ingest.upload_table(head, "heads", kind="wells")
    points = {"MD [m]": [0, 7000], "TVD [m]": [0, 5600], "East offset [m]": [0, 4200]}
    field.ingest.upload_table(points | {"North offset [m]": [0, 0]}, "path", well="B-2")
    field.ingest.update_field(crs="EPSG:32631")
    field.studies.run(
        {"petrophysics": {"parameters": {"rw": 0.05}, "uncertainty": {"realisations": 0}}}
    )
    path = field.osdu.export(tmp_path / "out", study="main", **TERMS)
    validate(manifest := json.loads(path.read_text()))

    _, new = manifest["MasterData"]
    [point] = new["data"]["SpatialLocation"]["Wgs84Coordinates"]["features"]
    assert point["geometry"]["coordinates"] == pytest.approx([3, 60], abs=1e-6)
    log, tops, _, other, _ = manifest["Data"]["WorkProductComponents"]
    assert (log["data"]["WellboreID"], other["data"]["WellboreID"]) == (f"{BORE}:", f"{new['id']}:")
    assert {f"{records[n]['id']}:{n + 1}" for n in (2, 3, 4)} <= set(log["ancestry"]["parents"])
    assert tops["ancestry"]["parents"] == [f"{BORE}:2", f"{records[3]['id']}:4"]
    bulk = pd.read_parquet(tmp_path / "out/datasets/a-1-log.parquet")
    assert list(bulk) == [curve["CurveID"] for curve in log["data"]["Curves"]] and "SW" in bulk
    assert list(bulk["MD"].iloc[[0, -1]]) == [
        log["data"]["SamplingStart"],
        log["data"]["SamplingStop"],
    ]
    assert pd.read_parquet(tmp_path / "out/datasets/a-1-path.parquet")["AzimuthTN"][0] == 90

    (tmp_path / "wells.json").write_text(json.dumps(records[:2]))
    again = client.field(f"{field.name}-again")
    again.ingest.update_field(crs="EPSG:32631")
    again.osdu.ingest(path, tmp_path / "wells.json")
    for name in ("A-1", "B-2"):
        ours, theirs = field.read_well(name), again.read_well(name)
        np.testing.assert_allclose(theirs.log["PHIT"], ours.log["PHIT"])
        np.testing.assert_allclose(theirs.position_at(FEET), ours.position_at(FEET), atol=0.1)
        assert (theirs.header.kb_m, theirs.header.uwi) == (ours.header.kb_m, ours.header.uwi)


def units(field, well):
    tops = field.read_well(well).tops
    return [(top.name, top.md_m, top.base_md_m, top.rank) for top in tops]


def test_bases_and_ranks_go_out_and_come_back(client, field, tmp_path, validate):
    tops = [
        ("Brent", 2000, 2060, "group"),
        ("Ness", 2010, 2020, "formation"),
        ("Etive", 2030, 2030, "member"),
        ("OWC", 2040, None, "marker"),
        ("Ness", 2050, 2055, "formation"),
    ]
    table = pd.DataFrame(tops, columns=["Formation", "Top MD [m]", "Base MD [m]", "Rank"])
    field.ingest.upload_table({"MD [m]": FEET, "GR [gAPI]": FEET % 70 + 30}, "run", well="A")
    field.ingest.upload_table(table, "tops", kind="tops", well="A")
    path = field.osdu.export(tmp_path, **TERMS)
    validate(json.loads(path.read_text()))
    again = client.field(f"{field.name}-again")
    again.ingest.upload(path, *tmp_path.glob("datasets/*"), kind="osdu")
    assert units(again, "A") == tops


def test_a_base_a_fault_or_an_interval_is_not_read_as_a_plain_top(field, records, tmp_path):
    picks = [("Ness", 1990, "Top"), ("F1", 1992, "Fault"), ("Ness", 1995, "Base")]
    records[3]["meta"][0]["name"] = "m"
    records[3]["data"]["Markers"] = [
        {"MarkerName": n, "MarkerMeasuredDepth": md, "FeatureTypeID": standard("FeatureType", kind)}
        for n, md, kind in [*picks, ("Heather", 1985, "Base")]
    ]
    feet = [{"kind": "Unit", "name": "ft", "propertyNames": ["Intervals[].StartMeasuredDepth"]}]
    etive = {"StartIntervalName": "Etive", "StartMeasuredDepth": 6562.5, "StopMeasuredDepth": 6575}
    own = {"WellboreID": f"{BORE}:", "Intervals": [etive]}
    records.append(record("work-product-component--WellboreIntervalSet", "i", 1, feet, **own))
    ingest(field, records, tmp_path)
    assert units(field, "A-1") == [
        ("Heather Base", 1985, None, ""),
        ("Ness", 1990, 1995, ""),
        ("F1", 1992, None, "marker"),
        ("Etive", pytest.approx(2000.25), pytest.approx(2004.06), ""),
    ]


def test_a_server_reads_records_that_are_uploaded_with_their_files(field, records, tmp_path):
    records.append(record("work-product-component--SeismicTraceData", "cube", 1))
    (tmp_path / "records.json").write_text(json.dumps(records))
    with pytest.raises(UnreadableFile, match=r"as run-1\.parquet"):
        field.ingest.upload(tmp_path / "records.json", kind="osdu")
    reports = field.ingest.upload(*tmp_path.glob("*.*"), kind="osdu")
    assert any("Left out 1 SeismicTraceData" in n.message for r in reports for n in r.notes)
    np.testing.assert_allclose(field.read_well("A-1").log["RHOB"][:3], [2.3, np.nan, 2.3])
    [file] = field.resource("wells/a-1/logs/run-1").lineage.parameters["files"]
    assert list(file["records"]) == [f"{records[2]['id']}:3", f"{BORE}:2"]


def test_the_commands_need_the_callers_tags(field, records, tmp_path):
    with pytest.raises(InvalidInput, match="needs 'owners'"):
        field.osdu.export(tmp_path, **TERMS | {"owners": ["everyone"]})
    (tmp_path / "records.json").write_text(json.dumps(records))
    assert bedset("osdu", "ingest", "troll", "records.json", cwd=tmp_path).returncode == 0
    tags = "--partition firm --owner o@a.com --viewer v@a.com --legal-tag t --country NO"
    assert bedset("osdu", "export", "troll", "out", *tags.split(), cwd=tmp_path).returncode == 0
    assert len(json.loads((tmp_path / "out/manifest.json").read_text())["Data"]["Datasets"]) == 2


def test_a_workflows_request_is_read_and_carried_markers_are_told_of(field, records, tmp_path):
    records[3]["data"]["Markers"][0]["MarkerInterpreter"] = "Bedset, by correlation"
    request = {"executionContext": {"manifest": {"Data": records}}}
    (tmp_path / "request.json").write_text(json.dumps(request))
    with pytest.warns(UserWarning, match="now count as given"):
        field.osdu.ingest(tmp_path / "request.json")
