import lightgbm
import numpy as np
import pytest

from bedset.methods.facies.classifiers.forest import read_forest


def grown(leaves):
    """The first column has gaps in training, and the last class is too rare to split on."""
    random = np.random.default_rng(0)
    values = random.normal(size=(3000, 4)).round(1).astype(np.float32)
    classes = np.digitize(values.sum(axis=1) + random.normal(size=3000), [-1, 1])
    values[random.random(3000) < 0.2, 0], classes[0] = np.nan, 3
    settings = {"objective": "multiclass", "num_class": 4, "num_leaves": leaves, "verbose": -1}
    settings |= {"min_data_in_leaf": 5, "min_sum_hessian_in_leaf": 1, "num_threads": 1}
    return lightgbm.train(settings, lightgbm.Dataset(values, classes), 8)


@pytest.mark.parametrize("leaves", [2, 24, 32])
def test_the_trees_score_as_lightgbm_scores_them(leaves):
    booster, random = grown(leaves), np.random.default_rng(1)
    forest = read_forest(booster.model_to_string())
    on_the_edge = np.concatenate([forest.thresholds, np.nextafter(forest.thresholds, np.inf)])
    on_the_edge = on_the_edge[np.abs(on_the_edge) > 1e-30]  # LightGBM reads the rest as zero.
    values = random.choice([*on_the_edge, 0, *[np.nan] * 9, 1e30, -1e30], (1000, 4))
    values[random.random(values.shape) < 0.1] = np.nan
    values = values.astype(np.float32)
    expected = booster.predict(values, raw_score=True)
    np.testing.assert_allclose(forest.scores(values), expected, rtol=1e-12, atol=1e-12)


def test_larger_trees_are_left_to_lightgbm():
    assert read_forest(grown(33).model_to_string()) is None
