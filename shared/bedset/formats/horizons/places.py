"""Brings the X and Y of a horizon or a polygon into the field's coordinate system."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.systems import covers, datum_of, moved, title
from bedset.formats.reports import Report

# A mesh this small is not one in metres.
_WIDEST_DEG = 10


def in_field(x_m: Array, y_m: Array, own: str, crs: str, report: Report) -> dict[str, Array]:
    """``own`` is the system that the file names, if any, and ``crs`` the field's."""
    known = np.isfinite(x_m + y_m)
    if own and crs and own != crs and known.any():
        if covers(own, float(np.median(x_m[known])), float(np.median(y_m[known]))):
            report.warn(f"The points were moved from {title(own)}, which the file names.")
            x_m, y_m = moved(x_m, y_m, own, crs)
        else:
            report.warn(f"X and Y lie outside {title(own)}, which the file names, so were kept.")
    return {"x_m": x_m, "y_m": y_m}


def are_degrees(x: Array, y: Array) -> bool:
    """Whether X and Y can only be a longitude and a latitude.

    >>> are_degrees(np.array([2.5001, 2.5011]), np.array([58.1001, 58.1011]))
    True
    """
    x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
    if not len(x) or np.abs(x).max() > 180 or np.abs(y).max() > 90:
        return False
    return bool(max(np.ptp(x), np.ptp(y)) < _WIDEST_DEG and np.any(x.round(2) != x))


def projected(x: Array, y: Array, datum: str, crs: str, report: Report) -> dict[str, Array]:
    """Longitudes and latitudes on a datum, or else on the field's."""
    if not crs:
        raise report.refusal("The points are in degrees. Give the field's 'crs' to project them.")
    datum = datum or datum_of(crs)
    report.warn(f"The points were read as longitude and latitude on {title(datum)}.")
    x_m, y_m = moved(x, y, datum, crs)
    return {"x_m": x_m, "y_m": y_m}
