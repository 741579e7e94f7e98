import numpy as np
import pytest
from scipy.optimize import nnls

from bedset.methods.facies.features.compositional import unmix
from tests.support.published import PUBLISHED

RESPONSES = np.array(list(PUBLISHED["compositional"]["responses"].values()))
SHARES = np.random.default_rng(0).dirichlet(np.ones(4), 50)


@pytest.mark.parametrize("non_negative", [True, False])
@pytest.mark.parametrize("logs", [3, 4], ids=["determined", "overdetermined"])
def test_mixtures_of_the_thesis_facies_are_recovered(logs, non_negative):
    found = unmix(SHARES @ RESPONSES[:logs].T, RESPONSES[:logs], non_negative=non_negative)
    np.testing.assert_allclose(found.shares, SHARES, atol=1e-4)
    assert found.misfit.max() < 1e-6


@pytest.mark.parametrize("non_negative", [True, False])
def test_too_few_logs_give_the_mixture_nearest_to_the_prior(non_negative):
    prior, reading = np.array([0.1, 0.4, 0.3, 0.2]), np.array([2.565, 16.0, 1.0])
    system = np.vstack([RESPONSES[:2], np.ones(4)])
    expected = prior + system.T @ np.linalg.solve(system @ system.T, reading - system @ prior)
    logs = np.array([[2.565, 16.0, np.nan, np.nan], [np.nan] * 4])
    found = unmix(logs, RESPONSES, prior=prior, non_negative=non_negative)
    np.testing.assert_allclose(found.shares[0], expected, atol=1e-5)
    assert np.isnan(found.shares[1]).all()


def test_readings_outside_the_members_match_scipy_non_negative_least_squares():
    scale = RESPONSES.std(axis=1)
    logs = SHARES @ RESPONSES.T + np.random.default_rng(1).normal(size=(50, 4)) * scale
    system = np.vstack([RESPONSES / scale[:, None], np.full(4, 1e6)])
    expected = [nnls(system, np.append(row / scale, 1e6))[0] for row in logs]
    np.testing.assert_allclose(unmix(logs, RESPONSES).shares, expected, atol=1e-4)
