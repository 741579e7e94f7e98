"""Turns a request's selection into references to exactly the revisions that its work will read."""

import itertools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from functools import cache, lru_cache
from typing import Any

from bedset.core.errors import InsufficientData, InvalidInput, NotFound
from bedset.core.fields import FieldSettings
from bedset.store.catalog import Catalog, Store
from bedset.store.heads import WELLS, Heads, Outline, owner_of
from bedset.store.manifests import Manifest, fingerprint
from bedset.v1.calls_pb2 import Selection
from bedset_services.runtime.wells.headers import well_index
from bedset_services.runtime.wells.parts import (
    CHECKSHOTS,
    COMPUTED_LOGS,
    CONDITIONED,
    CORES,
    CORRECTED_TOPS,
    CORRELATED_TOPS,
    FACIES,
    HEADER,
    LOGS,
    PETROPHYSICS,
    PRESSURES,
    TOPS,
    TRAJECTORY,
    Reading,
    Use,
    WellRef,
)
from bedset_services.runtime.wells.pins import fixed, pinned_heads

# For more than these, the whole field is listed rather than each.
_FEW_WELLS = 20
_SINGLE_PARTS = {
    FACIES: Use.FACIES,
    PETROPHYSICS: Use.PETROPHYSICS,
    TOPS: Use.GIVEN_TOPS,
    CORRECTED_TOPS: Use.GIVEN_TOPS,
    CORRELATED_TOPS: Use.CORRELATED_TOPS,
    TRAJECTORY: Use.TRAJECTORY,
    CHECKSHOTS: Use.CHECKSHOTS,
    PRESSURES: Use.PRESSURES,
}


class View:
    """The field as a selection sees it: its pinned revisions, or else the latest ones.

    It notes what its call takes: ``taken`` has the selected parts and the resources asked for,
    and ``named`` those resources by the text that named each. ``judged`` is ``Freshness``'s memory.
    """

    def __init__(
        self, catalog: Catalog, revisions: Collection[str] = (), heads: Heads | None = None
    ) -> None:
        self.catalog = catalog
        self.is_pinned = bool(revisions)
        self.heads = heads or (
            pinned_heads(catalog, revisions) if revisions else catalog.index.read()
        )
        own = self.find(catalog.name)
        self.field = FieldSettings(**own.attributes) if own else FieldSettings()
        self.index, self.crs = well_index(self.heads, self.field)
        self.taken: dict[str, Manifest] = {}
        self.named: dict[str, Manifest] = {}
        self.took_all_wells = False
        self.judged: dict[str, Any] = {}
        self._references: dict[tuple[str, Use], WellRef] = {}

    def updated(self, results: Iterable[Manifest] = (), without: Iterable[Manifest] = ()) -> "View":
        """This view for another call, with newer results, or without some."""
        view = copy(self)
        view.taken, view.named, view.took_all_wells, view._references = {}, {}, False, {}
        view.heads = self.heads.changed(results, (one.name for one in without))
        if view.heads is not self.heads:
            view.judged = {}
        return view

    def check_field(self) -> None:
        if not any(row.headers for row in self.heads.rows.values()):
            raise NotFound(f"There is no {self.catalog.name}. Upload logs to create it.", "field")

    @property
    def well_ids(self) -> list[str]:
        return self.heads.well_ids

    def has_well(self, name: str) -> bool:
        return self.heads.has_well(name.rpartition("/")[2])

    def has_header(self, name: str) -> bool:
        """False where pins leave out the ingested logs that a well's header comes from."""
        return not self.is_pinned or bool(_runs(self.heads.parts(owner_of(name)[0])))

    def find(self, name: str) -> Manifest | None:
        outline = self.heads.get(name)
        return self.catalog.resolve(outline.reference) if outline else None

    def under(self, prefix: str = "") -> list[Manifest]:
        """What it holds of a collection such as "horizons/", or else all, in order of name."""
        return self._manifests(self.heads.under(prefix))

    def resource(self, collection: str, text: str, kind: str = "") -> Manifest:
        """A model, volume, horizon, map or table, by its id, name or reference."""
        name = self.catalog.named(collection, text)
        pinned = self.heads.get(name)
        found = self.catalog.resolve(pinned.reference if pinned else name, kind)
        self.named[text] = self.taken[found.name] = found
        return found

    def ids(self, wells: Collection[str]) -> set[str]:
        if wells:
            self.check_field()
        prefix = f"{self.catalog.name}/wells/"
        direct = {text for text in wells if text.startswith(prefix)}
        ids = {text.removeprefix(prefix) for text in direct}
        for absent in itertools.filterfalse(self.has_well, ids):
            raise NotFound(f"There is no {prefix}{absent}.", "wells")
        return ids | {self.index.get(text) for text in wells if text not in direct}

    def wells(
        self, use: Use, wells: Collection[str] = (), exclude: Collection[str] = ()
    ) -> list[WellRef]:
        """The wells named, or all, in order of id."""
        ids = self.chosen_ids(wells, exclude)
        self.took_all_wells |= not wells
        parts = (one for well in ids for one in self._read_parts(well, use).values())
        _held = self._manifests(parts)  # Read side by side, and known to the store while held.
        return [self.reference(well, use) for well in ids]

    def chosen_ids(self, wells: Collection[str], exclude: Collection[str]) -> list[str]:
        return sorted((self.ids(wells) if wells else set(self.well_ids)) - self.ids(exclude))

    def searching(self, use: Use) -> Iterator[WellRef]:
        """All the wells, each read only when it is reached: for a search that may end early."""
        return (self.reference(well, use) for well in self.well_ids)

    def selected(self, selection: Selection, use: Use) -> list[WellRef]:
        """The selection's wells, of which there must be at least one."""
        if wells := self.wells(use, selection.wells, selection.exclude_wells):
            self.taken |= {part.name: part for well in wells for part in well.parts.values()}
            return wells
        raise InsufficientData(f"No well of {self.catalog.name} is selected. Upload logs first.")

    def reference(self, well: str, use: Use) -> WellRef:
        """A well, by its id or its resource name."""
        well = well.rpartition("/")[2]
        if (well, use) not in self._references:
            self._references[well, use] = self._reference(well, use)
        return self._references[well, use]

    def reading(self, well: str, use: Use) -> Reading:
        """What ``reference`` would read of a well, told without reading any of it."""
        well = well.rpartition("/")[2]
        header, label = self.index.headers[well], self.index.label(well)
        datum_m = self.field.seismic_datum_m if Use.CHECKSHOTS in use else 0.0
        zone_rank = self.field.zone_rank if use & Use.TOPS else ""
        settings = {"crs": self.crs, "zone_rank": zone_rank, "seismic_datum_m": datum_m or None}
        about = _digest({**vars(header), "label": label, **settings})
        digests = {part: one.short_digest for part, one in self._read_parts(well, use).items()}
        return Reading(f"{self.catalog.name}/wells/{well}", use.names, about, digests)

    def _reference(self, well: str, use: Use) -> WellRef:
        outlines, reading = self._read_parts(well, use), self.reading(well, use)
        parts = {part: self.catalog.resolve(one.reference) for part, one in outlines.items()}
        header, label = self.index.headers[well], self.index.label(well)
        zone_rank = self.field.zone_rank if use & Use.TOPS else ""
        return WellRef(reading.well, label, header, self.crs, parts, reading, zone_rank)

    def _read_parts(self, well: str, use: Use) -> dict[str, Outline]:
        parts = self.heads.parts(WELLS + well)
        wanted = [HEADER, *_single_parts(use)]
        wanted += [part for part in parts if part.startswith(CORES) and Use.CORE in use]
        if Use.LOGS in use and CONDITIONED in parts:
            wanted.append(CONDITIONED)
        elif use & (Use.LOGS | Use.INGESTED_LOGS):
            wanted += _runs(parts)
        return {part: parts[part] for part in wanted if part in parts}

    def _manifests(self, outlines: Iterable[Outline]) -> list[Manifest]:
        revisions = [(one.name, one.revision) for one in outlines]
        return list(filter(None, self.catalog.store.manifests(revisions)))


@lru_cache(maxsize=4)
def _pinned(store: Store, field: str, revisions: tuple[str, ...]) -> View:
    return View(store.catalog(field), revisions)


@lru_cache(maxsize=4)
def _latest(store: Store, heads: Heads) -> View:
    return View(store.catalog(heads.field), heads=heads)


def view_of(catalog: Catalog, revisions: Sequence[str], wells: Collection[str] = ()) -> View:
    """The view of a call on some wells, or on all. Calls that see the same share what is judged."""
    if revisions:
        return _pinned(catalog.store, catalog.field, fixed(catalog, revisions)).updated()
    if 0 < len(wells) <= _FEW_WELLS and (stored := catalog.index.stored()):
        # A name that the index lacks may be of a well that is just being uploaded.
        with suppress(NotFound, InvalidInput):
            ids = _latest(catalog.store, stored).ids(wells)
            return view_near(catalog, [f"{catalog.name}/wells/{well}" for well in ids])
    return _latest(catalog.store, catalog.index.read()).updated()


def view_near(catalog: Catalog, names: Collection[str]) -> View:
    """The latest revisions, for a call on these resources."""
    near = names if len(names) <= _FEW_WELLS else None
    return _latest(catalog.store, catalog.index.read(near)).updated()


@cache
def _single_parts(use: Use) -> tuple[str, ...]:
    return tuple(part for part, flag in _SINGLE_PARTS.items() if flag in use)


def _runs(parts: Iterable[str]) -> list[str]:
    return [part for part in parts if part.startswith(LOGS) and part not in COMPUTED_LOGS]


def _digest(facts: Mapping[str, object]) -> str:
    """Only of what is known, so that a release which can know more outdates nothing."""
    known = {key: value for key, value in facts.items() if value not in (None, "", ())}
    return fingerprint(known)[:16]
