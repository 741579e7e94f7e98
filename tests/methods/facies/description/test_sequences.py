import numpy as np
from scipy.stats import binom

from bedset.core.logs import Log
from bedset.methods.facies.description.sequences import Succession, succession
from tests.support.published import PUBLISHED

THESIS = PUBLISHED["markov"]
FOUND = Succession(np.array(THESIS["beds"]), np.array(THESIS["transitions"]))


def test_the_thesis_random_chances_and_harper_tests_are_reproduced():
    for found, key in ((FOUND.random, "random_probability"), (FOUND.p_values, "harper_p")):
        printed = np.array(THESIS[key], dtype=float)
        known = np.isfinite(printed)
        np.testing.assert_allclose(found[known], printed[known], atol=THESIS["tolerance"])


def test_every_cell_of_harpers_test_is_the_binomial_tail():
    totals = FOUND.transitions.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(
        FOUND.p_values, binom.sf(FOUND.transitions - 1, totals, FOUND.random)
    )


def test_no_transition_is_counted_across_a_gap_in_depth():
    found = succession(Log(np.array([0.0, 1, 2, 3, 50, 51])), np.array([0, 0, 1, 1, 0, 0]), 2)
    assert (found.beds.tolist(), found.transitions.tolist()) == ([2, 1], [[0, 1], [0, 0]])


def test_a_thin_bed_is_passed_over_and_its_neighbours_join():
    found = succession(Log(np.arange(7.0)), np.array([0, 0, 1, 0, 0, 2, 2]), 3, least_bed_m=2)
    assert found.beds.tolist() == [1, 0, 1]
    assert np.argwhere(found.transitions).tolist() == [[0, 2]]
