"""Lowers noise by averaging each trace with its neighbours along the local dip.

A pass averages a trace with the two at one offset either side of it, in weights of 1, 2 and 1. The
offset doubles at each level, so three levels reach seven traces. The two sides are read at equal
and opposite lags, which leaves a reflection at its own time however noisy the trace between them.
At the survey's edge, or beside a dead trace, the one neighbour stands for both.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array32, IntArray
from bedset.core.cancellation import checkpoint
from bedset.methods.seismic.structure.lattice import Lattice

Read = Callable[[IntArray], Array32]

WINDOW_PERIODS = 2.5
STEEPEST_PERIODS_A_TRACE, LONGEST_LAG_PERIODS = 0.35, 0.9
# Neighbours that fit this many times worse than noise explains lie across a fault.
FAULT_MISFIT = 2.5
STEEPEST_CHANGE = 0.5  # of the lag, from one sample to the next
_SAMPLES_AT_ONCE = 32_768


@dataclass(frozen=True)
class Smoothing:
    """``period`` is the samples in one cycle of the wavelet. Level 0 changes nothing."""

    level: int = 0
    period: float = 0.0

    @property
    def reach(self) -> int:
        """How many traces away the furthest that counts is."""
        return int(2**self.level - 1)

    def sources(self, traces: IntArray, lattice: Lattice) -> IntArray:
        """All the traces that smoothing these will read, in order."""
        for axis, offset in reversed(self._passes(lattice)):
            sides = [lattice.beside(traces, axis, side * offset) for side in (-1, 0, 1)]
            traces = np.unique(sides)
        return np.unique(traces)

    def __call__(self, traces: IntArray, lattice: Lattice, read: Read) -> Array32:
        """Those traces, smoothed. ``read`` gives traces by their numbers, and is called once."""
        return self._through(self._passes(lattice), traces, lattice, read)

    def _passes(self, lattice: Lattice) -> list[tuple[int, int]]:
        axes = [axis for axis, count in enumerate(lattice.numbers.shape) if count > 2]
        return [(axis, 2**level) for level in range(self.level) for axis in axes]

    def _through(
        self, passes: list[tuple[int, int]], traces: IntArray, lattice: Lattice, read: Read
    ) -> Array32:
        if not passes:
            return read(traces)
        *earlier, (axis, offset) = passes
        sides = np.array([lattice.beside(traces, axis, side * offset) for side in (-1, 0, 1)])
        needed, rows = np.unique(sides, return_inverse=True)
        samples = self._through(earlier, needed, lattice, read)
        is_live = np.ptp(samples, axis=1) > 0
        is_there = (sides[::2] != traces) & is_live[rows[::2]] & is_live[rows[1]]
        rows[::2] = np.where(is_there, rows[::2], rows[::-2])
        lags = min(STEEPEST_PERIODS_A_TRACE * offset, LONGEST_LAG_PERIODS) * self.period
        out: Array32 = samples[rows[1]]
        for neighbours, turn in ((2, -1), (1, 1)):
            alike = np.flatnonzero(is_there.sum(axis=0) == neighbours)
            for part in np.array_split(alike, len(alike) * out.shape[1] // _SAMPLES_AT_ONCE + 1):
                checkpoint()
                before, own, after = samples[rows[:, part]]
                out[part] = _averaged(before, own, after, turn, int(lags) + 1, self.period)
        return out


def _averaged(
    before: Array32, own: Array32, after: Array32, turn: int, most: int, period: float
) -> Array32:
    """``before`` is read at ``turn`` times the lag of ``after``: 1 if they are the same trace."""

    def locally(squares: Array32) -> Array32:
        width = int(WINDOW_PERIODS * period / np.sqrt(2)) | 1
        return np.asarray(ndimage.uniform_filter1d(ndimage.uniform_filter1d(squares, width), width))

    length, margin = own.shape[1], most + 2
    left, right = (np.pad(side, ((0, 0), (margin, margin)), "edge") for side in (before, after))
    misfits = np.empty((2 * most + 1, *own.shape), np.float32)
    for number, lag in enumerate(range(-most, most + 1)):
        a, b = left[:, margin + turn * lag :][:, :length], right[:, margin + lag :][:, :length]
        misfits[number] = (a - b) ** 2 + (a + b - 2 * own) ** 2 / 3
    lags = _least(locally(misfits)) - most
    places = np.arange(margin, margin + length, dtype=np.float32)
    a, b = _between(left, places + turn * lags), _between(right, places + lags)
    to_a, to_b = np.abs(locally((a - own) ** 2)), np.abs(locally((b - own) ** 2))
    misfit = (to_a + to_b) / 2
    # Beside a fault one side still fits, and so does most of the trace if the fault dips.
    noise = np.minimum(2 * np.minimum(to_a, to_b), np.median(misfit, axis=1, keepdims=True))
    excess = np.minimum(misfit / (FAULT_MISFIT * noise + np.float32(1e-30)), 100)
    # Where the dip jumps the neighbours are torn, and a tear has frequencies that rock has not.
    torn = np.abs(np.gradient(lags, axis=1)) > STEEPEST_CHANGE
    weights = ndimage.minimum_filter1d(np.where(torn, 0, 1 / (1 + excess**4)), int(period) | 1)
    return np.asarray(own + (a + b - 2 * own) * ndimage.gaussian_filter1d(weights, period / 5) / 4)


def _least(misfits: Array32) -> Array32:
    """Where along the first axis the values are least, to a fraction."""
    best = misfits.argmin(axis=0).clip(1, len(misfits) - 2)[None]
    low, middle, high = (np.take_along_axis(misfits, best + step, 0)[0] for step in (-1, 0, 1))
    bend = np.maximum(low + high - 2 * middle, np.abs(low - high) / 2) + np.float32(1e-30)
    return np.asarray(best[0].astype(np.float32) + (low - high) / (2 * bend))


def _between(rows: Array32, places: Array32) -> Array32:
    """Each row between its samples, by a Catmull-Rom spline."""
    whole = places.astype(np.int32).clip(1, rows.shape[1] - 3)
    flat, share = whole + rows.shape[1] * np.arange(len(rows))[:, None], places - whole.astype("f4")
    a, b, c, d = (rows.take(flat + step) for step in (-1, 0, 1, 2))
    bend = 2 * a - 5 * b + 4 * c - d + share * (3 * (b - c) + d - a)
    return np.asarray(b + share / 2 * (c - a + share * bend))
