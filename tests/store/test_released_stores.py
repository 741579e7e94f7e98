"""A store of each released format must open, whole, and its models must still give its results."""

import io
import json
import zipfile
from pathlib import Path

import lasio
import numpy as np
import pytest

from bedset.store.manifests import FORMAT_VERSION
from bedset_services import embedded

STORES = sorted((Path(__file__).parent.parent / "fixtures/stores").glob("format-*.zip"))


@pytest.fixture(params=STORES, ids=lambda path: path.stem)
def store(request, tmp_path):
    with zipfile.ZipFile(request.param) as archive:
        archive.extractall(tmp_path)
    return tmp_path


@pytest.fixture
def client(store):
    with embedded(store, progress=False) as client:
        yield client


@pytest.fixture
def field(client):
    return client.field("demo")


def test_the_present_format_has_its_store():
    assert f"format-{FORMAT_VERSION}" in [path.stem for path in STORES]


def test_every_resource_is_listed_and_read(store, field):
    manifests = store.glob("manifests/fields/demo/**/*.json")
    written = {json.loads(path.read_bytes())["name"] for path in manifests}
    resources = field.resources()
    assert {resource.name for resource in resources} == written
    kinds = {"field", "well", "header", "log", "table", "model", "grid", "volume"}
    assert {resource.kind for resource in resources} == kinds
    for resource in resources:
        about = resource.attributes
        if resource.kind in ("log", "table"):
            assert len(field.read_table(resource.name)) == about["rows"]
        elif resource.kind == "grid":
            assert list(field.read_grid(resource.name).layers) == list(about["layers"])
        elif resource.kind == "volume":
            assert field.read_slice(resource.name).values.shape == (
                about["traces"],
                about["samples"],
            )


def test_a_well_reads_as_the_file_that_it_came_from(store, field):
    [upload] = (log for log in field.resources("wells/demo-07", "log") if "original" in log.objects)
    original = lasio.read(io.StringIO((store / upload.objects["original"]).read_text()))
    well = field.read_well("DEMO-07", as_ingested=True)
    np.testing.assert_array_equal(well.log.md_m, original.index)
    np.testing.assert_array_equal(well.log["bulk_density"], original["RHOB"])
    assert (len(well.tops), well.header.name) == (5, "DEMO-07")


def test_its_models_give_the_results_that_it_holds(field):
    before, cube = field.read_well("DEMO-08").log, field.read_slice("seismic-phie").values
    # Before its wells are evaluated again, which would have the model trained afresh.
    again = field.seismic.predict("seismic-phie", output="again")
    field.facies.classify("DEMO-08")
    field.petrophysics.evaluate({"rw": 0.05}, wells="DEMO-08", model="petrophysics")
    after = field.read_well("DEMO-08").log
    for curve in ("FACIES", "FACIES_PROB"):
        np.testing.assert_allclose(after[curve], before[curve], rtol=1e-6)
    # A calibration reads the shale volume and the matrix, whose picks a release may improve.
    assert np.percentile(np.abs(after["PHIT"] - before["PHIT"]), 90) < 0.005
    assert np.percentile(np.abs(np.log10(after["PERM"] / before["PERM"])), 90) < 0.2
    np.testing.assert_allclose(field.read_slice(again.volume).values, cube, atol=1e-4)


def test_nothing_in_it_is_stale_until_an_input_changes(field):
    assert [one.name for one in field.resources() if one.cause] == []
    field.ingest.edit_tops("DEMO-08", {"Marker": 2040.0})
    field.ingest.upload_table({"md_m": [2000, 2001], "PEF": [2, 3]}, "pef", well="DEMO-13")
    stale = {one.name.removeprefix("fields/demo/") for one in field.resources() if one.cause}
    assert {"wells/demo-08/logs/petrophysics", "wells/demo-13/logs/conditioned"} <= stale
    assert "volumes/seismic" not in stale


@pytest.mark.parametrize("store", STORES[1:], indirect=True, ids=lambda path: path.stem)
def test_its_run_gives_its_outputs_and_its_study_runs_again(client, tmp_path):
    studies = client.field("small").studies
    studies.export(tmp_path / "kept", name="study")
    studies.run(name="study")
    studies.export(tmp_path / "again", name="study")
    kept, again = (lasio.read(tmp_path / run / "wells/demo-13.las") for run in ("kept", "again"))
    np.testing.assert_array_equal(again["GR"], kept["GR"])
    assert "DEMO-13" in (tmp_path / "kept/report.html").read_text()
