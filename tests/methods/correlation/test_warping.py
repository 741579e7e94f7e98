import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.methods.correlation import warping
from bedset.methods.correlation.warping import Guide, Warpable

ROCK = gaussian_filter1d(np.random.default_rng(0).normal(size=(2, 700)), 2.5)
ROCK = (ROCK / ROCK.std()).astype(np.float32)


def warp(first, second, guide=None):
    return warping.warp(Warpable.of(first), Warpable.of(second), guide)


def test_a_smooth_stretch_is_recovered():
    samples = np.arange(500)
    true = 50 + 1.1 * samples + 12 * np.sin(samples / 60)
    stretched = np.array([np.interp(true, np.arange(700), log) for log in ROCK], np.float32)
    found = warp(stretched, ROCK)
    assert np.abs(found.forward - true).max() < 2
    assert np.interp(true, np.arange(700), found.backward) == pytest.approx(samples, abs=2)


def test_missing_section_is_stepped_over():
    faulted = np.delete(ROCK, np.s_[300:380], axis=1)
    found = warp(faulted, ROCK)
    assert found.forward[[100, 290, 310, 600]].tolist() == [100, 290, 390, 680]
    assert found.backward[305:375] == pytest.approx(300, abs=6)


def test_a_short_log_is_placed_inside_a_long_one_and_the_rest_falls_outside_it():
    found = warp(ROCK, ROCK[:, 400:520])
    assert found.forward[[410, 450, 510]].tolist() == [10, 50, 110]
    assert found.forward[[0, 699]] == pytest.approx([-400, 299], abs=6)


def test_a_missing_log_and_a_hole_in_the_other_do_not_mislead():
    patchy = ROCK[:, 30:].copy()
    patchy[1], patchy[0, 200:240] = np.nan, np.nan
    assert warp(patchy, ROCK).forward[[100, 220, 400]] == pytest.approx([130, 250, 430], abs=1)


@pytest.mark.parametrize("offset", [120, 360])
def test_the_guide_chooses_among_cycles_that_look_alike(offset):
    cycles = np.tile(ROCK[:, :120], 5)
    guide = Guide(np.arange(150.0) + offset + 15, 60.0)
    assert warp(cycles[:, :150], cycles, guide).forward[75] == 75 + offset


@pytest.mark.parametrize("seed", range(20))
def test_even_unrelated_logs_give_maps_that_never_turn_back(seed):
    random = np.random.default_rng(seed)
    first, second = (random.normal(size=(1, n)).astype("f") for n in random.integers(16, 400, 2))
    found = warp(first, second)
    assert min(np.diff(found.forward).min(), np.diff(found.backward).min()) > -1e-3
