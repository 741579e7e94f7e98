"""Resampling and splicing."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bedset.core.errors import InvalidInput
from bedset.methods.conditioning.resampling import resample, smooth
from bedset.methods.conditioning.splicing import overlay, splice
from tests.support.wells import make_log

NAN = np.nan


def test_resampling_bridges_neither_missing_values_nor_missing_depths():
    md = np.r_[0:10, 30:40] * 0.5
    log = resample(make_log(md, GR=np.where(md == 2, NAN, md + 0.1)), 0.25)
    missing = ((log.md_m > 1.5) & (log.md_m < 2.5)) | ((log.md_m > 4.5) & (log.md_m < 15))
    np.testing.assert_allclose(log["GR"], np.where(missing, NAN, log.md_m + 0.1))


@given(st.lists(st.sampled_from([30000, 65000, 99000]), min_size=30), st.floats(0.01, 2))
def test_resampling_invents_no_code(codes, step):
    log = resample(make_log(np.arange(len(codes)) * 0.152, LITH=codes), step)
    assert set(log["LITH"]) <= set(codes)


def test_a_coarser_step_averages_thin_beds_instead_of_aliasing_them():
    md = np.arange(200) * 0.1
    log = resample(make_log(md, GR=np.tile([20, 120], 100), RT=np.tile([1, 100], 100)), 1.0)
    np.testing.assert_allclose(log["GR"][1:], 70)
    np.testing.assert_allclose(log["RT"][1:], 10)


def test_a_step_longer_than_the_log_is_refused():
    with pytest.raises(InvalidInput, match="longer than the whole log"):
        resample(make_log([101, 102], GR=1), 50)


def test_smoothing_keeps_holes():
    log = make_log(np.arange(7.0), GR=[0, 0, 0, 9, 0, NAN, 6])
    means = smooth(log, log.curve("GR"), window_m=3).values
    np.testing.assert_allclose(means, [0, 0, 3, 3, 4.5, NAN, 6], atol=1e-12)


def test_runs_join_under_the_fuller_run_whatever_their_order_or_mnemonics():
    upper = make_log(np.arange(0.0, 6), GR=10, RHOZ=2.1)
    lower = make_log(np.arange(4.0, 14), GR=20, RHOB=2.4)
    for runs in ([upper, lower], [lower, upper]):
        log = splice(runs)
        np.testing.assert_array_equal(log.md_m, np.arange(14))
        np.testing.assert_array_equal(log["GR"], [10] * 4 + [20] * 10)
        np.testing.assert_array_equal(log["bulk_density"], [2.1] * 4 + [2.4] * 10)


def test_the_gap_between_two_runs_has_no_thickness():
    log = splice([make_log(np.arange(0.0, 10), GR=10), make_log(np.arange(50.0, 55, 0.5), GR=20)])
    assert log.thickness_m.sum() == pytest.approx(15)


def test_a_computed_curve_sets_the_input_of_that_name_aside():
    log = overlay(make_log([1, 2], PHIE=0.3), make_log([1, 2], PHIE=0.2))
    assert (log["effective_porosity"][0], log["PHIE_INPUT"][0]) == (0.2, 0.3)
