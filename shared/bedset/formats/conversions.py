"""Brings a curve of a known family to its canonical unit, and checks that its values can be so."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.curves import Curve
from bedset.core.families import CANONICAL_UNITS, RESISTIVITIES, Family
from bedset.core.systems import map_unit
from bedset.core.units import FOOT_M, UNITS, Unit, find_unit, is_unstated
from bedset.formats.options import Options
from bedset.formats.raw_curves import RawCurve
from bedset.formats.recognition.physics import UNIT_RANGES, fitting_unit
from bedset.formats.reports import Report

# A curve of no family is converted only from these, since "%" or "mm" may be right as they are.
_ALWAYS_CONVERTED = {"ft": "m", "kg/m3": "g/cm3", "us/m": "us/ft", "pu": "v/v"}
_VERTICAL = (Family.TVD, Family.TVDSS, Family.ELEVATION)
_UNUSED = "so no method will use it as such"


def canonical_curve(
    raw: RawCurve, family: Family, md_m: Array, depth_unit: Unit, options: Options, report: Report
) -> Curve:
    """The curve, which loses its family if its unit or values rule that out."""
    if raw.names or family not in CANONICAL_UNITS:
        return _as_it_is(raw, family if family not in CANONICAL_UNITS else Family.UNKNOWN, report)
    target, unit = UNITS[CANONICAL_UNITS[family]], find_unit(raw.unit)
    if family == Family.TEMPERATURE and unit == UNITS["ft"]:
        unit = UNITS["degF"]
    if target.quantity == "slowness" and unit == UNITS["ftUS"]:
        unit = UNITS["us/ft"]
    if unit and unit.quantity != target.quantity:
        return _of_other_quantity(raw, family, report)
    is_told = bool(options.unit_of(raw.mnemonic))
    if family in (Family.GAMMA_RAY, *RESISTIVITIES) and not is_told and _is_rescaled(raw, family):
        message = f"{raw.mnemonic} has the values of a rescaled log, not of {family.words}"
        report.warn(f"{message}, {_UNUSED}. If it is one, give its unit under 'units'.", raw.line)
        return _as_it_is(raw, Family.UNKNOWN, report)
    if unit is None:
        usual = map_unit(options.crs) if family in (Family.X, Family.Y) else target
        unit = _inferred(raw, family, depth_unit if family in _VERTICAL else usual, report)
    elif not is_told:
        unit = _mended(raw, family, unit, report)
        family = family if _is_credible(raw, family, unit, report) else Family.UNKNOWN
    if unit and family in _VERTICAL and not is_told:
        unit = _vertical_unit(raw, family, unit, md_m, report)
    if unit is None:
        return _as_it_is(raw, Family.UNKNOWN, report)
    values = _converted(raw, unit, target, report)
    if family == Family.TWO_WAY_TIME and not _is_travel_time(values, md_m):
        family = Family.UNKNOWN
    return Curve(raw.mnemonic, values, target.symbol, family, raw.description)


def _is_rescaled(raw: RawCurve, family: Family) -> bool:
    """Whether a curve with no unit is a standard score, a logarithm, or a gamma ray from 0 to 1."""
    if not is_unstated(raw.unit) or len(some := raw.sample) < 3 or some[-1] > 10:
        return False
    low = some[len(some) // 5]  # A whole number below zero is a null.
    return bool((-10 < low < 0 and low % 1) or (family == Family.GAMMA_RAY and some[-1] <= 1))


def _as_it_is(raw: RawCurve, family: Family, report: Report) -> Curve:
    values, symbol = raw.values, "" if is_unstated(raw.unit) else raw.unit
    unit = find_unit(symbol)
    if unit and unit.symbol in _ALWAYS_CONVERTED and symbol.upper() != "F" and not raw.names:
        symbol = _ALWAYS_CONVERTED[unit.symbol]
        values = _converted(raw, unit, UNITS[symbol], report)
    elif unit and unit.symbol in CANONICAL_UNITS.values() and len(symbol) > 2:
        symbol = unit.symbol
    return Curve(raw.mnemonic, values, symbol, family, raw.description, raw.names)


def _of_other_quantity(raw: RawCurve, family: Family, report: Report) -> Curve:
    if family == Family.GAMMA_RAY and find_unit(raw.unit) == UNITS["cps"]:
        report.warn(f"{raw.mnemonic} is in {raw.unit}, not gAPI. Normalise it.", raw.line)
        return _as_it_is(raw, family, report)
    report.info(f"{raw.mnemonic} is in {raw.unit}, so it is not {family.words}.", raw.line)
    return _as_it_is(raw, Family.UNKNOWN, report)


def _converted(raw: RawCurve, unit: Unit, target: Unit, report: Report) -> Array:
    if unit != target:
        message = f"{raw.mnemonic} was converted from {unit.symbol} to {target.symbol}."
        report.info(message, raw.line)
    return unit.convert(raw.values, target)


def _inferred(raw: RawCurve, family: Family, usual: Unit, report: Report) -> Unit | None:
    """The unit of a curve that states none we know: the one in which its values make sense."""
    stated = "no unit" if is_unstated(raw.unit) else f"the unknown unit '{raw.unit}'"
    size = raw.size
    unit = fitting_unit(family, size) if family in UNIT_RANGES and size is not None else usual
    if unit is None:
        report.warn(
            f"{raw.mnemonic} has {stated}, and values near {size:.4g} do not fit {family.words}, "
            f"{_UNUSED}. Give its unit under 'units'.",
            raw.line,
        )
        return None
    is_sure = is_unstated(raw.unit) and unit == usual
    say = report.info if is_sure or size is None else report.warn
    say(f"{raw.mnemonic} has {stated}, and was taken to be in {unit.symbol}.", raw.line)
    return unit


def _mended(raw: RawCurve, family: Family, unit: Unit, report: Report) -> Unit:
    """The stated unit, unless the values make sense in one other alone."""
    size = raw.size if family in UNIT_RANGES else None
    fitting = fitting_unit(family, size) if size else None
    if not size or not fitting or fitting.size == unit.size:
        return unit
    some = raw.sample
    is_fraction = fitting.symbol == "v/v" and size > 0.02 and some[len(some) * 49 // 50] <= 1.05
    is_density = family == Family.BULK_DENSITY and 1.5 < size * fitting.size < 3.1
    is_per_metre = family == Family.SONIC and 250 < size < 600
    is_hole = family in (Family.CALIPER, Family.BIT_SIZE) and 0.1 < size * fitting.size < 0.7
    is_hole = is_hole and unit.symbol in ("in", "mm")
    if is_fraction or is_density or is_per_metre or is_hole:
        report.warn(
            f"{raw.mnemonic} is stated in {raw.unit}, but near {size:.4g} it can only be in "
            f"{fitting.symbol}, and was read so. If it is not, give its unit under 'units'.",
            raw.line,
        )
        return fitting
    return unit


def _is_credible(raw: RawCurve, family: Family, unit: Unit, report: Report) -> bool:
    """Whether the values can be in the unit that is stated."""
    size = raw.size if family in UNIT_RANGES else None
    if size is None:
        return True
    symbol, low, high = UNIT_RANGES[family][0]
    scale = unit.size / UNITS[symbol].size
    if family == Family.NEUTRON and unit.symbol == "v/v" and 5 < size <= 100:
        raise report.refusal(
            f"{raw.mnemonic} values contradict the stated unit {raw.unit}: near {size:.3g}, they "
            f'look like percent. Give its true unit, as in units = {{ {raw.mnemonic} = "%" }}.',
            raw.line,
        )
    # Salt and anhydrite read near zero, but also below it.
    is_too_small = family == Family.NEUTRON and 0 < raw.sample[0] <= size * scale < 0.006
    is_too_small = is_too_small and np.nanmax(raw.values) * scale < 0.011
    if low <= size * scale <= high * 1.25 and not is_too_small:
        return True
    report.warn(
        f"{raw.mnemonic} is near {size:.4g} {raw.unit}, which cannot be {family.words}, {_UNUSED}. "
        "If the unit is wrong, give the true one under 'units'.",
        raw.line,
    )
    return False


def _vertical_unit(
    raw: RawCurve, family: Family, unit: Unit, md_m: Array, report: Report
) -> Unit | None:
    """The unit in which a well goes no deeper than it is long; None if there is none."""
    known = np.flatnonzero(np.isfinite(raw.values))
    if not len(known):
        return unit
    rows = np.append(known[:: len(known) // 100 + 1], known[-1])
    values, along = raw.values[rows], md_m[rows]
    # Files disagree on the sign of these curves, but a well ends deeper than it starts.
    depths = np.abs(values) if family == Family.TVD else values * np.sign(values[-1] - values[0])
    # Another rig's datum is some metres off, and land can lie below the sea.
    slack_m = 2.0 if family == Family.TVD else 100.0
    level = np.max(depths / (np.abs(along) + slack_m))
    slope = np.abs(np.diff(depths)).sum() / (1.02 * (along[-1] - along[0]) + 0.2)
    excess = max(level, slope)
    if excess * unit.size <= 1:
        if unit == UNITS["ft"] and 0.85 < slope < 0.99 and 0.75 < level <= 1:
            message = (
                f"{raw.mnemonic} in ft makes the well lie at over 70 degrees all the way down."
            )
            report.warn(f"{message} If it is in m, give its 'units'.", raw.line)
        return unit
    fault = f"{raw.mnemonic} in {unit.symbol} goes deeper than the measured depth allows"
    if unit == UNITS["m"] and 1.3 < excess <= 1 / FOOT_M:
        report.warn(f"{fault}, and was read in ft. If it is not, give its 'units'.", raw.line)
        return UNITS["ft"]
    report.warn(f"{fault}, so the well's path will not use it. Check its unit and datum.", raw.line)
    return None


def _is_travel_time(time_ms: Array, md_m: Array) -> bool:
    """Whether the times imply the velocity of rock, as the clock of a logging run does not."""
    known = time_ms > 0
    return bool(known.any() and 1000 < np.median(2000 * md_m[known] / time_ms[known]) < 9000)
