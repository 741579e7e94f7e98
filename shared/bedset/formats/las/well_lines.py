"""The lines of a written LAS file that describe its well."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array
from bedset.core.headers import WellHeader
from bedset.core.systems import map_unit, title
from bedset.core.units import UNITS, Unit

NULL = -999.25
# A mnemonic, its unit, its value and its description.
Line = tuple[str, str, str, str]
Known = tuple[str, str, float | str | None, str]
SPELLINGS = {UNITS["m"]: "M", UNITS["ft"]: "FT"}
# Files round their depths, so rows within this share of a step from their place are regular.
_ROUNDING = 0.01


def well_lines(header: WellHeader, depth: Array, unit: Unit) -> Iterator[Line]:
    """Every line that the standard requires, empty where the fact is not known."""
    top, base = (depth[0], depth[-1]) if len(depth) else (0.0, 0.0)
    step = (base - top) / max(len(depth) - 1, 1)
    drift = np.abs(depth - top - step * np.arange(len(depth)))
    step = round(step, 6) if np.all(drift <= _ROUNDING * step) else 0
    yield "STRT", SPELLINGS[unit], f"{top:.12g}", "First depth"
    yield "STOP", SPELLINGS[unit], f"{base:.12g}", "Last depth"
    yield "STEP", SPELLINGS[unit], f"{step:.8g}", "Step, or 0 if irregular"
    yield "NULL", "", str(NULL), "Missing value"
    yield "COMP", "", header.company, "Company"
    yield "WELL", "", header.name, "Well"
    yield "FLD", "", header.field, "Field"
    yield "LOC", "", "", "Location"
    yield "CTRY", "", "", "Country"
    yield "SRVC", "", "", "Service company"
    yield "DATE", "", "", "Log date"
    yield "UWI", "", header.uwi, "Unique well identifier"
    yield "API", "", header.api, "API number"
    across = map_unit(header.crs)
    across = across if across.symbol in UNITS else UNITS["m"]
    yield from _known(
        ("X", across.symbol, header.x_m and header.x_m / across.size, "Easting of the wellhead"),
        ("Y", across.symbol, header.y_m and header.y_m / across.size, "Northing of the wellhead"),
        ("HZCS", "", header.crs and title(header.crs), "Horizontal coordinate system"),
        ("LATI", "deg", header.latitude, "Latitude"),
        ("LONG", "deg", header.longitude, "Longitude"),
        ("GDAT", "", header.datum and title(header.datum), "Geodetic datum"),
        _length("EKB", header.kb_m, unit, "Elevation of the depth reference"),
    )


def parameter_lines(header: WellHeader, unit: Unit) -> Iterator[Line]:
    yield from _known(
        _length("EGL", header.ground_level_m, unit, "Ground level"),
        _length("WDEP", header.water_depth_m, unit, "Water depth"),
        _length("TDL", header.total_depth_m, unit, "Total depth"),
        _length("CBL", header.casing_shoe_m, unit, "Casing bottom"),
        ("BS", "in", header.bit_size_in, "Bit size"),
        ("DFT", "", header.mud, "Drilling fluid type"),
        ("RW", "ohm.m", header.rw_ohmm, "Formation water resistivity"),
        ("RWT", "degC", header.rw_temperature_c, "Temperature of RW"),
        ("RMF", "ohm.m", header.rmf_ohmm, "Mud filtrate resistivity"),
        ("RMFT", "degC", header.rmf_temperature_c, "Temperature of RMF"),
        ("BHT", "degC", header.bottom_hole_temperature_c, "Bottom-hole temperature"),
        ("SHT", "degC", header.surface_temperature_c, "Surface temperature"),
    )


def _length(mnemonic: str, metres: float | None, unit: Unit, description: str) -> Known:
    return mnemonic, SPELLINGS[unit], metres and metres / unit.size, description


def _known(*facts: Known) -> Iterator[Line]:
    for mnemonic, unit, value, description in facts:
        if value not in (None, ""):
            yield mnemonic, unit, value if isinstance(value, str) else f"{value:.12g}", description
