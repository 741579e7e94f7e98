"""The names of the attributes, apart from their code so that a request is checked at once."""

import re
from collections.abc import Collection

from bedset.core.errors import InvalidInput, suggestion

Corners = tuple[float, float, float, float]

TIME = "time"
INVERTED = "inverted_impedance"
# What that attribute is called where no well has an impedance, and the target stands for it.
INVERTED_TARGET = "inverted_target"
# The target that every well with a sonic has.
IMPEDANCE = "AI"

# Trapezoid corners in Hz. The last band stays open up to Nyquist.
BANDS: dict[str, Corners] = {
    "band_1": (5, 10, 15, 20),
    "band_2": (15, 20, 25, 30),
    "band_3": (25, 30, 35, 40),
    "band_4": (35, 40, 45, 50),
    "band_5": (45, 50, 55, 60),
    "band_6": (55, 60, 1e6, 2e6),
}

LIMA_2012 = (
    "envelope",
    "phase",
    "cosine_phase",
    "quadrature",
    "apparent_polarity",
    "band_1",
    "band_2",
    "derivative",
    "integrate",
    "integrated_envelope",
)

STANDARD = (
    TIME,
    "amplitude",
    *(name for name in LIMA_2012 if name not in BANDS),
    *BANDS,
    "frequency",
    "average_frequency",
    "dominant_frequency",
    "weighted_phase",
    "weighted_frequency",
    "second_derivative",
    "envelope_derivative",
    "envelope_second_derivative",
)

# The cosine of phase times the envelope is the trace again, so it is no candidate of its own.
KNOWN = (*STANDARD, "weighted_cosine_phase")


def band_corners(name: str) -> Corners | None:
    """The corners of a numbered band, or of one that spells them out.

    >>> band_corners("band_8_12_40_60")
    (8.0, 12.0, 40.0, 60.0)
    """
    if spelt := re.fullmatch(r"band_(\d+)_(\d+)_(\d+)_(\d+)", name):
        low, start, end, high = map(float, spelt.groups())
        return (low, start, end, high) if low < start <= end < high else None
    return BANDS.get(name)


def check_attributes(names: Collection[str], external: Collection[str] = ()) -> None:
    for name in names:
        if name not in (*KNOWN, *external) and not band_corners(name):
            hint = suggestion(name, (*KNOWN, *external))
            if name.startswith("band_"):
                hint = "A band is band_1 to band_6, or four rising corners in Hz: band_8_12_40_60."
            raise InvalidInput(f"There is no attribute '{name}'. {hint}", "attributes")
