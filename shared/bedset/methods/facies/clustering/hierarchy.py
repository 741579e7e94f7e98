"""Hierarchical clustering, with the cophenetic test (Bucheb 1991, section 3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray

POOR_COPHENETIC = 0.8


@dataclass(frozen=True, eq=False)
class Tree:
    """``merges`` is SciPy's linkage matrix: two branches, their distance and their leaves.

    ``cophenetic`` correlates the distances in the tree with the true ones.
    """

    merges: Array
    cophenetic: float

    def cut(self, clusters: int) -> IntArray:
        """Each leaf's cluster, from 0, when the last ``clusters - 1`` merges are undone."""
        leaves = len(self.merges) + 1
        root = np.arange(2 * leaves - 1)
        for merge in reversed(range(leaves - min(clusters, leaves))):
            root[self.merges[merge, :2].astype(int)] = root[leaves + merge]
        return np.unique(root[:leaves], return_inverse=True)[1].astype(np.int64)

    def described(self, leaves: Sequence[str]) -> dict[str, Any]:
        merges = [
            {"first": int(first), "second": int(second), "distance": distance, "leaves": int(size)}
            for first, second, distance, size in self.merges.tolist()
        ]
        return {"leaves": leaves, "merges": merges, "cophenetic_correlation": self.cophenetic}


def cluster_points(points: Array, linkage: str) -> Tree:
    """The tree of rows by ``sqrt(mean((x_i - x_j)^2))``.

    >>> cluster_points(np.array([[0.0], [1], [10]]), "single").cut(2)
    array([1, 1, 0])
    """
    from scipy.spatial.distance import pdist

    return _tree(pdist(points) / np.sqrt(points.shape[1]), linkage)


def cluster_curves(correlation: Array) -> Tree:
    """R-mode: the tree of the curves themselves, by ``1 - |r|`` and average linkage."""
    distances = 1 - np.abs(correlation[np.triu_indices(len(correlation), 1)])
    return _tree(np.maximum(distances, 0), "average")


def _tree(distances: Array, linkage: str) -> Tree:
    from scipy.cluster import hierarchy

    merges = hierarchy.linkage(distances, linkage)
    in_tree = hierarchy.cophenet(merges)
    varied = np.ptp(distances) > 0 and np.ptp(in_tree) > 0
    return Tree(merges, float(np.corrcoef(distances, in_tree)[0, 1]) if varied else 1.0)
