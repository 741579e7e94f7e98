import gstools
import numpy as np

from bedset.methods.seismic.structure.background import fit_background
from bedset.methods.seismic.structure.geological_time import find_structure
from bedset.methods.seismic.structure.kriging import Covariance, Layers
from tests.support.sections import ricker

RANDOM = np.random.default_rng(0)
PLACES, VALUES = RANDOM.uniform(0, 3000, (6, 2)), RANDOM.normal(size=(6, 20))
COVARIANCE = Covariance(common=0, own=0, range_m=900, own_range_m=1, smooth=False)
# The last well stops halfway.
LAYERS = Layers(PLACES, [np.arange(10.0 if well == 5 else 20.0) for well in range(6)])
COLUMN = VALUES.ravel()[:-10]


def by_gstools(wells, layer, places):
    model = gstools.Exponential(dim=2, len_scale=900)
    return gstools.krige.Simple(model, PLACES[wells].T, VALUES[wells, layer])(places.T)[0]


def test_the_background_is_simple_kriging_of_the_wells_that_reach_each_layer():
    places = RANDOM.uniform(0, 3000, (9, 2))
    background = fit_background(LAYERS, COVARIANCE, COLUMN, along_structure=False)
    found = background.at(places, np.array([[4, 15]], np.float32))
    np.testing.assert_allclose(found[:, 0], by_gstools(slice(6), 4, places), atol=1e-3)
    np.testing.assert_allclose(found[:, 1], by_gstools(slice(5), 15, places), atol=1e-3)


def test_a_blind_well_is_kriged_from_the_known_others_alone():
    found = LAYERS.blind(COVARIANCE, [1], known=[1, 2, 3, 5]) @ COLUMN
    expected = [by_gstools([2, 3, 5], 4, PLACES[1:2]), by_gstools([2, 3], 15, PLACES[1:2])]
    np.testing.assert_allclose(found[[4, 15]], np.ravel(expected), atol=1e-4)


def test_ages_follow_a_fold_across_a_fault_in_traces_of_any_order():
    x, samples = np.arange(120.0), np.arange(200.0)
    layers = np.convolve(np.random.default_rng(2).normal(size=3000), ricker(28, 0.5), "same")
    truth = samples + (12 * np.sin(x / 20) + 17 * (x > 70))[:, None]
    traces = np.interp(8 * (truth + 50), np.arange(3000), layers).astype(np.float32)
    places, pilots = np.column_stack([25 * x, 0 * x]), np.random.default_rng(3).permutation(60) * 2
    errors = (find_structure(traces[pilots], places[pilots]).ages(traces, places) - truth)[
        :, 30:-30
    ]
    assert np.percentile(np.abs(errors - np.median(errors)), 99) < 0.5
