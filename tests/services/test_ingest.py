"""Uploads, imports and exports, through real servers."""

import hashlib

import lasio
import numpy as np
import pandas as pd
import pytest
import segyio

from bedset.client.scope import method_of
from bedset.core.errors import BedsetError, InvalidInput, NotFound, UnreadableFile
from bedset.v1 import ingest_pb2 as pb
from bedset_services import embedded
from tests.support.folders import CASES

PLAIN = CASES / "control_plain.las"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def las(write):
    def las(name, well, more=""):
        text = PLAIN.read_text().replace("Marrowfen 1 : well name", f"{well} : well name\n{more}")
        return write(name, text)

    return las


def warnings_of(report):
    return [note.message for note in report.notes if note.severity == 3]


def test_an_upload_keeps_the_original_and_names_it_in_the_lineage(field, catalog):
    [report] = field.ingest.upload(PLAIN)
    log = catalog.resolve(report.resources[0])
    assert log.name.endswith("/wells/marrowfen-1/logs/control-plain")
    assert catalog.objects.get(log.objects["original"]) == PLAIN.read_bytes()
    [named] = log.lineage.parameters["files"]
    assert named == {"path": PLAIN.name, "sha256": hashlib.sha256(PLAIN.read_bytes()).hexdigest()}
    assert field.read_well("Marrowfen 1").log["deep_resistivity"].tolist() == [20, 12.5, 4, 2, 8]


def test_a_repeated_upload_writes_nothing_and_gives_the_same_report(field, stored, write):
    tops = write("tops.csv", "well,top,md_m\nMarrowfen 24,Brent,1501\n")
    files = [CASES / "rhob_kg_m3.las", CASES / "control_ibm.sgy", tops]
    first, before = field.ingest.upload(*files), stored()
    second = field.ingest.upload(*files)
    assert stored() == before
    assert [report.cached for report in second] == [True, True, False]
    assert [(one.resources, one.notes) for one in first] == [(o.resources, o.notes) for o in second]


def test_a_deleted_log_comes_back_when_it_is_uploaded_again(field):
    field.ingest.upload(PLAIN)
    field.delete("wells/marrowfen-1")
    assert not field.ingest.upload(PLAIN)[0].cached
    assert len(field.read_well("Marrowfen 1").log) == 5


def test_one_refused_file_stores_nothing(field, stored):
    with pytest.raises(UnreadableFile, match=r"truncated_mid_row\.las line 19"):
        field.ingest.upload(PLAIN, CASES / "control_ieee.sgy", CASES / "truncated_mid_row.las")
    assert stored() == {}


def test_an_interrupted_upload_stores_nothing(client, field, stored):
    def requests():
        yield pb.UploadRequest(field=field.name, file={"path": "a.las"}, data=PLAIN.read_bytes())
        raise ConnectionError

    with pytest.raises(BedsetError):
        list(client._connection.stream(method_of(pb.UploadRequest), requests))
    assert stored() == {}


def test_one_message_is_a_whole_upload_and_its_hash_is_checked(client, field):
    request = pb.UploadRequest(field=field.name, file={"path": "a.las"}, data=PLAIN.read_bytes())

    def send():
        return list(client._connection.stream(method_of(request), lambda: iter([request])))

    assert len(send()[-1].receipt.resources) == 3
    request.sha256 = "0" * 64
    with pytest.raises(InvalidInput, match="does not match its SHA-256"):
        send()


def test_files_are_joined_by_identity_and_never_across_uwis(field, las):
    field.ingest.upload(
        las("a.las", "TOROSA-1"),
        las("run2/a.las", "Torosa 1"),
        las("b.las", "ACME", "UWI. 100/01 :"),
        las("c.las", "ACME", "UWI. 100/02 :"),
        las("d.las", "25/11-5"),
        las("e.las", "25/1-15"),
        las("f.las", "SMITH 1", "API. 15-001-00001 :"),
        las("g.las", "SMITH 1", "API. 15-001-00002 :"),
    )
    labels = ["100/01", "100/02", "15-001-00001", "15-001-00002", "25/1-15", "25/11-5", "TOROSA-1"]
    assert [well.label for well in field.wells()] == labels
    assert len(field.resources("wells/torosa-1", kind="log")) == 2
    with pytest.raises(UnreadableFile, match="'ACME' could be any of 100/01, 100/02"):
        field.ingest.upload(las("h.las", "ACME"))


def test_an_alias_joins_logs_and_rows(field, las, write):
    field.ingest.update_field(well_aliases={"NO F-12": "F-12"}, crs="EPSG:23031")
    tops = write("tops.csv", "well,top,md_m\nNO F-12,Hugin,1501\n")
    field.ingest.upload(las("a.las", "NO F-12"), las("b.las", "F-12"), tops)
    [well] = field.wells()
    assert (well.label, well.tops[0].name) == ("F-12", "Hugin")
    assert field.ingest.update_field(seismic_datum_m=5).crs == "EPSG:23031"


@pytest.mark.parametrize("setting", [{"crs": "EPSG:4326"}, {"curve_aliases": {"X": "density"}}])
def test_a_wrong_setting_is_refused(field, stored, setting):
    with pytest.raises(InvalidInput, match=r"is not a projection|Did you mean 'bulk_density'"):
        field.ingest.upload(PLAIN, settings=setting)
    assert stored() == {}


def test_a_row_that_matches_no_well_is_reported(field, las, write):
    wells = write("wells.csv", "well,x_m,y_m\n25/11-5,10,20\n25/1-15,30,40\n")
    _, report = field.ingest.upload(las("a.las", "25/11-5"), wells)
    assert "match no log, and were left out: 25/1-15" in warnings_of(report)[0]
    assert [(well.label, well.header.x_m) for well in field.wells()] == [("25/11-5", 10)]


def test_a_table_that_gains_a_well_leaves_the_others_revisions(field, las, write):
    rows = "well,top,md_m\nA,Brent,1501\n"
    field.ingest.upload(las("a.las", "A"), write("tops.csv", rows))
    _, report = field.ingest.upload(las("b.las", "B"), write("tops.csv", rows + "B,Brent,1500\n"))
    assert [name.split("wells/")[1] for name in report.resources] == ["a/tops@1", "b/tops@1"]


def test_a_table_without_a_well_column_takes_the_requests(field, las):
    field.ingest.upload(las("a.las", "A"), las("b.las", "B"))
    survey = CASES / "survey_azimuth_first.csv"
    with pytest.raises(UnreadableFile, match="names no well"):
        field.ingest.upload(survey)
    with pytest.raises(NotFound, match="There is no well 'C'"):
        field.ingest.upload(survey, well="C")
    field.ingest.upload(survey, well="b")
    assert field.read_well("B").survey["inclination"].tolist() == [0, 5, 10, 15]


def test_an_isolated_field_sees_exactly_its_own_upload(client, field, las, write):
    field.ingest.upload(las("a.las", "A"), las("b.las", "B"))
    study = client.field(field.name, isolated=True)
    study.ingest.upload(las("a.las", "A"))
    [report] = study.ingest.upload(write("t.csv", "well,top,md_m\nA,X,1501\nB,X,1501\n"))
    assert [(well.label, len(well.tops)) for well in study.wells()] == [("A", 1)]
    assert "left out: B" in warnings_of(report)[0]


def test_a_data_frame_is_ingested_like_a_file(field):
    frame = pd.DataFrame({"RHOB [kg/m3]": [2310, None], "ZONE": ["Ness", None]}, index=[1000, 1001])
    field.ingest.upload_table(frame.rename_axis("MD [ft]"), "run 1", well="A")
    log = field.read_well("A").log
    np.testing.assert_allclose([log.md_m, log["bulk_density"]], [[304.8, 305.1048], [2.31, np.nan]])
    assert log.curve("ZONE").names == {1: "Ness"}


def test_a_volume_is_exported_as_it_came(field, tmp_path):
    field.ingest.upload(CASES / "control_ibm.sgy", id="seismic")
    path = field.ingest.export("volumes/seismic", tmp_path / "out.sgy")
    with segyio.open(path) as ours, segyio.open(CASES / "control_ibm.sgy") as original:
        np.testing.assert_array_equal(segyio.tools.cube(ours), segyio.tools.cube(original))
        assert ours.ilines.tolist() == [101, 102, 103]


def test_a_failed_export_leaves_the_old_file(field, write):
    field.ingest.upload(CASES / "control_ibm.sgy", id="seismic")
    old = write("out/a.las", "old")
    with pytest.raises(InvalidInput, match="Use SEGY"):
        field.ingest.export("volumes/seismic", old)
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


def test_each_well_is_exported_with_its_identity_as_typed(field, las, tmp_path):
    field.ingest.upload(las("a.las", "15/9-19 A", "UWI. NO 15/9-19 A :"), las("b.las", "Blåmyr"))
    files = [lasio.read(path) for path in field.ingest.export_wells(tmp_path / "wells")]
    identities = [(file.well.WELL.value, file.well.UWI.value) for file in files]
    assert identities == [("Blåmyr", ""), ("15/9-19 A", "NO 15/9-19 A")]
    np.testing.assert_array_equal(files[0]["GR"], [45.5, 60.25, np.nan, 110.75, 71.5])


def test_an_import_reads_only_its_own_fields_folder(tmp_path, monkeypatch, las):
    (tmp_path / "drop").mkdir()
    las("drop/troll/a.LAS", "A")
    las("drop/gullfaks/b.las", "B")
    monkeypatch.setenv("BEDSET_IMPORT_FROM", str(tmp_path / "drop"))
    with embedded(tmp_path / "store", progress=False) as client:
        field = client.field("troll")
        receipt = field.ingest.import_files("*.las")
        assert "fields/troll/wells/a/logs/a@1" in receipt.resources
        assert [well.label for well in field.wells()] == ["A"]
        with pytest.raises(NotFound, match="matches no file"):
            field.ingest.import_files("../gullfaks/b.las")
