"""Turns a request's selection into references to exactly the revisions that its work will read."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from enum import Flag, auto

from bedset.core.errors import InsufficientData, NotFound
from bedset.core.fields import FieldSettings
from bedset.core.identity import WellIndex
from bedset.core.projection import projected
from bedset.core.wells import WellHeader
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest, fingerprint
from bedset.v1.calls_pb2 import Selection

# The names of a well's parts, below its own.
HEADER = "header"
TOPS = "tops"
CORRELATED_TOPS = "correlated-tops"
TRAJECTORY = "trajectory"
CHECKSHOTS = "checkshots"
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
    TOPS = GIVEN_TOPS | CORRELATED_TOPS
    ALL = LOGS | FACIES | PETROPHYSICS | TOPS | CORE | TRAJECTORY | CHECKSHOTS


_SINGLE_PARTS = {
    FACIES: Use.FACIES,
    PETROPHYSICS: Use.PETROPHYSICS,
    TOPS: Use.GIVEN_TOPS,
    CORRELATED_TOPS: Use.CORRELATED_TOPS,
    TRAJECTORY: Use.TRAJECTORY,
    CHECKSHOTS: Use.CHECKSHOTS,
}


@dataclass(frozen=True)
class WellRef:
    """A well as a task is given it: small, fixed, and enough to load it anywhere.

    ``stale`` says that data was ingested after the conditioned log that is about to be read.
    """

    name: str
    label: str
    header: WellHeader
    crs: str
    parts: dict[str, Manifest]
    stale: bool = False
    zone_rank: str = ""

    @property
    def digest(self) -> str:
        """Stands for all that loading the well would give."""
        parts = [part.digest for part in self.parts.values()]
        about = [self.label, asdict(self.header), self.crs, self.stale, self.zone_rank]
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
    """The field as a selection sees it: its pinned revisions, or else the latest ones."""

    def __init__(self, catalog: Catalog, revisions: Collection[str] = ()) -> None:
        self.catalog = catalog
        if revisions:
            manifests = [catalog.resolve(reference) for reference in revisions]
        else:
            manifests = catalog.latest(catalog.name)
        self.resources = {m.name: m for m in sorted(manifests, key=lambda m: (m.name, m.revision))}
        own = self.resources.get(catalog.name)
        self.field = FieldSettings(**own.attributes) if own else FieldSettings()
        self._parts: defaultdict[str, dict[str, Manifest]] = defaultdict(dict)
        for name, manifest in self.resources.items():
            if name.startswith(prefix := f"{catalog.name}/wells/"):
                well, _, part = name.removeprefix(prefix).partition("/")
                self._parts[well][part] = manifest
        headers = {well: _header(parts) for well, parts in self._parts.items()}
        headers, self.crs = projected(headers, self.field.crs)
        self.index = WellIndex(headers, self.field.well_aliases)

    def resource(self, collection: str, text: str, kind: str = "") -> Manifest:
        """A model, volume, horizon, map or table, by its id, name or reference."""
        name = self.catalog.named(collection, text)
        pinned = self.resources.get(name)
        return self.catalog.resolve(pinned.reference if pinned else name, kind)

    def ids(self, wells: Collection[str]) -> set[str]:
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
        return [self._reference(well, use) for well in sorted(ids)]

    def selected(self, selection: Selection, use: Use) -> list[WellRef]:
        """The selection's wells, of which there must be at least one."""
        if wells := self.wells(use, selection.wells, selection.exclude_wells):
            return wells
        raise InsufficientData(f"No well of {self.catalog.name} is selected. Upload logs first.")

    def _reference(self, well: str, use: Use) -> WellRef:
        parts = self._parts[well]
        runs = [part for part in parts if part.startswith(LOGS) and part not in COMPUTED_LOGS]
        cores = [part for part in parts if part.startswith(CORES)]
        conditioned = parts.get(CONDITIONED) if Use.LOGS in use else None
        wanted = [HEADER, *(part for part, flag in _SINGLE_PARTS.items() if flag in use)]
        wanted += cores if Use.CORE in use else []
        if use & (Use.LOGS | Use.INGESTED_LOGS):
            wanted += [CONDITIONED] if conditioned else runs
        sources = runs + (cores if conditioned and "core" in conditioned.objects else [])
        return WellRef(
            f"{self.catalog.name}/wells/{well}",
            self.index.label(well),
            self.index.headers[well],
            self.crs,
            {part: parts[part] for part in wanted if part in parts},
            stale=bool(conditioned and any(_is_newer(parts[p], conditioned) for p in sources)),
            zone_rank=self.field.zone_rank if use & Use.TOPS else "",
        )


def _header(parts: dict[str, Manifest]) -> WellHeader:
    """The well table's word first, then each log's, then the record of the well's creation."""
    header = WellHeader()
    for part in (HEADER, *(part for part in parts if part.startswith(LOGS)), ""):
        if part in parts:
            header = header.filled_from(WellHeader(**parts[part].attributes.get("header", {})))
    told = parts[HEADER].attributes["header"] if HEADER in parts else {}
    if told.get("latitude") is not None and told.get("x_m") is None:
        return replace(header, x_m=None, y_m=None)
    return header


def _is_newer(source: Manifest, result: Manifest) -> bool:
    made_from = result.attributes.get("sources", {})
    return bool(made_from.get(source.name) != source.digest)
