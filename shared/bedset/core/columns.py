"""What a column's name says of its unit."""

import re

_ENDINGS = {
    **{
        unit: unit
        for unit in ("m", "m2", "m3", "ms", "in", "um", "hz", "bar", "bbl", "stb", "scf", "sm3")
    },
    "md": "mD",
    "deg": "deg",
    "c": "degC",
    "ohmm": "ohm.m",
    "inclination": "deg",
    "azimuth": "deg",
    "latitude": "deg",
    "longitude": "deg",
}
_FRACTION = re.compile("share|net_to_gross|porosity|saturation|shale_volume")


def unit_of(column: str) -> str:
    """The unit that a name ends in, or "v/v" for a fraction.

    >>> unit_of("net_pay_m"), unit_of("porosity"), unit_of("beds")
    ('m', 'v/v', '')
    """
    return _ENDINGS.get(column.rpartition("_")[2], "v/v" if _FRACTION.search(column) else "")
