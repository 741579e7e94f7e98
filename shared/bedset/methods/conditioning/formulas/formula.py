"""A new curve from a formula, in canonical units."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.logs import Curve
from bedset.core.units import UNITS, find_unit
from bedset.core.wells import Well
from bedset.methods.conditioning.formulas.parsing import Name, Term, fault, parse

DEPTHS = ("depth", "md", "tvd", "tvdss")
_MNEMONIC = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
# A curve that the user gave a family serves for it, ahead of any from a file.
_FIRST_RANK = -100


@dataclass(frozen=True, eq=False)
class Formula:
    """``unit`` is that of the expression. With a ``family``, the curve is in that family's unit."""

    name: str
    expression: str
    unit: str = ""
    family: str = ""

    def __post_init__(self) -> None:
        if not _MNEMONIC.fullmatch(self.name) or self.name.lower() in DEPTHS:
            raise InvalidInput(
                "Its name must be up to 40 letters, digits and underscores, starting with a "
                "letter, and not that of a depth."
            )
        if self.family not in set(Family):
            hint = suggestion(self.family, filter(None, Family))
            raise InvalidInput(f"There is no family '{self.family}'. {hint}")
        self._in_canonical_unit(np.zeros(1))

    @cached_property
    def terms(self) -> list[Term]:
        return parse(self.expression)

    @property
    def names(self) -> list[Name]:
        """The curves and zones that it reads."""
        names = (term for term in self.terms if isinstance(term, Name))
        return [name for name in names if name.is_zone or name.text.lower() not in DEPTHS]

    def require(self, curves: Collection[str]) -> None:
        """Refuse a curve that is not among these."""
        known = {key.casefold() for key in curves}
        for name in self.names:
            if not name.is_zone and name.text.casefold() not in known:
                what = f"no well has {name.text}. {suggestion(name.text, curves)}"
                raise fault(self.expression, name.position, what)

    def lacking(self, well: Well) -> list[str]:
        """The curves and zones that it reads and a well does not have."""
        return list(dict.fromkeys(name.text for name in self.names if _read(well, name) is None))

    def curve(self, well: Well) -> Curve:
        """Missing wherever the arithmetic has no finite answer, as on dividing by zero."""
        stack: list[Array] = []
        with np.errstate(all="ignore"):
            for term in self.terms:
                if isinstance(term, tuple):
                    operation, count = term
                    stack[-count:] = [operation.apply(*stack[-count:])]
                else:
                    stack.append(_values(well, term))
                stack[-1] = np.where(np.isfinite(stack[-1]), stack[-1], np.nan)
        values, unit = self._in_canonical_unit(stack.pop())
        about, rank = " ".join(self.expression.split()), _FIRST_RANK if self.family else 0
        return Curve(self.name, values, unit, Family(self.family), about, rank=rank)

    def _in_canonical_unit(self, values: Array) -> tuple[Array, str]:
        canonical = CANONICAL_UNITS.get(Family(self.family))
        if not canonical or not self.unit:
            return values, canonical or self.unit
        unit, wanted = find_unit(self.unit), UNITS[canonical]
        if unit is None or unit.quantity != wanted.quantity:
            raise InvalidInput(f"'{self.unit}' is not a unit of {self.family}, as {canonical} is.")
        return unit.convert(values, wanted), canonical


def _values(well: Well, term: float | Name) -> Array:
    """A picked well is nowhere in a zone that it lacks. With no tops, nothing is known."""
    if not isinstance(term, Name):
        return np.full(len(well.log), term)
    if (values := _read(well, term)) is not None:
        return values
    return np.full(len(well.log), 0.0 if term.is_zone and well.tops else np.nan)


def _read(well: Well, name: Name) -> Array | None:
    md_m, word = well.log.md_m, name.text.lower()
    if name.is_zone:
        try:
            return well.zone_mask(name.text).astype(float)
        except InsufficientData:
            return None
    if word == "tvd":
        return well.trajectory.tvd_at(md_m)
    if word in DEPTHS:
        return well.tvdss_at(md_m) if word == "tvdss" else md_m
    curve = well.log.find(name.text)
    return curve.values if curve and curve.count else None
