"""Applies LightGBM's trees from their text, many samples at once, by the QuickScorer scheme.

A tree's leaves are the bits of a word, from left to right. Each test that a sample fails rules out
the leaves to its left, and the lowest bit that is left is the sample's leaf. No step depends on the
one before, so the processor can test a whole row of samples together.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32, IntArray, Mask
from bedset.core.kernels import kernel

MOST_LEAVES = 32

_BLOCK = 256
# Of LightGBM's `decision_type`. A test that never met a missing value takes one as zero.
_MISSING_GOES_LEFT, _MET_MISSING = 2, 8
# This times a power of two has a different number in its top five bits for each power.
_DE_BRUIJN = 0x077CB531


@dataclass(frozen=True, eq=False)
class Forest:
    """Tree ``t`` has the tests from ``starts[t]`` to the next start, and scores class
    ``t % classes``. ``leaves`` has a row a tree, in the order of ``_slot``.
    """

    classes: int
    starts: IntArray
    features: IntArray
    thresholds: Array32
    missing_fails: Mask
    survivors: NDArray[np.uint32]
    leaves: Array

    def scores(self, values: Array32) -> Array:
        """The sum of each class's trees, a row a sample."""
        scores = np.empty((len(values), self.classes))
        tests = self.features, self.thresholds, self.missing_fails, self.survivors
        _score(np.ascontiguousarray(values, np.float32), self.starts, *tests, self.leaves, scores)
        return scores


def read_forest(text: str) -> Forest | None:
    """None if a tree has too many leaves."""
    heading, *trees = (
        dict(line.partition("=")[::2] for line in block.splitlines())
        for block in text.partition("end of trees")[0].split("\nTree=")
    )
    if any(int(tree["num_leaves"]) > MOST_LEAVES for tree in trees):
        return None

    def joined(key: str, kind: type[Any]) -> NDArray[Any]:
        return np.array([word for tree in trees for word in tree[key].split()], kind)

    exact, kinds = joined("threshold", np.float64), joined("decision_type", np.int64)
    with np.errstate(over="ignore"):
        nearest = exact.astype(np.float32)
    masks, leaves = zip(*map(_in_order, trees), strict=True)
    return Forest(
        int(heading["num_tree_per_iteration"]),
        np.cumsum([0, *map(len, masks)]),
        joined("split_feature", np.int64),
        np.where(nearest > exact, np.nextafter(nearest, np.float32(-np.inf)), nearest),
        np.where(kinds & _MET_MISSING, ~kinds & _MISSING_GOES_LEFT > 0, exact < 0),
        np.concatenate(masks),
        np.array(leaves),
    )


def _in_order(tree: dict[str, str]) -> tuple[NDArray[np.uint32], Array]:
    """The leaves that survive the failure of each test, and the leaves' values."""
    left, right = (list(map(int, tree[key].split())) for key in ("left_child", "right_child"))
    values = tree["leaf_value"].split()
    survivors, leaves = np.zeros(len(left), np.uint32), np.zeros(MOST_LEAVES)

    def walk(node: int, first: int) -> int:
        """Numbers the leaves under a node from ``first``, and returns the next number."""
        if node < 0:
            leaves[_slot(first)] = float(values[~node])
            return first + 1
        middle = walk(left[node], first)
        survivors[node] = 0xFFFFFFFF ^ ((1 << middle) - (1 << first))
        return walk(right[node], middle)

    walk(0 if left else -1, 0)
    return survivors, leaves


def _slot(leaf: int) -> int:
    return ((_DE_BRUIJN << leaf) & 0xFFFFFFFF) >> 27


@kernel
def _score(
    values: Array32,
    starts: IntArray,
    features: IntArray,
    thresholds: Array32,
    missing_fails: Mask,
    survivors: NDArray[np.uint32],
    leaves: Array,
    scores: Array,
) -> None:
    block = np.zeros((values.shape[1], _BLOCK), np.float32)
    sums, alive = np.empty((scores.shape[1], _BLOCK)), np.empty(_BLOCK, np.uint32)
    every = np.uint32(0xFFFFFFFF)
    for first in range(0, len(values), _BLOCK):
        count = min(_BLOCK, len(values) - first)
        for row in range(count):
            for feature in range(len(block)):
                block[feature, row] = values[first + row, feature]
        sums.fill(0)
        for tree in range(len(leaves)):
            alive.fill(every)
            for test in range(starts[tree], starts[tree + 1]):
                column, limit = block[features[test]], thresholds[test]
                _rule_out(alive, column, limit, missing_fails[test], survivors[test])
            _add_leaves(sums[tree % len(sums)], alive, leaves[tree])
        for row in range(count):
            for place in range(len(sums)):
                scores[first + row, place] = sums[place, row]


@kernel
def _rule_out(
    alive: NDArray[np.uint32], column: Array32, limit: float, missing_fails: bool, kept: int
) -> None:
    every = np.uint32(0xFFFFFFFF)
    if missing_fails:
        for row in range(_BLOCK):
            alive[row] &= every if column[row] <= limit else kept
    else:
        for row in range(_BLOCK):
            alive[row] &= kept if column[row] > limit else every


@kernel
def _add_leaves(sums: Array, alive: NDArray[np.uint32], leaves: Array) -> None:
    for row in range(_BLOCK):
        lowest = np.uint32(alive[row] & np.uint32(~alive[row] + 1))
        sums[row] += leaves[np.uint32(lowest * np.uint32(_DE_BRUIJN)) >> np.uint32(27)]
