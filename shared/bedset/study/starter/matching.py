"""Gives a folder's files their wells and ids, so that an upload of them all is not refused."""

from collections import Counter, defaultdict
from pathlib import Path

from bedset.core.identity import WellIndex
from bedset.core.names import slug
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind
from bedset.formats.reports import stem
from bedset.formats.tables.headings.titles import namesake
from bedset.study.starter.inventory import Entry, Inventory


class LoggedWells:
    """The wells that the folder's logs name, and the folders that have logs of each."""

    def __init__(self, found: Inventory) -> None:
        self.index = WellIndex({})
        self.folders: defaultdict[Path, set[str]] = defaultdict(set)
        for entry in found.of(Kind.LOGS):
            for header in (header for header in entry.headers if header.identity):
                self.folders[entry.path.parent].add(self.add(header))

    def add(self, header: WellHeader) -> str:
        known = self.index.matches(header.uwi) or self.index.matches(header.api)
        known = known or ([] if header.api else self.index.matches(header.name))
        well = known[0] if known else header.identity
        self.index.add(well, header)
        return well

    def called(self, text: str) -> list[str]:
        return self.index.matches(text) or self.index.ending_in(text)

    def of(self, entry: Entry) -> set[str]:
        texts = [text for one in entry.headers for text in (one.uwi, one.api, one.name)]
        return {well for text in texts if text for well in self.called(text)}


def match_files(found: Inventory) -> LoggedWells:
    wells = LoggedWells(found)
    for entry in sorted(found.entries, key=lambda entry: entry.kind != Kind.LOGS):
        if entry.is_nameless:
            _give_well(entry, found, wells)
    for kind in (Kind.SURVEYS, Kind.CHECKSHOTS, Kind.PRESSURES):
        _keep_one_a_well(found, kind, wells)
    for kind in (Kind.HORIZON, Kind.POLYGONS, Kind.VOLUME):
        _give_ids(found, kind)
    return wells


def _give_well(entry: Entry, found: Inventory, wells: LoggedWells) -> None:
    """The well that the sheet, file or folder is named for, else that of the logs beside."""
    beside = wells.folders.get(entry.path.parent, set())
    titles = [entry.options.get("sheet", ""), entry.path.name]
    titles += reversed(entry.path.relative_to(found.folder).parent.parts)
    # The ending keeps a dot in a folder's name from being taken for one.
    well = next(filter(None, (namesake(f"{title}.x", wells.called) for title in titles)), "")
    if not well and len(beside) == 1 and len(wells.folders) > 1:
        well = min(beside)
    if well:
        entry.headers = [wells.index.headers[well]]
        # An upload finds for itself the well of a table that is named for it.
        if entry.kind == Kind.LOGS or namesake(entry.path.name, wells.called) != well:
            entry.options["well"] = entry.headers[0].identity
    elif entry.kind == Kind.LOGS:
        name = " ".join(filter(None, (stem(entry.path.name), entry.options.get("sheet"))))
        is_shared = sum(one.path.name == entry.path.name for one in found.of(Kind.LOGS)) > 1
        name = entry.path.parent.name if is_shared and "sheet" not in entry.options else name
        entry.options["well"], entry.headers = name, [WellHeader(name)]
        wells.folders[entry.path.parent].add(wells.add(WellHeader(name)))
    elif len(wells.index.headers) > 1:
        cause = f"It holds {entry.kind}, but names no well. Add it with its 'well'."
        found.leave_out(entry, cause)


def _keep_one_a_well(found: Inventory, kind: Kind, wells: LoggedWells) -> None:
    """A well has one survey and one set of checkshots: that of the fullest file."""
    taken: dict[str, Entry] = {}
    for entry in sorted(found.of(kind), key=lambda entry: -entry.size):
        own = wells.of(entry) or ({""} if entry.is_nameless else set())
        if rivals := sorted(own & taken.keys()):
            other = found.name(taken[rivals[0]].path)
            found.leave_out(entry, f"{other} has {kind} of the same well, and more rows.")
        else:
            taken |= dict.fromkeys(own, entry)


def _give_ids(found: Inventory, kind: Kind) -> None:
    """Files of one name are numbered; the first keeps the name."""
    uses: Counter[str] = Counter()
    for entry in found.of(kind):
        name = slug(stem(entry.path.name))
        uses[name] += 1
        if uses[name] > 1:
            entry.options["id"] = f"{name}-{uses[name]}"
