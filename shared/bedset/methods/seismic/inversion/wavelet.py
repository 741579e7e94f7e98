"""One wavelet for a survey, in the seismic's own scale, and the noise that it leaves at the wells.

It is the Ricker wavelet, of any phase and of a delay under a sample, that fits all the wells best,
plus as much of a free shape as their evidence supports. Each frequency is weighted by the inverse
of its noise, so the weak ends of the band, which decide how far an inversion reaches, are fitted as
well as its middle.
"""

import numpy as np
from scipy import fft, linalg, ndimage

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.attributes.features import lagged
from bedset.methods.seismic.inversion import spectra
from bedset.methods.seismic.ties.signals import tukey

HALF_LENGTH_PERIODS = 3.0
_WIDTHS_PERIODS = (0.4, 0.8, 1.6)
_DELAYS = np.linspace(-0.75, 0.75, 7)
_ROUNDS = 3

# Half the derivative of a band-limited log, true to four fifths of the Nyquist frequency.
_LAGS = np.arange(-8, 9)
HALF_DERIVATIVE = (-1.0) ** _LAGS * _LAGS / np.maximum(_LAGS**2, 1) * np.kaiser(17, 4) / 2


def impulse_response(wavelet: Array) -> Array:
    """The centred filter that turns the logarithm of impedance into a trace."""
    return np.convolve(wavelet, HALF_DERIVATIVE)


def synthetics(log_impedance: Array | Array32, wavelet: Array) -> Array:
    """``wavelet * d(ln Z) / 2`` for each row. The rock beyond its ends is taken as uniform."""
    return np.asarray(ndimage.convolve1d(log_impedance, impulse_response(wavelet), mode="nearest"))


def survey_wavelet(log_impedance: Array, traces: Array, period: float) -> tuple[Array, Array]:
    """The wavelet and the noise's spectrum, from a row a well. ``period`` is in samples."""
    half = int(np.clip(HALF_LENGTH_PERIODS * period, 8, 60))
    weights = spectra.tapers(np.isfinite(log_impedance), 1.5 * period)
    logged = np.flatnonzero(weights.any(axis=0))
    rows = slice(logged[0], logged[-1] + 1)
    reflectivity = synthetics(spectra.bridged(log_impedance), np.ones(1))
    lags = lagged(reflectivity, 2 * half + 1)[:, rows, ::-1]
    traces, weights = traces[:, rows], weights[:, rows]
    columns = np.concatenate([lags, traces[..., None]], axis=2) * weights[..., None]
    size = fft.next_fast_len(columns.shape[1] + 2 * half, real=True)
    transformed = fft.rfft(columns, size, axis=1)
    noise = seismic = spectra.power_spectrum(traces, weights)
    shapes = _Shapes(half, period, seismic)
    for _ in range(_ROUNDS):
        scales = np.interp(fft.rfftfreq(size), spectra.FREQUENCIES, noise * size / 2) ** -0.5
        whitened = (transformed * scales[:, None]).reshape(-1, columns.shape[2])
        parts = np.concatenate([whitened.real, whitened.imag])
        wavelet = shapes.likeliest(parts.T @ parts)
        noise = spectra.power_spectrum(traces - lags @ wavelet, weights)
    return wavelet, noise + spectra.FLOOR * seismic.max()


class _Shapes:
    """What a wavelet is expected to be: near a Ricker, brief, and within the seismic's band."""

    def __init__(self, half: int, period: float, seismic: Array) -> None:
        times = np.arange(-half, half + 1.0)
        ends = tukey(len(times) + 2, 0.3)[1:-1]
        peaks, cycles = np.geomspace(0.4, 2.0, 80) / period, fft.rfftfreq(8 * half)
        squares = (cycles / peaks[:, None]) ** 2
        # A Ricker's spectrum, delayed, without its negative frequencies: the analytic wavelet.
        turns = np.exp(-2j * np.pi * np.outer(half + _DELAYS, cycles))[:, None]
        analytic = fft.ifft(squares * np.exp(-squares) * turns, 8 * half)[..., : len(times)]
        analytic = analytic.reshape(-1, len(times)) * ends
        self._rickers = np.stack([analytic.real, analytic.imag], axis=2)
        in_band = linalg.toeplitz(
            spectra.covariances(seismic / seismic.max(), 2 * half)[2 * half :]
        )
        powers, vectors = np.linalg.eigh(in_band)
        self._free = [
            (ends * np.exp(-0.5 * (times / (width * period)) ** 2))[:, None]
            * (vectors * np.sqrt(powers.clip(0)))
            for width in _WIDTHS_PERIODS
        ]

    def likeliest(self, gram: Array) -> Array:
        """From the whitened Gram matrix of the reflectivity's lags and then the trace."""
        own, shared = gram[:-1, :-1], gram[:-1, -1]
        own = own + 1e-12 * np.trace(own) * np.eye(len(own))
        bases = self._rickers.swapaxes(1, 2)
        amounts = np.linalg.solve(bases @ own @ self._rickers, (bases @ shared)[..., None])[..., 0]
        best = np.argmax(np.sum(amounts * (bases @ shared), axis=1))
        usual = self._rickers[best] @ amounts[best]
        return np.asarray(usual + self._departure(own, shared - own @ usual))

    def _departure(self, own: Array, left: Array) -> Array:
        """The posterior mean, with the width and size that have the greatest evidence."""
        found, most = np.zeros(len(own)), 0.0
        for free in self._free:
            powers, vectors = np.linalg.eigh(free.T @ own @ free)
            powers, seen = powers.clip(0), vectors.T @ free.T @ left
            for size in np.geomspace(0.1, 1e6, 22) / (powers.max() + 1e-30):
                gains = size / (1 + size * powers)
                evidence = gains @ seen**2 - np.log1p(size * powers).sum()
                if evidence > most:
                    found, most = free @ vectors @ (gains * seen), evidence
        return found
