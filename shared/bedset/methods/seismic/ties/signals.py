"""The little that a tie needs of scipy.signal, whose import takes longer than most ties do."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from bedset.core.arrays import Array


def analytic(values: Array, size: int = 0, finer: int = 1) -> NDArray[np.complex128]:
    """The values plus ``i`` times their quadrature, padded to ``size`` and sampled ``finer``."""
    size = size or len(values)
    spectrum = fft.rfft(values, size)
    spectrum[1 : (size + 1) // 2] *= 2
    return np.asarray(finer * fft.ifft(spectrum, finer * size))


def convolved(values: Array, taps: NDArray[Any]) -> NDArray[np.complex128]:
    """The values through a centred filter, with zeros beyond their ends."""
    size = fft.next_fast_len(len(values) + len(taps) - 1)
    whole = fft.ifft(fft.fft(values, size) * fft.fft(taps, size))
    return np.asarray(whole[(len(taps) - 1) // 2 :][: len(values)])


def tukey(length: int, share: float) -> Array:
    """A window that is 1 but for this share of it, which falls to 0 at the ends by a cosine."""
    inward = 1 - np.abs(np.linspace(-1, 1, length))
    return np.asarray(np.sin(np.pi / 2 * np.minimum(inward / share, 1)) ** 2)


def parzen(length: int) -> Array:
    outward = np.abs(2 * np.arange(length) + 1 - length) / length
    return np.asarray(2 * (1 - outward) ** 3 - (1 - 2 * outward).clip(0) ** 3)
