"""Decides which well each log and each row of a table belongs to."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from bedset.core.errors import InvalidInput
from bedset.core.identity import WellIndex, api_of, is_same_well
from bedset.core.names import match_key, slug
from bedset.core.spellings import api_key, sidetrack_of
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
        """The wells that a header may mean: by its UWI, else its API number, else its name."""
        header = self._unaliased(header)
        for text in filter(None, (header.uwi, header.api, header.name)):
            if found := self._compatible(self.index.matches(text), header):
                by_name = set(self.index.matches(header.name))
                return [well for well in found if well in by_name] or found
        return []

    def matches_in_short(self, header: WellHeader) -> list[str]:
        """As ``matches``, but a name may lack its block or licence, as it does in many tables."""
        return self.matches(header) or self._compatible(self.index.ending_in(header.name), header)

    def join(self, header: WellHeader) -> tuple[str, WellHeader]:
        """The id of the header's well, which is added if it is new, and the header to store."""
        found = self.matches(header)
        if len(found) > 1:
            wells = some([self.index.label(well) for well in found])
            message = f"'{header.identity}' could be any of {wells}."
            raise InvalidInput(f"{message} Give the file's 'well' by its UWI.", "well")
        if self.is_aliased(header):
            known = self.index.headers[found[0]] if found else self._unaliased(header)
            header = replace(header, name=known.name, uwi=known.uwi)
        well = found[0] if found else self._free_id(header.identity)
        self.index.add(well, header)
        return well, header

    def _unaliased(self, header: WellHeader) -> WellHeader:
        targets = (self._aliases.get(match_key(text)) for text in (header.uwi, header.name) if text)
        target = next(filter(None, targets), None)
        return WellHeader(target) if target else header

    def _compatible(self, wells: list[str], header: WellHeader) -> list[str]:
        return [well for well in wells if not _are_apart(self.index.headers[well], header)]

    def _free_id(self, identity: str) -> str:
        base = slug(identity)
        ids = itertools.chain([base], (f"{base}-{number}" for number in itertools.count(2)))
        return next(well for well in ids if well not in self.index.headers)


def names_shared_by_api(headers: list[WellHeader]) -> set[str]:
    """The names that files with no UWI give to wells of different API numbers."""
    numbers: defaultdict[str, set[str]] = defaultdict(set)
    for header in headers:
        if header.api and not header.uwi:
            numbers[match_key(header.name)].add(api_of(header))
    return {name for name, own in numbers.items() if len(own) > 1}


def _are_apart(first: WellHeader, second: WellHeader) -> bool:
    """Whether two headers cannot be of one wellbore, whatever else they share."""
    numbers = api_of(first), api_of(second)
    if all(numbers):
        # A sidetrack is often filed under the ten digits of its well, and only its name tells.
        names = [one.name for one in (first, second) if one.name and api_key(one.name) == ""]
        is_sidetrack = numbers[0].endswith("00") and len(set(map(sidetrack_of, names))) > 1
        return numbers[0] != numbers[1] or is_sidetrack
    return bool(first.uwi and second.uwi) and not is_same_well(first.uwi, second.uwi)
