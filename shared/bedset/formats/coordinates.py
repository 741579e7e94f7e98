"""The datum, coordinate system, linear unit and north that a heading or a preamble names."""

import re
from functools import cache, lru_cache

from bedset.core.units import UNITS, Unit

# Each datum's spellings, its geographic system, and how the EPSG registry starts its projections.
_DATUMS = (
    (r"WGS\W?(19)?84|WORLD GEODETIC SYSTEM\D*(19)?84", 4326, "WGS 84"),
    (r"WGS\W?(19)?72", 4322, "WGS 72"),
    (r"ED\W?(19)?50|EUROPEAN( DATUM)?( OF)?\W?(19)?50", 4230, "ED50"),
    (r"ED\W?(19)?87", 4231, "ED87"),
    (r"ETRS\W?(19)?89|EUREF\W?89", 4258, "ETRS89"),
    (r"NAD\W?(19)?27|NORTH AMERICAN( DATUM)?( OF)?\W?(19)?27", 4267, "NAD27"),
    (r"NAD\W?(19)?83|NORTH AMERICAN( DATUM)?( OF)?\W?(19)?83", 4269, "NAD83"),
    (r"(GDA|MGA)\W?2020", 7844, "GDA2020"),
    (r"(GDA|MGA)\W?(19)?94|GEOCENTRIC DATUM OF AUSTRALIA\W?(19)?94", 4283, "GDA94"),
    (r"(AGD|AMG)\W?(19)?84", 4203, "AGD84"),
    (r"(AGD|AMG)\W?(19)?66", 4202, "AGD66"),
    (r"SIRGAS(\W?2000)?", 4674, "SIRGAS 2000"),
    (r"SAD\W?(19)?69|SOUTH AMERICAN( DATUM)?\W?(19)?69", 4618, "SAD69"),
    (r"ARATU", 4208, "Aratu"),
    (r"C[OÓ]RREGO ALEGRE", 4225, "Corrego Alegre 1970-72"),
    (r"AMERSFOORT|RIJKSDRIEHOEK\w*|RD\W?NEW|^\W*RD\W*$", 4289, "Amersfoort"),
    (r"OSGB\W?(19)?36|BRITISH NATIONAL GRID", 4277, "OSGB36"),
    (r"NZGD\W?2000|NZTM\w*", 4167, "NZGD2000"),
    (r"NZGD\W?(19)?49|NZMG", 4272, "NZGD49"),
    (r"PULKOVO\W?(19)?42", 4284, "Pulkovo 1942"),
)
# Datums that have one projection in use.
_NATIONAL_GRIDS = {4289: 28992, 4277: 27700, 4167: 2193, 4272: 27200}
_SOUTHERN_DATUMS = (7844, 4283, 4203, 4202, 4674, 4618, 4208, 4225)
_CODE = re.compile(r"EPSG\W{0,4}(?:CODE\W{0,3})?(\d{4,5})\b|\bP(\d{5}) T\d+|^\s*(\d{4,5})\s*$")
_ZONE = re.compile(
    r"(?:UTM|MGA|AMG|ZONE|ZONA|FUSO|SONE)\W{0,3}Z?(\d\d?)(?!\d)\W?(NORTH|SOUTH|SUL|[NS](?![A-Z]))?"
)
_LINEAR_UNITS = (
    (
        r"FT\W{0,2}US|US\W?FT|(U\.?S\.?|SURVEY)\W*(SURVEY\W*)?(FT|FEET|FOOT)|(FEET|FOOT)\W+US",
        "ftUS",
    ),
    (r"FT|FEET|FOOT", "ft"),
    (r"M|METERS?|METRES?|METROS?", "m"),
    (r"KM", "km"),
)
_NORTHS = {
    "grid": r"GRID|GN|QUADR[IÍ]CULA",
    "true": r"TRUE(?! VERT)|TN|GEOGRAPHIC(?= NORTH)|VERDADEIRO",
    "magnetic": r"MAGNETIC(?! (DECL|FIELD|DIP|MODEL))|MN|MAG(?= NORTH)",
}


def datum_in(text: str) -> str:
    """The geographic system that the text names, or that of the projection it names; else "".

    >>> datum_in("Lat (ED-50)"), datum_in("EPSG:32631"), datum_in("Mean sea level")
    ('EPSG:4230', 'EPSG:4326', '')
    """
    if code := _registered(text):
        return f"EPSG:{code[1]}"
    datum = _named_datum(text)
    return f"EPSG:{datum[0]}" if datum else ""


@lru_cache(maxsize=256)
def system_in(text: str) -> str:
    """The projected system that the text names in full, with its datum; else "".

    >>> system_in("ED50-UTM31"), system_in("MGA94 zone 50"), system_in("UTM zone 31N")
    ('EPSG:23031', 'EPSG:28350', '')
    >>> system_in("NAD 1927 State Plane Kansas South, US feet")
    'EPSG:26778'
    """
    if (code := _registered(text)) and code[0] != code[1]:
        return f"EPSG:{code[0]}"
    if not (datum := _named_datum(text)):
        return ""
    geographic, title = datum
    words = _plain(text)
    # The year of "MGA 94" is no zone.
    zone = _ZONE.search(re.sub(r"(MGA|AMG)\W?(19|20)?(94|84|66|20)(?=\W)", r"\1", words))
    if zone and (found := _zone_of(title, int(zone[1]), zone[2] or "", geographic)):
        return f"EPSG:{found}"
    found = _best_named(title, words) or _NATIONAL_GRIDS.get(geographic)
    return f"EPSG:{found}" if found else ""


def linear_unit_in(text: str) -> Unit | None:
    """The unit of length that stands among other words.

    >>> linear_unit_in("Easting (NAD27, US survey ft)").symbol, linear_unit_in("X (ED50)")
    ('ftUS', None)
    """
    found = (symbol for pattern, symbol in _LINEAR_UNITS if _has(pattern, text))
    return UNITS.get(next(found, ""))


def north_in(text: str) -> str:
    """ "grid", "true" or "magnetic", if the text names one north alone; else "".

    >>> north_in("AZIM_GN"), north_in("North Reference: True"), north_in("True vertical depth")
    ('grid', 'true', '')
    """
    found = [north for north, pattern in _NORTHS.items() if _has(pattern, text)]
    return found[0] if len(found) == 1 else ""


def _plain(text: str) -> str:
    return text.upper().replace("_", " ")


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?<![A-Z])({pattern})(?![A-Z])", _plain(text)))


def _named_datum(text: str) -> tuple[int, str] | None:
    """The first that is named, since a shift to WGS 84 often follows a system's own name."""
    words = _plain(text)
    found = [
        (match.start(), code, title)
        for pattern, code, title in _DATUMS
        if (match := re.search(rf"(?<![A-Z])({pattern})", words))
    ]
    return min(found)[1:] if found else None


@lru_cache(maxsize=256)
def _registered(text: str) -> tuple[int, int] | None:
    """The EPSG code in the text, and that of its geographic system."""
    if not (match := _CODE.search(_plain(text))):
        return None
    import pyproj

    code = int(next(filter(None, match.groups())))
    try:
        system = pyproj.CRS.from_epsg(code)
    except pyproj.exceptions.CRSError:
        return None
    base = system.geodetic_crs if system.is_projected or system.is_geographic else None
    geographic = base.to_epsg() if base else None
    return (code, geographic) if geographic else None


def _zone_of(title: str, zone: int, side: str, geographic: int) -> int | None:
    is_south = side.startswith("S") or (not side and geographic in _SOUTHERN_DATUMS)
    names = (f"UTM zone {zone}{'S' if is_south else 'N'}", f"MGA zone {zone}", f"AMG zone {zone}")
    # WGS 84 is used on both sides of the equator, so its zone alone places nothing.
    if not side and title.startswith("WGS"):
        return None
    return next(filter(None, map(_projections(title).get, names)), None)


def _best_named(title: str, words: str) -> int | None:
    """The datum's projection with the longest name of which the text has every word."""
    given = set(re.findall(r"[A-Z]+|\d+", words))
    in_feet = linear_unit_in(words) in (UNITS["ft"], UNITS["ftUS"])
    fitting = []
    for name, code in _projections(title).items():
        own = set(re.findall(r"[A-Z]+|\d+", name.partition("(")[0].upper())) - {"ZONE"}
        if own <= given:
            fitting.append((len(own), ("(ft" in name) == in_feet, code))
    return max(fitting)[2] if fitting else None


@cache
def _projections(title: str) -> dict[str, int]:
    return {
        name.removeprefix(f"{title} / "): code
        for name, code in _registry()
        if name.startswith(f"{title} / ")
    }


@cache
def _registry() -> list[tuple[str, int]]:
    from pyproj.database import query_crs_info
    from pyproj.enums import PJType

    return [(one.name, int(one.code)) for one in query_crs_info("EPSG", PJType.PROJECTED_CRS)]
