"""Finding the well that a piece of text names."""

from collections import defaultdict
from collections.abc import Mapping

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.headers import WellHeader
from bedset.core.names import match_key, same_spelling, slug
from bedset.core.spellings import api_key, well_key

_NAME = 1


class WellIndex:
    """Wells by id, found by UWI, name or API number: as typed first, then however it is spelt.

    >>> index = WellIndex({"torosa-1": WellHeader("TOROSA-1")})
    >>> index.find("Torosa #01"), index.find("Torosa 2")
    ('torosa-1', None)
    """

    def __init__(
        self, wells: Mapping[str, WellHeader], aliases: Mapping[str, str] | None = None
    ) -> None:
        self.headers: dict[str, WellHeader] = {}
        self._aliases = {match_key(alias): well for alias, well in (aliases or {}).items()}
        self._ids: defaultdict[tuple[int, str], set[str]] = defaultdict(set)
        self._spellings: defaultdict[str, set[str]] = defaultdict(set)
        self._names: set[str] = set()
        for well, header in wells.items():
            self.add(well, header)

    def add(self, well: str, header: WellHeader) -> None:
        """A well that is known keeps what it has, and answers to the new spelling too."""
        self.headers[well] = self.headers.get(well, header).filled_from(header)
        self._names.add(self.headers[well].name or header.identity)
        self._spellings[well] |= {well, header.uwi, header.name, header.api} - {""}
        for key in _keys(header.uwi, header.name, header.api):
            self._ids[key].add(well)

    def matches(self, text: str) -> list[str]:
        """The ids of the wells that fit the text most closely; more than one is an ambiguity."""
        text = self._aliases.get(match_key(text), text).strip()
        for key in _keys(text, text, text):
            if found := [well for well in self._ids.get(key, ()) if self._is_called(well, text)]:
                return sorted(found)
        return [text] if text in self.headers else []

    def ending_in(self, text: str) -> list[str]:
        """The wells that the text names without their block or licence, as F-12 does 15/9-F-12."""
        key = well_key(text)
        if " " not in key or not any(letter.isalpha() for letter in key):
            return []
        endings = ((well, well_key(header.name)) for well, header in self.headers.items())
        heads = (
            (well, own.removesuffix(f" {key}")) for well, own in endings if own.endswith(f" {key}")
        )
        return sorted(well for well, head in heads if head.replace(" ", "").isdigit())

    def find(self, text: str) -> str | None:
        """The id of the one well that the text names, if any. Several are an error."""
        found = self.matches(text)
        if len(found) > 1:
            known = ", ".join(self.label(well) for well in found[:5])
            raise InvalidInput(f"'{text}' could be any of {known}. Name the well by its UWI.")
        return found[0] if found else None

    def get(self, text: str) -> str:
        if well := self.find(text):
            return well
        hint = suggestion(text, map(self.label, self.headers))
        raise NotFound(f"There is no well '{text}'. {hint}", "wells")

    def label(self, well: str) -> str:
        """What to call a well in results: its name, unless that is absent or shared."""
        header = self.headers[well]
        shared = len(self._ids.get((_NAME, header.name), ())) != 1
        # Where names often repeat they are not wells' names at all, but operators' or leases'.
        unreliable = len(self._names) < 0.75 * len(self.headers)
        return (header.uwi or header.api or header.name) if shared or unreliable else header.name

    def _is_called(self, well: str, text: str) -> bool:
        return any(is_same_well(text, own) for own in self._spellings[well])


def is_same_well(first: str, second: str) -> bool:
    """Whether two names or numbers are spellings of one.

    >>> is_same_well("NO 15/9-19 A", "15_9-19A"), is_same_well("25/11-5", "25/1-15")
    (True, False)
    """
    if api_key(first) and api_key(second):
        return api_key(first) == api_key(second)
    return same_spelling(first, second) or well_key(first) == well_key(second) != ""


def api_of(header: WellHeader) -> str:
    """The twelve digits of a well's API number, wherever its header has it."""
    return api_key(header.api) or api_key(header.uwi) or api_key(header.name)


def _keys(uwi: str, name: str, api: str) -> list[tuple[int, str]]:
    """The forms in which a well is looked up, the most exact first."""
    spellings = [uwi, name]
    for form in (slug, match_key, well_key):
        spellings += [text and form(text) for text in (uwi, name)]
    numbers = dict.fromkeys(map(api_key, (api, uwi, name)))
    keys = [*enumerate(spellings), *((len(spellings), number) for number in numbers)]
    return [(rank, spelling) for rank, spelling in keys if spelling]
