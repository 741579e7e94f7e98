"""The most probable impedance under a trace: linear Bayesian inversion.

With ``m`` the logarithm of impedance, a trace is ``d = G m + noise``, where ``G`` is half a
derivative and then the wavelet. If ``m`` departs from a background ``m0`` with covariance ``s C``,
and the noise has covariance ``N``, then ``m = m0 + s C G' (s G C G' + N)^-1 (d - G m0)``.

``s`` is the doubt of the background, which is least near a well. The eigenvectors ``V`` of
``G C G'`` against ``N`` turn the inverse into ``V diag(1 / (s ratio + 1)) V'``, so one
factorisation serves every trace. Only those in which the signal is not lost in noise are kept.
"""

import numpy as np
from scipy import linalg

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.inversion import spectra
from bedset.methods.seismic.inversion.wavelet import impulse_response, synthetics

# A pattern with this ratio of signal to noise, in power, would lower its own error by 1%.
LEAST_RATIO = 0.02


class Solver:
    """For traces of ``length`` samples. ``prior`` and ``noise`` are the spectra of C and N."""

    def __init__(self, wavelet: Array, prior: Array, noise: Array, length: int) -> None:
        response, last = spectra.response(impulse_response(wavelet)), length - 1
        signal, hiss = (
            linalg.toeplitz(spectra.covariances(power, last)[last:])
            for power in (np.abs(response) ** 2 * prior, noise)
        )
        ratios, patterns = linalg.eigh(signal, hiss, overwrite_a=True, overwrite_b=True)
        kept = ratios > LEAST_RATIO
        patterns, self._ratios = patterns[:, kept], ratios[kept].astype(np.float32)
        shared = spectra.covariances(response * prior, last)
        self._of_trace = _single(patterns)
        self._of_background = _single(synthetics(np.eye(length), wavelet) @ patterns)
        self._to_impedance = _single(patterns.T @ linalg.toeplitz(shared[last:], shared[last::-1]))

    def __call__(self, traces: Array32, background: Array32, doubt: Array | float = 1.0) -> Array32:
        """The logarithm of impedance, a row a trace. ``doubt`` is ``s``, for all or for each."""
        scale = np.asarray(doubt, np.float32).reshape(-1, 1)
        unexplained = traces @ self._of_trace
        unexplained -= background @ self._of_background
        unexplained *= scale / (scale * self._ratios + 1)
        found = unexplained @ self._to_impedance
        found += background
        return found


def _single(matrix: Array) -> Array32:
    """In single precision, without the tiny values that would become slow subnormals."""
    kept = np.abs(matrix) > 1e-12 * np.abs(matrix).max(initial=0)
    return np.ascontiguousarray(matrix * kept, np.float32)
