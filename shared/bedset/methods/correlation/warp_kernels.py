"""The loops of warping. Cells are a band of the two wells' samples, stored row after row: row r
starts at column ``low[r]`` and at the place ``starts[r]``. Bands only move to the right.

Every sample of both wells pays once. A matched sample pays the mean over the shared logs of
``sqrt(min(|a - b|, CAP))``, which is near 1 for unrelated rock. Matching two samples to one
costs extra, and no more than two may match one. A sample in missing section, or beyond the other
log's end, pays a flat rate.
"""

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.kernels import kernel, vector_kernel

CAP, UNRELATED = np.float32(2.5), np.float32(0.95)
# An overhang must be cheaper than a gap, or a short log would be torn apart to span a long one.
STRETCH, OVERHANG, GAP = np.float32(0.35), np.float32(0.95), np.float32(1.02)
# The most that a match pays for lying far from the guide. Clear logs can overrule the guide.
GUIDE_STRENGTH = np.float32(0.3)
BLOCK = 32
_NEVER, _SLIGHT, _NIL, _ONE = np.array([1e20, 0.01, 0, 1], np.float32)
# The four ways into a match, and into a gap: whether from a gap, and how far up and back.
_WAYS = np.array(
    [[(0, 1, 1), (1, 1, 1), (0, 2, 1), (0, 1, 2)], [(1, 1, 0), (1, 0, 1), (0, 1, 0), (0, 0, 1)]]
)


@vector_kernel
def match_costs(
    first: Array32,
    second: Array32,
    low: IntArray,
    starts: IntArray,
    expected: Array32,
    per_width: np.float32,
) -> Array32:
    """The cost of matching each cell. A well is its logs' values, and then their flags.

    Rows are short, so they are worked in whole blocks, which vectorise with no remainder. A block
    may overrun its row: the next row overwrites that, and the logs are padded for it.
    """
    costs = np.empty(starts[-1] + BLOCK, np.float32)
    sums, shared = np.empty(BLOCK, np.float32), np.empty(BLOCK, np.float32)
    for row in range(len(low)):
        for cell in range(0, starts[row + 1] - starts[row], BLOCK):
            # Unsigned, so that no index is tested for counting from the end.
            column, place = np.uint64(low[row] + cell), np.uint64(starts[row] + cell)
            for k in range(BLOCK):
                sums[k], shared[k] = _SLIGHT * UNRELATED, _SLIGHT
            for log in range(first.shape[1]):
                value, flag = first[0, log, row], first[1, log, row]
                for k in range(BLOCK):
                    both = flag * second[1, log, column + np.uint64(k)]
                    apart = abs(value - second[0, log, column + np.uint64(k)])
                    sums[k] += both * np.sqrt(min(apart, CAP))
                    shared[k] += both
            offset = np.float32(column) - expected[row]
            for k in range(BLOCK):
                astray = (offset + np.float32(np.int32(k))) * per_width
                penalty = GUIDE_STRENGTH * min(astray * astray, _ONE)
                costs[place + np.uint64(k)] = sums[k] / shared[k] + penalty
    return costs


@vector_kernel
def least_totals(
    costs: Array32, low: IntArray, starts: IntArray, columns: int, opening: np.float32
) -> Array32:
    """The least cost of reaching each cell: in the first row by a match, in the second in a gap."""
    totals = np.empty((2, len(costs)), np.float32)
    # The totals of the rows above, moved two columns right so that no cell looks before the start.
    matched, skipped = np.full(columns + 2, _NEVER), np.full(columns + 2, _NEVER)
    earlier = matched.copy()
    for column in range(low[0], low[0] + starts[1]):
        matched[column + 1] = OVERHANG * column
    for row in range(len(low)):
        start, stop = starts[row], starts[row + 1]
        own, matches, gaps = costs[start:stop], totals[0, start:stop], totals[1, start:stop]
        above, above_gap, two_above = matched[low[row] :], skipped[low[row] :], earlier[low[row] :]
        if low[row] == 0:
            above[1] = OVERHANG * row
        for cell in range(len(own)):
            stretched = min(above[cell], two_above[cell + 1]) + STRETCH + own[cell]
            diagonal = min(above[cell + 1], above_gap[cell + 1])
            matches[cell] = min(diagonal, stretched) + own[cell] + own[cell]
            gaps[cell] = min(above_gap[cell + 2], above[cell + 2] + opening) + GAP
        two_above[1] = above[1]
        left = left_gap = above[0] = above[1] = above_gap[1] = _NEVER
        # Only a gap along the row depends on the cell before; the loop above ran many at a time.
        for cell in range(len(own)):
            left_gap = min(min(gaps[cell], left + (opening + GAP)), left_gap + GAP)
            two_above[cell + 2] = above[cell + 2]
            left = above[cell + 2] = matches[cell]
            gaps[cell] = above_gap[cell + 2] = left_gap
    return totals


@kernel
def cheapest_path(
    costs: Array32,
    totals: Array32,
    low: IntArray,
    starts: IntArray,
    columns: int,
    opening: np.float32,
) -> tuple[Array, Array, float]:
    """The rows and columns of the matched cells, from the top down, and the sum of their costs."""

    def total(state: int, i: int, j: int) -> float:
        """Just above or left of the cells, this is the cost of the overhang there."""
        if i < 0 or j < 0:
            return float(_NEVER if state or min(i, j) < -1 else OVERHANG * (i + j + 2))
        cell = starts[i] + j - low[i]
        return float(totals[state, cell] if starts[i] <= cell < starts[i + 1] else _NEVER)

    rows = len(low)
    least, end = np.inf, (0, -1, -1)
    for beyond in range(1 - rows, columns):
        for state in range(2):
            edge = (state, rows - 1 + min(beyond, 0), columns - 1 - max(beyond, 0))
            whole = total(edge[0], edge[1], edge[2]) + float(OVERHANG) * abs(beyond)
            if whole < least:
                least, end = whole, edge
    in_gap, row, column = end
    path, place, paid = np.empty((2, rows + columns)), rows + columns, 0.0
    while row >= 0 and column >= 0:
        cost = costs[starts[row] + column - low[row]]
        if not in_gap:
            place, paid = place - 1, paid + cost
            path[0, place], path[1, place] = row, column
        further = cost + STRETCH
        extras = (_NIL, _NIL, opening, opening) if in_gap else (_NIL, _NIL, further, further)
        best, before = np.inf, (0, -1, -1)
        for way in range(4):
            source = (
                _WAYS[in_gap, way, 0],
                row - _WAYS[in_gap, way, 1],
                column - _WAYS[in_gap, way, 2],
            )
            reached = total(source[0], source[1], source[2]) + float(extras[way])
            if reached < best:
                best, before = reached, source
        in_gap, row, column = before
    return path[0, place:], path[1, place:], paid


@kernel
def partners(own: Array, other: Array, first: int, stop: int) -> Array32:
    """For a range of samples, each one's partner on a path: linear across a gap, and one for
    one beyond the path's ends.
    """
    found = np.empty(stop - first, np.float32)
    sample, last, last_shift = first, -np.inf, 0.0
    for step in range(len(own)):
        shift = other[step] - own[step]
        while sample <= own[step] and sample < stop:
            share = (own[step] - sample) / (own[step] - last)
            found[sample - first] = sample + shift + (last_shift - shift) * share
            sample += 1
        last, last_shift = own[step], shift
    for beyond in range(sample, stop):
        found[beyond - first] = beyond + last_shift
    return found
