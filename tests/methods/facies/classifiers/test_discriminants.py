import numpy as np
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bedset.core.errors import InvalidInput
from bedset.core.logs import Log
from bedset.methods.facies.classifiers.cascade import Cascade, descend
from bedset.methods.facies.classifiers.classifier import Problem
from bedset.methods.facies.classifiers.fisher import f_test
from bedset.methods.facies.classifiers.mixtures import Combined
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.labels import Legend
from bedset.methods.facies.samples import Samples
from tests.support.published import PUBLISHED

PROBLEM = Problem(Inputs(("a", "b", "c")), Legend().plus(["sand", "shale"]))
STEP = {"first": ["shale"], "second": ["sand"]}


def samples_of(values, facies):
    return Samples.of(Log(np.arange(len(values)) * 0.2), values, facies)


@pytest.fixture
def overlapping():
    facies = np.repeat([0, 1], [120, 80])
    mixing = np.array([[1, 0.5, 0], [0, 10, 3], [0, 0, 0.1]])
    noise = np.random.default_rng(0).normal(size=(200, 3)) @ mixing
    return samples_of(noise + facies[:, None] * [1, 8, 2], facies)


@pytest.mark.parametrize("case", PUBLISHED["discriminant_f_test"]["cases"])
def test_the_thesis_f_ratios_are_reproduced(case):
    ratio, freedom, _ = f_test(case["n_a"], case["n_b"], case["m"], case["D2"])
    assert ratio == pytest.approx(case["F"], abs=PUBLISHED["discriminant_f_test"]["tolerance"])
    assert [case["m"], freedom] == case["dof"]


def test_the_thesis_cascade_returns_each_facies_for_its_own_mean():
    steps, names = PUBLISHED["discriminant_cascade"]["steps"], PUBLISHED["compositional"]["facies"]
    means = np.array(list(PUBLISHED["compositional"]["responses"].values())).T
    sides = np.array(
        [[(n in s["groups"][0]) - (n in s["groups"][1]) for n in names] for s in steps]
    )
    margins = np.column_stack([means @ step["coefficients"] - step["R0"] for step in steps])
    assert descend(sides, margins).tolist() == [0, 1, 2, 3]


def test_a_step_is_scikit_learns_discriminant_with_equal_priors(overlapping):
    method = Cascade([STEP])
    [step] = method.explain(method.fit(overlapping, PROBLEM), PROBLEM)["discriminants"]
    peer = LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(overlapping.values, overlapping.facies)
    np.testing.assert_allclose(
        np.array(step["coefficients"]) / step["cut"], -peer.coef_[0] / peer.intercept_, rtol=1e-6
    )
    assert sum(step["contributions"]) == pytest.approx(1)


def test_all_the_components_are_the_same_classifier_as_the_logs_and_one_is_not(overlapping):
    fit = Cascade().fit(overlapping, PROBLEM)
    on_logs, on_all, on_one = (
        Cascade(components=count).margins(fit, overlapping.values) for count in (0, 3, 1)
    )
    np.testing.assert_allclose(on_all, on_logs, atol=1e-6)
    assert np.abs(on_one - on_logs).max() > 0.1


def test_a_sample_that_lacks_a_log_gets_the_model_of_the_logs_it_has(overlapping):
    lacking = overlapping.with_values(overlapping.values * [1, 1, np.nan])
    found = Cascade().predict(Cascade().fit(overlapping, PROBLEM), lacking, PROBLEM)
    two = overlapping.values[:, :2]
    peer = LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(two, overlapping.facies)
    np.testing.assert_array_equal(found.argmax(axis=1), peer.predict(two))


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([{"first": ["sand"], "second": ["shale"]}], "Step 1 must part"),
        ([{"first": ["coal"], "second": ["sand", "shale"]}], "No step parts sand, shale"),
        ([{"first": ["snad"], "second": ["shale"]}], "Did you mean 'sand'"),
    ],
)
def test_steps_that_are_not_a_tree_of_the_facies_are_refused(overlapping, steps, cause):
    with pytest.raises(InvalidInput, match=cause):
        Cascade(steps).fit(overlapping, Problem(PROBLEM.inputs, PROBLEM.legend.plus(["coal"])))


@pytest.fixture
def graded_beds():
    """Sand reads 0 and at its base 0.65; shale reads 1. The cascade cuts at 0.565."""
    values = np.tile([0, 0, 0, 0, 0.65, 1, 1, 1], 30)[:, None].astype(float)
    return samples_of(values, np.tile([0, 0, 0, 0, 0, 1, 1, 1], 30))


def combined_answers(samples, **parameters):
    problem = Problem(Inputs(("a",)), PROBLEM.legend)
    responses = {"sand": {"values": [0.5]}, "shale": {"values": [1.0]}}
    method = Combined(compositional={"responses": responses}, **parameters)
    return method.predict(method.fit(samples, problem), samples, problem).argmax(axis=1)


@pytest.mark.parametrize(
    ("limits", "applies"),
    [
        ({}, True),
        ({"above": "sand", "least_share": 0.69, "greatest_margin": 0.2}, True),
        ({"above": "shale"}, False),
        ({"least_share": 0.71}, False),
        ({"greatest_margin": 0.19}, False),
    ],
)
def test_a_given_rule_overrules_the_cascade_only_within_its_limits(graded_beds, limits, applies):
    # By hand: the share of sand is 0.35 / 0.5, and the margin (0.65 - 0.565) / 0.435 = 0.195.
    rule = {"discriminant": "shale", "compositional": "sand", **limits}
    assert combined_answers(graded_beds, rules=[rule])[4] == (0 if applies else 1)


def test_learned_rules_mend_the_cascades_mistake(graded_beds):
    np.testing.assert_array_equal(combined_answers(graded_beds), graded_beds.facies)
