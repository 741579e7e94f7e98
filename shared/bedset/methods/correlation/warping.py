"""Dynamic warping of one well's logs onto another's, with free ends and missing section.

Every sample of both wells pays once. A matched sample pays the mean over the shared logs of
``sqrt(min(|a - b|, cap))``, which is near 1 for unrelated rock; stretching costs extra. A sample
in missing section, or beyond the other log's end, pays a flat rate. The cheapest path is found on
coarse samples first, and then at full detail within a corridor around that one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.kernels import kernel, vector_kernel

COARSENING = 4
CORRIDOR = 32
CAP = 2.5
UNRELATED = 0.95
# An overhang must be cheaper than a gap, or a short log would be torn apart to span a long one.
STRETCH, OVERHANG, GAP, GAP_OPENING = 0.3, 0.95, 1.02, 5.0
# The most that a match pays for lying far from the guide. Clear logs can overrule the guide.
GUIDE_STRENGTH = 0.3

# How a cell was reached. The first three bits are for a match there, the others for a gap.
_BOTH, _DOWN, _ACROSS, _FROM_GAP, _START = range(5)
_GAP_ACROSS, _GAP_OPENED, _GAP_STARTS = 8, 16, 32


@dataclass(frozen=True, eq=False)
class Guide:
    """Where the structure expects each sample of the first well in the second, and how nearly."""

    samples: Array
    width: float


@dataclass(frozen=True, eq=False)
class Warp:
    """``forward`` gives each sample of the first well its place among the second's samples, and
    ``backward`` the reverse. Both never decrease. ``misfit`` is the mean cost of a match.
    """

    forward: Array32
    backward: Array32
    misfit: float


def warp(first: Array32, second: Array32, guide: Guide | None = None) -> Warp:
    """Align two wells, each given as a row a log with NaN where missing.

    >>> log = np.random.default_rng(0).normal(size=(1, 300)).astype(np.float32)
    >>> warp(log[:, :260], log[:, 40:]).forward[[100, 200]]
    array([ 60., 160.], dtype=float32)
    """
    rows, columns = first.shape[1], second.shape[1]
    guide = guide or Guide(np.zeros(rows), np.inf)
    coarse_first, coarse_second = _coarsened(first), _coarsened(second)
    count = coarse_first.shape[1]
    coarse_guide = Guide(guide.samples[::COARSENING] / COARSENING, guide.width / COARSENING)
    everywhere = np.zeros(count, np.int64), np.full(count, coarse_second.shape[1])
    down, across, _ = _path(coarse_first, coarse_second, *everywhere, coarse_guide, COARSENING)
    centre = _carried((down + 0.5) * COARSENING, (across + 0.5) * COARSENING, rows)
    reach = np.arange(rows) + np.array([[-CORRIDOR // 2], [CORRIDOR // 2]])
    edges = centre[np.clip(reach, 0, rows - 1)] + np.array([[-CORRIDOR // 2], [CORRIDOR // 2]])
    low, high = np.clip(edges, 0, columns).astype(np.int64)
    down, across, misfit = _path(first, second, low, high, guide, 1)
    return Warp(_carried(down, across, rows), _carried(across, down, columns), misfit)


def _coarsened(values: Array32) -> Array32:
    starts = np.arange(0, values.shape[1], COARSENING)
    means = np.add.reduceat(values, starts, axis=1) / np.diff(starts, append=values.shape[1])
    return np.asarray(means, np.float32)


def _carried(own: Array, other: Array, count: int) -> Array32:
    """Each sample's mean partner: linear across a gap, and one for one beyond the ends."""
    firsts = np.flatnonzero(np.diff(own, prepend=-1))
    partners = np.add.reduceat(other, firsts) / np.diff(firsts, append=len(own))
    samples = np.arange(count)
    return (samples + np.interp(samples, own[firsts], partners - own[firsts])).astype(np.float32)


def _path(
    first: Array32, second: Array32, low: IntArray, high: IntArray, guide: Guide, coarsening: int
) -> tuple[Array, Array, float]:
    """The matched cells of the cheapest path within a band, and their mean cost."""
    starts = np.append(0, np.cumsum(high - low))
    costs = _costs(*_filled(first), *_filled(second), low, starts)
    rates = np.array([STRETCH, OVERHANG, GAP, GAP_OPENING / coarsening, GUIDE_STRENGTH])
    expected = np.ascontiguousarray(guide.samples, np.float64)
    moves, row, column, in_gap = _search(
        costs, low, starts, second.shape[1], expected, 1 / guide.width, rates
    )
    down, across = _traced(moves, low, starts, row, column, in_gap)
    if not len(down):
        return np.array([float(row)]), np.array([float(column)]), UNRELATED
    misfit = float(costs[starts[down] + across - low[down]].mean())
    return down.astype(float), across.astype(float), misfit


def _filled(values: Array32) -> tuple[Array32, Array32]:
    """The values with zero for those missing, and a flag for each that is there."""
    there = np.isfinite(values)
    filled = np.ascontiguousarray(np.where(there, values, 0), np.float32)
    return filled, np.ascontiguousarray(there, np.float32)


@vector_kernel
def _costs(
    first: Array32,
    in_first: Array32,
    second: Array32,
    in_second: Array32,
    low: IntArray,
    starts: IntArray,
) -> Array32:
    """The cost of matching each cell of the band, row after row."""
    slight, cap = np.float32(0.01), np.float32(CAP)
    costs = np.empty(starts[-1], np.float32)
    shared = np.empty(second.shape[1], np.float32)
    for row in range(len(low)):
        own = costs[starts[row] : starts[row + 1]]
        for cell in range(len(own)):
            own[cell], shared[cell] = slight * np.float32(UNRELATED), slight
        for log in range(len(first)):
            if in_first[log, row]:
                value = first[log, row]
                others, there = second[log, low[row] :], in_second[log, low[row] :]
                for cell in range(len(own)):
                    own[cell] += there[cell] * np.sqrt(min(abs(value - others[cell]), cap))
                    shared[cell] += there[cell]
        for cell in range(len(own)):
            own[cell] /= shared[cell]
    return costs


@kernel
def _search(  # noqa: C901
    costs: Array32,
    low: IntArray,
    starts: IntArray,
    columns: int,
    expected: Array,
    per_width: float,
    rates: Array,
) -> tuple[NDArray[np.uint8], int, int, bool]:
    """The move into every cell, and the cell and state in which the cheapest path ends."""
    stretch, overhang, gap, opening, strength = rates[0], rates[1], rates[2], rates[3], rates[4]
    rows = len(low)
    moves = np.empty(len(costs), np.uint8)
    # The totals of the row above, overwritten as this one advances. Bands only move right.
    matched, skipped = np.full(columns + 1, np.inf), np.full(columns + 1, np.inf)
    best, end = np.inf, (0, 0, False)
    for row in range(rows):
        first, width = low[row], starts[row + 1] - starts[row]
        corner, corner_gap = matched[first], skipped[first]
        left = left_gap = matched[first] = skipped[first] = np.inf
        for cell in range(width):
            column = first + cell
            astray = min(((column - expected[row]) * per_width) ** 2, 1.0)
            cost = costs[starts[row] + cell] + strength * astray
            above, above_gap = matched[column + 1], skipped[column + 1]
            total, move = corner + cost, _BOTH
            if corner_gap + cost < total:
                total, move = corner_gap + cost, _FROM_GAP
            if above + stretch < total:
                total, move = above + stretch, _DOWN
            if left + stretch < total:
                total, move = left + stretch, _ACROSS
            lost, way = above_gap, 0
            if above + opening < lost:
                lost, way = above + opening, _GAP_OPENED
            if left + opening < lost:
                lost, way = left + opening, _GAP_OPENED | _GAP_ACROSS
            if left_gap < lost:
                lost, way = left_gap, _GAP_ACROSS
            if row == 0 or column == 0:
                before = overhang * (row + column)
                if before + cost < total:
                    total, move = before + cost, _START
                if before + gap + opening < lost:
                    lost, way = before + gap + opening, _GAP_STARTS
            corner, corner_gap = above, above_gap
            left = matched[column + 1] = total + cost
            left_gap = skipped[column + 1] = lost + gap
            moves[starts[row] + cell] = move | way
            if row == rows - 1 or column == columns - 1:
                whole = min(left, left_gap) + overhang * (rows + columns - 2 - row - column)
                if whole < best:
                    best, end = whole, (row, column, left_gap < left)
    return moves, end[0], end[1], end[2]


@kernel
def _traced(
    moves: NDArray[np.uint8], low: IntArray, starts: IntArray, row: int, column: int, in_gap: bool
) -> tuple[IntArray, IntArray]:
    """The matched cells on the way to a path's end, from the top down."""
    down, across = np.empty(row + column + 1, np.int64), np.empty(row + column + 1, np.int64)
    place = len(down)
    while row >= 0 and column >= 0:
        move = moves[starts[row] + column - low[row]]
        if in_gap:
            if move & _GAP_STARTS:
                break
            row, column = (row, column - 1) if move & _GAP_ACROSS else (row - 1, column)
            in_gap = not move & _GAP_OPENED
        else:
            place -= 1
            down[place], across[place] = row, column
            step = move & 7
            if step == _START:
                break
            row, column = row - (step != _ACROSS), column - (step != _DOWN)
            in_gap = step == _FROM_GAP
    return down[place:], across[place:]
