"""Latitude and longitude to map coordinates."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import median

from bedset.core.errors import InvalidInput
from bedset.core.wells import WellHeader


def check_crs(crs: str) -> None:
    """Refuse a coordinate system that is unknown, or not a projection in metres."""
    import pyproj

    try:
        system = pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError as error:
        raise InvalidInput(
            f"'{crs}' is not a coordinate system, like 'EPSG:23031'.", "crs"
        ) from error
    if not system.is_projected or system.axis_info[0].unit_name != "metre":
        raise InvalidInput(f"'{crs}' is not a projection in metres, like 'EPSG:23031'.", "crs")


def utm_zone(latitude: float, longitude: float) -> str:
    """The WGS 84 UTM system of a place.

    >>> utm_zone(55.2, -111.9)
    'EPSG:32612'
    """
    return f"EPSG:{(32601 if latitude >= 0 else 32701) + int((longitude + 180) // 6) % 60}"


def projected(headers: Mapping[str, WellHeader], crs: str) -> tuple[dict[str, WellHeader], str]:
    """The headers with X and Y from latitude and longitude where they lack them, and the system.

    With no system given, the wells' UTM zone is used, unless some well already has X and Y: those
    are in an unknown system, and mixing two would misplace wells silently.
    """
    places = {
        well: (header.latitude, header.longitude)
        for well, header in headers.items()
        if header.x_m is None and header.latitude is not None and header.longitude is not None
    }
    if not places or (not crs and any(header.x_m is not None for header in headers.values())):
        return dict(headers), crs
    import pyproj

    latitudes, longitudes = zip(*places.values(), strict=True)
    crs = crs or utm_zone(median(latitudes), median(longitudes))
    x, y = pyproj.Proj(crs)(longitudes, latitudes)
    moved = {
        well: replace(headers[well], x_m=round(east, 2), y_m=round(north, 2))
        for well, east, north in zip(places, x, y, strict=True)
    }
    return {**headers, **moved}, crs
