"""The logs that a file lacks, from their reciprocals or their logarithms."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from bedset.core.curves import Curve
from bedset.core.families import CANONICAL_UNITS, LOGARITHMIC, Family
from bedset.core.units import FOOT_M, UNITS, find_unit, is_unstated
from bedset.formats.mnemonics import spelling
from bedset.formats.raw_curves import RawCurve
from bedset.formats.recognition.logarithms import has_mark, logarithm_base, without_mark
from bedset.formats.recognition.stems import part_family
from bedset.formats.recognition.words import plain
from bedset.formats.reports import Report

# Any curve that was logged as such goes first, should another run have one.
_RANK = 7
_SOURCES = (
    (
        Family.DEEP_RESISTIVITY,
        r"CILD?|CIDP|CT90|A\w+CO90|COND_?D\w*",
        r"(deep|induction).* conduct",
    ),
    (Family.SONIC, r"VP|V_P|VELP|VEL_P|PVEL|P_VEL", r"\b(p|p wave|compressional) velocity"),
    (Family.SHEAR_SONIC, r"VS|V_S|VELS|VEL_S|SVEL|S_VEL", r"\b(s|s wave|shear) velocity"),
)


def stand_ins(curves: Sequence[Curve], report: Report) -> list[Curve]:
    unlogged = list(_from_logarithms(curves, report))
    return [*unlogged, *_from_reciprocals([*curves, *unlogged], report)]


def logarithm_of(curve: Curve | RawCurve) -> tuple[Family, float] | None:
    """The family of which a curve is the logarithm, and the base."""
    if not has_mark(curve.mnemonic):
        return None
    family = part_family(spelling(without_mark(curve.mnemonic)))
    known = curve.values[np.isfinite(curve.values)]
    base = logarithm_base(curve.mnemonic, known) if family else None
    # Fractions and densities are as small as logarithms, so only "10" or "ln" marks theirs.
    is_plain = family in LOGARITHMIC or re.search(r"(?i)10|^ln", curve.mnemonic)
    return (family, base) if base and is_plain else None


def _from_logarithms(curves: Sequence[Curve], report: Report) -> Iterator[Curve]:
    taken = {curve.family for curve in curves if curve.family and curve.has_values}
    for curve in (curve for curve in curves if not curve.family):
        family, base = logarithm_of(curve) or (Family.UNKNOWN, 0.0)
        name = f"{curve.mnemonic}_LINEAR"
        if (
            family in LOGARITHMIC
            and family not in taken
            and all(c.mnemonic != name for c in curves)
        ):
            taken.add(family)
            message = f"{curve.mnemonic} was taken as a logarithm to the base {base:.3g}"
            say = report.info if "10" in curve.mnemonic else report.warn
            say(f"{message}, and {name} computed from it, as {family.words}.")
            about, unit = f"From {curve.mnemonic}", CANONICAL_UNITS[family]
            yield Curve(name, base**curve.values, unit, family, about, rank=_RANK)


def _from_reciprocals(curves: Sequence[Curve], report: Report) -> Iterator[Curve]:
    taken = {curve.mnemonic for curve in curves}
    for family, _, _ in _SOURCES:
        if any(curve.family == family and curve.has_values for curve in curves):
            continue
        for curve in (curve for curve in curves if not curve.family):
            name = f"{curve.mnemonic}_{'RES' if family == Family.DEEP_RESISTIVITY else 'DT'}"
            is_source = _source_of(curve.mnemonic, curve.description) == family
            if is_source and name not in taken and (top := _numerator(curve, family)):
                values = top / np.where(curve.values > 0, curve.values, np.nan)
                about, unit = f"From {curve.mnemonic}", CANONICAL_UNITS[family]
                report.info(f"{name} was computed from {curve.mnemonic}, as {family.words}.")
                yield Curve(name, values, unit, family, about, rank=_RANK)
                break


@lru_cache(maxsize=4096)
def _source_of(mnemonic: str, description: str) -> Family:
    """The family that a curve is the reciprocal of, if any."""
    words = plain(f"{mnemonic} {description}")
    for family, mnemonics, phrase in _SOURCES:
        if re.fullmatch(mnemonics, spelling(mnemonic)) or re.search(phrase, words):
            return family
    return Family.UNKNOWN


def _numerator(curve: Curve, family: Family) -> float | None:
    """What to divide by the curve's values, if their unit can be told."""
    unit, size = find_unit(curve.unit), RawCurve("", curve.values).size
    if size is None:
        return None
    if family == Family.DEEP_RESISTIVITY:
        return 1000 / unit.size if unit and unit.quantity == "conductivity" else None
    if is_unstated(curve.unit):
        # Above 6,500 a velocity is in ft/s, and from 5,000 it could be either.
        low, high = (1400, 5000) if family == Family.SONIC else (300, 2800)
        fitting = (UNITS[symbol] for symbol in ("m/s", "km/s"))
        unit = next((one for one in fitting if low < size * one.size < high), None)
    return 1e6 * FOOT_M / unit.size if unit and unit.quantity == "velocity" else None
