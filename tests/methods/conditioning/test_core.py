import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.core.tables import Table
from bedset.methods.conditioning.cores import plugs_on_log
from bedset.methods.conditioning.depth_matching import match_core
from tests.support.wells import make_log

MD = np.arange(2000, 2100, 0.1)
POROSITY = 0.18 + 0.25 * gaussian_filter1d(np.random.default_rng(3).normal(size=len(MD)), 5)
LOG = make_log(MD, RHOB=2.65 - 1.65 * POROSITY, GR=np.where(POROSITY > 0.18, 30, 110))


def test_each_core_gets_its_own_shift():
    true_md = np.arange(2020, 2070, 0.3)
    number = 1 + (true_md > 2045)
    core = Table.of(
        md_m=true_md - np.where(number == 1, 1.4, -0.7),
        core=number,
        porosity=np.interp(true_md, MD, POROSITY),
    )
    matched, shifts = match_core(LOG, core)
    assert [(shift.core, shift.shift_m) for shift in shifts] == [("1", 1.4), ("2", -0.7)]
    np.testing.assert_allclose(matched["md_m"], true_md)


def test_a_description_alone_is_enough_to_match_on():
    sand = POROSITY[200:700] > 0.18
    starts = np.flatnonzero(np.diff(sand, prepend=~sand[0]))
    edges = np.append(MD[200 + starts], MD[700]) - 0.05 + 2.0
    facies = np.where(sand[starts], "sand", "shale")
    _, [shift] = match_core(LOG, Table.of(top_m=edges[:-1], base_m=edges[1:], facies=facies))
    assert shift.shift_m == pytest.approx(-2.0, abs=0.051)


def test_plugs_unrelated_to_the_logs_do_not_move():
    md = np.arange(2020, 2070, 0.3)
    core = Table.of(md_m=md, porosity=np.random.default_rng(4).uniform(0.1, 0.3, len(md)))
    matched, _ = match_core(LOG, core)
    np.testing.assert_array_equal(matched["md_m"], md)


def test_permeability_plugs_average_as_logarithms_and_gaps_stay_open():
    md = np.r_[np.arange(2010, 2020, 0.1), np.arange(2030, 2040, 0.1)]
    curve = plugs_on_log(LOG, md, np.tile([1.0, 100.0], 100), logarithmic=True)
    np.testing.assert_allclose(curve[110:190], 10, rtol=1e-6)
    assert np.isnan(curve[201:299]).all()
