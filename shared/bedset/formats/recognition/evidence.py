"""Weighs a curve's mnemonic, unit, description and values, to tell its family."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from bedset.core.families import CANONICAL_UNITS, RESISTIVITIES, Family
from bedset.core.units import UNITS, Unit, find_unit, is_unstated
from bedset.formats.mnemonics import aliased, family_of, spelling
from bedset.formats.raw_curves import RawCurve
from bedset.formats.recognition import physics, stems, words
from bedset.formats.recognition.stand_ins import logarithm_of

# Listed mnemonics that different tools and people use for different things.
_LOOSE = frozenset(
    {"PHI", "POR", "PORO", "POROSITY", "POROSIDADE", "RES", "RESISTIVITY", "RESISTIVIDADE", "DT"}
    | {"SON", "SONIC", "RHO", "RHOM", "DEN", "DENS", "DENC", "PORD", "PHID", "RS", "RD", "RLN"}
    | {"TEMP", "ELEV", "ELEVATION", "Z", "TVD", "SSP", "CN", "RG", "SN", "GRD", "GRS", "GRN"}
)
# A unit that hardly any other log has.
_TELLING_UNITS = {
    "radioactivity": Family.GAMMA_RAY,
    "cross-section": Family.PHOTOELECTRIC,
    "density": Family.BULK_DENSITY,
    "slowness": Family.SONIC,
    "resistivity": Family.DEEP_RESISTIVITY,
}


class Basis(IntEnum):
    """What a family rests on, the surest first."""

    ALIAS = 0
    MNEMONIC = 1
    DESCRIPTION = 2
    STEM = 3
    UNIT = 4


@dataclass(frozen=True)
class Verdict:
    """A curve with no family ``is_open`` if nothing tells what it is, or ``resembles`` one that
    only its values rule out.
    """

    family: Family = Family.UNKNOWN
    basis: Basis = Basis.MNEMONIC
    is_open: bool = False
    resembles: Family | None = None
    doubt: str = ""


def recognise(curves: Sequence[RawCurve], aliases: Mapping[str, str]) -> list[Verdict]:
    """The verdict on each curve of a file. A unit alone counts only for a lacking family."""
    prefix = stems.shared_prefix(*(spelling(curve.mnemonic) for curve in curves))
    verdicts = [_verdict(curve, aliases, prefix) for curve in curves]
    found = {verdict.family for verdict in verdicts if verdict.basis < Basis.UNIT}
    return [
        Verdict() if verdict.basis == Basis.UNIT and verdict.family in found else verdict
        for verdict in verdicts
    ]


def could_be(family: Family, curve: RawCurve, *, is_named: bool = False) -> bool:
    """Whether neither its unit nor its values speak against a curve's being of a family."""
    unit = find_unit(curve.unit)
    if family not in CANONICAL_UNITS:
        return unit is None and not np.any(curve.sample % 1)
    # A unit that is not known is more often another quantity's than a new spelling.
    is_unitless = is_unstated(curve.unit) or (is_named and unit is None)
    return (is_unitless or _suits(unit, family)) and physics.is_usual(family, curve, unit)


def _verdict(curve: RawCurve, aliases: Mapping[str, str], prefix: str) -> Verdict:
    if aliases and (told := aliased(curve.mnemonic, aliases)) is not None:
        return Verdict(told, Basis.ALIAS)
    listed = family_of(curve.mnemonic, {})
    if curve.names:
        return Verdict(listed)
    if logarithm_of(curve):
        return Verdict()
    if listed:
        return _of_listed(curve, listed)
    texts = (words.subject(curve.description), words.plain(curve.mnemonic))
    if any(words.is_of_something_else(text) or words.is_by_product(text) for text in texts):
        return Verdict()
    named = [_named(text, curve) for text in texts]
    is_by_product = stems.is_by_product(spelling(curve.mnemonic))
    if Family.UNKNOWN in named or (is_by_product and not _is_stated_outright(curve, named[0])):
        return Verdict()
    for family, basis in _candidates(curve, named, prefix):
        is_described = basis == Basis.DESCRIPTION
        if could_be(family, curve, is_named=is_described) and (
            is_described or _is_measured(curve, family)
        ):
            return _with_reach(curve, Verdict(family, basis), prefix)
    unit, likeliest = find_unit(curve.unit), named[0] or named[1]
    fits = likeliest in CANONICAL_UNITS and (not unit or _suits(unit, likeliest))
    return Verdict(is_open=not likeliest, resembles=likeliest if fits else None)


def _of_listed(curve: RawCurve, listed: Family) -> Verdict:
    """The table's word stands, unless the description or the values plainly say otherwise."""
    word, subject = spelling(curve.mnemonic), words.subject(curve.description)
    if words.is_of_something_else(subject) and listed != Family.TEMPERATURE:
        return Verdict()
    named = _named(subject, curve)
    if word == "RHOM" and named != listed and physics.is_like_grains(curve):
        return Verdict()
    if listed == Family.BULK_DENSITY and "COR" in word and not could_be(listed, curve):
        named = Family.DENSITY_CORRECTION
    if named in RESISTIVITIES:
        named = words.reach_in(subject) or (listed if listed in RESISTIVITIES else named)
    if named is None or named == listed:
        return Verdict(listed)
    is_vague = named == Family.TOTAL_POROSITY and CANONICAL_UNITS.get(listed) == "v/v"
    if is_vague or (named, listed) in (
        (Family.SONIC, Family.SHEAR_SONIC),
        (Family.TVD, Family.TVDSS),
    ):
        return Verdict(listed)
    if named and not could_be(named, curve):
        return Verdict(listed if word not in _LOOSE or could_be(listed, curve) else Family.UNKNOWN)
    if word in _LOOSE or not could_be(listed, curve):
        return Verdict(named, Basis.DESCRIPTION)
    is_minor = not named or {named, listed} <= set(RESISTIVITIES) or listed not in CANONICAL_UNITS
    return Verdict(listed, doubt="" if is_minor else f"its description says '{curve.description}'")


def _named(text: str, curve: RawCurve) -> Family | None:
    """The likeliest family that the words name and the unit allows."""
    unit, families = find_unit(curve.unit), words.families_in(text)
    fitting = (
        one for one in families if not unit or one not in CANONICAL_UNITS or _suits(unit, one)
    )
    return next(fitting, families[0] if families else None)


def _candidates(
    curve: RawCurve, named: Sequence[Family | None], prefix: str
) -> Iterator[tuple[Family, Basis]]:
    """The families that something speaks for, the likeliest first."""
    word, unit = spelling(curve.mnemonic), find_unit(curve.unit)
    by_part, by_stem = stems.part_family(word, prefix), stems.stem_families(word)
    for family in filter(None, named):
        # "Sonic" and "porosity" are said of shear and neutron logs too.
        if family in (Family.SONIC, Family.TOTAL_POROSITY):
            closer = {Family.SHEAR_SONIC, Family.NEUTRON, Family.DENSITY_POROSITY}
            yield from ((own, Basis.DESCRIPTION) for own in (by_part, *by_stem) if own in closer)
        # Any tool's apparent porosity may be described as just "porosity".
        if family != Family.TOTAL_POROSITY or "PHI" in word or "POR" in word:
            yield family, Basis.DESCRIPTION
    if by_part in CANONICAL_UNITS:
        yield by_part, Basis.STEM
    if any(named):
        return
    for family in by_stem:
        is_distinctive = family in (Family.NEUTRON, Family.DENSITY_POROSITY) and "PH" in word
        if unit or is_distinctive or word.startswith(("RHOB", "GAMM", "CALI", "NEU", "VSH")):
            yield family, Basis.STEM
    if unit and unit.quantity in _TELLING_UNITS:
        family = _TELLING_UNITS[unit.quantity]
        yield family, Basis.STEM if family in RESISTIVITIES else Basis.UNIT
    elif stems.inches_of(word) and word[0] in "AMR":
        yield Family.DEEP_RESISTIVITY, Basis.STEM


def _with_reach(curve: RawCurve, verdict: Verdict, prefix: str) -> Verdict:
    """A resistivity's family by how deep it reads. If nothing says, it is deep only in need."""
    if verdict.family not in RESISTIVITIES:
        return verdict
    word = spelling(curve.mnemonic)
    by_part = stems.part_family(word, prefix)
    reach = (
        stems.array_reach(word)
        or words.reach_in(words.plain(curve.description))
        or words.reach_in(words.plain(curve.mnemonic))
        or stems.stem_reach(word)
        or (by_part if by_part in RESISTIVITIES else None)
    )
    return replace(verdict, family=reach) if reach else Verdict(Family.DEEP_RESISTIVITY, Basis.UNIT)


def _is_stated_outright(curve: RawCurve, named: Family | None) -> bool:
    """Whether a description that does more than repeat the mnemonic names one family exactly."""
    is_echo = words.plain(curve.description).startswith(words.plain(curve.mnemonic))
    # Rw is described as "formation resistivity", and any tool's porosity as "porosity".
    if is_echo or named in (None, Family.TOTAL_POROSITY, *RESISTIVITIES):
        return False
    return physics.varies(curve) and not physics.is_like_grains(curve)


def _is_measured(curve: RawCurve, family: Family) -> bool:
    if family == Family.BULK_DENSITY and "RHOB" not in spelling(curve.mnemonic):
        return physics.varies(curve) and not physics.is_like_grains(curve)
    return family == Family.BIT_SIZE or physics.varies(curve)


def _suits(unit: Unit | None, family: Family) -> bool:
    return unit is not None and unit.quantity == UNITS[CANONICAL_UNITS[family]].quantity
