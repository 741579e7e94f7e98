"""Methods that find many small clusters and then name them: k-means, maps and trees of beds."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.errors import InsufficientData
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    commonest,
    one_hot,
    require_within,
)
from bedset.methods.facies.clustering.hierarchy import Tree, cluster_points
from bedset.methods.facies.clustering.self_organising_map import lattice, nearest_node, train_map
from bedset.methods.facies.features.principal_components import principal_components, spread
from bedset.methods.facies.features.windows import smoothed
from bedset.methods.facies.labels import NO_FACIES
from bedset.methods.facies.samples import Samples

_MOST_BEDS = 1500


@dataclass(frozen=True)
class Prototypes(Classifier):
    """A sample takes the facies of the nearest node, in standardised logs.

    Labelled samples name their node by a vote weighted by inverse squared distance. With
    ``naming = "hierarchy"`` the nodes merge into ``groups``, each named for its commonest facies.
    """

    naming: str = "vote"
    linkage: str = "ward"
    groups: int = 0

    def __post_init__(self) -> None:
        require_within("groups", self.groups, 0, 1000)

    @abstractmethod
    def nodes_of(self, samples: Samples, seed: int) -> Array:
        """The small clusters' centres, from standardised samples that have every curve."""

    def arrange(self, samples: Samples, seed: int) -> Fit:
        """The nodes and their tree, for which no labels are needed."""
        complete = samples.rows(np.asarray(np.isfinite(samples.values).all(axis=1)))
        if len(np.unique(complete.values[:: len(complete) // 1000 + 1], axis=0)) < 3:
            message = "Too few different samples have every curve. Name fewer in 'curves'."
            raise InsufficientData(message, "curves")
        mean, deviation = complete.values.mean(axis=0), spread(complete.values)
        nodes = self.nodes_of(complete.with_values((complete.values - mean) / deviation), seed)
        tree = cluster_points(nodes, self.linkage)
        about_tree = {"merges": tree.merges, "cophenetic": np.array(tree.cophenetic)}
        return {"mean": mean, "deviation": deviation, "nodes": nodes, **about_tree}

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        fit = self.arrange(samples, problem.seed)
        nodes, winners = fit["nodes"], winners_of(fit, samples.values)
        if self.naming == "hierarchy":
            groups = tree_of(fit).cut(self.groups or 2 * problem.facies)
            facies = commonest(groups[winners], len(nodes), samples, samples.thickness_m)[groups]
        else:
            squares = np.nanmean((standardised(fit, samples.values) - nodes[winners]) ** 2, axis=1)
            # The floor keeps a sample that lies on its node from outvoting all the others.
            weights = 1 / (squares + 0.1 * np.median(squares) + 1e-12)
            facies = commonest(winners, len(nodes), samples, weights)
        named = facies != NO_FACIES
        return {**fit, "facies": facies[named][nearest_node(nodes, nodes[named])]}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        return one_hot(fit["facies"][winners_of(fit, samples.values)], problem.facies)

    def explain(self, fit: Fit, problem: Problem) -> dict[str, Any]:
        leaves = [problem.legend.names[place] for place in fit["facies"]]
        return {"dendrogram": tree_of(fit).described(leaves)}


def standardised(fit: Fit, values: Array) -> Array:
    return np.asarray((values - fit["mean"]) / fit["deviation"])


def winners_of(fit: Fit, values: Array) -> IntArray:
    return nearest_node(standardised(fit, values), fit["nodes"])


def tree_of(fit: Fit) -> Tree:
    return Tree(fit["merges"], float(fit["cophenetic"]))


@dataclass(frozen=True)
class KMeans(Prototypes):
    """Lloyd's k-means, the best of three starts (Oliveira 2020, section 4.4)."""

    name = "k_means"

    nodes: int = 15

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within("nodes", self.nodes, 2, 1000)

    def nodes_of(self, samples: Samples, seed: int) -> Array:
        from scipy.cluster.vq import kmeans

        values = samples.values[:: len(samples) // 20_000 + 1]
        count = min(self.nodes, len(values))
        return np.asarray(kmeans(values, count, iter=3, thresh=1e-4, rng=seed)[0])


@dataclass(frozen=True)
class SelfOrganisingMap(Prototypes):
    """By default Oliveira's: a sphere of 642 nodes, 10,000 steps and a rate of 0.1."""

    name = "som"

    shape: str = "sphere"
    nodes: int = 642
    steps: int = 10_000
    learning_rate: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within("nodes", self.nodes, 2, 2600)
        require_within("steps", self.steps, 1, 5_000_000)
        require_within("learning_rate", self.learning_rate, 0.001, 1)

    def nodes_of(self, samples: Samples, seed: int) -> Array:
        places = lattice(self.shape, self.nodes)
        return train_map(samples.values, places, self.steps, self.learning_rate, seed)


@dataclass(frozen=True)
class Hierarchical(Prototypes):
    """The nodes are beds: those of the labels, or else between steps of the first component."""

    name = "hierarchical"

    naming: str = "hierarchy"

    def nodes_of(self, samples: Samples, seed: int) -> Array:
        starts = samples.bed_starts(samples.facies)
        if np.all(samples.facies == NO_FACIES) or starts.sum() < 3:
            starts |= _steps(samples)
        first = np.flatnonzero(starts) if starts.sum() >= 3 else np.arange(len(samples))
        beds = np.add.reduceat(samples.values, first) / np.diff(first, append=len(samples))[:, None]
        return np.asarray(beds[:: len(beds) // _MOST_BEDS + 1])


def _steps(samples: Samples) -> Mask:
    """Where the first principal component changes fastest, and faster than it usually does."""
    scores = principal_components(samples.values).scores(samples.values)[:, :1]
    change = np.abs(np.diff(smoothed(samples.depth_m, scores, 0.5)[:, 0], prepend=scores[0]))
    peaks = (change >= np.roll(change, 1)) & (change > np.roll(change, -1))
    return np.asarray(peaks & (change > 2 * np.median(change)))
