"""Finding the well that a piece of text names."""

from collections import defaultdict
from collections.abc import Mapping

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.names import match_key, same_spelling, slug
from bedset.core.wells import WellHeader


class WellIndex:
    """Wells by id, found by UWI or name: as typed first, then ignoring case and punctuation.

    >>> index = WellIndex({"torosa-1": WellHeader("TOROSA-1")})
    >>> index.find("Torosa 1"), index.find("Torosa 2")
    ('torosa-1', None)
    """

    def __init__(
        self, wells: Mapping[str, WellHeader], aliases: Mapping[str, str] | None = None
    ) -> None:
        self.headers: dict[str, WellHeader] = {}
        self._aliases = {match_key(alias): well for alias, well in (aliases or {}).items()}
        self._ids: defaultdict[tuple[int, str], set[str]] = defaultdict(set)
        self._names: set[str] = set()
        for well, header in wells.items():
            self.add(well, header)

    def add(self, well: str, header: WellHeader) -> None:
        self.headers[well] = header.filled_from(self.headers.get(well, WellHeader()))
        self._names.add(header.name or header.uwi)
        for key in _keys(header.uwi, header.name):
            self._ids[key].add(well)

    def matches(self, text: str) -> list[str]:
        """The ids of the wells that fit the text most closely; more than one is an ambiguity."""
        text = self._aliases.get(match_key(text), text).strip()
        for key in _keys(text, text):
            if found := [well for well in self._ids.get(key, ()) if self._is_called(well, text)]:
                return sorted(found)
        return [text] if text in self.headers else []

    def find(self, text: str) -> str | None:
        """The id of the one well that the text names, if any. Several are an error."""
        found = self.matches(text)
        if len(found) > 1:
            known = ", ".join(self.headers[well].identity for well in found[:5])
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
        shared = len(self._ids.get((1, header.name), ())) != 1
        # Where names often repeat they are not wells' names at all, but operators' or leases'.
        unreliable = len(self._names) < 0.75 * len(self.headers)
        return header.identity if shared or unreliable else header.name

    def _is_called(self, well: str, text: str) -> bool:
        header = self.headers[well]
        return any(same_spelling(text, own) for own in (header.uwi, header.name, well))


def _keys(uwi: str, name: str) -> list[tuple[int, str]]:
    spellings = (uwi, name, uwi and slug(uwi), name and slug(name), match_key(uwi), match_key(name))
    return [(rank, spelling) for rank, spelling in enumerate(spellings) if spelling]
