"""What the lines above and below a table say: the well, its head, the units and the north."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bedset.core.caching import cached_property
from bedset.core.units import Unit, find_unit
from bedset.formats.coordinates import datum_in, linear_unit_in, north_in, system_in
from bedset.formats.numbers import finite
from bedset.formats.tables.headings.meaning import Heading, read_heading
from bedset.formats.tables.headings.roles import ROLES
from bedset.formats.tables.headings.vocabulary import meanings_of

_PAIR = re.compile(r"(.*?[^\W\d].*?)[\s.]*[:=]\s*(.*)")
_WELL_TITLE = re.compile(
    r"(well(?:bore)?(?: name)?|po[cç]o)\s+((?:\S+ ){0,2}\S*\d\S*(?: \w{1,5})?)", re.I
)
_MEASURE = re.compile(r"(?:.*@|R?KB|RT|DF)?\s*([-+]?\d[\d,]*\.?\d*)\s*(.*)")
_DEPTHS = frozenset({"depth", "measured", "tvd", "z", "vertical"})
_FOOT_OR_METRE = r"(us ?ft|ft ?us|feet|foot|ft|met(?:er|re)s?|m)"


@dataclass(frozen=True, eq=False)
class Preamble:
    """``lines`` holds the phrases of each line that is neither a heading nor data."""

    lines: Sequence[Sequence[str]] = ()

    @cached_property
    def texts(self) -> list[str]:
        return [" ".join(pieces).lstrip("#!*/ ") for pieces in self.lines]

    @cached_property
    def facts(self) -> list[tuple[Heading, str]]:
        """Each label and its value, whether a colon or the edge of a cell parts them."""
        pairs = (pair for pieces in self.lines for pair in _pairs(pieces))
        return [(read_heading(label), value) for label, value in pairs if len(label) < 80]

    def fact(self, role: str) -> tuple[Heading, str] | None:
        """The fact whose label best fits a role; for a number, one that has a number."""
        wanted = ROLES[role]
        facts = [fact for fact in self.facts if not wanted.numeric or _MEASURE.match(fact[1])]
        fitting = [(fit, fact) for fact in facts if (fit := wanted.misfit(fact[0]))]
        # "KB-WH" is the floor's height over the wellhead.
        sure = [
            one for one in fitting if not one[0][0] and not {"kb", "place"} <= one[1][0].meanings
        ]
        best = min(sure, key=lambda one: one[0])[1] if sure else None
        # A wellbore's name goes on from its well's, as "F-11 A" does.
        longer = (one for _, one in sure if best and role == "well" and one[1].startswith(best[1]))
        return max(longer, key=lambda one: len(one[1]), default=best)

    def text(self, role: str) -> str:
        return fact[1] if (fact := self.fact(role)) else ""

    def length(self, role: str) -> tuple[float, Unit | None] | None:
        """A fact's number, and its unit if the label or the value has one."""
        if not (fact := self.fact(role)) or not (match := _MEASURE.match(fact[1])):
            return None
        digits = match[1].rstrip(",")
        is_grouped = re.fullmatch(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?", digits)
        value = finite(digits.replace(",", "") if is_grouped else digits)
        unit = linear_unit_in(match[2]) or linear_unit_in(fact[0].unit)
        return None if value is None else (value, unit)

    @cached_property
    def depth_unit(self) -> Unit | None:
        return self._unit(_DEPTHS) or self._unit(frozenset())

    @cached_property
    def map_unit(self) -> Unit | None:
        return self._unit(frozenset({"x", "place"}))

    @cached_property
    def north(self) -> str:
        """The north of the azimuths, if the lines that speak of it agree."""
        about = re.compile(r"(north|azi\w*) ?ref|(azi\w*|bearings?)\W+(are|is|to|in|rel)", re.I)
        # A label may hold a north of its own, as in "Grid convergence".
        phrases = [f"{label.text}: {value}" for label, value in self.facts] + self.texts
        norths = (north_in(phrase) for phrase in phrases if about.search(phrase))
        return next(filter(None, norths), "")

    @cached_property
    def crs(self) -> str:
        about = re.compile(r"coord|system|crs|epsg|proj|zone|datum|utm", re.IGNORECASE)
        texts = list(filter(about.search, self.texts))[:12]
        return next(filter(None, map(system_in, [*texts, " ".join(texts)])), "")

    @cached_property
    def datum(self) -> str:
        named = (datum_in(text) for text in self.texts if finite(text) is None)
        return next(filter(None, named), "")

    def _unit(self, subjects: frozenset[str]) -> Unit | None:
        """The unit in a sentence on units that is about these subjects, or about none."""
        stated = rf"(?:units?\b.*?\W|\bin\s+|uom\W+){_FOOT_OR_METRE}(?![\w/])"
        phrases = [f"{label.text} {value}" for label, value in self.facts] + self.texts
        for phrase in phrases:
            if not (match := re.search(stated, phrase.replace("_", " "), re.IGNORECASE)):
                continue
            about, strangers = meanings_of(phrase[: match.start(1)])
            is_general = about <= {"unit", "uom"} and strangers < 2 and bool(about)
            if about & subjects if subjects else is_general:
                return find_unit(match[1]) or linear_unit_in(match[1])
        return None


def _pairs(pieces: Sequence[str]) -> Iterator[tuple[str, str]]:
    phrases = [text for piece in pieces if (text := piece.lstrip("#!*/ ").strip())]
    label = ""
    for phrase in phrases:
        if label and phrase.strip(":=. ") == "":
            continue
        pair = None if label and phrase[0] in ":=" else _PAIR.fullmatch(phrase)
        if pair and pair[2] and not (label and phrase[0].isdigit()):
            yield pair[1], pair[2].strip('"')
            label = ""
        elif label and not pair:
            yield label, phrase.lstrip(":= ").strip('"')
            label = ""
        elif not pair and (title := _WELL_TITLE.fullmatch(phrase)):
            yield title[1], title[2]
        else:
            label = pair[1] if pair else phrase
