"""Coordinate systems. Inside, X and Y are in metres whatever unit their system counts in."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, TypeVar

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.units import UNITS, Unit

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Place = TypeVar("Place", float, Array)

WGS_84 = "EPSG:4326"


def check_crs(crs: str) -> None:
    """Refuse a coordinate system that is unknown, or not a projection."""
    import pyproj

    try:
        is_projected = system(crs).is_projected
    except pyproj.exceptions.CRSError as error:
        message = f"'{crs}' is not a coordinate system, like 'EPSG:23031'."
        raise InvalidInput(message, "crs") from error
    if not is_projected:
        raise InvalidInput(f"'{crs}' is not a projection, like 'EPSG:23031'.", "crs")


@lru_cache(maxsize=64)
def system(crs: str) -> "CRS":
    import pyproj

    return pyproj.CRS.from_user_input(crs)


@lru_cache(maxsize=64)
def map_unit(crs: str) -> Unit:
    """The unit in which a projection counts X and Y; metres if there is none.

    >>> map_unit("EPSG:26778").symbol, map_unit("").symbol
    ('ftUS', 'm')
    """
    if not crs:
        return UNITS["m"]
    axis = system(crs).axis_info[0]
    usual = (UNITS[symbol] for symbol in ("m", "ft", "ftUS"))
    same = (unit for unit in usual if abs(unit.size - axis.unit_conversion_factor) < 1e-10)
    return next(same, Unit(axis.unit_name, "length", axis.unit_conversion_factor))


@lru_cache(maxsize=64)
def datum_of(crs: str) -> str:
    """The geographic system on which a projection stands.

    >>> datum_of("EPSG:23031")
    'EPSG:4230'
    """
    geographic = system(crs).geodetic_crs
    return geographic.to_string() if geographic else WGS_84


def title(crs: str) -> str:
    """A system's name and code, for a message or a file's heading.

    >>> title("EPSG:23031")
    'ED50 / UTM zone 31N (EPSG:23031)'
    """
    return f"{system(crs).name} ({crs})" if len(crs) < 20 else str(system(crs).name)


def covers(crs: str, x_m: float, y_m: float) -> bool:
    """Whether a place is in or near the area that a projection was made for.

    >>> covers("EPSG:23031", 435e3, 6478e3), covers("EPSG:23031", 6478e3, 435e3)
    (True, False)
    """
    return covers_degrees(crs, *moved(x_m, y_m, crs, datum_of(crs)))


def covers_degrees(crs: str, longitude: float, latitude: float) -> bool:
    area = system(crs).area_of_use
    if area is None or not math.isfinite(longitude + latitude):
        return math.isfinite(longitude + latitude)
    width = (area.east - area.west) % 360 or 360
    # Fields often stay in one zone where they cross into the next.
    margin = min(max(width, 1.5), 6.0)
    is_beside = (longitude - area.west + margin) % 360 <= width + 2 * margin
    return bool(is_beside and area.south - margin / 2 <= latitude <= area.north + margin / 2)


def utm_zone(latitude: float, longitude: float) -> str:
    """The WGS 84 UTM system of a place.

    >>> utm_zone(55.2, -111.9)
    'EPSG:32612'
    """
    return f"EPSG:{(32601 if latitude >= 0 else 32701) + int((longitude + 180) // 6) % 60}"


def moved(east: Place, north: Place, source: str, target: str) -> tuple[Place, Place]:
    """A place in another system: in metres if that is a projection, else longitude and latitude."""
    before, after = (
        map_unit(crs).size if system(crs).is_projected else 1 for crs in (source, target)
    )
    x, y = _transformer(source, target).transform(east / before, north / before)
    return x * after, y * after


@lru_cache(maxsize=64)
def _transformer(source: str, target: str) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(system(source), system(target), always_xy=True)
