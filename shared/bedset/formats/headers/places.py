"""The wellhead's place, with the datum and coordinate system that the header names."""

import re
from dataclasses import replace
from itertools import product

from bedset.core.headers import WellHeader
from bedset.core.spellings import api_key
from bedset.core.systems import WGS_84, covers, covers_degrees, map_unit, title
from bedset.core.units import UNITS, Unit, find_unit
from bedset.formats.coordinates import datum_in, linear_unit_in, system_in
from bedset.formats.headers.items import Fact, Items
from bedset.formats.numbers import degrees, finite
from bedset.formats.reports import Report

_X = (
    "X XCOORD XWELL X_COORD XLOC X_LOC EASTING EAST UTMX UTM_X UTME SURFX",
    "(surface )?(x|easting)( coord\\w*)?$",
)
_Y = (
    "Y YCOORD YWELL Y_COORD YLOC Y_LOC NORTHING NORTH UTMY UTM_Y UTMN SURFY",
    "(surface )?(y|northing)( coord\\w*)?$",
)
_LATITUDE = ("LATI LAT LATITUDE SLAT LATD", "(surface )?latitude")
_LONGITUDE = ("LONG LON LONGITUDE LONGI SLON SLONG LOND", "(surface )?longitude")
_SYSTEM = "HZCS CRS EPSG PROJ COORDSYS COORDIN CSYS UTM UTMZ UTMZONE ZONE"
_DATUM = "GDAT DATUM GEOD HDAT"
# Free text, in which a place or a datum may be spelt out.
_LOCATION = "LOC LOC1 LOC2 FL FL1 FL2 FL3"
_NAD_83 = "EPSG:4269"
# A tool's spacing, or a distance from the edge of a section.
_NOT_A_PLACE = re.compile(r"spacing|lateral|\bline\b|offset|\bF[NSEW]L\b", re.IGNORECASE)
_LARGEST_M = 1e8


def with_place(header: WellHeader, items: Items, field_crs: str, report: Report) -> WellHeader:
    """A position is kept only as a pair."""
    location = " ; ".join(fact.value for fact in items.find(_LOCATION))
    named = _system_text(items)
    stated = items.find(_DATUM, r"(geodetic|horizontal|geographic) datum")
    datum = next(filter(None, (datum_in(fact.value) for fact in stated)), "")
    datum = datum or datum_in(f"{named} {location}")
    header = _with_degrees(header, items, location, datum, report)
    x, y = _pair(items, _X, _Y) or _spelt_out(location, r"X|UTM ?E|Easting", r"Y|UTM ?N|Northing")
    if not x or not y:
        return header
    crs = system_in(f"{named} {items.text(_DATUM)}") or system_in(location)
    crs = system_in(f"X {x.description}") or crs
    east, north = (
        _metres(fact, linear_unit_in(named) or map_unit(crs or field_crs)) for fact in (x, y)
    )
    if not east or not north or max(abs(east), abs(north)) > _LARGEST_M:
        return header
    if abs(east) <= 180 and abs(north) <= 90 and not find_unit(x.unit):
        report.warn(
            f"X and Y are {x.value} and {y.value}, so were taken as longitude and latitude."
        )
        in_degrees = WellHeader(latitude=finite(y.value), longitude=finite(x.value), datum=datum)
        return header.filled_from(in_degrees)
    if crs and not covers(crs, east, north):
        report.warn(f"X and Y lie outside {title(crs)}, which the header names, so it was ignored.")
        crs = ""
    return replace(header, x_m=east, y_m=north, crs=crs)


def _system_text(items: Items) -> str:
    """All that the header says of its projection, with a zone's number spelt as one."""
    facts = items.find(_SYSTEM, r"(horizontal )?co ?ordinate (ref\w* )?system|(map )?projection")
    texts = [fact.value for fact in facts if not fact.unit]
    texts = [f"UTM {text}" if re.fullmatch(r"\d\d? ?[NS]?", text) else text for text in texts]
    texts = [f"EPSG {text}" if re.fullmatch(r"\d{4,5}", text) else text for text in texts]
    return " ".join(texts)


def _with_degrees(
    header: WellHeader, items: Items, location: str, datum: str, report: Report
) -> WellHeader:
    pair = _pair(items, _LATITUDE, _LONGITUDE) or _spelt_out(location, r"Lat\w*", r"Lon\w*")
    if not pair[0] or not pair[1]:
        return header
    latitude, longitude = _degrees_of(pair[0], pair[1], report)
    if not latitude or not longitude or abs(latitude) > 90 or abs(longitude) > 360:
        place = " and ".join(f"'{fact.value}'" for fact in pair if fact)
        if latitude != 0 and longitude != 0:
            report.warn(f"{place} are no latitude and longitude, and were left out.")
        return header
    longitude -= 360 * (longitude > 180)
    datum = datum_in(f"{pair[0].description} {pair[0].value}") or datum
    # In Dutch and German, O is east. No land that writes it for west lies so far north.
    if latitude > 50 and re.search(r"\bO\W*$", pair[1].value):
        longitude = abs(longitude)
    area = datum if datum and datum != WGS_84 else _NAD_83 * _is_in_the_states(header)
    if area and not covers_degrees(area, longitude, latitude):
        signed = product((longitude, -abs(longitude)), (latitude, -abs(latitude)))
        if len(fitting := {place for place in signed if covers_degrees(area, *place)}) == 1:
            longitude, latitude = fitting.pop()
            report.repair(
                f"A sign was missing from the degrees, which are {latitude:g} and {longitude:g} if "
                "they lie where their datum or API number is used."
            )
    return replace(header, latitude=latitude, longitude=longitude, datum=datum)


def _is_in_the_states(header: WellHeader) -> bool:
    """Whether the API number is typed as an American one is."""
    return any(
        api_key(text) and re.match(r"0?\d\d\W\d{3}\W", text) for text in (header.api, header.uwi)
    )


def _degrees_of(first: Fact, second: Fact, report: Report) -> tuple[float | None, float | None]:
    latitude, longitude = _with_side(first), _with_side(second)
    if re.match(r"-?\d{6}\b", latitude):
        # Beside DDMMSS the longitude is packed too, and may have lost its leading zeros.
        longitude = re.sub(r"\d+", lambda digits: digits[0].zfill(7), longitude, count=1)
    elif first.unit.upper() == "DMS" and re.fullmatch(r"-?\d\d?\.[0-5]\d[0-5]\d*", first.value):
        report.warn(f"{first.value} says DMS, but was read as decimal degrees. Check the position.")
    return degrees(latitude), degrees(longitude)


def _with_side(fact: Fact) -> str:
    """The value, and the hemisphere that stands as its unit or alone in its description."""
    sides = re.findall(r"\b(?:north|south|east|west)\b(?!.*(?:neg|[-+]))", fact.description.lower())
    sides = [fact.unit] if fact.unit.upper() in ("N", "S", "E", "W") else sides
    is_bare = not re.search(r"[A-Za-z]", fact.value)
    return f"{fact.value} {sides[0]}" if len(sides) == 1 and is_bare else fact.value


def _pair(
    items: Items, first: tuple[str, str], second: tuple[str, str]
) -> tuple[Fact, Fact] | None:
    pairs = zip(items.find(*first), items.find(*second), strict=False)
    return next((pair for pair in pairs if not _NOT_A_PLACE.search(pair[0].description)), None)


def _spelt_out(location: str, first: str, second: str) -> tuple[Fact | None, Fact | None]:
    """Two labelled values in free text, as in "X = 606554 Y = 6080126"."""
    label = r"\b(?:{})\.?\s*[=:]?\s*"
    pattern = rf"{label.format(first)}(-?\d[^;]*?)[\s,;]*{label.format(second)}(-?\d[^;(]*)"
    match = re.search(pattern, location, re.IGNORECASE)
    return (Fact(match[1]), Fact(match[2].strip())) if match else (None, None)


def _metres(fact: Fact, usual: Unit) -> float | None:
    if not (match := re.fullmatch(r"(\S*\d)\s*(\D*)", re.sub(r" (?=\d{3})", "", fact.value))):
        return None
    value = finite(match[1]) or finite(match[1].replace(",", ""))
    unit = linear_unit_in(f"{fact.unit} {match[2]}") or linear_unit_in(fact.description) or usual
    # "ft" is loosely written for the survey foot of a state's plane.
    unit = usual if (unit, usual) == (UNITS["ft"], UNITS["ftUS"]) else unit
    return value and value * unit.times / unit.over
