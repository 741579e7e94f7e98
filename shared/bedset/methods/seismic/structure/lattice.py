"""Which traces stand side by side."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.volumes import Geometry

# Numbering that leaves more cells than this to a trace describes no grid.
MOST_CELLS_A_TRACE = 20


@dataclass(frozen=True, eq=False)
class Lattice:
    """Trace numbers by inline and crossline, with -1 where there is none. A line is one row."""

    numbers: IntArray

    @classmethod
    def of(cls, geometry: Geometry) -> "Lattice":
        if geometry.is_line:
            return cls(np.arange(geometry.traces)[None])
        inlines, rows = np.unique(geometry.inline, return_inverse=True)
        crosslines, columns = np.unique(geometry.crossline, return_inverse=True)
        if len(inlines) * len(crosslines) > MOST_CELLS_A_TRACE * geometry.traces:
            return cls(np.full((1, 1), -1))
        numbers = np.full((len(inlines), len(crosslines)), -1)
        numbers[rows, columns] = np.arange(geometry.traces)
        return cls(numbers)

    def beside(self, traces: IntArray, axis: int, offset: int) -> IntArray:
        """The trace so many cells from each along an axis; the trace itself if there is none."""
        cells, is_held = self._cells(traces)
        cells[axis] += offset
        is_held &= (cells[axis] >= 0) & (cells[axis] < self.numbers.shape[axis])
        found = self.numbers[tuple(cells * is_held)]
        return np.where(is_held & (found >= 0), found, traces)

    def around(self, traces: IntArray, reach: int) -> "Lattice":
        """The part that holds these traces and all within reach of them."""
        cells, _ = self._cells(traces)
        top, left = np.maximum(cells.min(axis=1) - reach, 0)
        bottom, right = cells.max(axis=1) + reach + 1
        return Lattice(self.numbers[top:bottom, left:right])

    def _cells(self, traces: IntArray) -> tuple[IntArray, Mask]:
        order, ascending = self._sorted
        places = np.searchsorted(ascending, traces).clip(max=len(order) - 1)
        cells = np.array(np.unravel_index(order[places], self.numbers.shape))
        return cells, ascending[places] == traces

    @cached_property
    def _sorted(self) -> tuple[IntArray, IntArray]:
        order = np.argsort(self.numbers, axis=None)
        return order, self.numbers.ravel()[order]
