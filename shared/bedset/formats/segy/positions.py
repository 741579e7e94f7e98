"""Where a survey's traces stand, in metres of the field's coordinate system."""

import re

import numpy as np

from bedset.core.arrays import Array
from bedset.core.systems import covers, datum_of, map_unit, moved, title
from bedset.core.units import UNITS, Unit
from bedset.formats.coordinates import linear_unit_in, system_in
from bedset.formats.reports import Report
from bedset.formats.segy.layout import Layout

_ABOUT_THE_MAP = re.compile(
    r"EPSG|\bCRS|DATUM|PROJ|ZONE|UTM|COORD|\bX\b.*\bY\b|\bXY", re.IGNORECASE
)
_ABOUT_ITS_UNIT = re.compile(
    r"(?:\bXY|\bX\W{0,5}(?:AND )?Y|COORD\w*|HORIZONTAL)\W{1,4}(?:UNITS?|IN)\b\W*([A-Z. ]{1,18})",
    re.IGNORECASE,
)


def stated_system(layout: Layout) -> str:
    """The projection that the text header names, on one card or over several."""
    cards = [card for card in layout.cards if _ABOUT_THE_MAP.search(card)]
    return next(filter(None, map(system_in, [*cards, " ".join(cards)])), "")


def in_field(
    x: Array, y: Array, layout: Layout, own_crs: str, field_crs: str, report: Report
) -> tuple[Array, Array]:
    """``x`` and ``y`` are in the file's unit, and in its system if it states one."""
    unit = _unit(x, y, layout, own_crs or field_crs, report)
    if unit != UNITS["m"]:
        report.info(f"X and Y were converted from {unit.symbol} to m.")
    x_m, y_m = x * unit.size, y * unit.size
    if own_crs and field_crs and own_crs != field_crs:
        if covers(own_crs, float(np.median(x_m)), float(np.median(y_m))):
            report.warn(
                f"The text header says {title(own_crs)}, so the traces were moved into "
                f"{title(field_crs)}. If it is wrong, give 'segy.coordinate_scale' to keep them."
            )
            return moved(x_m, y_m, own_crs, field_crs)
        report.warn(f"The text header says {title(own_crs)}, but X and Y lie outside it.")
    return x_m, y_m


def from_degrees(
    longitude: Array, latitude: Array, field_crs: str, report: Report
) -> tuple[Array, Array]:
    report.warn(f"The traces' degrees were taken to be on the datum of {title(field_crs)}.")
    return moved(longitude, latitude, datum_of(field_crs), field_crs)


def _unit(x: Array, y: Array, layout: Layout, crs: str, report: Report) -> Unit:
    """The binary header has one flag for depths and positions, so the system has a say too."""
    own = map_unit(crs)
    foot = UNITS["ft"] if own == UNITS["m"] else own
    written = (
        linear_unit_in(match[1]) for match in map(_ABOUT_ITS_UNIT.search, layout.cards) if match
    )
    flagged = foot if layout.in_feet else own
    stated = next(filter(None, written), flagged)
    stated = foot if stated == UNITS["ft"] else stated
    if not crs:
        return stated
    east, north = float(np.median(x)), float(np.median(y))
    units = (stated, own, UNITS["m"], foot)
    fitting = next((one for one in units if covers(crs, east * one.size, north * one.size)), stated)
    if fitting != stated:
        report.repair(f"X and Y lie within {title(crs)} only if in {fitting.symbol}, so are.")
    return fitting
