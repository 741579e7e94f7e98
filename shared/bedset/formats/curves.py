"""Gives a curve its family and its canonical unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.logs import Curve
from bedset.core.units import UNITS, Unit, find_unit, is_unstated
from bedset.formats.mnemonics import family_of
from bedset.formats.options import Options
from bedset.formats.reports import Report

MOST_LABELS = 1000
_FRACTIONS = (("v/v", 0.0, 1.2), ("%", 1.2, 100.0))
# The units that a family may come in, each with the range in which its median size can lie.
_RANGES: dict[Family, Sequence[tuple[str, float, float]]] = {
    Family.BULK_DENSITY: (("g/cm3", 0.9, 5), ("kg/m3", 900, 5000)),
    Family.DENSITY_CORRECTION: (("g/cm3", 0, 1), ("kg/m3", 1, 1000)),
    Family.SONIC: (("us/ft", 30, 200), ("us/m", 200, 800)),
    Family.SHEAR_SONIC: (("us/ft", 50, 400), ("us/m", 400, 2500)),
    Family.CALIPER: (("in", 1, 45), ("mm", 45, 1200)),
    Family.BIT_SIZE: (("in", 1, 45), ("mm", 45, 1200)),
    **{family: _FRACTIONS for family, unit in CANONICAL_UNITS.items() if unit == "v/v"},
}
# A curve of no family is converted only from these, since "%" or "mm" may be right as they are.
_ALWAYS_CONVERTED = {"ft": "m", "kg/m3": "g/cm3", "us/m": "us/ft", "pu": "v/v"}
_VERTICAL = (Family.TVD, Family.TVDSS, Family.ELEVATION)


@dataclass(frozen=True, eq=False)
class RawCurve:
    """A curve as its file has it, with NaN for the declared nulls. ``line`` declares it."""

    mnemonic: str
    values: Array
    unit: str = ""
    description: str = ""
    line: int = 0
    names: Mapping[int, str] = field(default_factory=dict)

    def with_values(self, values: Array) -> "RawCurve":
        return self if values is self.values else replace(self, values=values)


def labelled(curve: RawCurve, texts: Sequence[str], report: Report) -> RawCurve | None:
    """A column of text as codes from 1, with their names. None if it is free text."""
    names = sorted(set(texts) - {""})
    if len(names) > MOST_LABELS:
        report.info(f"{curve.mnemonic} holds free text, and was left out.", curve.line)
        return None
    codes = {name: float(code) for code, name in enumerate(names, start=1)}
    values = np.array([codes.get(text, np.nan) for text in texts])
    return replace(curve, values=values, names=dict(enumerate(names, start=1)))


def canonical_curve(
    raw: RawCurve, md_m: Array, depth_unit: Unit, options: Options, report: Report
) -> Curve:
    family = family_of(raw.mnemonic, options.curve_aliases)
    if told := options.unit_of(raw.mnemonic):
        raw = replace(raw, unit=told)
    if raw.names or family not in CANONICAL_UNITS:
        return _as_it_is(raw, family if family not in CANONICAL_UNITS else Family.UNKNOWN, report)
    target, unit = UNITS[CANONICAL_UNITS[family]], find_unit(raw.unit)
    if family == Family.TEMPERATURE and unit == UNITS["ft"]:
        unit = UNITS["degF"]
    if unit and unit.quantity != target.quantity:
        return _of_other_quantity(raw, family, report)
    if unit is None:
        unit = _inferred(raw, family, depth_unit if family in _VERTICAL else target, report)
    elif not told and not _is_credible(raw, family, unit, report):
        family = Family.UNKNOWN
    if unit is None:
        return _as_it_is(raw, Family.UNKNOWN, report)
    values = _converted(raw, unit, target, report)
    if family == Family.TWO_WAY_TIME and not _is_travel_time(values, md_m):
        return Curve(raw.mnemonic, values, target.symbol, description=raw.description)
    return Curve(raw.mnemonic, values, target.symbol, family, raw.description)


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
    report.info(f"{raw.mnemonic} is in {raw.unit}, so it is not {_words(family)}.", raw.line)
    return _as_it_is(raw, Family.UNKNOWN, report)


def _converted(raw: RawCurve, unit: Unit, target: Unit, report: Report) -> Array:
    if unit != target:
        message = f"{raw.mnemonic} was converted from {unit.symbol} to {target.symbol}."
        report.info(message, raw.line)
    return unit.convert(raw.values, target)


def _inferred(raw: RawCurve, family: Family, usual: Unit, report: Report) -> Unit | None:
    """The unit of a curve that states none we know: the one in which its values make sense."""
    stated = "no unit" if is_unstated(raw.unit) else f"the unknown unit '{raw.unit}'"
    size = _typical_size(raw.values)
    if family in _RANGES and size is not None:
        fitting = (UNITS[symbol] for symbol, low, high in _RANGES[family] if low <= size <= high)
        unit = next(fitting, None)
    else:
        unit = usual
    if unit is None:
        report.warn(
            f"{raw.mnemonic} has {stated}, and values near {size:.4g} do not fit {_words(family)}, "
            "so no method will use it as such. Give its unit under 'units'.",
            raw.line,
        )
        return None
    is_sure = is_unstated(raw.unit) and unit == usual
    say = report.info if is_sure or size is None else report.warn
    say(f"{raw.mnemonic} has {stated}, and was taken to be in {unit.symbol}.", raw.line)
    return unit


def _is_credible(raw: RawCurve, family: Family, unit: Unit, report: Report) -> bool:
    """Whether the values can be in the unit that is stated."""
    size = _typical_size(raw.values) if family in _RANGES else None
    if size is None:
        return True
    symbol, low, high = _RANGES[family][0]
    canonical = float(unit.convert(np.array([size]), UNITS[symbol])[0])
    remedy = f'Give its true unit, as in units = {{ {raw.mnemonic} = "{_RANGES[family][1][0]}" }}.'
    if family == Family.NEUTRON and unit.symbol == "v/v" and 5 < size <= 100:
        raise report.refusal(
            f"{raw.mnemonic} values contradict the stated unit {raw.unit}: near {size:.3g}, they "
            f"look like percent. {remedy}",
            raw.line,
        )
    if symbol == "v/v" and unit.symbol != symbol and 0.02 < size < np.nanmax(raw.values) <= 1:
        message = (
            f"{raw.mnemonic} is stated in {raw.unit} but never passes 1; it may be a fraction."
        )
        report.warn(f"{message} If so, give its unit as v/v under 'units'.", raw.line)
    if low <= canonical <= high * 1.25:
        return True
    report.warn(
        f"{raw.mnemonic} is near {size:.4g} {raw.unit}, which cannot be {_words(family)}, so no "
        "method will use it as such. If the unit is wrong, give the true one under 'units'.",
        raw.line,
    )
    return False


def _typical_size(values: Array) -> float | None:
    """The median magnitude of the samples that are neither missing nor zero."""
    sizes = np.abs(values[:: len(values) // 500 + 1])
    if not np.any(sizes > 0):
        sizes = np.abs(values)
    sizes = np.sort(sizes[sizes > 0])
    return float(sizes[len(sizes) // 2]) if len(sizes) else None


def _is_travel_time(time_ms: Array, md_m: Array) -> bool:
    """Whether the times imply the velocity of rock, as the clock of a logging run does not."""
    known = time_ms > 0
    return bool(known.any() and 1000 < np.median(2000 * md_m[known] / time_ms[known]) < 9000)


def _words(family: Family) -> str:
    return family.value.replace("_", " ")
