from dataclasses import replace

import numpy as np
import pytest

from bedset.core.arrays import rms
from bedset.core.errors import BedsetError
from bedset.core.logs import Curve
from bedset.methods import seismic
from bedset.methods.seismic.inversion import spectra
from bedset.methods.seismic.inversion.solver import Solver
from bedset.methods.seismic.inversion.wavelet import survey_wavelet, synthetics
from bedset.methods.seismic.ties.impedance import impedance_to_learn
from tests.support.earths import drill, earth
from tests.support.sections import ricker

FAULTED = earth(31, traces=80, samples=140, noise=0.4, fold_ms=20)


@pytest.mark.parametrize(("band_hz", "phase_deg"), [(22, 0), (35, 180), ((6, 12, 45, 65), -60)])
def test_the_wavelet_and_the_noise_are_recovered_in_the_seismics_scale(band_hz, phase_deg):
    made = earth(30, traces=20, band_hz=band_hz, phase_deg=phase_deg, white=True, fold_ms=5)
    wells = made.well_traces(4)
    logs = made.log_impedance[wells]
    logs[0, :70] = logs[1, 120:] = np.nan
    wavelet, noise = survey_wavelet(logs, made.seismic[wells].astype(float), 9.0)
    truth = made.wavelet[3:-3]
    assert rms(wavelet - truth) < 0.15 * rms(truth)
    assert np.sqrt(noise.mean()) == pytest.approx(np.std(made.seismic - made.clean), rel=0.15)


@pytest.mark.parametrize("doubt", [1.0, 0.2])
def test_the_solver_gives_the_damped_least_squares_answer(doubt):
    random, wavelet = np.random.default_rng(0), ricker(30, 4)
    forward = synthetics(np.eye(200), wavelet).T
    start = random.normal(8, 0.05, (3, 200))
    traces = (start + random.normal(0, 0.1, start.shape)) @ forward.T
    normal = forward.T @ forward / 0.02**2 + np.eye(200) / (doubt * 0.1**2)
    wanted = np.linalg.solve(normal, forward.T @ (traces - start @ forward.T).T / 0.02**2).T
    flat = np.ones(len(spectra.FREQUENCIES))
    found = Solver(wavelet, 0.1**2 * flat, 0.02**2 * flat, 200)(traces, start, doubt) - start
    assert rms((found - wanted)[:, 40:-40]) < 0.03 * rms(wanted)


def test_a_section_is_inverted_from_its_logs_alone():
    truth = FAULTED.log_impedance
    found = seismic.invert_section(FAULTED.seismic, {w: np.exp(truth[w]) for w in (12, 45, 70)})
    assert rms(np.log(found.impedance) - truth) < 0.85 * rms(np.log(found.background) - truth)
    assert rms(found.misfit) < 1.1 * rms(FAULTED.seismic - FAULTED.clean)


def test_smoothing_halves_noise_and_leaves_clean_faults_sharp():
    noise = rms(FAULTED.seismic - FAULTED.clean)
    assert rms(seismic.smooth_along_dip(FAULTED.seismic, 7) - FAULTED.clean) < 0.6 * noise
    assert rms(seismic.smooth_along_dip(FAULTED.clean, 7) - FAULTED.clean) < 0.3 * noise


def test_traces_at_the_ends_and_beside_a_dead_one_are_smoothed_too():
    section, lone = FAULTED.seismic.copy(), [0, 39, 41, 79]
    section[40] = 0
    smooth = seismic.smooth_along_dip(section, 7)
    assert rms((smooth - FAULTED.clean)[lone]) < 0.7 * rms((section - FAULTED.clean)[lone])
    assert not smooth[40].any()


def test_a_layer_is_tracked_across_faults():
    truth = FAULTED.horizon_ms(280) / 4
    assert (
        np.percentile(np.abs(seismic.track_layer(FAULTED.seismic, 40, truth[40]) - truth), 90) < 1
    )


@pytest.mark.parametrize("logs", [{}, {99: np.ones(140)}, {3: np.ones(5)}, {3: np.zeros(140)}])
def test_logs_that_cannot_serve_are_refused(logs):
    with pytest.raises(BedsetError, match="log"):
        seismic.invert_section(FAULTED.seismic, logs)


@pytest.mark.parametrize("has_sonic", [True, False])
@pytest.mark.parametrize(
    ("unit", "factor"),
    [("(m/s)*(kg/m3)", 1000), ("ft/s*g/cc", 1 / 0.3048), ("MRayl", 0.001), ("", 1)],
)
def test_an_impedance_curve_is_read_in_any_unit(unit, factor, has_sonic):
    well = drill(FAULTED, 5)
    truth = 1.02 * 304_800 / well.log["DT"] * well.log["RHOB"]
    curves = (*(well.log.curves if has_sonic else ()), Curve("AI", truth * factor, unit))
    found = impedance_to_learn(replace(well, log=replace(well.log, curves=curves)))
    np.testing.assert_allclose(found, truth)


def test_beds_that_no_log_reaches_come_from_the_seismic():
    made = earth(32, traces=40, samples=200, fold_ms=8, throw_ms=0, lateral=0.006, noise=0.2)
    truth, logged = made.log_impedance, np.arange(200) < 130
    logs = {well: np.where(logged, np.exp(truth[well]), np.nan) for well in made.well_traces(4)}
    errors = np.log(seismic.invert_section(made.seismic, logs).impedance) - truth
    assert errors[:, 140:190].std() < 0.6 * truth[:, 140:190].std()
