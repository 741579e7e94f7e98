"""Turns a request's selection into references to exactly the revisions that its work will read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import asdict, dataclass, replace
from enum import Flag, auto
from functools import lru_cache, reduce
from operator import or_
from typing import Any

from bedset.core.errors import InsufficientData, NotFound
from bedset.core.fields import FieldSettings
from bedset.core.headers import of_runs
from bedset.core.identity import WellIndex
from bedset.core.projection import projected
from bedset.core.wells import WellHeader
from bedset.store.catalog import Catalog, Store
from bedset.store.manifests import RUN, Manifest, fingerprint
from bedset.v1.calls_pb2 import Selection

# The names of a well's parts, below its own.
HEADER = "header"
TOPS = "tops"
CORRECTED_TOPS = "corrected-tops"
CORRELATED_TOPS = "correlated-tops"
TRAJECTORY = "trajectory"
CHECKSHOTS = "checkshots"
PRESSURES = "pressures"
CORES = "core/"
LOGS = "logs/"
CONDITIONED = "logs/conditioned"
FACIES = "logs/facies"
PETROPHYSICS = "logs/petrophysics"
COMPUTED_LOGS = (CONDITIONED, FACIES, PETROPHYSICS)


class Use(Flag):
    """What a task reads of a well. Only that enters its lineage and its cache key."""

    INGESTED_LOGS = auto()
    LOGS = auto()  # the conditioned log; until there is one, the ingested logs spliced
    FACIES = auto()
    PETROPHYSICS = auto()
    GIVEN_TOPS = auto()
    CORRELATED_TOPS = auto()
    CORE = auto()
    TRAJECTORY = auto()
    CHECKSHOTS = auto()
    PRESSURES = auto()
    TOPS = GIVEN_TOPS | CORRELATED_TOPS
    INGESTED = INGESTED_LOGS | GIVEN_TOPS | CORE | TRAJECTORY | CHECKSHOTS
    ALL = LOGS | FACIES | PETROPHYSICS | TOPS | CORE | TRAJECTORY | CHECKSHOTS

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(str(flag.name).lower() for flag in self)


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


@dataclass(frozen=True)
class Reading:
    """What was read of a well: the digest of each part, and one of its header and settings."""

    well: str
    use: tuple[str, ...]
    header: str
    parts: dict[str, str]

    @property
    def flags(self) -> Use:
        return reduce(or_, (Use[name.upper()] for name in self.use))


@dataclass(frozen=True)
class WellRef:
    """A well as a task is given it: small, fixed, and enough to load it anywhere."""

    name: str
    label: str
    header: WellHeader
    crs: str
    parts: dict[str, Manifest]
    reading: Reading
    zone_rank: str = ""

    @property
    def digest(self) -> str:
        """Stands for all that loading the well would give."""
        parts = [part.digest for part in self.parts.values()]
        about = [self.label, asdict(self.header), self.crs, self.zone_rank]
        return fingerprint([parts, *about])

    def under(self, prefix: str) -> list[Manifest]:
        return [manifest for part, manifest in self.parts.items() if part.startswith(prefix)]

    def has_curve(self, key: str) -> bool:
        """Whether any of its logs has values of this mnemonic or family, without loading them."""
        curves = (curve for log in self.under(LOGS) for curve in log.attributes["curves"])
        return any(
            curve["count"] and key.casefold() in (curve["mnemonic"].casefold(), curve["family"])
            for curve in curves
        )


class View:
    """The field as a selection sees it: its pinned revisions, or else the latest ones.

    It notes what its call takes: ``taken`` has the selected parts and the resources asked for,
    and ``named`` those resources by the text that named each. ``judged`` is ``Freshness``'s memory.
    """

    def __init__(self, catalog: Catalog, revisions: Collection[str] = ()) -> None:
        self.catalog = catalog
        self.is_pinned = bool(revisions)
        if revisions:
            manifests = [one for reference in revisions for one in _pinned_by(catalog, reference)]
        else:
            manifests = catalog.latest(catalog.name)
        self.resources = {m.name: m for m in sorted(manifests, key=lambda m: (m.name, m.revision))}
        own = self.resources.get(catalog.name)
        self.field = FieldSettings(**own.attributes) if own else FieldSettings()
        self._parts = _by_well(self.resources)
        headers = {well: _header(parts, self.field.crs) for well, parts in self._parts.items()}
        headers, self.crs = projected(headers, self.field.crs)
        self.index = WellIndex(headers, self.field.well_aliases)
        self.taken: dict[str, Manifest] = {}
        self.named: dict[str, Manifest] = {}
        self.took_all_wells = False
        self.judged: dict[str, Any] = {}
        self._references: dict[tuple[str, Use], WellRef] = {}

    def updated(self, results: Iterable[Manifest] = (), without: Iterable[Manifest] = ()) -> "View":
        """This view for another call, with newer results, or without some."""
        view, newer, gone = copy(self), {one.name: one for one in results}, list(without)
        view.taken, view.named, view.took_all_wells = {}, {}, False
        if newer or gone:
            view.resources = dict(sorted((self.resources | newer).items()))
            for manifest in gone:
                del view.resources[manifest.name]
            view._parts, view._references, view.judged = _by_well(view.resources), {}, {}
        return view

    def check_field(self) -> None:
        if not self.resources:
            raise NotFound(f"There is no {self.catalog.name}. Upload logs to create it.", "field")

    @property
    def well_ids(self) -> list[str]:
        return sorted(self._parts)

    def has_well(self, name: str) -> bool:
        return name.rpartition("/")[2] in self._parts

    def has_header(self, name: str) -> bool:
        """False where pins leave out the ingested logs that a well's header comes from."""
        return not self.is_pinned or bool(_runs(self._parts[name.rpartition("/")[2]]))

    def resource(self, collection: str, text: str, kind: str = "") -> Manifest:
        """A model, volume, horizon, map or table, by its id, name or reference."""
        name = self.catalog.named(collection, text)
        pinned = self.resources.get(name)
        found = self.catalog.resolve(pinned.reference if pinned else name, kind)
        self.named[text] = self.taken[found.name] = found
        return found

    def ids(self, wells: Collection[str]) -> set[str]:
        if wells:
            self.check_field()
        prefix = f"{self.catalog.name}/wells/"
        direct = {text for text in wells if text.startswith(prefix)}
        ids = {text.removeprefix(prefix) for text in direct}
        for absent in ids - self._parts.keys():
            raise NotFound(f"There is no {prefix}{absent}.", "wells")
        return ids | {self.index.get(text) for text in wells if text not in direct}

    def wells(
        self, use: Use, wells: Collection[str] = (), exclude: Collection[str] = ()
    ) -> list[WellRef]:
        """The wells named, or all, in order of id."""
        ids = (self.ids(wells) if wells else set(self._parts)) - self.ids(exclude)
        self.took_all_wells |= not wells
        return [self.reference(well, use) for well in sorted(ids)]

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

    def _reference(self, well: str, use: Use) -> WellRef:
        parts = self._parts[well]
        wanted = [HEADER, *(part for part, flag in _SINGLE_PARTS.items() if flag in use)]
        wanted += [part for part in parts if part.startswith(CORES) and Use.CORE in use]
        if Use.LOGS in use and CONDITIONED in parts:
            wanted.append(CONDITIONED)
        elif use & (Use.LOGS | Use.INGESTED_LOGS):
            wanted += _runs(parts)
        read = {part: parts[part] for part in wanted if part in parts}
        name, label = f"{self.catalog.name}/wells/{well}", self.index.label(well)
        header = self.index.headers[well]
        zone_rank = self.field.zone_rank if use & Use.TOPS else ""
        datum_m = self.field.seismic_datum_m if Use.CHECKSHOTS in use else 0.0
        settings = {"crs": self.crs, "zone_rank": zone_rank, "seismic_datum_m": datum_m or None}
        about = _digest({**vars(header), "label": label, **settings})
        digests = {part: manifest.short_digest for part, manifest in read.items()}
        reading = Reading(name, use.names, about, digests)
        return WellRef(name, label, header, self.crs, read, reading, zone_rank)


@lru_cache(maxsize=8)
def _pinned(store: Store, field: str, revisions: tuple[str, ...]) -> View:
    return View(store.catalog(field), revisions)


def view_of(catalog: Catalog, revisions: Sequence[str]) -> View:
    """A study makes many calls with the same pins, whose view never changes."""
    if not revisions:
        return View(catalog)
    return _pinned(catalog.store, catalog.field, tuple(revisions)).updated()


def split_name(name: str) -> tuple[str, str]:
    """The well that a resource belongs to, if any, and the rest of its name.

    >>> split_name("fields/troll/wells/a-1/logs/facies"), split_name("fields/troll/maps/top")
    (('fields/troll/wells/a-1', 'logs/facies'), ('', 'maps/top'))
    """
    words = name.split("/")
    if words[2:3] == ["wells"]:
        return "/".join(words[:4]), "/".join(words[4:])
    return "", "/".join(words[2:])


def title_of(name: str) -> str:
    """What a person calls a result, such as "facies" or "model 'facies'"."""
    well, rest = split_name(name)
    if well:
        return (
            "conditioned log" if rest == CONDITIONED else rest.removeprefix(LOGS).replace("-", " ")
        )
    collection, _, own = rest.partition("/")
    if collection == "studies":
        return f"run of the study '{own.partition('/')[0]}'"
    return f"{collection.removesuffix('s')} '{own}'"


def _pinned_by(catalog: Catalog, reference: str) -> list[Manifest]:
    """A run stands for all that it read and wrote."""
    manifest = catalog.resolve(reference)
    is_run = manifest.kind == RUN
    return list(map(catalog.resolve, manifest.lineage.inputs)) if is_run else [manifest]


def _by_well(resources: Mapping[str, Manifest]) -> dict[str, dict[str, Manifest]]:
    parts: defaultdict[str, dict[str, Manifest]] = defaultdict(dict)
    for name, manifest in resources.items():
        well, part = split_name(name)
        if well:
            parts[well.rpartition("/")[2]][part] = manifest
    return dict(parts)


def _runs(parts: Iterable[str]) -> list[str]:
    return [part for part in parts if part.startswith(LOGS) and part not in COMPUTED_LOGS]


def _digest(facts: Mapping[str, object]) -> str:
    """Only of what is known, so that a release which can know more outdates nothing."""
    known = {key: value for key, value in facts.items() if value not in (None, "", ())}
    return fingerprint(known)[:16]


def _header(parts: dict[str, Manifest], crs: str) -> WellHeader:
    """The well table's word first, then the survey's, the logs', and the well's own record."""

    def of(part: str) -> WellHeader:
        return WellHeader(**parts[part].attributes.get("header", {}) if part in parts else {})

    logged = of_runs(
        [of(part) for part in parts if part.startswith(LOGS) and part not in COMPUTED_LOGS]
    )
    told = of(HEADER)
    header = told.filled_from(of(TRAJECTORY)).filled_from(logged).filled_from(of(""))
    if told.x_m is not None and told.latitude is None:
        # Being in the field's system, they do not yield to a log's degrees.
        return replace(header, crs=told.crs or crs)
    if told.latitude is not None and told.x_m is None:
        return replace(header, x_m=None, y_m=None, crs="")
    return header
