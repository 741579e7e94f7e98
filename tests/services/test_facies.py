from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData, InvalidInput, NotFound
from bedset.store.manifests import Lineage
from bedset.v1.facies_methods_pb2 import FaciesMethod
from tests.support.facies_wells import CODES, MEANS, NAMES, as_core, bedded_well
from tests.support.wells import make_log, put_well

METHODS = [field.name for field in FaciesMethod.DESCRIPTOR.fields if field.name != "auto"]


@pytest.fixture
def truths(catalog):
    """W-0 to W-2 are labelled, and W-3 is not."""
    wells = [bedded_well(seed, labelled=seed < 3) for seed in range(4)]
    for well, _ in wells:
        put_well(catalog, well)
    return [truth for _, truth in wells]


def test_auto_predicts_the_unlabelled_well_in_the_labels_own_codes(field, truths):
    validation = {"test_wells": "W-2", "compare": "angular_network"}
    trained = field.facies.train("LITH", validation=validation)
    assert [facies.code for facies in trained.facies] == list(CODES)
    assert (list(trained.wells), list(trained.test.wells)) == (["W-0", "W-1"], ["W-2"])
    assert trained.test.overall.agreement > 0.95
    assert trained.comparison[-1].method == "angular_network"
    field.facies.classify()
    log = field.read_well("W-3").log
    assert np.mean(log["FACIES"] == CODES[truths[3]]) > 0.95
    np.testing.assert_allclose(sum(log[f"FACIES_P_{code}"] for code in CODES), 1, atol=1e-3)
    assert "FACIES_CORE" not in log
    np.testing.assert_array_equal(field.read_well("W-0").log["FACIES_CORE"], CODES[truths[0]])


@pytest.mark.parametrize("name", METHODS)
def test_every_method_trains_and_classifies(field, truths, name):
    quick = {"perceptron": {"starts": 1}, "boosting": {"rounds": 5}}.get(name, {})
    trained = field.facies.train("LITH", {name: quick}, wells=["W-0", "W-1"])
    [well] = field.facies.classify("W-3").wells
    assert trained.method == name
    assert sum(well.thickness_m) == pytest.approx(len(truths[3]) * 0.25)


def test_an_added_unlabelled_well_leaves_the_model_and_the_other_wells_cached(
    field, catalog, truths
):
    field.facies.train("LITH", "gaussian")
    field.facies.classify()
    put_well(catalog, bedded_well(4, labelled=False)[0])
    assert field.facies.train("LITH", "gaussian").receipt.cached
    outcomes = field.facies.classify().receipt.outcomes
    assert [outcome.label for outcome in outcomes if not outcome.cached] == ["W-4"]


def test_the_test_wells_have_no_part_in_the_model(field, truths):
    field.facies.train("LITH", "gaussian", wells=["W-0", "W-1"], model="a")
    field.facies.train("LITH", "gaussian", validation={"test_wells": "W-2"}, model="b")
    first, second = (field.facies.score("W-2", model=model).scores for model in "ab")
    assert first == second


def test_core_intervals_with_text_facies_are_numbered_and_named(field, catalog):
    well, truth = bedded_well(0, labelled=False)
    put_well(catalog, replace(well, core=as_core(well.log.md_m, truth)))
    trained = field.facies.train("facies", "discriminant")
    field.facies.classify()
    facies = field.read_well("W-0").log.curve("FACIES")
    assert facies.names == dict(enumerate(sorted(NAMES), start=1))
    assert np.mean([facies.names[code] for code in facies.values] == np.array(NAMES)[truth]) > 0.95
    assert (trained.folds, len(trained.workings.discriminants)) == (5, 3)


def test_scoring_warns_of_wells_that_were_learned_and_facies_that_were_not(field, catalog, truths):
    field.facies.train("LITH", "gaussian")
    well, _ = bedded_well(5)
    put_well(
        catalog, replace(well, log=well.log.with_curves(*make_log(well.log.md_m, LITH=7).curves))
    )
    scored = field.facies.score(["W-0", "W-5"])
    assert scored.scores.wells["W-5"].agreement == 0
    assert [note.message[:26] for note in scored.receipt.notes] == [
        "The model learned from W-0",
        "The model does not know 7,",
    ]


def test_two_clusters_on_petrophysics_part_reservoir_from_the_rest(field, catalog, truths):
    for number, truth in enumerate(truths):
        noise = np.random.default_rng(number).normal(0, 0.01, len(truth))
        md_m = bedded_well(number)[0].log.md_m
        log = make_log(md_m, PHIE=0.2 * (truth < 2) + noise, VSH=0.6 * (truth >= 2) + noise[::-1])
        catalog.save(f"{catalog.name}/wells/w-{number}/logs/petrophysics", log, Lineage("tests"))
    field.facies.cluster(clusters=2, curves=["PHIE", "VSH"])
    field.facies.classify()
    np.testing.assert_array_equal(field.read_well("W-3").log["FACIES"], 1 + (truths[3] < 2))


def test_the_analyses_recover_what_the_wells_were_made_from(field, truths):
    transitions = field.facies.analyse_sequence("LITH").transitions
    preferred = {(one.upper, one.lower) for one in transitions if one.preferred}
    assert preferred == {("10", "20"), ("20", "30"), ("30", "40"), ("40", "10")}
    logs = [bedded_well(seed)[0].log for seed in range(4)]
    correlation = np.corrcoef([np.concatenate([log[name] for log in logs]) for name in MEANS])
    found = [component.eigenvalue for component in field.facies.analyse_components().components]
    np.testing.assert_allclose(found, np.linalg.eigvalsh(correlation)[::-1])
    described = field.facies.describe("LITH", curves="GR")
    rows = {(row["zone"], row["facies"]): row for row in field.read_table(described.statistics)}
    own = np.concatenate([log["GR"][(log["LITH"] == 20) & (log.md_m >= 1030)] for log in logs[:3]])
    figures = [rows["Lower", "20"][key] for key in ("minimum", "maximum", "mean", "thickness_m")]
    np.testing.assert_allclose(figures, [own.min(), own.max(), own.mean(), len(own) / 4])
    assert rows["Lower", "20"]["median"] == pytest.approx(np.median(own), abs=0.5)
    assert rows["", "20"]["mode"] == pytest.approx(MEANS["GR"][1], abs=4)
    bins = field.read_table(described.histograms)
    in_lower = bins["thickness_m"][(bins["zone"] == "Lower") & (bins["facies"] == "20")]
    assert (len(in_lower), in_lower.sum()) == (20, len(own) / 4)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"labels": "LITHO"}, InsufficientData, "Did you mean 'LITH'"),
        ({"labels": None}, InvalidInput, "'auto' needs 'labels'"),
        ({"curves": "LITH_CONFIDENCE"}, InvalidInput, "cannot be an input"),
        ({"method": {"som": {"nodes": 1}}}, InvalidInput, "'nodes' must be from 2"),
        ({"validation": {"test_wells": "W-9"}}, NotFound, "no well 'W-9'"),
        ({"validation": {"test_wells": "W-3"}}, InsufficientData, "test well W-3 has no"),
        ({"costs": {"facies": [10, 20], "rows": [[0, 1]]}}, InvalidInput, "2 rows of 2"),
        ({"labels": {"source": "LITH", "ignore": [10, 20, 30]}}, InsufficientData, "one facies"),
        ({"labels": {"source": "LITH", "groups": {"21": "sand"}}}, InvalidInput, "no label '21'"),
    ],
)
def test_a_request_that_cannot_be_met_names_its_cause(field, truths, options, error, cause):
    with pytest.raises(error, match=cause):
        field.facies.train(**{"labels": "LITH", **options})


def test_one_hole_is_never_on_both_sides_of_a_validation(field, catalog, truths):
    first = bedded_well(0)[0]
    put_well(catalog, replace(first, header=replace(first.header, name="Twin")))
    trained = field.facies.train("LITH", "gaussian")
    assert (len(trained.wells), trained.folds) == (4, 3)
    assert any("share a hole" in note.message for note in trained.receipt.notes)
    tested = field.facies.train("LITH", "gaussian", validation={"test_wells": "Twin"})
    assert list(tested.wells) == ["W-1", "W-2"]
    with pytest.raises(InsufficientData, match="shares its hole"):
        field.facies.train("LITH", "gaussian", wells=["W-0"], validation={"test_wells": "Twin"})


def test_a_label_that_says_it_is_unknown_is_no_facies(field, catalog):
    well, _ = bedded_well(0)
    names = dict(zip(CODES, ["UNKNOWN", *NAMES[1:]], strict=True))
    labels = replace(well.log.curve("LITH"), names=names)
    put_well(catalog, replace(well, log=well.log.with_curves(labels)))
    trained = field.facies.train("LITH", "gaussian")
    assert sorted(facies.name for facies in trained.facies) == sorted(NAMES[1:])
    assert any("'UNKNOWN' count as unlabelled" in note.message for note in trained.receipt.notes)


def test_a_later_score_tells_of_a_well_that_training_saw_under_another_name(field, catalog, truths):
    field.facies.train("LITH", "gaussian", wells=["W-0", "W-1"])
    first = bedded_well(0)[0]
    put_well(catalog, replace(first, header=replace(first.header, name="Twin")))
    notes = field.facies.score(wells=["Twin", "W-2"]).receipt.notes
    assert [note.place for note in notes if "shares a hole with W-0" in note.message] == ["Twin"]
