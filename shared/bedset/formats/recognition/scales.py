"""Finds the matrix that a neutron or density porosity assumes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.curves import Curve
from bedset.core.families import Family
from bedset.core.matrices import DOLOMITE, LIMESTONE, MATRIX_DENSITIES, SANDSTONE, matrix_of
from bedset.core.rivals import difference, ranked
from bedset.formats.mnemonics import spelling
from bedset.formats.recognition.words import plain

SCALED = (Family.NEUTRON, Family.DENSITY_POROSITY)
_WORDS = {
    LIMESTONE: r"lime(stone)?|lim|ls|lst|lm|calcite|calcari[oa]|caliza|kalk\w*",
    SANDSTONE: r"sand(stone)?|san|ss|sst|quartz|arenito|arenisca|zand\w*",
    DOLOMITE: r"dol(o|omit[eoa]|ostone)?",
}
_STEM = r"^(?:[NDT]{1,2}P[HR]?|CN(?=..)|NPOR|DPOR|[ND]PHI|TNPH|CNC|DLDP|NCNP|PHI[ND])"
_ENDINGS = {
    LIMESTONE: rf"{_STEM}(L|LS|LM|LIM)$|LIM$|^[AF]PLC|^NP\w*LF?M$",
    SANDSTONE: rf"{_STEM}(S|SS|SAN)$|SAN$|^[AF]PSC|^NP\w*SF?M$",
    DOLOMITE: rf"{_STEM}(D|DL|DM|DOL)$|DOL$|^[AF]PDC",
}
_LEAST_ROWS = 8


@dataclass(frozen=True)
class Matrix:
    """What a file's header says that its porosities assume; empty or 0 where it does not."""

    rock: str = ""
    density: float = 0.0
    fluid_density: float = 0.0


def rock_in(text: str) -> str:
    """The one matrix that the text names, if any.

    >>> rock_in("Neu Por Lime"), rock_in("NPHI_SS"), rock_in("lime or sand")
    ('limestone', 'sandstone', '')
    """
    words = plain(text)
    found = [rock for rock, word in _WORDS.items() if re.search(rf"\b({word})\b", words)]
    return found[0] if len(found) == 1 else ""


def with_scales(curves: Sequence[Curve], units: Sequence[str], header: Matrix) -> list[Curve]:
    """The curve's own word goes first, then what the other curves prove, then the header's."""
    own = [
        _as_stated(curve, unit) if curve.family in SCALED else curve
        for curve, unit in zip(curves, units, strict=True)
    ]
    return [_as_implied(curve, own, header) if curve.family in SCALED else curve for curve in own]


def _as_stated(curve: Curve, unit: str) -> Curve:
    word = spelling(curve.mnemonic)
    by_ending = (rock for rock, ending in _ENDINGS.items() if re.search(ending, word))
    by_unit = {"lpu": LIMESTONE, "spu": SANDSTONE, "dpu": DOLOMITE}.get(unit.lower(), "")
    rock = rock_in(curve.description) or rock_in(word) or next(by_ending, by_unit)
    figure = re.search(r"(?<![\d.])2[.,]?([6-8]\d)0*(?![\d.])", f"{curve.description} {word}")
    if figure and curve.family == Family.DENSITY_POROSITY:
        fluid = re.search(r"fluid\D{0,12}([01]\.\d+)", curve.description, re.IGNORECASE)
        return _of_density(curve, float(f"2.{figure[1]}"), float(fluid[1]) if fluid else 0.0)
    return replace(curve, matrix=rock)


def _as_implied(curve: Curve, curves: Sequence[Curve], header: Matrix) -> Curve:
    if curve.family == Family.DENSITY_POROSITY:
        bulk = ranked(curves, Family.BULK_DENSITY)
        if bulk and (fitted := _fitted_densities(curve, bulk[0])):
            return _of_density(curve, *fitted)
        if header.density and curve.matrix in ("", matrix_of(header.density)):
            density = curve.matrix_density or header.density
            return _of_density(curve, density, curve.fluid_density or header.fluid_density)
    if curve.matrix:
        return curve
    stated = (other for other in ranked(curves, curve.family) if other.matrix)
    twin = next((other for other in stated if difference(curve, other) < 0.003), None)
    return replace(curve, matrix=twin.matrix if twin else header.rock)


def _of_density(curve: Curve, density: float, fluid: float) -> Curve:
    return replace(curve, matrix=matrix_of(density), matrix_density=density, fluid_density=fluid)


def _fitted_densities(porosity: Curve, bulk: Curve) -> tuple[float, float] | None:
    """The matrix and fluid densities, if the porosity is a straight line on the bulk density."""
    rows = np.flatnonzero((porosity.values > 0) & (porosity.values < 0.45) & (bulk.values > 1))
    rows = rows[:: len(rows) // 500 + 1]
    pores, density = porosity.values[rows], bulk.values[rows]
    if len(rows) >= _LEAST_ROWS and np.ptp(pores) > 0.05:
        slope, matrix = np.polyfit(pores, density, 1)
        is_straight = np.std(density - matrix - slope * pores) < 0.003
        if is_straight and 2.5 < matrix < 3 and 0.6 < matrix + slope < 1.3:
            return round(float(matrix), 2), round(float(matrix + slope), 2)
    for matrix in MATRIX_DENSITIES.values():
        if len(rows) and np.median(np.abs(matrix - pores * (matrix - 1) - density)) < 0.004:
            return matrix, 1.0
    return None
