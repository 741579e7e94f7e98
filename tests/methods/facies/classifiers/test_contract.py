"""What every classifier must do."""

from dataclasses import replace

import numpy as np
import pytest

from bedset.core.logs import Log
from bedset.methods.facies.classifiers.catalogue import CLASSIFIERS, classifier
from bedset.methods.facies.labels import NO_FACIES, Labels
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.training import TrainingPlan, train
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from bedset.v1.facies_methods_pb2 import FaciesMethod
from tests.support.facies_wells import bedded_well

WELLS = [bedded_well(seed)[0] for seed in (0, 1)]
BLIND, TRUTH = bedded_well(2, labelled=False)
QUICK = {"perceptron": {"starts": 2}, "boosting": {"rounds": 20}}
# These read one indicator, which cannot part all four facies. Chance is 0.25.
LEAST_AGREEMENT = {"drdn": 0.4, "spectral": 0.2, "associative_memory": 0.8, "angular_network": 0.8}


def trained(name):
    method = classifier(name, QUICK.get(name, {}))
    return train(WELLS, TrainingPlan(Labels("LITH"), [(method,)])).model


@pytest.fixture(scope="module", params=CLASSIFIERS)
def model(request):
    return trained(request.param)


def test_the_contract_offers_every_classifier_with_its_own_parameters():
    offered = {field.name: field.message_type for field in FaciesMethod.DESCRIPTOR.fields}
    assert offered.keys() - {"auto"} == CLASSIFIERS.keys()
    for name, kind in CLASSIFIERS.items():
        assert set(offered[name].fields_by_name) == set(vars(kind()))


def test_it_carries_the_facies_to_a_blind_well(model):
    agreement = np.mean(model.classify(BLIND).facies == TRUTH)
    assert agreement >= LEAST_AGREEMENT.get(model.members[0].name, 0.9)


def test_its_probabilities_sum_to_one(model):
    decoded = model.classify(BLIND)
    probabilities = decoded.probabilities[decoded.facies != NO_FACIES]
    np.testing.assert_allclose(probabilities.sum(axis=1), 1)
    assert probabilities.min() >= 0


def test_it_comes_back_from_the_store_unchanged(model, tmp_path):
    catalog = Store(DirectoryBackend(tmp_path)).catalog("field")
    manifest = catalog.save("fields/field/models/facies", model.to_state(), Lineage("tests"))
    restored = FittedModel.from_state(catalog.model(manifest))
    np.testing.assert_array_equal(
        restored.classify(BLIND).probabilities, model.classify(BLIND).probabilities
    )
    np.testing.assert_array_equal(restored.novel(BLIND), model.novel(BLIND))
    assert restored.explain() == model.explain()


def test_training_again_gives_the_same_model(model):
    again = trained(model.members[0].name).to_state()
    np.testing.assert_equal(dict(again.arrays), dict(model.to_state().arrays))


def test_the_labels_of_a_well_do_not_change_its_prediction(model):
    labelled = bedded_well(2)[0]
    np.testing.assert_array_equal(model.classify(labelled).facies, model.classify(BLIND).facies)


def test_samples_with_no_logs_get_no_facies_and_a_missing_log_is_no_error(model):
    gap = (BLIND.log.md_m > 1020) & (BLIND.log.md_m < 1025)
    kept = [curve for curve in BLIND.log.curves if curve.mnemonic != "DT"]
    curves = tuple(curve.with_values(np.where(gap, np.nan, curve.values)) for curve in kept)
    facies = model.classify(replace(BLIND, log=Log(BLIND.log.md_m, curves))).facies
    needs_sonic = model.members[0].name == "angular_network"
    np.testing.assert_array_equal(facies == NO_FACIES, gap | needs_sonic)


def test_a_well_of_one_sample_is_no_error(model):
    assert len(model.classify(replace(BLIND, log=BLIND.log.rows(slice(1)))).facies) == 1
