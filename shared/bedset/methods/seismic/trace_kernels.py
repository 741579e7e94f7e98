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
def add_operator(out: Array32, values: Array32, weights: Array32) -> None:
    """``out[t] += sum_k weights[k] values[t + k - half]``, holding the end values beyond."""
    length, half = values.shape[1], len(weights) // 2
    padded = np.empty(length + 2 * half, np.float32)
    inside = padded[half:]
    for row in range(len(values)):
        trace, result = values[row], out[row]
        for sample in range(length):
            inside[sample] = trace[sample]
        for sample in range(half):
            padded[sample], inside[length + sample] = trace[0], trace[length - 1]
        for lag in range(len(weights)):
            weight, shifted = weights[lag], padded[lag:]
            for sample in range(length):
                result[sample] += weight * shifted[sample]
