"""`bedset verify` finds what is lost or damaged, and making it again mends it."""

import shutil
from datetime import timedelta

import numpy as np
import pytest
from prometheus_client import REGISTRY

from bedset.core.errors import CorruptData
from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from bedset_services import embedded
from tests.support.processes import ROOT, bedset
from tests.support.wells import make_log

MD = np.arange(100, 120, 0.5)


def lose(path):
    path.unlink()


def damage(path):
    path.write_bytes(path.read_bytes()[:-9] + b"scratched")


def losses():
    return REGISTRY.get_sample_value("bedset_faults_total", {"code": "DATA_LOSS"})


@pytest.fixture
def files(field, tmp_path):
    for name, shift in (("A", 0), ("B", 1)):
        las = write_las(WellHeader(name), make_log(MD, GR=MD + shift))
        (tmp_path / f"{name}.las").write_bytes(las)
    (tmp_path / "tops.csv").write_text("well,top,md_m\nA,Brent,105\nB,Brent,106\n")
    shutil.copy(ROOT / "tests/fixtures/cases/control_ieee.sgy", tmp_path / "survey.sgy")
    paths = [tmp_path / name for name in ("A.las", "B.las", "tops.csv", "survey.sgy")]
    field.ingest.upload(*paths)
    return paths


@pytest.mark.parametrize("harm", [lose, damage])
@pytest.mark.parametrize(
    ("name", "role", "inside", "file"),
    [
        ("wells/a/logs/a", "table", "", "A.las"),
        ("wells/a/logs/a", "original", "", "A.las"),
        ("wells/b/tops", "table", "", "tops.csv"),
        ("volumes/survey", "traces", "/c.0.0", "survey.sgy"),
        ("volumes/survey", "volume", "/inline/zarr.json", "survey.sgy"),
    ],
)
def test_uploading_again_mends(field, files, store_folder, harm, name, role, inside, file):
    key = field.resource(name).objects[role] + inside
    harm(store_folder / key)
    [fault] = field.verify().faults
    assert (fault.key, fault.lost, fault.remedy) == (key, harm is lose, f"Upload {file} again")
    assert fault.resources == [f"{field.name}/{name}@1"]
    assert len(field.verify(quick=True).faults) == (harm is lose)
    field.ingest.upload(*files)
    assert not field.verify().faults
    assert field.resource(name).revision == 1


def test_an_upload_mends_a_loss_that_nobody_has_noticed(field, files, store_folder):
    lose(store_folder / field.resource("wells/a/logs/a").objects["table"])
    assert [report.cached for report in field.ingest.upload(*files[:2])] == [False, True]
    np.testing.assert_array_equal(field.read_well("A").log["GR"], MD)


@pytest.mark.parametrize("harm", [lose, damage])
def test_a_call_makes_again_what_a_read_found_broken(field, files, store_folder, harm):
    field.conditioning.condition(resample=0.25)
    [volume] = field.seismic.compute_attributes("envelope", volume="survey").receipt.resources
    before = field.read_slice(volume).values
    harm(store_folder / field.resource("wells/b/logs/conditioned").objects["table"])
    harm(store_folder / field.resource(volume).objects["traces"] / "c.0.0")
    for read in (lambda: field.read_well("B"), lambda: field.read_slice(volume)):
        with pytest.raises(CorruptData, match="bedset verify"):
            read()
    outcomes = field.conditioning.condition(resample=0.25).receipt.outcomes
    assert [outcome.cached for outcome in outcomes] == [True, False]
    field.seismic.compute_attributes("envelope", volume="survey")
    np.testing.assert_array_equal(field.read_slice(volume).values, before)
    assert not field.verify().faults


def test_a_damaged_well_in_a_good_operation_is_counted(field, files, store_folder):
    damage(store_folder / field.resource("wells/a/logs/a").objects["table"])
    before = losses()
    with pytest.warns(UserWarning, match="A failed"):
        field.conditioning.condition()
    assert losses() == before + 1


def test_the_command_passes_a_first_releases_store_and_fails_a_damaged_one(tmp_path):
    shutil.unpack_archive(ROOT / "tests/fixtures/stores/format-1.zip", tmp_path / ".bedset")
    with embedded(tmp_path / ".bedset", progress=False) as client:
        done = client.field("demo").verify()
        assert done.checked == done.objects > 50 and not done.faults
        key = client.field("demo").resource("volumes/seismic").objects["traces"]
    lose(tmp_path / ".bedset" / key / "c.0.0")
    damage(tmp_path / ".bedset/manifests/fields/demo/wells/demo-07/tops/@000000001.json")
    ended = bedset("verify", cwd=tmp_path)
    assert ended.returncode == 1
    assert f"Lost: {key}/c.0.0, needed by fields/demo/volumes/seismic@1. Upload" in ended.stdout
    assert "tops/@000000001.json. Restore it from a backup." in ended.stdout
    assert "fields/demo: 2 faults" in ended.stdout


@pytest.mark.parametrize("has_read", [False, True])
def test_a_lost_manifest_is_found_until_its_resource_is_made_again(
    field, files, store_folder, has_read
):
    field.ingest.edit_tops("A", {"Brent": 107})
    field.conditioning.condition()
    well = store_folder / "manifests" / field.name / "wells/a"
    lost = [max(well.glob("tops/@*")), *well.glob("logs/a/@*")]
    for path in lost:
        path.unlink()
    if has_read:
        field.resources()
    for _ in range(2):
        faults = {store_folder / one.key: one for one in field.verify().faults}
        assert faults.keys() == set(lost)
    assert "logs/conditioned" in faults[lost[1]].resources[0]
    field.ingest.upload(files[0])
    field.ingest.edit_tops("A", {"Brent": 107})
    assert not field.verify().faults


def test_what_was_deleted_and_collected_is_no_loss(field, files):
    field.conditioning.condition()
    field.delete("wells/a/logs/a")
    field.collect_garbage(timedelta(0), old_revisions=True)
    assert not field.verify().faults
