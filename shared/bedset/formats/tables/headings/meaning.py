"""What a column's heading says: its name, its unit and what its words mean."""

import re
from dataclasses import dataclass

from bedset.core.names import match_key
from bedset.core.units import find_unit
from bedset.formats.coordinates import linear_unit_in, system_in
from bedset.formats.mnemonics import family_of
from bedset.formats.tables.headings.vocabulary import meanings_of

# The quantity that a heading measures, by the first of these that it has a meaning of.
_QUANTITIES = {
    "permeability": {"permeability"},
    "fraction": {"porosity"},
    "pressure": {"pressure"},
    "time": {"time", "twoway", "oneway"},
    "angle": {"inclination", "dip", "angle", "azimuth", "latitude", "longitude"},
    "length": {"depth", "measured", "tvd", "sea", "kb", "ground", "elevation", "top", "base"}
    | {"x", "y", "z", "east", "north", "offset", "total"},
}
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_BRACKETED = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\))\s*", re.DOTALL)
_UNIT_ON_DATUM = re.compile(
    r"(?<![^\W_])(m|ft)(?=(md|tvd|b?rt|[rb]?kb|[ab]msl|ah|b?df|brf|bsf))", re.IGNORECASE
)
_AMONG_WORDS = re.compile(r"(?i:(?<=[\s_])(ft|feet|m)(?=[\s_])|^ft(?=[\s_]))|^m(?= [A-Z])")
_NORTHS = {"G": "grid", "T": "true", "M": "magnetic"}


@dataclass(frozen=True)
class Heading:
    """``text`` is as typed. ``strangers`` counts the words whose meaning is not known."""

    text: str
    name: str
    unit: str = ""
    meanings: frozenset[str] = frozenset()
    strangers: int = 0

    @property
    def key(self) -> str:
        return match_key(self.name)

    @property
    def is_curve(self) -> bool:
        return bool(family_of(self.name, {}))


def read_heading(text: str) -> Heading:
    """Parts a heading from its unit, which is in brackets, or follows a name that it suits.

    >>> [(h.name, h.unit) for h in map(read_heading, ["Depth (ft MD)", "md_m", "GR_MAX"])]
    [('Depth', 'ft'), ('md', 'm'), ('GR_MAX', '')]
    """
    plain = " ".join(text.lstrip("#*! ").split())
    outside = " ".join(_BRACKETS.sub(" ", plain).split())
    insides = [(square or round_).strip() for square, round_ in _BRACKETS.findall(plain)]
    name, unit = _trailing_unit(outside)
    meanings, strangers = meanings_of(name)
    is_curve = family_of(name, {}) and len(insides) == 1 and find_unit(insides[0])
    if (quantity := _quantity(meanings)) and not is_curve and not "".join(insides).isdigit():
        for inside in filter(None, insides):
            stated, more = _within(inside, quantity)
            unit, meanings = unit or stated, meanings | more
        return Heading(text, name, unit, meanings, strangers)
    if (match := _BRACKETED.fullmatch(plain)) and not (match[2] or "").isdigit():
        name, unit = match[1], (match[2] or match[3] or "").strip()
    elif insides:
        name, unit = plain, ""
    if unit == "mD" and not quantity:
        meanings |= {"permeability"}
    elif unit.casefold() == "md" and quantity == "length":
        unit, meanings = "", meanings | {"measured"}
    return Heading(text, name, unit, meanings, strangers)


def _quantity(meanings: frozenset[str]) -> str:
    return next((quantity for quantity, own in _QUANTITIES.items() if own & meanings), "")


def _trailing_unit(text: str) -> tuple[str, str]:
    for cut in re.finditer(r"[\s_,./]+|(?=%)", text):
        name, rest = text[: cut.start()], text[cut.end() :].replace("_", "/")
        if not name or not (unit := find_unit(rest)):
            continue
        is_suited = unit.quantity == _quantity(meanings_of(name)[0])
        if is_suited or (len(rest) > 2 and family_of(name, {})):
            return name, rest
    parted = _UNIT_ON_DATUM.sub(r"\1 ", text)
    if (among := _AMONG_WORDS.search(parted)) and _quantity(meanings_of(parted)[0]) == "length":
        return " ".join(f"{parted[: among.start()]} {parted[among.end() :]}".split()), among[0]
    return text, ""


def _within(text: str, quantity: str) -> tuple[str, frozenset[str]]:
    """The unit in a pair of brackets, and what else they say, as in "(m TVD RKB)".

    Words that are not known are taken for a unit, so that they are not passed over.
    """
    if quantity == "angle" and text in _NORTHS:
        return "", frozenset({_NORTHS[text]})
    if quantity == "permeability" and re.search(r"10\W*[-\u2212⁻]|\d[eE]-", text):
        return text, frozenset()
    whole = find_unit(text)
    is_word = text.casefold() == "md" or (text in ("S", "N", "E", "W") and quantity == "angle")
    if whole and (whole.quantity == quantity or not is_word):
        return text, frozenset()
    words = re.split(r"[\s,;_]+|(?<=%)", _UNIT_ON_DATUM.sub(r"\1 ", text))
    suited = [w for w in words if (u := find_unit(w)) and u.quantity == quantity and w != "in"]
    if quantity == "length" and system_in(text):
        unit = linear_unit_in(text)
        return unit.symbol if unit else "", frozenset()
    meanings, strangers = meanings_of(" ".join(word for word in words if word not in suited))
    if quantity == "length" and (unit := linear_unit_in(" ".join(words))):
        return unit.symbol, meanings - {"minutes", "opposite"}
    if suited:
        return suited[0], meanings
    return (text, frozenset()) if strangers and not meanings else ("", meanings)
