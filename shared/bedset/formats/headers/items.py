"""A header's items, found by mnemonic or else by description, and their values in any unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bedset.core.caching import cached_property
from bedset.core.units import UNITS, Unit, find_unit, is_unstated
from bedset.formats.nulls import SENTINELS
from bedset.formats.recognition.words import plain

_PLACEHOLDER = re.compile(
    r"unknown|none|null|n/?a|well|well name|uwi|unique well id\w*|api number|-9{3,}(\.\d*)?|[\W0_]*"
    r"|tb[ad]|not (available|given|known)|undefined|unused|company|field",
    re.IGNORECASE,
)
# A number, a fraction as in 8 1/2, and whatever follows them.
_FIGURE = re.compile(
    r"([-+]?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?)(?:[ -]+(\d+)/([1-9]\d?))?\s*(.*)", re.I
)
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?:[.,]\d|\s*(?:'|f)))", re.IGNORECASE)


class Fact(NamedTuple):
    value: str
    unit: str = ""
    description: str = ""


@dataclass(frozen=True)
class Items:
    """``facts`` are by mnemonic in capitals. A length with no unit has that of depth."""

    facts: Mapping[str, Fact]
    depth_unit: Unit

    @cached_property
    def _filled(self) -> dict[str, Fact]:
        facts = self.facts.items()
        return {key: one for key, one in facts if not _PLACEHOLDER.fullmatch(one.value.strip())}

    @cached_property
    def _descriptions(self) -> str:
        """A line for each item that is filled in, so that one search covers them all."""
        return "\n".join(plain(fact.description or key) for key, fact in self._filled.items())

    def find(self, mnemonics: str, phrase: str = "") -> list[Fact]:
        """The items that say something: those of these mnemonics, then those so described."""
        found = [self._filled[key] for key in mnemonics.split() if key in self._filled]
        for match in _line_starting(phrase).finditer(self._descriptions) if phrase else ():
            line = self._descriptions.count("\n", 0, match.start())
            found.append(list(self._filled.values())[line])
        return found

    def text(self, mnemonics: str, phrase: str = "") -> str:
        """The first of the items, as typed."""
        return next(
            (fact.value.replace("\xa0", " ").strip() for fact in self.find(mnemonics, phrase)), ""
        )

    def metres(
        self, mnemonics: str, phrase: str = "", within: tuple[float, float] = (0, 15_000)
    ) -> float | None:
        return self.measure(mnemonics, phrase, "m", within, self.depth_unit)

    def measure(
        self, mnemonics: str, phrase: str, symbol: str, within: tuple[float, float], usual: Unit
    ) -> float | None:
        """The first of the items that is in range, in the unit ``symbol``. Zero means not known."""
        target = UNITS[symbol]
        for fact in self.find(mnemonics, phrase):
            if found := _quantity(fact, usual, target):
                value, unit = found
                value = (value + unit.offset) * unit.size / target.size
                if within[0] < value < within[1]:
                    return round(value, 6)
        return None


@cache
def _line_starting(phrase: str) -> re.Pattern[str]:
    return re.compile(f"^(?:{phrase})", re.MULTILINE)


def _quantity(fact: Fact, usual: Unit, target: Unit) -> tuple[float, Unit] | None:
    text = fact.value.strip()
    # Feet have no decimal comma, and no depth or elevation is given as a few metres to the mm.
    in_feet = (find_unit(fact.unit) or usual) == UNITS["ft"]
    if target == UNITS["m"] and re.fullmatch(
        r"[1-9]\d?,\d{3}" if in_feet else r"[1-4],\d{3}", text
    ):
        text = text.replace(",", "")
    if not (match := _FIGURE.fullmatch(_THOUSANDS.sub("", text))):
        return None
    value = float(match[1].replace(",", ".")) + (int(match[2]) / int(match[3]) if match[2] else 0)
    after = match[4].partition(" ")[0]
    if not value or value in SENTINELS or re.match(r"[\d/,.:-]", after):
        return None
    unit = UNITS["ft"] if after == "'" else find_unit(after) or find_unit(fact.unit)
    if target.quantity == "temperature" and unit == UNITS["ft"]:
        unit = UNITS["degF"]
    if unit is None or (unit == UNITS["deg"] and target.quantity == "temperature"):
        # A length in a unit that is not known is no use; elsewhere the spelling hardly matters.
        unit = usual if is_unstated(fact.unit) or target.quantity != "length" else None
    return (value, unit) if unit and unit.quantity == target.quantity else None
