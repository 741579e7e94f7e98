"""A well's identity and place, from the items that LAS, DLIS and LIS headers share."""

import re
from collections.abc import Mapping
from dataclasses import replace

from bedset.core.units import UNITS, Unit, find_unit
from bedset.core.wells import WellHeader
from bedset.formats.nulls import SENTINELS
from bedset.formats.numbers import degrees, finite

# A mnemonic to its value and unit.
Items = Mapping[str, tuple[str, str]]

_PLACEHOLDER = re.compile(
    r"unknown|none|null|n/?a|well|well name|uwi|unique well id\w*|api number|-999(\.\d*)?|[\W0_]*",
    re.IGNORECASE,
)
_X = ("X", "XCOORD", "XWELL", "X_COORD", "XLOC", "EASTING")
_Y = ("Y", "YCOORD", "YWELL", "Y_COORD", "YLOC", "NORTHING")
_REFERENCE_ELEVATION = ("EREF", "EKB", "KB", "ELKB", "EDF", "DF", "ELZ")


def well_header(items: Items, depth_unit: Unit) -> WellHeader:
    """A position is kept only as a pair, and an elevation with no unit has that of depth."""
    x_m, y_m = _length(items, _X, UNITS["m"]), _length(items, _Y, UNITS["m"])
    latitude = degrees(text_of(items, "LATI", "LAT", "LATITUDE"))
    longitude = degrees(text_of(items, "LONG", "LON", "LONGITUDE"))
    is_on_earth = latitude and longitude and abs(latitude) <= 90 and abs(longitude) <= 180
    header = WellHeader(
        text_of(items, "WELL", "WN"),
        text_of(items, "UWI", "UWID"),
        kb_m=_length(items, _REFERENCE_ELEVATION, depth_unit),
    )
    header = replace(header, x_m=x_m, y_m=y_m) if x_m and y_m else header
    return replace(header, latitude=latitude, longitude=longitude) if is_on_earth else header


def text_of(items: Items, *mnemonics: str) -> str:
    """The first of these items that says something, as typed."""
    texts = (items[mnemonic][0].strip() for mnemonic in mnemonics if mnemonic in items)
    return next((text for text in texts if not _PLACEHOLDER.fullmatch(text)), "")


def _length(items: Items, mnemonics: tuple[str, ...], usual: Unit) -> float | None:
    for text, stated in (items[mnemonic] for mnemonic in mnemonics if mnemonic in items):
        figure, _, trailing = text.strip().partition(" ")
        value = finite(figure)
        unit = find_unit(trailing) if trailing else find_unit(stated) or usual
        if value and value not in SENTINELS and unit and unit.quantity == "length":
            return value * unit.times / unit.over
    return None
