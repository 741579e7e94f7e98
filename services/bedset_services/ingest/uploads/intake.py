"""Ingests spooled files: reads and places them all, and only then writes to the store."""

import contextvars
import operator
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from bedset.core.cancellation import checkpoint
from bedset.core.fields import FieldSettings
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind
from bedset.store import encoding
from bedset.store.backend import WRITERS
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage, Manifest, fingerprint, plain
from bedset.store.verifying import Soundness
from bedset.store.volumes import new_volume
from bedset.wire.reading import given
from bedset_services.ingest.field_settings import save_settings
from bedset_services.ingest.uploads.evidence import Evidence
from bedset_services.ingest.uploads.naming import Placed, place
from bedset_services.ingest.uploads.readings import Reading, read_afresh, recalled, remember_reading
from bedset_services.ingest.uploads.roster import Roster
from bedset_services.ingest.uploads.settling import settled
from bedset_services.ingest.uploads.spool import Source, Spool
from bedset_services.ingest.uploads.well_records import well_records
from bedset_services.runtime.tasks.executors import ahead
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.selection import View

if TYPE_CHECKING:
    from bedset.formats.segy import Survey

T = TypeVar("T")
R = TypeVar("R")

ORIGINAL = "original"
_MOST_NOTES_KEPT = 100
_BLOCKS_AT_ONCE = 4


@dataclass(frozen=True)
class Ingested:
    """``resources`` are the field, the wells and all their parts that the upload touched."""

    readings: list[Reading]
    resources: list[Manifest]


@dataclass(frozen=True)
class Intake:
    catalog: Catalog
    spool: Spool
    settings: FieldSettings
    caller: str
    workers: int
    is_sound: Soundness
    _read_early: dict[Source, Future[Reading]] = field(default_factory=dict)

    @contextmanager
    def reading_ahead(self) -> Iterator[None]:
        """Reads each file while the next is arriving. A refusal waits until ``ingest``."""
        with ThreadPoolExecutor(self.workers) as threads, ExitStack() as if_broken_off:

            def start(source: Source) -> None:
                run = contextvars.copy_context().run
                self._read_early[source] = early = threads.submit(run, self._read, source)
                if_broken_off.callback(early.cancel)

            self.spool.on_arrival = start
            yield
            if_broken_off.pop_all()
        self.spool.on_arrival = lambda source: None

    def ingest(self, roster: Roster, add_wells: bool, view: View | None) -> Ingested:
        readings = self._each(self._reading, self.spool.sources)
        gather = partial(Evidence, roster=roster, catalog=self.catalog, view=view)
        pieces = settled(place(readings, roster, add_wells), gather, self._read_again)
        records = well_records(pieces, gather(pieces), self.settings.crs)
        groups: defaultdict[str, list[Placed]] = defaultdict(list)
        for placed in pieces:
            groups[f"{self.catalog.name}/{placed.name}"].append(placed)

        # Every file is sound. Bulk data goes first, and stays invisible until a manifest names it.
        drafts = self._each(lambda name: self._draft(name, groups[name]), list(groups))
        fresh = [draft for draft in drafts if isinstance(draft, Content)]
        keys = list({key for one in fresh for key in one.objects.values()})
        self._each(self.spool.store, keys, WRITERS)
        checkpoint()

        # From here a caller that leaves does not stop the work, lest it be half visible.
        with self.catalog.batch() as batch:
            resources = replace(self, catalog=batch)._commit(readings, records, groups, drafts)
        self.catalog.index.read(near=())  # A new field's first reader should find an index.
        return Ingested(readings, resources)

    def _commit(
        self,
        readings: Sequence[Reading],
        records: Mapping[str, WellHeader],
        groups: Mapping[str, Sequence[Placed]],
        drafts: Sequence[Content | Manifest],
    ) -> list[Manifest]:
        resources = [save_settings(self.catalog, self.settings, self.caller)]
        with ThreadPoolExecutor(WRITERS) as threads:
            resources += threads.map(self._save_well, records, records.values())
            parts = list(threads.map(self._save, groups, groups.values(), drafts))
            for manifest, group in zip(parts, groups.values(), strict=True):
                for reading in dict.fromkeys(placed.reading for placed in group):
                    reading.outputs.append(manifest)
            list(threads.map(lambda reading: remember_reading(reading, self.catalog), readings))
        return resources + parts

    def _reading(self, source: Source) -> Reading:
        early = self._read_early.pop(source, None)
        return early.result() if early else self._read(source)

    def _read(self, source: Source) -> Reading:
        checkpoint()
        known = recalled(source, self.settings, self.catalog, self.is_sound)
        return known or read_afresh(source, self.settings, self.spool)

    def _read_again(self, reading: Reading, options: dict[str, str]) -> Reading:
        return read_afresh(reading.source, self.settings, self.spool, **options)

    def _each(self, work: Callable[[T], R], items: Sequence[T], workers: int = 0) -> list[R]:
        """Work on threads, each with the call's cancellation. The first failure ends it."""
        context = contextvars.copy_context()

        def step(item: T) -> R:
            context.copy().run(checkpoint)
            return context.copy().run(work, item)

        with ThreadPoolExecutor(workers or self.workers) as threads:
            return list(threads.map(step, items))

    def _draft(self, name: str, group: Sequence[Placed]) -> Content | Manifest:
        """What to store under a name, or the revision that already says it.

        A well's rows stay as they are when only other wells' rows of their file have changed, so
        that a table which gains a well does not make every result stale.
        """
        content, head = self._content(group), self.catalog.find(name)
        if head and not (self.is_sound(head) and _has_records(head, group)):
            head = None
        is_shared_file = group[0].well and group[0].piece.kind != Kind.LOGS
        if head and is_shared_file and _same_data(head, content):
            return head
        sources = dict.fromkeys(self.spool.key_of(placed.reading.source) for placed in group)
        roles = (ORIGINAL, *(f"{ORIGINAL}-{number}" for number in range(2, len(sources) + 1)))
        content = content.plus(objects=dict(zip(roles, sources, strict=True)))
        if not is_shared_file:
            notes = group[0].reading.notes[:_MOST_NOTES_KEPT]
            content = content.plus({"notes": [f"{note.severity}: {note}" for note in notes]})
        is_same = head and _same_data(head, content) and head.objects == content.objects
        return head if head and is_same else content

    def _content(self, group: Sequence[Placed]) -> Content:
        reading, piece = group[0].reading, group[0].piece
        match piece.value:
            case None:
                return Content("header", _head(group))
            case Content():
                is_log = reading.kind == Kind.LOGS
                return piece.value.plus({"header": asdict(piece.header)} if is_log else {})
            case Table() if piece.kind == Kind.SURVEYS and any(_head(group)["header"].values()):
                return self.spool.encode(piece.value).plus(_head(group))
            case Table():
                return self.spool.encode(_joined(group) if len(group) > 1 else piece.value)
            case survey:
                return self._store_volume(survey, reading.source)

    def _store_volume(self, survey: "Survey", source: Source) -> Content:
        layout, geometry = survey.layout, survey.geometry
        address = fingerprint([source.sha256, layout.sample_format, layout.samples, layout.start])
        volume = new_volume(self.catalog.objects, address, geometry)
        blocks = enumerate(survey.blocks(volume.traces.block_rows))
        writes = (partial(volume.traces.write_block, *block) for block in blocks)
        # The store takes the file and the first blocks while the next ones are decoded.
        with ThreadPoolExecutor(1) as thread:
            stored = thread.submit(self.spool.store, self.spool.key_of(source))
            list(ahead(operator.call, writes, _BLOCKS_AT_ONCE))
        stored.result()
        return encoding.write(self.catalog.objects, volume)

    def _save_well(self, well: str, record: WellHeader) -> Manifest:
        content = Content("well", {"header": asdict(record)})
        return self.catalog.commit(f"{self.catalog.name}/wells/{well}", content, self._lineage())

    def _save(self, name: str, group: Sequence[Placed], draft: Content | Manifest) -> Manifest:
        if isinstance(draft, Manifest):
            return draft
        sources = {one.reading.source.sha256: one.reading.source.file for one in group}
        files = [{**given(file), "sha256": sha256} for sha256, file in sources.items()]
        return self.catalog.commit(name, draft, self._lineage(files=files))

    def _lineage(self, **parameters: object) -> Lineage:
        return Lineage("ingest.upload", (), parameters, None, running_code(), self.caller)


def _has_records(head: Manifest, group: Sequence[Placed]) -> bool:
    """A new version of a record gets a revision that names it, though its data be the same."""
    kept = {
        one for file in head.lineage.parameters.get("files", ()) for one in file.get("records", ())
    }
    return all(kept.issuperset(one.reading.source.file.records) for one in group)


def _same_data(head: Manifest, content: Content) -> bool:
    """Whether a revision holds the content, whichever files each came from."""
    data = {role: key for role, key in content.objects.items() if not role.startswith(ORIGINAL)}
    return head.attributes == plain(content.attributes) and data.items() <= head.objects.items()


def _head(group: Sequence[Placed]) -> dict[str, Any]:
    """What tables say of a wellhead. They may call it anything; its identity stays the logs'."""
    header, *others = (replace(one.piece.header, name="", uwi="") for one in group)
    for one, other in zip(group[1:], others, strict=True):
        if other.filled_from(header) != header.filled_from(other):
            message = f"{group[0].reading.report.name} gives {one.piece.header.identity} otherwise,"
            one.reading.report.warn(f"{message} and stands. Keep one.", one.piece.line)
        header = header.filled_from(other)
    return {"header": asdict(header)}


def _joined(group: Sequence[Placed]) -> Table:
    """The tops of one well from several files, or under several spellings of its name."""
    tables = (one.piece.value for one in group if isinstance(one.piece.value, Table))
    distinct = {(row["top"], row["md_m"]): row for table in tables for row in table}
    tops = Table.from_rows(list(distinct.values()))
    return tops.rows(np.argsort(tops["md_m"], kind="stable"))
