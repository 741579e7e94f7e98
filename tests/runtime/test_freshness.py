"""After a correction, a result is refreshed, left out or warned of; a new store is the judge."""

import lasio
import numpy as np
import pytest

from bedset.client import StaleWarning
from bedset.core.errors import InvalidInput, NotFound
from bedset.v1 import resources_pb2 as pb
from bedset.v1.catalog_pb2 import ListWellsRequest
from tests.support.living_field import NAMES, interpret, stale, write_field, write_log

pytestmark = pytest.mark.filterwarnings("error::bedset.client.StaleWarning")


@pytest.fixture
def studied(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    interpret(field)
    return field


@pytest.fixture
def from_nothing(client, field, tmp_path):
    def study(**versions):
        (folder := tmp_path / "anew").mkdir()
        anew = client.field(f"{field.name}-anew")
        anew.ingest.upload(*write_field(folder, versions))
        interpret(anew)
        return anew

    return study


def pay_m(field):
    rows = field.read_table("well-totals")
    return {row["label"]: row["net_pay_m"] for row in rows if row["facies"] == "all"}


def said(response):
    return " ".join(note.message for note in response.receipt.notes)


def test_results_start_fresh_and_uploads_are_not_judged(studied):
    assert not stale(studied)
    assert studied.resource("wells/d/logs/facies").freshness == pb.FRESHNESS_FRESH
    assert studied.resource("wells/d/tops").freshness == pb.FRESHNESS_UNSPECIFIED


def test_a_corrected_log_outdates_what_was_made_from_it(studied, tmp_path):
    studied.ingest.upload(write_log(tmp_path, "D", version=1))
    own = {f"wells/d/logs/{log}" for log in ("conditioned", "facies", "petrophysics")}
    assert own | {"tables/totals"} <= stale(studied)
    assert not stale(studied) & {"models/facies", "wells/e/logs/facies"}
    assert studied.resource("wells/d/logs/facies").cause == "wells/d/logs/d has changed"


@pytest.mark.parametrize("well", ["D", "A"], ids=["an uncored well", "a training well"])
@pytest.mark.parametrize("conditioned", [True, False])
def test_evaluating_refreshes_what_it_needs(studied, from_nothing, tmp_path, well, conditioned):
    before = pay_m(studied)
    studied.ingest.upload(write_log(tmp_path, well, version=1))
    if conditioned:
        studied.conditioning.condition(despike=True)
    assert "Made again, being stale: the facies" in said(
        studied.petrophysics.evaluate({"rw": 0.05})
    )
    assert pay_m(studied) == pay_m(from_nothing(**{well: 1})) != before
    assert not stale(studied)


def test_the_same_file_again_outdates_nothing(studied, tmp_path):
    studied.ingest.upload(write_log(tmp_path, "A", version=1))
    studied.ingest.upload(write_log(tmp_path, "A"))
    assert not stale(studied)


def test_a_read_and_an_export_leave_out_what_misfits_the_new_log(studied, tmp_path):
    corrected = write_log(tmp_path, "D", version=1)
    studied.ingest.upload(corrected)
    with pytest.warns(StaleWarning, match="D: Left out as stale"):
        log = studied.read_well("D").log
    assert np.allclose(log["GR"], lasio.read(corrected)["GR"])
    assert "VSH" not in log
    with pytest.warns(StaleWarning):
        [path] = studied.ingest.export_wells(tmp_path / "out", "D")
    assert not {"VSH", "FACIES"} & set(lasio.read(path).keys())
    with pytest.warns(StaleWarning, match="D: Stale"):
        assert "VSH" in studied.read_well("D", keep_stale=True).log
    with pytest.warns(StaleWarning, match="table 'totals' is stale"):
        studied.read_table("totals")
    with pytest.warns(StaleWarning):
        studied.ingest.export("wells/d/logs/facies", tmp_path / "facies.las")


def test_a_new_run_a_new_survey_and_a_deletion_each_outdate(studied):
    survey = {"md_m": [0, 1000, 1100], "inclination": [0, 20, 30], "azimuth": [0, 0, 0]}
    studied.ingest.upload_table(survey, "path", well="D")
    studied.ingest.upload_table({"md_m": [1000, 1001], "DT": [80, 90]}, "sonic", well="E")
    assert {"wells/d/logs/petrophysics", "wells/e/logs/conditioned"} <= stale(studied)
    assert "models/facies" not in stale(studied)
    studied.delete("wells/b")
    assert "models/facies" in stale(studied)


def test_a_well_that_comes_later_never_enters_a_model_by_a_refresh(field, tmp_path):
    *logs, tops = write_field(tmp_path)
    field.ingest.upload(*logs[:2], tops)
    field.facies.train("LITH", method="gaussian")
    field.ingest.upload(logs[2])
    assert "models/facies" not in stale(field)
    field.ingest.upload(write_log(tmp_path, "A", version=1))
    assert "the model 'facies'" in said(field.facies.classify("C"))
    inputs = field.resource("models/facies").lineage.inputs
    assert {name.split("/")[3] for name in inputs} == {"a", "b"}


def test_a_reference_well_outdates_the_wells_that_were_normalised_to_it(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    field.conditioning.condition(normalise={"reference_wells": "A"})
    field.ingest.upload(write_log(tmp_path, "B", version=1))
    assert stale(field) == {"wells/b/logs/conditioned"}
    field.ingest.upload(write_log(tmp_path, "A", version=1))
    assert stale(field) == {f"wells/{name.lower()}/logs/conditioned" for name in NAMES}


def test_what_cannot_be_refreshed_fails_its_own_well_alone(studied, tmp_path):
    studied.delete("models/facies")
    studied.ingest.upload(write_log(tmp_path, "D", version=1))
    with pytest.warns(UserWarning, match=r"D failed: .*facies is stale.*There is no .*models"):
        done = studied.petrophysics.evaluate({"rw": 0.05})
    assert "A stale result was used: the facies, since models/facies was deleted" in said(done)
    assert [one.label for one in done.receipt.outcomes if one.HasField("error")] == ["D"]


def test_an_old_model_that_is_asked_for_by_number_is_held_to(studied):
    old = studied.resource("models/facies")
    studied.facies.train("LITH", method="discriminant")
    assert "wells/d/logs/facies" in stale(studied)
    assert "used as asked" in said(studied.facies.classify("D", model=f"facies@{old.revision}"))
    assert "wells/d/logs/facies" not in stale(studied)


def test_a_call_with_pins_is_judged_against_them(client, field, tmp_path):
    mine = client.field(field.name, isolated=True)
    mine.ingest.upload(*write_field(tmp_path))
    interpret(mine)
    field.ingest.upload(write_log(tmp_path, "D", version=1))
    assert "VSH" in mine.read_well("D").log
    assert mine.petrophysics.evaluate({"rw": 0.05}).receipt.cached


def test_maps_take_each_wells_latest_totals(studied):
    studied.petrophysics.evaluate({"rw": 0.5}, wells=["A", "B"])
    [made] = studied.mapping.make_maps({"property": "net_pay_m", "zone": "Oil"}).maps
    mapped = {row["label"]: row["value"] for row in studied.read_table(made.table)}
    assert sorted(mapped) == list(NAMES)
    assert max(mapped["A"], mapped["B"]) < 3 < min(mapped["C"], mapped["D"])


def test_a_misspelling_is_an_error_and_not_an_empty_answer(client, studied):
    assert [curve.mnemonic for curve in studied.read_well("A", curves="GR").log.curves] == ["GR"]
    with pytest.raises(NotFound, match="Did you mean 'RHOB'"):
        studied.read_well("A", curves="RHOV")
    absent = client.field(f"{studied.name}x")
    for read in (absent.wells, absent.resources, lambda: absent.read_well("A")):
        with pytest.raises(NotFound, match="There is no fields/"):
            read()
    with pytest.raises(NotFound, match="Did you mean 'maps'"):
        studied.resources("map")
    assert studied.resources("maps") == []
    request = ListWellsRequest(selection={"field": studied.name}, page_token="zzz")
    with pytest.raises(InvalidInput, match="page_token"):
        studied._scope.call(request)


def test_wells_that_only_give_evidence_are_in_no_receipt_but_outdate_what_rests_on_them(
    field, tmp_path
):
    field.ingest.upload(*write_field(tmp_path))
    assert [one.label for one in field.petrophysics.evaluate(wells="A").receipt.outcomes] == ["A"]
    field.ingest.upload(write_log(tmp_path, "B", version=1))
    assert "wells/a/logs/petrophysics" in stale(field)
