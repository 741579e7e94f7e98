"""Numbers, missing values and angles, as files spell them."""

import math
import re

# What spreadsheets print for a formula that failed, in the usual languages.
ERROR_WORDS = (
    r"#(?:n/[adbv]|nv|i/t|div/0|deel/0|value|valor|valeur|verdi|waarde|wert|num|getal|zahl|ref"
    r"|name|nome|naam|navn|null|nulo|spill|calc)[!?]?|err:\d+"
)
_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity|1\.#[a-z]+\d*|nan\(\w*\))|\*+|-+|\.|\?|\(?null\)?|none|n/?a|n\.?[ad]\.?"
    rf"|{ERROR_WORDS}|[\u2013\u2014]|",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
# Hemispheres in English, Portuguese, Spanish, Dutch and Norwegian.
_SIDES = {
    **dict.fromkeys(("N", "NORTH", "NORTE", "NORD", "NB", "E", "EAST", "L", "LESTE", "ESTE"), 1),
    **dict.fromkeys(("OL", "OOST", "Ø", "ØST"), 1),
    **dict.fromkeys(("S", "SOUTH", "SUL", "SUR", "ZB", "W", "WEST", "O", "OESTE", "WL", "V"), -1),
}
_ANGLE_WORDS = frozenset(
    {"D", "G", "DD", "DM", "DMS", "DEG", "DEGA", "DEGS", "DEGREE", "DEGREES", "DEC", "DECIMAL"}
    | {"MIN", "MINS", "MINUTES", "SEC", "SECS", "SECONDS", "LAT", "LON", "LONG", "GRAUS"}
    | {"LATITUDE", "LONGITUDE", "Â"}
)
# A datum, or anything in brackets but a hemisphere.
_ASIDES = re.compile(r"\([^)]{2,}\)|\b(WGS|NAD|ED|GDA|AGD|SAD|ETRS|SIRGAS)[ -]?\d{2,4}\b", re.I)
# In "61d15m30s" the last letter is seconds, and in "61o 15'" the letter is a degree sign.
_LETTERED = re.compile(
    r"(\d+)\s*[d°]?\s*(?<=\D)(\d+)\s*m\s*([\d.,]+)\s*s(?![a-df-mo-rt-vx-z])", re.I
)
_DEGREE_LETTER = re.compile(r"(?<=\d)\s?o(?=\s*\d)", re.IGNORECASE)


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
    """A latitude or longitude: decimal, in degrees, minutes and seconds, or packed as DDMMSS.

    >>> degrees("24° 30' 0\\" S"), degrees("-13/30/00"), degrees("061 15' 00\\" N DMS")
    (-24.5, -13.5, 61.25)
    >>> degrees("61d15m00s"), degrees("W0973000.0"), degrees("990 FSL")
    (61.25, -97.5, None)
    """
    text = _ASIDES.sub(" ", text.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-"))
    text = _LETTERED.sub(r"\1 \2 \3 ", _DEGREE_LETTER.sub(" ", text)).replace(",", ".")
    value = finite(text)
    figures = re.findall(r"\d*\.?\d+", f"{value:f}" if value and "E" in text.upper() else text)
    words = [] if value is not None else re.findall(r"[^\W\d_ºª]+", text.upper())
    sides = [word for word in words if word not in _ANGLE_WORDS]
    parts = _unpacked(figures[0]) if len(figures) == 1 else list(map(float, figures))
    if not 1 <= len(parts) <= 3 or len(sides) > 1 or not set(sides) <= _SIDES.keys():
        return None
    if parts[0] > 360 or any(part > 60 for part in parts[1:]) or any(p % 1 for p in parts[:-1]):
        return None
    size = sum(part / 60**place for place, part in enumerate(parts))
    if value is not None and len(parts) == 1:
        return value
    is_negative = text.lstrip().startswith("-") or any(_SIDES[side] < 0 for side in sides)
    return -size if is_negative else size


def _unpacked(figure: str) -> list[float]:
    """A number too large to be degrees is DDMM.mm or DDMMSS.ss."""
    whole, _, decimals = figure.partition(".")
    if len(whole) < 4:
        return [float(figure)]
    last = float(f"{whole[-2:]}.{decimals}0")
    if len(whole) < 6:
        return [float(whole[:-2]), last]
    return [float(whole[:-4]), float(whole[-4:-2]), last]
