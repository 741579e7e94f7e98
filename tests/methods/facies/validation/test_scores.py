import numpy as np
import pytest
from sklearn import metrics

from bedset.core.errors import InvalidInput
from bedset.core.logs import Log
from bedset.methods.facies.classifiers.classifier import softmax
from bedset.methods.facies.decoding import Decoder, fit_decoder
from bedset.methods.facies.labels import Legend
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.validation.scores import Costs, tally

LEGEND = Legend(("sand", "shale"), (30, 65))


def test_scores_by_thickness_match_scikit_learn():
    random = np.random.default_rng(0)
    (truth, chosen), thickness_m = random.integers(3, size=(2, 200)), random.uniform(size=200)
    found = tally(truth, chosen, np.full(200, np.nan), thickness_m, 3)
    weighted = {"y_true": truth, "y_pred": chosen, "sample_weight": thickness_m}
    np.testing.assert_allclose(found.confusion_m[:, :-1], metrics.confusion_matrix(**weighted))
    assert found.agreement == pytest.approx(metrics.accuracy_score(**weighted))
    assert found.macro_f1 == pytest.approx(metrics.f1_score(**weighted, average="macro"))


def test_the_score_and_the_calibration_error_follow_by_hand():
    truth, chosen = np.array([0, 0, 1, 1, -1]), np.array([0, 1, 1, -1, 0])
    found = tally(truth, chosen, np.array([0.95, 0.95, 0.6, np.nan, 1]), np.ones(5), 2)
    costs = Costs(["shale", "30"], [[0, 3], [1, 0]]).matrix(LEGEND)
    assert found.score(costs) == pytest.approx(-(0 + 1 + 0 + 3) / 4)
    assert found.calibration_error == pytest.approx((0.9 + 0.4) / 3)


def test_costs_that_lack_a_facies_are_refused():
    with pytest.raises(InvalidInput, match="lack the facies 'shale'"):
        Costs(["sand"], [[0]]).matrix(LEGEND, LEGEND.names)


def test_with_costs_the_least_costly_facies_wins_though_it_is_less_likely():
    decoder = Decoder(power=1.0, costs=np.array([[0, 1], [5, 0]]))
    assert decoder(np.array([[0.7, 0.3], [0.9, 0.1]]), np.arange(2.0)).facies.tolist() == [1, 0]


def test_calibration_undoes_a_known_overconfidence():
    random = np.random.default_rng(0)
    odds = random.normal(size=(5000, 3))
    truth = random.multinomial(1, softmax(odds)).argmax(axis=1)
    samples = Samples.of(Log(np.arange(5000.0)), odds, truth)
    decoder = fit_decoder(softmax(2 * odds), samples, True, None, None)
    assert (decoder.power, decoder.smoothing_m) == (pytest.approx(0.5, abs=0.05), 0)


def test_noisy_answers_in_thick_beds_are_smoothed():
    truth = np.arange(2000) // 50 % 2
    blind = softmax(np.eye(2)[truth] + np.random.default_rng(0).normal(size=(2000, 2)))
    samples = Samples.of(Log(np.arange(2000) * 0.15), blind, truth)
    decoded = fit_decoder(blind, samples, True, None, None)(blind, samples.depth_m)
    assert np.mean(blind.argmax(axis=1) == truth) < 0.8 < 0.95 < np.mean(decoded.facies == truth)
