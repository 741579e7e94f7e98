"""Gradient-boosted trees on a sample's context, fitted to disturbed copies of the samples."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bedset.core.arrays import Array, Array32
from bedset.core.cancellation import checkpoint
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    require_within,
    softmax,
)
from bedset.methods.facies.features.context import Context, drawn
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.samples import Samples

_MOST_COPIES = 4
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
    # Neighbouring samples say nearly the same, so more rows than this buy little but time.
    most_rows: int = 24_000

    def __post_init__(self) -> None:
        require_within("rounds", self.rounds, 1, 2000)
        require_within("leaves", self.leaves, 2, 512)
        require_within("learning_rate", self.learning_rate, 0.001, 1)
        require_within("jitter", self.jitter, 0, 3)
        require_within("most_rows", self.most_rows, 100, 1_000_000)

    def reader(self, inputs: Inputs) -> Context:
        return Context(inputs)

    def for_trials(self) -> "Boosting":
        """Half as many steps, twice as long, on a third of the rows."""
        return replace(
            self,
            rounds=(self.rounds + 1) // 2,
            learning_rate=min(2 * self.learning_rate, 1),
            most_rows=max(self.most_rows // 3, 100),
        )

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        import lightgbm

        seen, facies = np.unique(samples.facies, return_inverse=True)
        rows, weights = drawn(facies, min(self.most_rows, _MOST_COPIES * len(samples)), balance=0.5)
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
        scores = _scorer(fit["trees"].tobytes())(samples.values)
        support = np.zeros((len(samples), problem.facies))
        support[:, fit["seen"]] = softmax(scores[:, : len(fit["seen"])])
        return support


@lru_cache(maxsize=2)
def _scorer(text: bytes) -> Callable[[Array32], Array]:
    from bedset.methods.facies.classifiers.forest import read_forest

    if forest := read_forest(text.decode()):
        return forest.scores
    import lightgbm

    booster = lightgbm.Booster(model_str=text.decode())
    return lambda values: np.asarray(booster.predict(values, raw_score=True, num_threads=1))
