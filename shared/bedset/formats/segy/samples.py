"""SEG-Y's sample formats, decoded to 32-bit floats."""

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array32

FORMATS = {
    1: "ibm",
    5: "ieee",
    6: "float64",
    8: "int8",
    3: "int16",
    7: "int24",
    2: "int32",
    9: "int64",
    16: "uint8",
    11: "uint16",
    15: "uint24",
    10: "uint32",
    12: "uint64",
}
SAMPLE_BYTES = {
    name: 4 if name in ("ibm", "ieee") else int(name.lstrip("floatuin")) // 8
    for name in FORMATS.values()
}
# What an IBM float's fraction is multiplied by, for each value of its sign and exponent byte.
_IBM_SCALES = np.outer([1.0, -1.0], 16.0 ** (np.arange(128) - 70.0)).ravel()


def decoded(raw: NDArray[np.uint8], sample_format: str, order: str) -> Array32:
    """Rows of bytes as rows of samples. A value too large for 32 bits becomes infinite.

    >>> decoded(np.array([[0xC2, 0x76, 0xA0, 0x00]], np.uint8), "ibm", ">")
    array([[-118.625]], dtype=float32)
    """
    with np.errstate(over="ignore", invalid="ignore"):
        if sample_format == "ibm":
            words = raw.view(order + "u4").astype(np.uint32)
            return np.asarray((words & 0xFFFFFF) * _IBM_SCALES[words >> 24], dtype=np.float32)
        if sample_format.endswith("24"):
            return _three_byte(raw, sample_format == "int24", order)
        stored = np.dtype("float32" if sample_format == "ieee" else sample_format)
        return raw.view(stored.newbyteorder(">" if order == ">" else "<")).astype(np.float32)


def looks_like_ieee(raw: NDArray[np.uint8], order: str) -> bool:
    """Whether samples said to be IBM floats often start with a zero digit, as those never do."""
    fractions = raw.view(order + "u4") & 0xFFFFFF
    live = fractions[fractions != 0]
    return bool(np.count_nonzero(live < 0x100000) > 0.01 * len(live))


def _three_byte(raw: NDArray[np.uint8], is_signed: bool, order: str) -> Array32:
    weights = np.array([1 << 16, 1 << 8, 1])[:: 1 if order == ">" else -1]
    values = raw.reshape(len(raw), -1, 3) @ weights
    return np.asarray(values - (values >> 23 << 24) * is_signed, dtype=np.float32)
