import numpy as np
import pytest

from bedset.methods.seismic.prediction.network import fit_network
from bedset.methods.seismic.prediction.stepwise import Search, columns_of, count_to_keep, stepwise
from tests.support.published import PUBLISHED

FOLDS = np.arange(600) // 150


def searched(design, target, **search):
    columns = np.column_stack([design, target])
    grams = np.array([columns[f == FOLDS].T @ columns[f == FOLDS] for f in range(4)])
    return stepwise(grams, 600, 5, Search(range(6), (1, 3, 5), 4, **search))


@pytest.fixture
def design():
    """A constant, and five lags of six attributes."""
    return np.column_stack([np.ones(600), np.random.default_rng(0).normal(size=(600, 30))])


@pytest.fixture
def target(design):
    noise = np.random.default_rng(1).normal(0, 0.3, 600)
    return 2 + design[:, 22:25] @ [1, 2, -1] + design[:, 7:10] @ [0, 0.5, 0.5] + noise


def test_the_papers_own_errors_say_to_keep_two_attributes():
    table = PUBLISHED["stepwise_errors"]
    assert count_to_keep(np.array([np.inf, *table["validation"]])) == table["attributes_to_keep"]


def test_the_true_attributes_and_operator_are_found_best_first(design, target):
    steps = searched(design, target)
    assert (steps.kept, steps.operator_length) == ([4, 1], 3)
    assert steps.error == pytest.approx(0.3, abs=0.02)


def test_weights_that_cancel_are_damped_unless_wells_left_out_need_them(design):
    """Two lags differ by a hair, in which the target has a part that is slight, or is all of it."""
    hair, noise = np.random.default_rng(2).normal(size=(2, 600))
    design[:, 4] = design[:, 3] + 0.05 * hair
    slight = searched(design, design[:, 3] + design[:, 2] + 0.1 * hair + noise)
    needed = searched(design, hair + 0.1 * noise)
    assert np.abs(slight.weights[slight.count]).max() < 1.1
    assert needed.weights[needed.count, 3:5] == pytest.approx([-20, 20], rel=0.1)


def test_weights_and_errors_equal_those_of_plain_least_squares(design, target):
    """With so little noise, the lightest damping is chosen."""
    exact = 2 + design[:, 22:25] @ [1, 2, -1] + design[:, 7:10] @ [0, 0.5, 0.5]
    target = exact + (target - exact) / 30
    steps, used = searched(design, target), np.append(0, columns_of([4, 1], 5, 3))
    whole, squares = np.linalg.lstsq(design[:, used], target)[:2]
    np.testing.assert_allclose(steps.weights[2, used], whole, atol=1e-3)
    assert steps.training_rms[2] == pytest.approx(np.sqrt(squares[0] / 600), rel=1e-3)
    blind = [
        design[f == FOLDS][:, used]
        @ np.linalg.lstsq(design[f != FOLDS][:, used], target[f != FOLDS])[0]
        for f in range(4)
    ]
    expected = np.sqrt(np.mean((np.concatenate(blind) - target) ** 2))
    assert steps.validation_rms[2] == pytest.approx(expected, rel=2e-3)


def test_a_forced_attribute_comes_first_and_a_fixed_count_is_kept(design, target):
    steps = searched(design, target, forced=[0], keep_all=True)
    assert (steps.kept[:3], steps.count) == ([0, 4, 1], 4)


def test_the_network_follows_a_curve_and_ignores_a_useless_attribute():
    random = np.random.default_rng(0)
    inputs, fresh = random.normal(size=(2, 600, 2)).astype(np.float32).clip(-2, 2)
    network, error = fit_network(inputs[:, :, None], np.cos(2 * inputs[:, 0]), FOLDS)
    assert network.scales[0] > 2 * network.scales[1]
    assert max(error, np.std(network(fresh) - np.cos(2 * fresh[:, 0]))) < 0.08
