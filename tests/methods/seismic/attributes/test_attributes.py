import numpy as np
import pytest
import segyio
from scipy import ndimage

from bedset.core.errors import InvalidInput
from bedset.methods.seismic.attributes.features import Feature
from bedset.methods.seismic.attributes.names import KNOWN, LIMA_2012, check_attributes
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.prediction.regression import FoldedRegression, Regression
from benchmarks import plain_seismic

SECONDS = 0.004 * np.arange(256)


def rms(values):
    return np.sqrt(np.mean(np.square(values, dtype=float)))


@pytest.fixture(scope="module")
def f3(public_data):
    """Another program's attributes of 100 traces, and ours."""

    def read(name):
        with segyio.open(public_data / f"f3/attributes/{name}.sgy", ignore_geometry=True) as file:
            return file.trace.raw[:]

    return read, Traces(read("input"), 4.0)


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [("derivative", 0), ("second-derivative", 0), ("integrate", 0.004), ("quadrature", 0.005)],
)
def test_linear_attributes_match_another_program(f3, name, tolerance):
    read, ours = f3
    np.testing.assert_allclose(ours[name.replace("-", "_")], read(name), rtol=0, atol=tolerance)


def test_instantaneous_attributes_match_another_program(f3):
    read, ours = f3
    # That program tapers each trace, which shows near the ends.
    assert rms((ours["envelope"] - read("envelope"))[:, 20:-20]) < 0.004 * rms(read("envelope"))
    assert np.median(np.abs((ours["phase"] - read("phase") + 180) % 360 - 180)) < 0.5
    assert np.median(np.abs(ours["frequency"] - read("frequency"))) < 0.08


def test_a_cosine_has_its_own_envelope_phase_and_frequency():
    angle = 2 * np.pi * 31.25 * SECONDS + 0.3
    traces = Traces(7 * np.cos(angle)[None], 4.0)
    expected = {
        "envelope": 7,
        "quadrature": 7 * np.sin(angle),
        "phase": np.degrees(np.angle(np.exp(1j * angle))),
        "cosine_phase": np.cos(angle),
        "frequency": 31.25,
        "average_frequency": 31.25,
        "dominant_frequency": 31.25,
        "weighted_frequency": 7 * 31.25,
        "weighted_cosine_phase": 7 * np.cos(angle),
        "envelope_second_derivative": 0,
        "band_3": 7 * np.cos(angle),
        "band_2": 0,
        "band_30_35_40_50": 7 * np.cos(angle) / 4,
        "time": 1000 * SECONDS,
    }
    for name, values in expected.items():
        np.testing.assert_allclose(traces[name][0], values, atol=2e-3, err_msg=name)


def test_the_six_bands_add_up_to_all_above_ten_hertz():
    trace = sum(np.sin(2 * np.pi * cycles * np.arange(256) / 256) for cycles in range(11, 128, 3))
    traces = Traces(trace[None], 4.0)
    np.testing.assert_allclose(sum(traces[f"band_{n}"] for n in range(1, 7))[0], trace, atol=1e-4)


def test_apparent_polarity_holds_each_signed_peak():
    def pulse(at):
        return np.exp(-(((SECONDS - at) / 0.06) ** 2)) * np.cos(2 * np.pi * 30 * (SECONDS - at))

    polarity = Traces((2 * pulse(0.4) - 3 * pulse(0.6))[None], 4.0)["apparent_polarity"][0]
    np.testing.assert_allclose(polarity[80:120], 2, atol=0.01)
    np.testing.assert_allclose(polarity[130:170], -3, atol=0.01)


def test_every_attribute_of_a_dead_trace_is_a_number():
    dead = Traces(np.zeros((1, 50)), 2.0)
    assert all(np.isfinite(dead[name]).all() for name in KNOWN)


@pytest.mark.parametrize(("samples", "operator"), [(250, 5), (256, 9), (463, 1), (40, 7), (5, 13)])
def test_the_folded_path_equals_plain_scipy(samples, operator):
    random = np.random.default_rng(samples)
    traces = random.normal(size=(30, samples)).astype(np.float32)
    weights = random.normal(size=(10, operator)) / [[1], [100], *[[1]] * 8]
    regression = Regression(tuple(map(Feature, LIMA_2012)), weights, 0.3)
    plain = plain_seismic.regression(traces, 4.0, dict(zip(LIMA_2012, weights, strict=True)), 0.3)
    folded = FoldedRegression(regression, samples, 4.0, 0.0)(Traces(traces, 4.0))
    np.testing.assert_allclose(folded, plain, atol=1e-4 * plain.std())


def test_time_is_held_to_its_trained_range_and_transforms_apply():
    trace = np.random.default_rng(0).normal(size=(1, 64))
    features = Feature("time", "none", 120, 200), Feature("amplitude", "square", -9, 10)
    regression = Regression(features, np.array([[0, 0.01, 0], [1, 2, 3]]), 0)
    found = FoldedRegression(regression, 64, 4.0, 100.0)(Traces(trace, 4.0, 100.0))
    trend = 0.01 * np.clip(100 + 4 * np.arange(64), 120, 200)
    expected = trend + ndimage.correlate1d((trace / 10) ** 2, [1, 2, 3], mode="nearest")
    np.testing.assert_allclose(found, expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("name", "hint"), [("envelop", "Did you mean 'envelope'"), ("band_30_20_40_50", "rising")]
)
def test_an_unknown_attribute_is_refused_with_a_hint(name, hint):
    with pytest.raises(InvalidInput, match=hint):
        check_attributes([name])
