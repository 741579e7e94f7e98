import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.methods.conditioning.shifting.matching import match_logs
from tests.support.wells import make_log

MD = np.arange(1000, 1300, 0.15)


def beds(seed):
    return 10 * gaussian_filter1d(np.random.default_rng(seed).normal(size=len(MD)), 3)


def logged(shift_m, **options):
    """A density whose readings belong ``shift_m`` deeper, against a gamma ray that it mirrors."""
    rock = np.interp(MD + shift_m, MD, beds(0)) + 0.3 * beds(1)
    return match_logs(make_log(MD, RHOB=2.4 - 0.02 * rock), make_log(MD, GR=beds(0)), **options)


@pytest.mark.parametrize("stretch", [False, True])
@pytest.mark.parametrize("shift_m", [-2.1, 0.6])
def test_a_block_shift_is_recovered_and_not_stretched(shift_m, stretch):
    match = logged(shift_m, stretch=stretch)
    assert match.method == "block"
    np.testing.assert_allclose(match.shift.at(MD), shift_m)


def test_a_stretch_is_followed():
    truth_m = 1.5 * np.sin((MD - 1000) / 40)
    match = logged(truth_m, stretch=True)
    assert match.method == "stretch"
    assert np.abs(match.shift.at(MD + truth_m) - truth_m)[60:-60].mean() < 0.1


def test_logs_on_depth_and_unrelated_logs_stay_where_they_are():
    assert logged(0, stretch=True).method == "none"
    pairs = [(make_log(MD, RHOB=beds(n)), make_log(MD, GR=beds(n + 100))) for n in range(40)]
    assert {match_logs(*pair, stretch=True).method for pair in pairs} == {"none"}


def test_a_shift_beyond_the_limit_is_not_half_made():
    match = logged(1.3, max_shift_m=1)
    assert (match.method, match.is_at_limit) == ("none", True)
