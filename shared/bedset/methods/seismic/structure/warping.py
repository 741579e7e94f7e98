"""Finds, for each sample of a trace, the lag at which a guide trace shows the same layer.

Dynamic programming finds whole lags (after Hale 2013), with a price on each change and a fixed
price on a jump, which is how a fault looks. Gauss-Newton steps then refine them to a fraction.
Traces and guides have about unit power, so a wrong match costs about 2 a sample.
"""

import numpy as np

from bedset.core.arrays import Array32, IntArray
from bedset.core.kernels import vector_kernel

STEP_PRICE = 2.4
JUMP_PRICE_A_PERIOD = 1.8
LAG_PRICE_A_PERIOD = 0.02
# Lags are smoothed over about ``sqrt(STIFFNESS) / 2 pi`` periods.
STIFFNESS = 50.0
_REFINEMENTS = 3


def find_lags(traces: Array32, guides: Array32, which: IntArray, period: float) -> Array32:
    """Lags in samples, of each trace against ``guides[which]``.

    A guide is longer than a trace at both ends, by the greatest lag. ``period`` is the samples in
    one cycle of the wavelet.
    """
    reach = (guides.shape[1] - traces.shape[1]) // 2
    prices = (np.abs(np.arange(-reach, reach + 1)) * LAG_PRICE_A_PERIOD / period).astype(np.float32)
    jump = np.float32(JUMP_PRICE_A_PERIOD * period)
    whole = _cheapest_paths(traces, guides, which, prices, np.float32(STEP_PRICE), jump)
    return _refined(traces, guides, which, whole, STIFFNESS) - np.float32(reach)


@vector_kernel
def _cheapest_paths(
    traces: Array32,
    guides: Array32,
    which: IntArray,
    prices: Array32,
    step: np.float32,
    jump: np.float32,
) -> Array32:
    length, count = traces.shape[1], len(prices)
    paths = np.empty_like(traces)
    # Row t + 1 holds the cost up to sample t, between two columns that no path can enter.
    costs, least = np.zeros((length + 1, count + 2), np.float32), np.zeros(length + 1, np.float32)
    for sample in range(length + 1):
        costs[sample, 0] = costs[sample, count + 1] = 1e30
    # Positive floats sort as their bits do, and a minimum of integers vectorises.
    bits, least_bits = costs.view(np.int32), least.view(np.int32)
    for row in range(len(traces)):
        guide = guides[which[row]]
        for sample in range(length):
            value, ceiling, ahead = traces[row, sample], least[sample] + jump, guide[sample:]
            before, now = costs[sample], costs[sample + 1]
            for lag in range(count):
                reached = min(before[lag + 1], min(before[lag], before[lag + 2]) + step)
                misfit = value - ahead[lag]
                now[lag + 1] = min(reached, ceiling) + misfit * misfit + prices[lag]
            lowest = bits[sample + 1, 0]
            for lag in range(count + 1):
                lowest = min(lowest, bits[sample + 1, lag])
            least_bits[sample + 1] = lowest
        lag = -1
        for sample in range(length, 0, -1):
            now = costs[sample]
            if lag > 0 and min(now[lag - 1], now[lag + 1]) + step < now[lag]:
                lag += 1 if now[lag + 1] < now[lag - 1] else -1
                jumped = now[lag] + step > least[sample] + jump
            else:
                jumped = lag < 0 or now[lag] > least[sample] + jump
            if jumped:
                lag = 1
                while bits[sample, lag] != least_bits[sample]:
                    lag += 1
            paths[row, sample - 1] = lag - 1
    return paths


@vector_kernel
def _refined(
    traces: Array32, guides: Array32, which: IntArray, whole: Array32, stiffness: float
) -> Array32:
    """Least squares on the misfit and on the change of lag, which is free across a jump."""
    length, last = traces.shape[1], guides.shape[1] - 3
    out = np.empty_like(whole)
    ties, ratios, parts = np.zeros(length + 1), np.zeros(length + 1), np.zeros(length + 1)
    for row in range(len(traces)):
        guide, lags = guides[which[row]], out[row]
        for sample in range(length):
            lags[sample] = whole[row, sample]
            joined = sample > 0 and abs(lags[sample] - lags[sample - 1]) < 1.5
            ties[sample] = stiffness if joined else 0.0
        for _ in range(_REFINEMENTS):
            for sample in range(length):
                place = min(max(sample + lags[sample], 1.0), last)
                at = int(place)
                share, rise = place - at, guide[at + 1] - guide[at]
                bend = (guide[at + 2] - guide[at + 1] - guide[at] + guide[at - 1]) / 4
                misfit = traces[row, sample] - guide[at] - share * (rise + bend * (share - 1))
                slope = rise + bend * (2 * share - 1)
                weight, above, below = slope * slope + 0.01, ties[sample], ties[sample + 1]
                # The forward sweep of a tridiagonal system.
                scale = 1 / (weight + below + above * (1 - ratios[sample]))
                wanted = weight * lags[sample] + slope * misfit
                ratios[sample + 1] = below * scale
                parts[sample + 1] = (wanted + above * parts[sample]) * scale
            lag = 0.0
            for sample in range(length, 0, -1):
                lag = parts[sample] + ratios[sample] * lag
                lags[sample - 1] = lag
    return out
