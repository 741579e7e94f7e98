"""What an upload and its field know together, which no one file says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import Top, Well, WellHeader
from bedset.formats.options import Kind
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Manifest
from bedset_services.ingest.uploads.naming import Placed
from bedset_services.ingest.uploads.roster import Roster
from bedset_services.runtime.wells import parts as part
from bedset_services.runtime.wells.selection import View

_VERTICAL = (Family.TVD, Family.TVDSS, Family.ELEVATION)
# The first release stored no more than this note of a log that was in feet.
_FROM_FEET = "Depth was converted from ft"


@dataclass(frozen=True)
class Logged:
    """The depths that a log covers, whether its file had feet, and what it measures."""

    top_md_m: float
    base_md_m: float
    in_feet: bool
    families: frozenset[str]

    @property
    def has_path(self) -> bool:
        return not self.families.isdisjoint(_VERTICAL)


class Evidence:
    """The upload's pieces stand before what the field holds, which a view may hide."""

    def __init__(
        self, placed: Sequence[Placed], roster: Roster, catalog: Catalog, view: View | None
    ) -> None:
        self._roster, self._catalog = roster, catalog
        self._placed: defaultdict[str, list[Placed]] = defaultdict(list)
        for one in placed:
            self._placed[one.well].append(one)
        self._view = view

    @property
    def well_ids(self) -> list[str]:
        return list(self._roster.index.headers)

    def logs(self, well: str) -> list[Logged]:
        values = (one.piece.value for one in self._placed[well])
        found = [value.attributes for value in values if isinstance(value, Content)]
        stored = []
        if self._view and self._view.has_well(well):
            stored = self._view.reference(well, part.Use.INGESTED_LOGS).under(part.LOGS)
        found += [one.attributes for one in stored if "notes" in one.attributes]
        return [
            Logged(
                about["top_md_m"],
                about["base_md_m"],
                "in_feet" in about or any(_FROM_FEET in note for note in about.get("notes", ())),
                frozenset(curve["family"] for curve in about["curves"]),
            )
            for about in found
            if about["rows"]
        ]

    def logged_elevation(self, well: str) -> float | None:
        return self._roster.index.headers[well].kb_m

    def stated_header(self, well: str) -> WellHeader:
        """What tables of wells, surveys and logs say of a well, in that order, under its name."""
        header, known = WellHeader(), self._roster.index.headers[well]
        for kind in (Kind.WELLS, Kind.SURVEYS):
            for one in (one for one in self._placed[well] if one.piece.kind == kind):
                header = header.filled_from(one.piece.header)
        return replace(header.filled_from(known), name=known.name, uwi=known.uwi, api=known.api)

    def record(self, well: str) -> WellHeader:
        stored = self._stored(f"wells/{well}")
        return WellHeader(**stored.attributes["header"]) if stored else WellHeader()

    def well(self, well: str) -> Well:
        """A well without its logs: its head, its survey, and its tops at measured depths."""
        header = self.stated_header(well)
        for one in self._placed[well]:
            header = header.filled_from(WellHeader(kb_m=one.piece.header.kb_m))
        picks = (row for row in self._table(well, Kind.TOPS, part.TOPS) if "md_m" in row)
        tops = tuple(Top(row["top"], row["md_m"]) for row in picks)
        survey = self._table(well, Kind.SURVEYS, part.TRAJECTORY)
        return Well(header, Log(np.empty(0), ()), tops, survey=survey)

    def volumes(self) -> Iterator[Geometry]:
        for one in self._placed[""]:
            if one.piece.kind == Kind.VOLUME:
                yield self._geometry(one)
        for manifest in self._view.under("volumes/") if self._view else ():
            if manifest.lineage.task == "ingest.upload":
                yield self._catalog.volume(manifest).geometry

    def _stored(self, name: str) -> Manifest | None:
        return self._view.find(f"{self._catalog.name}/{name}") if self._view else None

    def _geometry(self, placed: Placed) -> Geometry:
        value = placed.piece.value
        if isinstance(value, Content):
            return self._catalog.volume(placed.reading.recalled[0]).geometry
        assert value is not None and not isinstance(value, Table)
        return value.geometry

    def _table(self, well: str, kind: Kind, name: str) -> Table:
        pieces = (one.piece for one in self._placed[well] if one.piece.kind == kind)
        if tables := [piece.value for piece in pieces if isinstance(piece.value, Table)]:
            return Table.concatenate(tables)
        stored = self._stored(f"wells/{well}/{name}")
        return self._catalog.table(stored) if stored else Table({})
