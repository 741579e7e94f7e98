"""The loops along a trace that numpy cannot run at speed. Each takes a row for each trace."""

import numpy as np

from bedset.core.arrays import Array32
from bedset.core.kernels import kernel, vector_kernel


@kernel
def integrate(traces: Array32, half: int) -> Array32:
    """The running sum less its centred mean of ``2 half + 1`` samples, cut short at the ends."""
    length = traces.shape[1]
    out = np.empty_like(traces)
    sums, totals = np.empty(length), np.zeros(length + 2 * half + 1)
    shares = np.empty(length)
    for sample in range(length):
        shares[sample] = 1 / (min(sample + half + 1, length) - max(sample - half, 0))
    inside, ahead = totals[half + 1 :], totals[2 * half + 1 :]
    for row in range(len(traces)):
        trace, result = traces[row], out[row]
        running = total = 0.0
        for sample in range(length):
            running += trace[sample]
            total += running
            sums[sample], inside[sample] = running, total
        for sample in range(length, length + half):
            inside[sample] = total
        for sample in range(length):
            result[sample] = sums[sample] - (ahead[sample] - totals[sample]) * shares[sample]
    return out


@kernel
def apparent_polarity(traces: Array32, envelopes: Array32) -> Array32:
    """Each envelope peak, signed as the trace is there, held from one trough until the next."""
    length = traces.shape[1]
    out = np.empty_like(traces)
    lobes, peaks = np.zeros(length, np.uint32), np.zeros(length + 1, np.uint32)
    signed = np.empty(length + 1, np.float32)
    for row in range(len(traces)):
        trace, envelope, result = traces[row], envelopes[row], out[row]
        later = envelope[1:]
        # Counted without branches, since a processor cannot foresee where the envelope turns.
        lobe, found, rose = 0, 0, True
        for sample in range(length - 1):
            rises = later[sample] > envelope[sample]
            lobe += rises & (not rose)
            lobes[sample], peaks[np.uint32(found)] = lobe, sample
            found += rose & (not rises)
            rose = rises
        lobes[length - 1], peaks[found] = lobe, length - 1
        for number in range(lobe + 1):
            signed[number] = np.copysign(envelope[peaks[number]], trace[peaks[number]])
        for sample in range(length):
            result[sample] = signed[lobes[sample]]
    return out


@vector_kernel
def envelope(traces: Array32, quadratures: Array32) -> Array32:
    out = np.empty_like(traces)
    real, imaginary, result = traces.ravel(), quadratures.ravel(), out.ravel()
    for sample in range(len(result)):
        result[sample] = np.sqrt(
            real[sample] * real[sample] + imaginary[sample] * imaginary[sample]
        )
    return out


@vector_kernel
def add_operator(out: Array32, values: Array32, weights: Array32) -> None:
    """``out[t] += sum_k weights[k] values[t + k - half]``, holding the end values beyond.

    The rows are filtered as one long trace, five lags at a pass, and their ends then put right.
    """
    (count, length), half = values.shape, len(weights) // 2
    edge = min(half, length)
    ends = np.empty((count, 2 * edge), np.float32)
    for end in range(2 * edge):
        sample = end if end < edge else length - 2 * edge + end
        for row in range(count):
            total = out[row, sample]
            for lag in range(len(weights)):
                total += weights[lag] * values[row, min(max(sample + lag - half, 0), length - 1)]
            ends[row, end] = total
    result, inner, fives = out.ravel()[half:], out.size - 2 * half, len(weights) // 5 * 5
    for lag in range(0, fives, 5):
        v, (a, b, c, d, e) = values.ravel()[lag:], weights[lag : lag + 5]
        for t in range(inner):
            result[t] += a * v[t] + b * v[t + 1] + c * v[t + 2] + d * v[t + 3] + e * v[t + 4]
    for lag in range(fives, len(weights)):
        v, weight = values.ravel()[lag:], weights[lag]
        for t in range(inner):
            result[t] += weight * v[t]
    for row in range(count):
        for end in range(2 * edge):
            out[row, end if end < edge else length - 2 * edge + end] = ends[row, end]
