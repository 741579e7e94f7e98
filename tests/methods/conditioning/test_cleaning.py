"""Spikes, bad hole, normalising, trends and blocking."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.methods.conditioning import blocking, normalisation
from bedset.methods.conditioning.bad_hole import flag_bad_hole, likely_bit_size
from bedset.methods.conditioning.despiking import despike
from bedset.methods.conditioning.trends import detrend
from tests.support.wells import make_log

STEP = 0.1524


def test_cycle_skips_go_and_a_thin_coal_stays():
    random = np.random.default_rng(0)
    rock = np.full(600, 80.0)
    rock[300:302] = 150
    logged = gaussian_filter1d(rock, 1.2) + random.normal(0, 0.5, 600)
    spiked = logged.copy()
    spiked[[100, 450, 451]] += 45
    spiked[200:210] = logged[200:210] = np.nan
    cleaned = despike(spiked, STEP)
    assert np.flatnonzero(np.abs(cleaned - spiked) > 0).tolist() == [100, 450, 451]
    np.testing.assert_allclose(cleaned, logged, atol=2)


def test_a_washout_is_flagged_but_a_change_of_bit_is_not():
    caliper = np.r_[np.full(3000, 12.5), np.full(3000, 8.7)]
    caliper[1000:1040] = 16
    caliper[5000:5100] = 11.5
    flags = flag_bad_hole(caliper, likely_bit_size(caliper, STEP), np.full(6000, np.nan))
    assert np.flatnonzero(flags).tolist() == [*range(1000, 1040), *range(5000, 5100)]


@pytest.mark.parametrize(
    ("method", "tool"),
    [
        ("shift", lambda gr: gr + 17),
        ("two_point", lambda gr: 1.3 * gr - 9),
        ("quantile", lambda gr: gr + gr**2 / 400),
    ],
)
def test_normalising_undoes_the_error_that_it_is_meant_for(method, tool):
    truth = np.random.default_rng(1).uniform(20, 130, 5000)
    own, reference = normalisation.percentiles(tool(truth)), normalisation.percentiles(truth)
    mended = normalisation.METHODS[method](tool(truth), own, reference)
    np.testing.assert_allclose(mended, truth, atol=0.9 if method == "quantile" else 1e-9)


def test_detrending_ignores_bad_hole():
    depth = np.linspace(1000, 3000, 201)
    density = 2.0 + 2e-4 * depth
    density[100] = 1.2
    flat = detrend(density, depth, density > 1.5)
    np.testing.assert_allclose(np.delete(flat, 100), 2.4)


def test_blocking_recovers_modelled_beds():
    means, lengths = [30.0, 110, 60, 120, 25], [40, 12, 30, 8, 50]
    truth = np.repeat(means, lengths)
    logged = gaussian_filter1d(truth, 1) + np.random.default_rng(2).normal(0, 2, len(truth))
    log = make_log(np.arange(len(truth)) * STEP, GR=logged)
    beds = blocking.beds_from_steps(log, blocking.first_component([logged, -logged]))
    assert np.bincount(beds)[1:].tolist() == lengths
    np.testing.assert_allclose(blocking.block(logged, beds, log.thickness_m), truth, atol=9)
