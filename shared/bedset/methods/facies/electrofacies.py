"""Electrofacies with no labels: small clusters merged by their tree (Oliveira 2020, 4.4)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InsufficientData
from bedset.core.wells import Well
from bedset.methods.facies.classifiers.classifier import Problem
from bedset.methods.facies.classifiers.gaussian import fit_novelty
from bedset.methods.facies.classifiers.prototypes import (
    Prototypes,
    standardised,
    tree_of,
    winners_of,
)
from bedset.methods.facies.features.inputs import Curves, Inputs
from bedset.methods.facies.labels import Legend
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.sampling import LogInventory, take_samples

_MOST_SUGGESTED = 10
_SILHOUETTE_SAMPLES = 1500


@dataclass(frozen=True, eq=False)
class Clustering:
    """``silhouettes`` is the mean silhouette for each number of clusters."""

    model: FittedModel
    suggested: int
    silhouettes: dict[int, float]


def plain_samples(wells: Iterable[Well], curves: Sequence[str]) -> tuple[Inputs, Samples]:
    """The curves named or the usual ones, and samples of them in good hole from all the wells."""
    inventory = LogInventory.of(wells, None, curves)
    reader = Curves(inventory.inputs().curves)
    samples = take_samples(wells, inventory, Legend(), [reader]).tables[reader]
    usable = samples.logged & (samples.sound | (samples.sound.mean() < 0.5))
    return Inputs(reader.keys), samples.rows(usable)


def cluster(
    wells: Iterable[Well],
    method: Prototypes,
    *,
    curves: Sequence[str] = (),
    clusters: int = 0,
    seed: int = 0,
) -> Clustering:
    """Cluster the wells' samples, numbering the clusters by their mean of the first curve."""
    inputs, samples = plain_samples(wells, curves)
    fit = method.arrange(samples, seed)
    tree, nodes = tree_of(fit), len(fit["nodes"])
    if clusters > nodes:
        message = f"{clusters} clusters cannot be made from {nodes} nodes. Raise 'nodes'."
        raise InsufficientData(message, "clusters")
    complete = samples.values[np.isfinite(samples.values).all(axis=1)]
    shown = complete[:: len(complete) // _SILHOUETTE_SAMPLES + 1]
    winners, counts = winners_of(fit, shown), range(2, min(_MOST_SUGGESTED, nodes) + 1)
    points, partitions = standardised(fit, shown), [tree.cut(count)[winners] for count in counts]
    silhouettes = {n: _silhouette(points, own) for n, own in zip(counts, partitions, strict=True)}
    suggested = _suggested(silhouettes, partitions)
    groups = tree.cut(clusters or suggested)
    level = np.bincount(groups, fit["nodes"][:, 0]) / np.bincount(groups)
    facies = np.argsort(np.argsort(level))[groups]
    legend = Legend().plus(f"cluster {number + 1}" for number in range(len(level)))
    problem = Problem(inputs, legend, seed)
    novelty = fit_novelty(replace(samples, facies=facies[winners_of(fit, samples.values)]), problem)
    model = FittedModel(problem, (method,), ({**fit, "facies": facies},), novelty=novelty)
    return Clustering(model, suggested, silhouettes)


def _suggested(silhouettes: dict[int, float], partitions: Sequence[IntArray]) -> int:
    """The most clusters whose silhouette is within a twentieth of the best.

    A number that only sets a few strays apart, under a hundredth of the samples, is passed over.
    """
    sizeable = [np.count_nonzero(np.bincount(own) >= len(own) / 100) for own in partitions]
    gains = zip(silhouettes.items(), np.diff(sizeable, prepend=1), strict=True)
    worthy = dict(entry for entry, gain in gains if gain > 0) or silhouettes
    best = max(worthy.values())
    return max(count for count, value in worthy.items() if value >= best - abs(best) / 20)


def _silhouette(points: Array, groups: IntArray) -> float:
    from sklearn.metrics import silhouette_score

    return float(silhouette_score(points, groups)) if 1 < len(set(groups)) < len(groups) else 0.0
