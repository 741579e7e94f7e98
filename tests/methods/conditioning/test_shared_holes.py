import numpy as np
import pytest

from bedset.core.wells import Well, WellHeader
from bedset.methods.conditioning.shared_holes import hole_numbers, hole_print, shared_part
from tests.support.wells import make_log

MD_M = np.arange(1000, 1400, 0.15)
BEDS = np.repeat(np.random.default_rng(0).choice([30, 110], len(MD_M)), 60)[: len(MD_M)]


def gamma_ray(seed):
    """The field's beds, with the wiggles of one hole."""
    noise = np.random.default_rng(seed).normal(0, 10, len(MD_M))
    return BEDS + np.convolve(noise, np.ones(4) / 4, "same")


def print_of(values, md_m=MD_M):
    return hole_print(Well(WellHeader("A"), make_log(md_m, GR=values)))


def test_a_copy_is_known_though_rescaled_resampled_or_on_another_datum():
    own = gamma_ray(1)
    copies = [print_of(1.2 * own[::2] + 5, MD_M[::2]), print_of(own, MD_M + 25)]
    assert hole_numbers([print_of(own), print_of(gamma_ray(2)), *copies]) == [0, 1, 0, 0]


def test_a_sidetrack_shares_the_hole_down_to_its_kick_off():
    sidetrack = np.where(MD_M < 1200, gamma_ray(1), gamma_ray(2))
    part = shared_part(print_of(gamma_ray(1)), print_of(sidetrack))
    assert part == pytest.approx((1000, 1200), abs=21)


def test_neighbours_with_the_same_beds_at_the_same_depths_are_apart():
    prints = [*(print_of(gamma_ray(seed)) for seed in range(4)), print_of(50.0), print_of(50.0)]
    assert hole_numbers(prints) == list(range(6))
