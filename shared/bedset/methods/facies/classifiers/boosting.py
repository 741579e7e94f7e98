"""Gradient-boosted trees on a sample's context, fitted to disturbed copies of the samples."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from bedset.core.arrays import Array
from bedset.core.cancellation import checkpoint
from bedset.methods.facies.classifiers.classifier import Classifier, Fit, Problem, require_within
from bedset.methods.facies.features.context import Context, drawn
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.samples import Samples

if TYPE_CHECKING:
    import lightgbm

# Neighbouring samples say nearly the same, so more rows than this buy little but time.
_MOST_ROWS, _MOST_COPIES = 24_000, 4
_SETTINGS = {
    "objective": "multiclass",
    "feature_fraction": 0.25,
    "max_bin": 31,
    "bin_construct_sample_cnt": 5000,
    "lambda_l2": 10,
    "min_sum_hessian_in_leaf": 0.5,
    # One thread gives the same trees on any machine; folds and wells run side by side instead.
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "verbose": -1,
}


@dataclass(frozen=True)
class Boosting(Classifier):
    name = "boosting"
    graded = True
    weight = 2.0

    rounds: int = 60
    leaves: int = 24
    learning_rate: float = 0.15
    jitter: float = 0.35

    def __post_init__(self) -> None:
        require_within("rounds", self.rounds, 1, 2000)
        require_within("leaves", self.leaves, 2, 512)
        require_within("learning_rate", self.learning_rate, 0.001, 1)
        require_within("jitter", self.jitter, 0, 3)

    def reader(self, inputs: Inputs) -> Context:
        return Context(inputs)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        import lightgbm

        seen, facies = np.unique(samples.facies, return_inverse=True)
        rows, weights = drawn(facies, min(_MOST_ROWS, _MOST_COPIES * len(samples)), balance=0.5)
        random = np.random.default_rng(problem.seed)
        features = Context(problem.inputs).disturbed(samples.values[rows], self.jitter, random)
        weights = weights**0.7  # Rare facies keep a little of the favour that the draw gave them.
        settings = {
            **_SETTINGS,
            "num_class": max(len(seen), 2),
            "num_leaves": self.leaves,
            "learning_rate": self.learning_rate,
            "min_data_in_leaf": int(np.clip(len(rows) // 20, 2, 20)),
            "seed": problem.seed,
        }
        data = lightgbm.Dataset(features, facies[rows], weight=weights / weights.mean())
        booster = lightgbm.train(settings, data, self.rounds, callbacks=[lambda _: checkpoint()])
        return {"trees": np.frombuffer(booster.model_to_string().encode(), np.uint8), "seen": seen}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        found = _parsed(fit["trees"].tobytes()).predict(samples.values, num_threads=1)
        support = np.zeros((len(samples), problem.facies))
        support[:, fit["seen"]] = np.asarray(found)[:, : len(fit["seen"])]
        return np.asarray(support / support.sum(axis=1, keepdims=True))


@lru_cache(maxsize=2)
def _parsed(text: bytes) -> "lightgbm.Booster":
    import lightgbm

    return lightgbm.Booster(model_str=text.decode())
