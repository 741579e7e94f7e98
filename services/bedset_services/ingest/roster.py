"""Decides which well each log and each row of a table belongs to."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from bedset.core.errors import InvalidInput
from bedset.core.identity import WellIndex
from bedset.core.names import match_key, same_spelling, slug
from bedset.core.wells import WellHeader
from bedset.core.wording import some


class Roster:
    """The wells that an upload can see, and those that it adds."""

    def __init__(self, wells: Mapping[str, WellHeader], aliases: Mapping[str, str]) -> None:
        self.index = WellIndex(wells)
        self._aliases = {match_key(alias): well for alias, well in aliases.items()}

    def is_aliased(self, header: WellHeader) -> bool:
        return self._unaliased(header) is not header

    def matches(self, header: WellHeader) -> list[str]:
        """The wells that a header may mean. Two with different UWIs are never one."""
        header = self._unaliased(header)
        if by_uwi := self.index.matches(header.uwi):
            own = [well for well in by_uwi if same_spelling(self._uwi(well), header.uwi)]
            if found := own or [well for well in by_uwi if not self._uwi(well)]:
                return found
        return [
            well for well in self.index.matches(header.name) if not (header.uwi and self._uwi(well))
        ]

    def join(self, header: WellHeader) -> tuple[str, WellHeader]:
        """The id of the header's well, which is added if it is new, and the header to store."""
        found = self.matches(header)
        if len(found) > 1:
            wells = some([self.index.headers[well].identity for well in found])
            message = f"'{header.identity}' could be any of {wells}."
            raise InvalidInput(f"{message} Give the file's 'well' by its UWI.", "well")
        if self.is_aliased(header):
            known = self.index.headers[found[0]] if found else self._unaliased(header)
            header = replace(header, name=known.name, uwi=known.uwi)
        well = found[0] if found else self._free_id(header.identity)
        self.index.add(well, header.filled_from(self.index.headers.get(well, header)))
        return well, header

    def _unaliased(self, header: WellHeader) -> WellHeader:
        targets = (self._aliases.get(match_key(text)) for text in (header.uwi, header.name) if text)
        target = next(filter(None, targets), None)
        return WellHeader(target) if target else header

    def _uwi(self, well: str) -> str:
        return self.index.headers[well].uwi

    def _free_id(self, identity: str) -> str:
        base = slug(identity)
        ids = itertools.chain([base], (f"{base}-{number}" for number in itertools.count(2)))
        return next(well for well in ids if well not in self.index.headers)


def names_shared_by_api(headers: list[tuple[WellHeader, str]]) -> set[str]:
    """The names that files with no UWI give to wells of different API numbers."""
    numbers: defaultdict[str, set[str]] = defaultdict(set)
    for header, api in headers:
        if api and not header.uwi:
            # The first ten digits are the well; the rest number its sidetracks and events.
            numbers[match_key(header.name)].add(match_key(api)[:10])
    return {name for name, own in numbers.items() if len(own) > 1}
