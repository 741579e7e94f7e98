"""Relative geological time: an age for every sample, equal along each layer of the seismic.

A few hundred pilot traces are flattened one by one, each against the stack of those already flat
around it. Any trace is then dated against the stack at its nearest pilot, with no need of its
neighbours, so a volume of any size or order can be done in blocks. Ages are counted in samples.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.cancellation import checkpoint
from bedset.methods.seismic.structure.warping import find_lags

MOST_PILOTS, FEW_PILOTS = 400, 30
STACKED_PILOTS = 64
STACK_WIDTH_SPACINGS = 4.0
REACH_PERIODS = 4.0  # the greatest throw or dip between neighbouring pilots
BALANCE_PERIODS = 8.0
SHAPE_PERIODS = 1.5


@dataclass(frozen=True, eq=False)
class Structure:
    """For each pilot: its place, a guide trace with little noise, and that guide's ages."""

    positions_m: Array
    guides: Array32
    guide_ages: Array32
    period: float

    def ages(self, traces: Array32, positions_m: Array) -> Array32:
        """The age of each sample of traces that stand at these places."""
        pilots = np.argmin(cdist(positions_m, self.positions_m, "sqeuclidean"), axis=1)
        balanced = _balanced(traces, self.period)
        return _dated(balanced, self.guides, self.guide_ages, pilots, self.period)


def pilot_traces(positions_m: Array) -> IntArray:
    """Traces spread evenly over a survey: each in turn the furthest from those before."""
    pool = np.random.default_rng(0).permutation(len(positions_m))[: 50 * MOST_PILOTS]
    x, y = positions_m[pool].T
    chosen: list[int] = []
    gaps = np.full(len(pool), np.inf)
    while len(chosen) < MOST_PILOTS and gaps.max() > 0:
        chosen.append(latest := int(np.argmax(gaps)))
        gaps = np.minimum(gaps, (x - x[latest]) ** 2 + (y - y[latest]) ** 2)
    return np.sort(pool[chosen])


def find_structure(traces: Array32, positions_m: Array) -> Structure | None:
    """The structure that pilot traces show; None if too few are live to show any."""
    live = np.ptp(traces, axis=1) > 0
    if np.count_nonzero(live) < 3:
        return None
    period = dominant_period(traces[live])
    balanced, places_m = _balanced(traces[live], period), positions_m[live]
    # Small steps keep up with steep dips. Long ones pass over the traces that a fault cuts, where
    # a cycle is easily slipped for all that lie beyond.
    counts = dict.fromkeys((len(balanced), min(FEW_PILOTS, len(balanced))))
    flattenings = (_flattened(balanced, places_m, period, count) for count in counts)
    flattening = max(flattenings, key=_Flattening.semblance)
    guides, ages = zip(*map(flattening.guide, range(len(balanced))), strict=True)
    return Structure(positions_m[live], np.array(guides), np.array(ages), period)


def sampled(rows: Array32, which: IntArray, places: Array32) -> Array32:
    """``rows[which]``, each read between its samples at a row of places; the ends are held."""
    places = places.clip(0, rows.shape[1] - 1)
    before = np.minimum(places.astype(np.int32), rows.shape[1] - 2)
    flat, share = before + which[:, None] * rows.shape[1], places - before.astype(np.float32)
    low = rows.take(flat)
    return np.asarray(low + share * (rows.take(flat + 1) - low))


class _Flattening:
    """The pilots placed so far, on an axis of age that is twice as fine as a trace's."""

    def __init__(self, traces: Array32, positions_m: Array, period: float) -> None:
        self.traces, self.period = traces, period
        self.distances = cdist(positions_m, positions_m)
        count, length = traces.shape
        self.reach = int(min(REACH_PERIODS * period, length / 3)) + 2
        self.axis = np.arange(-length, 2 * length, 0.5)
        self.flat = np.zeros((count, len(self.axis)), np.float32)
        self.covered = np.zeros_like(self.flat)
        self.shifts = np.zeros((count, length))
        self.placed = np.zeros(count, bool)
        self.width = STACK_WIDTH_SPACINGS * np.median(np.sort(self.distances)[:, 1])

    def semblance(self) -> float:
        """How alike the flattened pilots are, over the whole survey."""
        stacked = self.flat.sum(axis=0) ** 2 / (self.covered.sum(axis=0) + 1e-9)
        return float(stacked.sum() / np.sum(self.flat**2))

    def place(self, pilot: int, ages: Array32) -> None:
        samples, rising = np.arange(len(ages)), np.maximum.accumulate(ages)
        places = np.interp(self.axis, rising, samples)
        cut_out = np.append(np.diff(rising) > 3, False)[places.astype(int)]
        self.covered[pilot] = (self.axis >= rising[0]) & (self.axis <= rising[-1]) & ~cut_out
        self.flat[pilot] = np.interp(places, samples, self.traces[pilot]) * self.covered[pilot]
        self.shifts[pilot], self.placed[pilot] = ages - samples, True

    def match(self, pilot: int) -> None:
        self.placed[pilot] = False
        guide, ages = self.guide(pilot)
        trace, only = self.traces[pilot : pilot + 1], np.zeros(1, np.int64)
        self.place(pilot, _dated(trace, guide[None], ages[None], only, self.period)[0])

    def guide(self, pilot: int) -> tuple[Array32, Array32]:
        """The stack of the placed pilots nearby, given the broad shape of the nearest."""
        placed = np.flatnonzero(self.placed)
        near = placed[np.argsort(self.distances[pilot, placed], kind="stable")[:STACKED_PILOTS]]
        weights = ((1 + (self.distances[pilot, near] / self.width) ** 2) ** -1.5).astype(np.float32)
        stack = weights @ self.flat[near] / (weights @ self.covered[near] + 1e-9)
        shift = np.pad(np.median(self.shifts[near[:5]], axis=0), self.reach, "edge")
        shift = ndimage.gaussian_filter1d(shift, SHAPE_PERIODS * self.period, mode="nearest")
        ages = shift + np.arange(len(shift)) - self.reach
        return np.interp(ages, self.axis, stack).astype(np.float32), ages.astype(np.float32)


def _flattened(traces: Array32, positions_m: Array, period: float, count: int) -> _Flattening:
    """So many pilots, spread evenly, are grown outward; then the rest are filled in between."""
    flattening = _Flattening(traces, positions_m, period)
    distances, width = flattening.distances, flattening.width
    spread = _spread_order(distances)
    few, rest = spread[:count], spread[count:]
    few = [few[number] for number in _growth_order(distances[np.ix_(few, few)])]
    flattening.place(few[0], np.arange(traces.shape[1], dtype=np.float32))
    # Each second pass lets a pilot see the neighbours that came after it.
    passes = [(few[1:] + few, width * len(traces) / count)]
    passes += [(rest + _growth_order(distances), width)] if rest else []
    for pilots, stack_width in passes:
        flattening.width = stack_width
        for pilot in pilots:
            checkpoint()
            flattening.match(pilot)
    return flattening


def _spread_order(distances: Array) -> list[int]:
    """From the middle, each pilot the furthest from those before."""
    order = [int(np.argmin(distances.sum(axis=1)))]
    gaps = distances[order[0]].copy()
    while len(order) < len(distances):
        gaps[order[-1]] = -1
        order.append(int(np.argmax(gaps)))
        gaps = np.minimum(gaps, distances[order[-1]])
    return order


def _dated(
    traces: Array32, guides: Array32, guide_ages: Array32, which: IntArray, period: float
) -> Array32:
    reach = (guides.shape[1] - traces.shape[1]) // 2
    unmoved = np.arange(reach, reach + traces.shape[1], dtype=np.float32)
    return sampled(guide_ages, which, unmoved + find_lags(traces, guides, which, period))


def _growth_order(distances: Array) -> list[int]:
    """Outward from the middle, each pilot beside one that came before."""
    order = [int(np.argmin(distances.sum(axis=1)))]
    gaps = distances[order[0]].copy()
    ranks = 0.1 * gaps
    while len(order) < len(distances):
        ranks[order[-1]] = np.inf
        order.append(int(np.argmin(gaps + ranks)))
        gaps = np.minimum(gaps, distances[order[-1]])
    return order


def dominant_period(traces: Array32) -> float:
    """Samples in a cycle: four times the lag at which the autocorrelation first crosses zero."""
    centred = traces - traces.mean(axis=1, keepdims=True)
    power = np.mean(np.abs(np.fft.rfft(centred / centred.std(axis=1, keepdims=True))) ** 2, axis=0)
    correlation = np.fft.irfft(power)
    after = max(int(np.argmax(correlation < 0)), 1)
    crossing = after + correlation[after] / (correlation[after - 1] - correlation[after])
    return float(np.clip(4 * crossing, 4, 60))


def _balanced(traces: Array32, period: float) -> Array32:
    """Traces of about unit power throughout, though a quiet stretch stays quieter."""
    window = int(BALANCE_PERIODS * period) | 1
    centred = traces - ndimage.uniform_filter1d(traces, window)
    power = np.abs(ndimage.uniform_filter1d(centred**2, window))
    floor = power.mean(axis=1, keepdims=True) + np.float32(1e-30)
    return np.ascontiguousarray(centred / np.sqrt(0.8 * power + 0.2 * floor), np.float32)
