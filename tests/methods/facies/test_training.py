from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.methods.facies import sampling
from bedset.methods.facies.classifiers.boosting import Boosting
from bedset.methods.facies.classifiers.gaussian import Gaussian
from bedset.methods.facies.features.context import Context
from bedset.methods.facies.features.inputs import MAIN_LOGS, Inputs
from bedset.methods.facies.features.windows import moving_quantiles
from bedset.methods.facies.labels import Labels
from bedset.methods.facies.training import TrainingPlan, train
from tests.support.facies_wells import CODES, bedded_well
from tests.support.wells import make_log

LABELS = Labels("LITH")
QUICK = TrainingPlan(LABELS, [(Gaussian(),)])


def with_curves(well, **curves):
    return replace(well, log=well.log.with_curves(*make_log(well.log.md_m, **curves).curves))


@pytest.fixture(scope="module")
def from_one_well():
    return train([bedded_well(0, noise=2)[0]], TrainingPlan(LABELS))


def test_one_cored_well_is_validated_by_blocks_and_every_candidate_is_reported(from_one_well):
    assert (from_one_well.folds, len(from_one_well.trials)) == (5, 5)
    assert from_one_well.winner.tally.agreement > 0.9


@pytest.mark.parametrize(
    "options", [{"step_m": 0.05}, {"step_m": 0.5}, {"without": ["RHOB", "DT"]}]
)
def test_auto_carries_over_to_other_sampling_and_fewer_logs(from_one_well, options):
    well, truth = bedded_well(1, labelled=False, noise=2, **options)
    assert np.mean(from_one_well.model.classify(well).facies == truth) > 0.9


def test_rock_unlike_any_in_training_is_flagged(from_one_well):
    well, _ = bedded_well(1, noise=2)
    coal = well.log.md_m > 1050
    novel = from_one_well.model.novel(with_curves(well, RHOB=np.where(coal, 1.4, well.log["RHOB"])))
    assert novel[coal].all()
    assert novel[~coal].mean() < 0.02


def test_validation_is_blind_to_labels_that_only_fit_their_own_well():
    wells = [bedded_well(seed) for seed in (0, 1)]
    shuffled = [with_curves(w, LITH=CODES[(truth + n) % 4]) for n, (w, truth) in enumerate(wells)]
    assert (
        train(shuffled, TrainingPlan(LABELS, [(Boosting(rounds=10),)])).winner.tally.agreement
        < 0.05
    )


@pytest.mark.parametrize("curve", ["LITH", "lith_confidence", "FACIES_PROB"])
def test_the_labels_and_their_companions_are_refused_as_inputs(curve):
    with pytest.raises(InvalidInput, match="holds the labels or was made from them"):
        train([bedded_well(0)[0]], replace(QUICK, curves=["GR", curve]))


def test_a_curve_that_no_well_has_is_refused_with_the_nearest():
    with pytest.raises(InsufficientData, match="Did you mean 'RHOB'"):
        train([bedded_well(0)[0]], replace(QUICK, curves=["RHOBB"]))


def test_a_log_that_never_varies_is_not_chosen():
    curves = train([with_curves(bedded_well(0)[0], DT=70.5)], QUICK).model.problem.inputs.curves
    assert curves == ("gamma_ray", "bulk_density", "neutron")


def test_bad_hole_is_not_learned_from_unless_it_would_cost_most_of_a_facies():
    well, truth = bedded_well(0)
    washed = (np.arange(len(truth)) % 5 == 0) & (truth == 0)
    density = np.where(washed, 1.5, well.log["RHOB"])
    training = train([with_curves(well, RHOB=density, BADHOLE=washed | (truth == 3))], QUICK)
    learned = training.model.fits[0]["means"][:, 1]
    np.testing.assert_allclose(learned, [2.56, 2.53, 2.57, 2.61], atol=0.005)
    assert "40: 100% of its labels are in bad hole, so training kept them." in map(
        str, training.notes
    )


def test_a_large_field_is_thinned_but_keeps_its_rare_facies(monkeypatch):
    monkeypatch.setattr(sampling, "MOST_SAMPLES", 1500)
    wells = [bedded_well(seed, beds=200)[0] for seed in range(4)]
    wells[2] = with_curves(
        wells[2], LITH=np.where(wells[2].log.md_m < 1002, 99, wells[2].log["LITH"])
    )
    samples = train(wells, QUICK).winner.tally.confusion_m.sum(axis=1) / 0.25
    assert (samples.sum(), samples[-1]) == (pytest.approx(1500, rel=0.05), 8)


def test_each_feature_is_missing_just_when_a_log_that_it_is_made_from_is():
    context = Context(Inputs(MAIN_LOGS[:4], ("upper", "lower")))
    features = context(bedded_well(0, without=["NPHI"])[0])
    assert np.isnan(features).all(axis=0).tolist() == ["neutron" in own for own in context.sources]


def test_a_moving_median_matches_pandas():
    values = np.random.default_rng(0).normal(size=(200, 1))
    [median] = moving_quantiles(np.arange(200) * 0.25, values, 1.0, 0.5)
    expected = pd.Series(values[:, 0]).rolling(5, center=True).median()
    np.testing.assert_allclose(median[2:-2, 0], expected[2:-2], rtol=1e-6)
