"""Puts every wellhead in the field's coordinate system."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from statistics import median

from bedset.core.headers import WellHeader
from bedset.core.systems import covers, datum_of, moved, utm_zone

# No change of datum moves a place this far, so X and Y that do are in another projection.
OTHER_SYSTEM_M = 1500.0
_SAME_PLACE_M = 15.0


def projected(headers: Mapping[str, WellHeader], crs: str) -> tuple[dict[str, WellHeader], str]:
    """The headers with X and Y in one system, and that system: empty if nothing tells it."""
    crs = crs or _implied_system(list(headers.values()))
    if not crs:
        return dict(headers), crs
    return {well: _in_system(header, crs) for well, header in headers.items()}, crs


def from_degrees(header: WellHeader, crs: str) -> tuple[float, float] | None:
    """X and Y from latitude and longitude, which are on the system's datum unless they say."""
    if header.latitude is None or header.longitude is None:
        return None
    return moved(header.longitude, header.latitude, header.datum or datum_of(crs), crs)


def _implied_system(headers: list[WellHeader]) -> str:
    """The system that most files state, else the UTM zone of wells that have only degrees.

    Where some well has X and Y in an unknown system, mixing two would misplace wells silently.
    """
    placed = [header for header in headers if header.x_m is not None]
    if stated := Counter(sorted(header.crs for header in placed if header.crs)):
        crs = stated.most_common(1)[0][0]
        places = (from_degrees(header, crs) for header in placed if not header.crs)
        return crs if all(covers(crs, *place) for place in places if place) else ""
    latitudes = [header.latitude for header in headers if header.latitude is not None]
    longitudes = [header.longitude for header in headers if header.longitude is not None]
    if placed or not latitudes or not longitudes:
        return ""
    return utm_zone(median(latitudes), median(longitudes))


@lru_cache(maxsize=4096)
def _in_system(header: WellHeader, crs: str) -> WellHeader:
    place = _place(header, crs)
    if place is None:
        return header
    if not math.isfinite(sum(place)):
        return replace(header, x_m=None, y_m=None, crs="")
    x_m, y_m = place if place == (header.x_m, header.y_m) else (round(axis, 2) for axis in place)
    return replace(header, x_m=x_m, y_m=y_m, crs=crs, true_north_deg=_true_north(x_m, y_m, crs))


def _place(header: WellHeader, crs: str) -> tuple[float, float] | None:
    if header.x_m is None or header.y_m is None:
        return from_degrees(header, crs)
    given = header.x_m, header.y_m
    if header.crs:
        return given if header.crs == crs else moved(*given, header.crs, crs)
    computed = from_degrees(header, crs)
    unshifted = from_degrees(replace(header, datum=""), crs)
    if computed is None or unshifted is None or not covers(crs, *computed):
        return given
    is_on_own_datum = math.dist(given, unshifted) < _SAME_PLACE_M < math.dist(given, computed)
    return computed if is_on_own_datum or math.dist(given, computed) > OTHER_SYSTEM_M else given


def _true_north(x_m: float, y_m: float, crs: str) -> float | None:
    """The grid bearing of a short step along the meridian."""
    datum = datum_of(crs)
    longitude, latitude = moved(x_m, y_m, crs, datum)
    east, north = moved(longitude, latitude + 1e-3, datum, crs)
    bearing = math.degrees(math.atan2(east - x_m, north - y_m))
    return round(bearing, 4) if math.isfinite(east + north) else None
