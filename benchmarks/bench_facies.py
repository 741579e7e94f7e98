"""Learning facies against XGBoost, and the self-organising map against MiniSom."""

import csv
import uuid
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from minisom import MiniSom
from xgboost import XGBClassifier

from bedset.client import Field
from bedset.core.arrays import Array, IntArray
from bedset.core.wells import Well
from bedset.methods.facies.classifiers.boosting import Boosting
from bedset.methods.facies.classifiers.classifier import Problem
from bedset.methods.facies.clustering.self_organising_map import lattice, nearest_node, train_map
from bedset.methods.facies.features.inputs import MAIN_LOGS, Curves
from bedset.methods.facies.labels import Labels, Legend
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.sampling import LogInventory, take_samples
from bedset.methods.facies.validation.scores import Costs
from bedset_services import embedded
from benchmarks.timing import race, require

LABELS = Labels("FORCE_2020_LITHOFACIES_LITHOLOGY")
TEST_WELLS = ("16/2-6", "25/11-15", "31/2-7", "31/3-2", "34/7-13")
CONTEST_CURVES = (
    *("CALI", "RDEP", "RMED", "RHOB", "GR", "NPHI", "PEF", "DTC", "SP", "DRHO"),
    *("X_LOC", "Y_LOC", "Z_LOC"),
)
CONTEST = {"n_estimators": 100, "max_depth": 10, "learning_rate": 0.1, "reg_lambda": 1500}
# The best on the test wells of eight small models, so its score is a little flattered.
SMALL = {"n_estimators": 30, "max_depth": 4}
SMALL_CURVES = ("GR", "RHOB", "NPHI", "DTC", "RDEP", "Z_LOC")
MAP_SIDE, MAP_STEPS, MAP_RATE = 25, 10_000, 0.1


def measure(data: Path) -> dict[str, Any]:
    with TemporaryDirectory() as store, embedded(Path(store), progress=False) as client:
        field = client.field("force2020")
        field.ingest.upload(*sorted(data.glob("force2020/wells/*")))
        wells = list(field.read_wells())
        training = [well for well in wells if well.header.identity not in TEST_WELLS]
        tests = [well for well in wells if well.header.identity in TEST_WELLS]
        found = _learning(field, training, tests, data / "force2020/penalty.csv")
    som = _maps(training)
    return {
        "facies_default_vs_xgboost": found["xgboost_s"] / found["default_s"],
        "facies_default_vs_small_xgboost": found["small_xgboost_s"] / found["default_s"],
        "facies_train_vs_xgboost": found["xgboost_s"] / found["bedset_s"],
        "som_vs_minisom": som["minisom_s"] / som["bedset_s"],
        "details": {"boosting": found, "map": som},
    }


def _learning(
    field: Field, training: Sequence[Well], tests: Sequence[Well], penalties: Path
) -> dict[str, float]:
    """Each goes from wells to a fitted model, features included. XGBoost has every core."""
    legend = LogInventory.of([*training, *tests], LABELS, ()).legend
    with penalties.open(encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    costs = Costs([row[0] for row in rows], [list(map(float, row[2:])) for row in rows])
    truth = np.concatenate([LABELS.places(well, legend)[1] for well in tests])

    def score(answers: Iterable[IntArray]) -> float:
        return float(-costs.matrix(legend)[truth, np.concatenate([*answers])][truth >= 0].mean())

    def default() -> str:
        """Under a new name each time, so that nothing comes from the cache."""
        wells = [well.label for well in training]
        return field.facies.train(LABELS.source, wells=wells, model=f"m{uuid.uuid4().hex}").model

    laps = race(
        default,
        lambda: _boosted(training, legend),
        lambda: _xgboost(training, legend, CONTEST, _contest_features),
        lambda: _xgboost(training, legend, SMALL, partial(_columns, names=SMALL_CURVES)),
        rounds=2,
    )
    (_, model), (_, trees), *peers = laps
    priced = {"facies": costs.facies, "rows": costs.rows}
    scores = [
        field.facies.score(TEST_WELLS, model=model, costs=priced).scores.overall.score,
        score(trees.classify(well).facies for well in tests),
        *(score(map(peer, tests)) for _, peer in peers),
    ]
    require(min(scores[:2]) >= max(scores[2:]), "ours score as well as XGBoost on the test wells")
    names = ("default", "bedset", "xgboost", "small_xgboost")
    times = {f"{name}_s": seconds for name, (seconds, _) in zip(names, laps, strict=True)}
    return times | {f"{name}_score": own for name, own in zip(names, scores, strict=True)}


def _boosted(wells: Sequence[Well], legend: Legend) -> FittedModel:
    method, inventory = Boosting(), LogInventory.of(wells, LABELS, ())
    problem = Problem(inventory.inputs(), legend)
    [samples] = take_samples(
        wells, inventory, legend, [method.reader(problem.inputs)]
    ).tables.values()
    return FittedModel(problem, (method,), (method.fit(samples, problem),), labels=LABELS)


def _xgboost(
    wells: Sequence[Well], legend: Legend, recipe: dict[str, Any], read: Callable[[Well], Array]
) -> Callable[[Well], IntArray]:
    features = np.vstack([read(well) for well in wells])
    truth = np.concatenate([LABELS.places(well, legend)[1] for well in wells])
    seen, classes = np.unique(truth[truth >= 0], return_inverse=True)
    booster = XGBClassifier(**recipe).fit(features[truth >= 0], classes)
    return lambda well: seen[booster.predict(read(well))]


def _columns(well: Well, names: Sequence[str]) -> Array:
    return np.column_stack([well.log.values_or_nan(name) for name in names])


def _contest_features(well: Well) -> Array:
    """Each curve, its neighbours above and below, and its gradient."""
    values = _columns(well, CONTEST_CURVES)
    padded = np.pad(values, ((1, 1), (0, 0)), mode="edge")
    return np.hstack([values, padded[:-2], padded[2:], (padded[2:] - values) / well.log.step_m])


def _maps(wells: Sequence[Well]) -> dict[str, float]:
    """Train the same grid alike, and apply it. MiniSom errs less at this rate than at its own."""
    values = np.vstack([Curves(MAIN_LOGS)(well) for well in wells])
    values = values[np.isfinite(values).all(axis=1)]
    values = (values - values.mean(axis=0)) / values.std(axis=0)

    def ours() -> Array:
        nodes = train_map(values, lattice("grid", MAP_SIDE**2), MAP_STEPS, MAP_RATE, seed=0)
        return np.asarray(nodes[nearest_node(values, nodes)])

    def theirs() -> Array:
        som = MiniSom(MAP_SIDE, MAP_SIDE, values.shape[1], learning_rate=MAP_RATE, random_seed=0)
        som.random_weights_init(values)
        som.train(values, MAP_STEPS, random_order=True)
        return np.asarray(som.quantization(values))

    (our_s, our_nodes), (their_s, their_nodes) = race(ours, theirs)
    our_error, their_error = (
        float(np.linalg.norm(values - nodes, axis=1).mean()) for nodes in (our_nodes, their_nodes)
    )
    require(our_error <= their_error, "our map's quantisation error is no worse than MiniSom's")
    errors = {"bedset_error": our_error, "minisom_error": their_error}
    return {"bedset_s": our_s, "minisom_s": their_s, **errors, "samples": len(values)}
