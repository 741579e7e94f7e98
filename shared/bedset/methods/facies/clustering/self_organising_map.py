"""Kohonen's self-organising map, on a line, a grid, hexagons or a sphere."""

from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.kernels import vector_kernel
from bedset.methods.facies.features.compositional import log_sets

_BLOCK, _AXES_A_PASS = 512, 3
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
    weights = _padded(values[random.integers(len(values), size=len(places))]).T.copy()
    shown = _padded(values[random.integers(len(values), size=steps)])
    radii = np.geomspace(max(np.ptp(places, axis=0).max() / 2, 2.0), _LAST_RADIUS, steps)
    rates = np.linspace(rate, rate / 2, steps)
    narrowness = (radii**-2).astype(np.float32)
    _learn(weights, _padded(places).T.copy(), shown, narrowness, rates.astype(np.float32))
    return weights[: values.shape[1]].T.astype(np.float64)


def nearest_node(values: Array, nodes: Array) -> IntArray:
    """Each row's nearest node, by the columns that it has; -1 if it has none."""
    winners = np.full(len(values), -1, dtype=np.int64)
    if np.isfinite(values).all():
        _find(_padded(values), _padded(nodes), winners)
        return winners
    for present, rows in log_sets(values):
        winners[rows] = nearest_node(values[rows][:, present], nodes[:, present])
    return winners


def _padded(table: Array) -> Array32:
    """With columns of zeros added, to make whole passes of ``_squared_distances``."""
    padded = np.zeros((len(table), table.shape[1] + -table.shape[1] % _AXES_A_PASS), np.float32)
    padded[:, : table.shape[1]] = table
    return padded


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
    work = np.zeros(nodes, np.float32)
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
    """Takes three axes at a pass, since storing the sums costs more than working them out."""
    for axis in range(0, len(point), _AXES_A_PASS):
        first, second, third = columns[axis], columns[axis + 1], columns[axis + 2]
        x, y, z = point[axis], point[axis + 1], point[axis + 2]
        kept = np.float32(axis > 0)
        for i in range(len(result)):
            a, b, c = first[i] - x, second[i] - y, third[i] - z
            result[i] = kept * result[i] + a * a + b * b + c * c


@vector_kernel
def _find(points: Array32, nodes: Array32, winners: IntArray) -> None:
    """Works on a block of samples at a time, so that the comparison vectorises too."""
    block = np.zeros((nodes.shape[1], _BLOCK), np.float32)
    work, least = np.zeros(_BLOCK, np.float32), np.zeros(_BLOCK, np.float32)
    best: NDArray[np.int32] = np.empty(_BLOCK, np.int32)
    for start in range(0, len(winners), _BLOCK):
        size = min(_BLOCK, len(winners) - start)
        for index in range(size):
            least[index], best[index] = 1e30, 0
            for axis in range(len(block)):
                block[axis, index] = points[start + index, axis]
        for node in range(len(nodes)):
            _squared_distances(block, nodes[node], work)
            for index in range(_BLOCK):
                new, old, leader = work[index], least[index], best[index]
                best[index] = np.int32(node) if new < old else leader
                least[index] = min(new, old)
        for index in range(size):
            winners[start + index] = best[index]
