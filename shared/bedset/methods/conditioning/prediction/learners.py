"""The forms that a curve may be learned in: a line, Archie's law, small networks and trees.

Each is a pair of functions. One fits arrays to a ``Lesson``, and the other reads them back.
"""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from bedset.core.arrays import Array
from bedset.core.families import RESISTIVITIES, Family
from bedset.methods.conditioning.prediction.features import REACH, FeatureScale

Fit = Mapping[str, NDArray[Any]]

_TREES = {
    "objective": "regression",
    "learning_rate": 0.1,
    "num_leaves": 24,
    "extra_trees": True,
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "verbosity": -1,
}
_NEURONS, _NETWORKS, _STEPS, _BATCH = 24, 3, 1000, 200
_LEAST_POROSITY = 0.01


@dataclass(frozen=True, eq=False)
class Lesson:
    """``scores`` are the features on ``scale``. The answers never leave ``bounds``."""

    scores: Array
    answers: Array
    bounds: tuple[float, float]
    scale: FeatureScale
    families: Sequence[str]
    seed: int


@dataclass(frozen=True)
class Learner:
    """``reach`` is how far beyond the training range it is trusted, as a share of that range."""

    fit: Callable[[Lesson], Fit]
    predict: Callable[[Fit, Array], Array]
    reach: float = REACH


def fit_line(lesson: Lesson) -> Fit:
    """Huber's regression, which outliers hardly move. A reading at a bound may lie beyond it."""
    design = np.column_stack([lesson.scores, np.ones(len(lesson.scores))])
    ridge = 1e-3 * np.diag([*np.ones(design.shape[1] - 1), 0])
    weights, answers = np.ones(len(design)), lesson.answers
    for _ in range(10):
        weighted = design.T * weights / weights.sum()
        line = np.linalg.solve(weighted @ design + ridge, weighted @ answers)
        misses = np.abs(np.clip(design @ line, *lesson.bounds) - lesson.answers)
        answers = np.where(misses == 0, design @ line, lesson.answers)
        knee = 2 * misses.mean() + 1e-12
        weights = knee / np.maximum(misses, knee)
    return {"line": line}


def predict_line(fit: Fit, scores: Array) -> Array:
    return np.asarray(scores @ fit["line"][:-1] + fit["line"][-1])


def archie_columns(families: Sequence[str]) -> list[int]:
    """The columns of resistivity, density, neutron and gamma ray; none without the first two."""
    deepest = next((family for family in RESISTIVITIES if family in families), None)
    if deepest is None or Family.BULK_DENSITY not in families:
        return []
    wanted = (deepest, Family.BULK_DENSITY, Family.NEUTRON, Family.GAMMA_RAY)
    return [2 * families.index(family) for family in wanted if family in families]


def fit_archie(lesson: Lesson) -> Fit:
    """``Sw = min(1, (a Rw / (Rt phi^m))^(1/n))``, where porosity starts as that of density.

    The other logs may correct the porosity, and scale the result as clay does.
    """
    columns = np.array(archie_columns(lesson.families))
    units = np.array([lesson.scale.mean[columns], lesson.scale.deviation[columns]])
    fit = {"columns": columns, "units": units}
    start = np.array([-0.7, 0.5, 1.0, 0.0, *np.zeros(2 * (len(columns) - 2))])

    def misses(terms: Array) -> Array:
        found = predict_archie({**fit, "terms": terms}, lesson.scores) - lesson.answers
        return np.append(found, terms - start)  # a light pull towards the textbook's values

    return {
        **fit,
        "terms": least_squares(misses, start, loss="soft_l1", f_scale=0.1, max_nfev=30).x,
    }


def predict_archie(fit: Fit, scores: Array) -> Array:
    own, (mean, deviation) = scores[:, fit["columns"]], fit["units"]
    decades, density = (own * deviation + mean).T[:2]
    level, by_resistivity, by_porosity, offset = fit["terms"][:4]
    in_porosity, in_level = (own[:, 2:] @ terms for terms in np.split(fit["terms"][4:], 2))
    porosity = np.maximum((2.65 - density) / 1.65 + offset + 0.1 * in_porosity, _LEAST_POROSITY)
    exponent = level + in_level - by_resistivity * decades - by_porosity * np.log10(porosity)
    return np.asarray(10 ** np.minimum(exponent, 0))


def fit_networks(lesson: Lesson) -> Fit:
    """The mean of a few networks of one layer, whose rectifiers run on straight beyond the data."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    mean, deviation = lesson.answers.mean(), lesson.answers.std() or 1.0
    networks = [
        MLPRegressor(
            hidden_layer_sizes=(_NEURONS,),
            alpha=0.1,
            batch_size=min(_BATCH, len(lesson.scores)),
            learning_rate_init=0.01,
            max_iter=max(_STEPS * _BATCH // len(lesson.scores), 1),
            random_state=(lesson.seed + number) % 2**32,
        )
        for number in range(_NETWORKS)
    ]
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        for network in networks:
            network.fit(lesson.scores, (lesson.answers - mean) / deviation)
    return {
        "weights": np.hstack([network.coefs_[0] for network in networks]),
        "biases": np.hstack([network.intercepts_[0] for network in networks]),
        "outputs": np.hstack([one.coefs_[1][:, 0] for one in networks]) * deviation / _NETWORKS,
        "level": mean + deviation * np.mean([one.intercepts_[1] for one in networks], axis=0),
    }


def predict_networks(fit: Fit, scores: Array) -> Array:
    hidden = np.maximum(scores @ fit["weights"] + fit["biases"], 0)
    return np.asarray(hidden @ fit["outputs"] + fit["level"])


def fit_trees(lesson: Lesson) -> Fit:
    data = lightgbm.Dataset(lesson.scores, lesson.answers)
    trees = lightgbm.train({**_TREES, "seed": lesson.seed}, data, num_boost_round=120)
    return {"text": np.frombuffer(trees.model_to_string().encode(), np.uint8)}


def predict_trees(fit: Fit, scores: Array) -> Array:
    trees = lightgbm.Booster(model_str=fit["text"].tobytes().decode())
    return np.asarray(trees.predict(scores, num_threads=1))


LEARNERS = {
    "line": Learner(fit_line, predict_line),
    "archie": Learner(fit_archie, predict_archie, reach=3.0),
    "network": Learner(fit_networks, predict_networks),
    "trees": Learner(fit_trees, predict_trees),
}
