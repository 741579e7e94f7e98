"""Numbers, missing values and angles, as files spell them."""

import math
import re

_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity|1\.#[a-z]+\d*|nan\(\w*\))|\*+|-+|\.|\?|\(?null\)?|none|n/?a|n\.?[ad]\.?"
    r"|#n/[ad]|#(div/0|value|valor|num|ref)!|[\u2013\u2014]|",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)


def number(text: str) -> float | None:
    """The value of a number, NaN for a word that means "missing", and None for other text.

    >>> number("1.5D+02"), number("-1.#IND00"), number("shale")
    (150.0, nan, None)
    """
    if _NUMBER.fullmatch(text):
        value = float(text.replace("D", "e").replace("d", "e"))
        return value if math.isfinite(value) else math.nan
    return math.nan if _MISSING.fullmatch(text) else None


def finite(text: str) -> float | None:
    """A header's number, with either decimal mark; None if it is anything else."""
    value = number(text.strip().replace(",", "."))
    return None if value is None or math.isnan(value) else value


def degrees(text: str) -> float | None:
    """A latitude or longitude, in decimal degrees or in degrees, minutes and seconds.

    >>> degrees("24° 30' 0\\" S"), degrees("-13/30/00"), degrees("55.25")
    (-24.5, -13.5, 55.25)
    """
    if (value := finite(text)) is not None:
        return value
    parts = [float(part) for part in re.findall(r"[0-9]+(?:\.[0-9]+)?", text.replace(",", "."))]
    if not 1 <= len(parts) <= 3 or any(part >= 60 for part in parts[1:]):
        return None
    value = sum(part / 60**place for place, part in enumerate(parts))
    is_negative = re.search(r"^\s*[-SW]|([SWO]|south|west)\W*$", text, re.IGNORECASE)
    return -value if is_negative else value
