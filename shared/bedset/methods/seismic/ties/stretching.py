"""Stretches a synthetic to fit a trace, and measures how well it would fit any trace at all.

A shift at each knot is found by dynamic programming on the product of synthetic and trace. So much
freedom fits noise too, so the same search is run on decoys: the trace reversed and displaced.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, ndimage

from bedset.core.arrays import Array, Array32

GRID = 4  # trial shifts in a sample
DECOYS = 24
ENVELOPE_MS = 120.0


@dataclass(frozen=True, eq=False)
class Stretcher:
    """``analytic`` is the zero-phase synthetic and its quadrature, at the well's times ``fine``."""

    levels: Array
    fine: Array
    analytic: NDArray[Any]
    knots_ms: Array
    max_shift_ms: float
    max_stretch: float

    def best(self, traces: Array, phases_deg: Array) -> tuple[Array, Array]:
        """By trace and phase: the shift of each knot, and the correlation that those give."""
        grid_ms = (self.levels[1] - self.levels[0]) / GRID
        reach = int(self.max_shift_ms / grid_ms)
        most = int(self.max_stretch * np.diff(self.knots_ms).min() / grid_ms + 1e-9)
        changes, count = np.arange(-most, most + 1), 2 * reach + 1
        first_ms = self.knots_ms[0] - reach * grid_ms
        times = np.arange(first_ms, self.knots_ms[-1] + (reach + most + 8) * grid_ms, grid_ms)
        spline = interpolate.CubicSpline(self.levels, traces, axis=1, extrapolate=False)
        dense = np.nan_to_num(spline(times)).astype(np.float32)
        turns = np.exp(1j * np.radians(phases_deg))
        totals, origins = np.zeros((len(traces), len(turns), count), np.float32), []
        for top, base in pairwise(self.knots_ms):
            start = round((top - self.knots_ms[0]) / grid_ms)
            pieces = self._pieces(top, base, changes * grid_ms, 2 * grid_ms, turns)
            seen = np.lib.stride_tricks.sliding_window_view(dense, 2 * pieces.shape[2] - 1, axis=1)
            seen = np.ascontiguousarray(seen[:, start : start + count, ::2].swapaxes(1, 2))
            totals, origin = _advanced(totals, [own @ seen for own in pieces])
            origins.append(origin)
        path = [totals.argmax(axis=2)[..., None]]
        for origin in reversed(origins):
            path.append(path[-1] - changes[np.take_along_axis(origin, path[-1], 2)])
        shifts_ms = (np.concatenate(path[::-1], axis=2) - reach) * grid_ms
        return shifts_ms, self.correlations(traces, shifts_ms, phases_deg)

    def _pieces(
        self, top: float, base: float, changes_ms: Array, step_ms: float, turns: NDArray[Any]
    ) -> Array32:
        """One interval of the synthetic, by change of length and by phase, at equal energy."""
        lengths = (base - top + changes_ms)[:, None]
        along = np.arange(0, lengths.max(), step_ms)
        values = np.interp(top + along * (base - top) / lengths, self.fine, self.analytic)
        values *= ((lengths - along) / step_ms).clip(0, 1) * np.sqrt((base - top) / lengths)
        return np.asarray((values[:, None] * turns[:, None]).real, np.float32)

    def correlations(self, traces: Array, shifts_ms: Array, phases_deg: Array) -> Array:
        """By trace and phase, each with its own shifts."""
        at = np.arange(self.knots_ms[0], self.knots_ms[-1] + 1e-6, self.levels[1] - self.levels[0])
        shares = np.array([np.interp(at, self.knots_ms, own) for own in np.eye(len(self.knots_ms))])
        places = (at + shifts_ms @ shares - self.levels[0]) / (self.levels[1] - self.levels[0])
        pairs = zip(traces, places, strict=True)
        recorded = np.array([ndimage.map_coordinates(trace, own[None]) for trace, own in pairs])
        turns = np.exp(1j * np.radians(phases_deg))
        modelled = (np.interp(at, self.fine, self.analytic) * turns[:, None]).real
        a, b = (own - own.mean(axis=-1, keepdims=True) for own in (recorded, modelled))
        sizes = np.linalg.norm(a, axis=-1) * np.linalg.norm(b, axis=-1)
        return np.asarray(np.sum(a * b, axis=-1) / (sizes + 1e-30))


def loudness(values: NDArray[Any], step_ms: float, width_ms: float) -> Array:
    """The local RMS along the last axis, which is nowhere far below the usual."""
    power, width = np.abs(values) ** 2, int(2 * width_ms / step_ms) | 1
    for _ in range(3):
        power = np.abs(ndimage.uniform_filter1d(power, width))
    return np.asarray(np.sqrt(power + 0.02 * power.mean(axis=-1, keepdims=True) + 1e-30))


def decoys(trace: Array, span: slice, step_ms: float) -> Array:
    """Traces with this one's spectrum and loudness along the span, but none of its reflections."""
    part = trace[span]
    envelope = loudness(part, step_ms, ENVELOPE_MS)
    level, out = part / envelope, np.zeros((DECOYS, len(trace)))
    for number, share in enumerate(np.linspace(0.25, 0.75, DECOYS)):
        if number % 3:
            out[number, span] = np.roll(level[::-1], int(2 * share * len(part))) * (-1) ** number
        else:
            out[number, span] = np.roll(level, int(share * len(part)))
    out[:, span] *= envelope
    return out


def _advanced(totals: Array32, products: list[Array32]) -> tuple[Array32, NDArray[np.int16]]:
    """The best total at each shift of the next knot, and which change of length gives it."""
    most, count = len(products) // 2, totals.shape[2]
    best = np.full((*totals.shape[:2], count + 2 * most), -np.inf, np.float32)
    origin = np.full(best.shape, most, np.int16)
    # Of changes that fit equally, as in rock with no reflections, the least is kept.
    for number in sorted(range(len(products)), key=lambda own: abs(own - most)):
        reached, places = totals + products[number], np.s_[..., number : number + count]
        np.putmask(origin[places], reached > best[places], number)
        np.maximum(best[places], reached, out=best[places])
    return best[..., most : most + count], origin[..., most : most + count]
