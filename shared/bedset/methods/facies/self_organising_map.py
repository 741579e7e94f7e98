"""Kohonen's self-organising map, on a line, a grid, hexagons or a sphere."""

from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.kernels import vector_kernel
from bedset.methods.facies.compositional import log_sets

_BLOCK = 512
_LAST_RADIUS = 1.2  # in node spacings: at the end a winner barely moves its neighbours


def lattice(shape: str, nodes: int) -> Array:
    """About so many nodes, with neighbours about 1 apart. A sphere has 12, 42, 162, 642, ...

    >>> len(lattice("sphere", 642)), len(lattice("hexagon", 100))
    (642, 100)
    """
    if shape == "sphere":
        return _sphere(nodes)
    if shape == "line":
        return np.arange(nodes, dtype=np.float64)[:, None]
    rows = round(nodes**0.5)
    row, column = np.divmod(np.arange(rows * round(nodes / rows), dtype=float), round(nodes / rows))
    if shape == "hexagon":
        return np.column_stack([column + row % 2 / 2, row * 3**0.5 / 2])
    return np.column_stack([column, row])


def train_map(values: Array, places: Array, steps: int, rate: float, seed: int) -> Array:
    """The nodes' weights after ``steps`` samples, each drawing its winner and those near it.

    The neighbourhood is ``(1 - d^2 / r^2)^2``. Its radius shrinks geometrically from half the
    map to one node, and the rate falls to half. ``values`` must be complete.
    """
    random = np.random.default_rng(seed)
    weights = _columns(values[random.integers(len(values), size=len(places))])
    shown = values[random.integers(len(values), size=steps)].astype(np.float32)
    radii = np.geomspace(max(np.ptp(places, axis=0).max() / 2, 2.0), _LAST_RADIUS, steps)
    rates = np.linspace(rate, rate / 2, steps)
    _learn(weights, _columns(places), shown, (radii**-2).astype(np.float32), rates.astype("f4"))
    return weights.T.astype(np.float64)


def nearest_node(values: Array, nodes: Array) -> IntArray:
    """Each row's nearest node, by the columns that it has; -1 if it has none."""
    winners = np.full(len(values), -1, dtype=np.int64)
    if np.isfinite(values).all():
        _find(_columns(values), np.ascontiguousarray(nodes, dtype=np.float32), winners)
        return winners
    for present, rows in log_sets(values):
        winners[rows] = nearest_node(values[rows][:, present], nodes[:, present])
    return winners


def _columns(table: Array) -> Array32:
    return np.ascontiguousarray(table.T, dtype=np.float32)


def _sphere(nodes: int) -> Array:
    """An icosahedron whose edges are halved until it has enough corners."""
    golden = (1 + 5**0.5) / 2
    pairs = list(product((-1, 1), (-golden, golden)))
    points = np.array([np.roll([0, a, b], turn) for a, b in pairs for turn in range(3)])
    faces = [
        points[list(corners)]
        for corners in combinations(range(12), 3)
        if all(np.linalg.norm(points[a] - points[b]) < 2.1 for a, b in combinations(corners, 2))
    ]
    parts = 2 ** max(round(np.log2(max(nodes - 2, 10) / 10) / 2), 0)
    mixes = [(a, b, parts - a - b) for a in range(parts + 1) for b in range(parts + 1 - a)]
    corners = np.unique(np.concatenate(np.array(mixes) @ np.array(faces)).round(9) + 0.0, axis=0)
    return np.asarray(corners / np.linalg.norm(corners, axis=1, keepdims=True) * parts * 0.85)


@vector_kernel
def _learn(
    weights: Array32, places: Array32, shown: Array32, narrowness: Array32, rates: Array32
) -> None:
    nodes, zero, one = weights.shape[1], np.float32(0), np.float32(1)
    work = np.empty(nodes, np.float32)
    for step in range(len(shown)):
        _squared_distances(weights, shown[step], work)
        winner, least = 0, work[0]
        for node in range(nodes):
            if work[node] < least:
                winner, least = node, work[node]
        _squared_distances(places, places[:, winner].copy(), work)
        rate, narrow = rates[step], narrowness[step]
        for node in range(nodes):
            closeness = max(one - work[node] * narrow, zero)
            work[node] = rate * closeness * closeness
        for curve in range(len(weights)):
            row, value = weights[curve], shown[step, curve]
            for node in range(nodes):
                row[node] += work[node] * (value - row[node])


@vector_kernel
def _squared_distances(columns: Array32, point: Array32, result: Array32) -> None:
    for index in range(len(result)):
        result[index] = 0
    for axis in range(len(point)):
        row, value = columns[axis], point[axis]
        for index in range(len(result)):
            result[index] += (row[index] - value) * (row[index] - value)


@vector_kernel
def _find(columns: Array32, nodes: Array32, winners: IntArray) -> None:
    """Works on a block of samples at a time, so that the comparison vectorises too."""
    block = np.zeros((len(columns), _BLOCK), np.float32)
    work, least = np.empty(_BLOCK, np.float32), np.empty(_BLOCK, np.float32)
    best: NDArray[np.int32] = np.empty(_BLOCK, np.int32)
    for start in range(0, len(winners), _BLOCK):
        size = min(_BLOCK, len(winners) - start)
        for index in range(size):
            least[index], best[index] = 1e30, 0
            for axis in range(len(columns)):
                block[axis, index] = columns[axis, start + index]
        for node in range(len(nodes)):
            _squared_distances(block, nodes[node], work)
            for index in range(size):
                closer = work[index] < least[index]
                best[index] = np.int32(node) if closer else best[index]
                least[index] = work[index] if closer else least[index]
        for index in range(size):
            winners[start + index] = best[index]
