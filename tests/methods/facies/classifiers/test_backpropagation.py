import numpy as np
import pytest
from sklearn.datasets import make_moons
from sklearn.metrics import log_loss
from sklearn.neural_network import MLPClassifier

from bedset.methods.facies.classifiers.backpropagation import Schedule, activations, fit_layers
from bedset.methods.facies.classifiers.classifier import softmax


@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
@pytest.mark.parametrize("hidden", [(32,), (16, 16)])
def test_it_learns_a_curved_border_as_well_as_scikit_learn(hidden):
    places, sides = make_moons(6000, noise=0.25, random_state=0)
    places, known, blind = places.astype(np.float32), slice(3000), slice(3000, None)
    layers = fit_layers(places[known], sides[known], hidden, Schedule(30, 0.01, 0.01), seed=0)
    peer = MLPClassifier(
        hidden, alpha=0.01, batch_size=256, learning_rate_init=0.01, max_iter=30, random_state=0
    ).fit(places[known], sides[known])
    ours = log_loss(sides[blind], softmax(activations(layers, places[blind])[-1]))
    assert ours < 1.1 * log_loss(sides[blind], peer.predict_proba(places[blind])) < 0.2
