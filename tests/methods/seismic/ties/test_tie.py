from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from bedset.core.wells import Well, WellHeader
from bedset.methods.seismic.ties.impedance import impedance_of
from bedset.methods.seismic.ties.tie_search import TieOptions
from bedset.methods.seismic.ties.time_depth import TimeDepth
from bedset.methods.seismic.ties.well_tie import tie
from tests.support.sections import ricker
from tests.support.wells import make_log

MD, LEVELS = np.arange(500, 1300, 0.5), np.arange(400.0, 1400, 4)
RELATION = TimeDepth(MD, MD, "checkshots")


def layered_well(seed=0):
    sonic = np.random.default_rng(seed).uniform(70, 110, len(MD) // 8).repeat(8)
    return Well(WellHeader("A"), make_log(MD, DT=sonic, RHOB=2.3))


def recorded(well, shift_ms=0.0, phase_deg=0.0):
    """The well's trace with a 28 Hz Ricker wavelet, and a tenth of noise."""
    impedance = 1 / well.log["DT"]
    spikes = np.diff(impedance) / (impedance[1:] + impedance[:-1])
    analytic = signal.hilbert(np.convolve(spikes, ricker(28, 0.5), "same"))
    clean = (analytic * np.exp(1j * np.radians(phase_deg))).real
    trace = np.interp(LEVELS, MD[1:] - 0.25 + shift_ms, clean, 0, 0)
    return trace + 0.1 * trace.std() * np.random.default_rng(1).normal(size=len(trace))


def tied(well, trace, window=LEVELS > 0, **options):
    return tie(well, impedance_of(well), RELATION, LEVELS, trace, window, TieOptions(**options))


@pytest.mark.parametrize("wavelet", ["", "ricker", "statistical", "least_squares"])
@pytest.mark.parametrize(("shift_ms", "phase_deg"), [(13, 0), (-22, 180), (6, -90)])
def test_shift_phase_and_polarity_are_recovered(wavelet, shift_ms, phase_deg):
    well = layered_well()
    found = tied(well, recorded(well, shift_ms, phase_deg), wavelet=wavelet)
    assert found.correlation > 0.9
    assert found.phase_deg == pytest.approx(phase_deg, abs=10)
    np.testing.assert_allclose(found.applied_to(RELATION).levels, MD + shift_ms, atol=1)
    half = len(found.wavelet) // 2
    truth = signal.hilbert(ricker(28, 4, 4 * half)) * np.exp(1j * np.radians(phase_deg))
    assert np.corrcoef(found.wavelet, truth.real)[0, 1] > 0.93


def test_a_stretch_is_recovered_unasked_and_keeps_its_bound():
    well, drift_ms = layered_well(), 0.03 * (MD - 900)
    trace = recorded(well, drift_ms[1:])
    free, bound = tied(well, trace), tied(well, trace, max_stretch=0.01)
    assert free.correlation > 0.95 > 0.8 > tied(well, trace, max_stretch=0).correlation
    np.testing.assert_allclose(free.applied_to(RELATION).levels, MD + drift_ms, atol=2)
    assert np.abs(np.diff(bound.shifts_ms) / np.diff(bound.knots_ms)).max() <= 0.01 + 1e-9


@pytest.mark.parametrize(("length_ms", "stretch"), [(120, 0), (800, 0), (300, 0.1)])
def test_another_wells_trace_moves_no_well_even_when_a_short_window_correlates(length_ms, stretch):
    well, window = layered_well(), np.abs(LEVELS - 900) < length_ms / 2
    others = (recorded(layered_well(seed)) for seed in range(1, 13))
    ties = [tied(well, trace, window, max_stretch=stretch) for trace in others]
    assert all(found.applied_to(RELATION) is RELATION for found in ties)
    assert (max(found.correlation for found in ties) > 0.6) == (length_ms < 300)


def test_missing_density_follows_gardner():
    well = Well(WellHeader("A"), make_log(MD, DT=304_800 / 4096))
    np.testing.assert_allclose(impedance_of(well), 4096 * 0.31 * 8)


def test_a_tie_that_is_weak_until_it_is_stretched_is_applied():
    well, drift_ms = layered_well(), 70 + 0.04 * (MD - 900)
    trace = recorded(well, drift_ms[1:]) + 0.75 * recorded(layered_well(9))
    rigid, found = (tied(well, trace, max_shift_ms=200, max_stretch=most) for most in (0, 0.05))
    assert rigid.correlation < 0.6 < 0.7 < found.correlation
    assert not rigid.strong
    assert np.median(np.abs(found.applied_to(RELATION).levels - MD - drift_ms)) < 2


def test_noise_does_not_stretch_a_well_that_needs_only_a_shift():
    well = layered_well()
    for seed in range(1, 9):
        found = tied(well, recorded(well, 13) + 0.7 * recorded(layered_well(seed)))
        np.testing.assert_allclose(found.applied_to(RELATION).levels, MD + 13, atol=1)


@pytest.mark.parametrize("length_m", [150, 400, 800])
def test_its_own_trace_reversed_moves_no_well_however_far_the_search(length_m):
    for seed in range(5):
        whole = layered_well(seed)
        well = replace(whole, log=whole.log.rows(np.abs(MD - 900) < length_m / 2))
        assert not tied(well, recorded(whole)[::-1], max_shift_ms=200).strong


def test_a_log_that_is_shorter_than_its_shift_is_found():
    whole = layered_well()
    well = replace(whole, log=whole.log.rows(np.abs(MD - 800) < 90))
    found = tied(well, recorded(whole, 170), max_shift_ms=200)
    np.testing.assert_allclose(found.applied_to(RELATION).levels, MD + 170, atol=1)
