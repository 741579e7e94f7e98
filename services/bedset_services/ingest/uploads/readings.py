"""Reads one file of an upload, or recalls what it held. Nothing here writes to the store."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from bedset.core.errors import NotFound
from bedset.core.fields import FieldSettings
from bedset.core.logs import Log
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind, Options, SegyOptions
from bedset.formats.reports import Report
from bedset.store.cache import Remembered, look_up, remember
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Manifest, fingerprint
from bedset.store.verifying import Soundness
from bedset.wire.reading import given
from bedset_services.ingest.uploads.spool import Source, Spool
from bedset_services.runtime.host.memory import release_memory
from bedset_services.runtime.tasks.task import running_code

if TYPE_CHECKING:
    from bedset.formats.segy import Survey

# What a table or a horizon means depends on the other files, so those are always read.
_REMEMBERED_KINDS = (Kind.LOGS, Kind.VOLUME)
_LARGE_BYTES = 16 << 20


@dataclass(frozen=True, eq=False)
class Piece:
    """A part of a file. A log is already encoded, so that memory does not grow with the upload."""

    kind: Kind
    header: WellHeader
    value: "Content | Table | Survey | None"
    line: int = 0
    title: str = ""
    is_assumed: bool = False
    notes: tuple[Note, ...] = ()
    path: Table | None = None


@dataclass(eq=False)
class Reading:
    """``notes`` are the reader's own; ``report`` gains those on matching wells too.

    ``kind`` is that of the first piece. ``recalled`` has what a cached file was stored as before.
    """

    source: Source
    key: str
    kind: Kind
    pieces: list[Piece]
    report: Report
    notes: list[Note]
    cached: bool = False
    recalled: Sequence[Manifest] = ()
    outputs: list[Manifest] = field(default_factory=list)


def read_afresh(source: Source, settings: FieldSettings, spool: Spool, **more: Any) -> Reading:
    """``more`` are options beside the user's."""
    from bedset.formats.reading import read_file

    if source.path is None:
        raise NotFound(f"The field does not hold {source.file.path}. Send it with its data.")
    key, report = _key(source, settings), Report(source.file.path)
    is_large = source.path.stat().st_size > _LARGE_BYTES
    if is_large:
        release_memory()  # The buffers that it came in are a large table's size again.
    found = read_file(source.path, replace(_options(source, settings), **more), report)
    if is_large:
        release_memory()
    if not isinstance(found, list):
        pieces = [Piece(Kind.VOLUME, WellHeader(), found)]
        return Reading(source, key, Kind.VOLUME, pieces, report, report.notes)
    pieces = [
        Piece(
            part.kind,
            part.header,
            _encoded(part.value, part.in_feet, spool)
            if isinstance(part.value, Log)
            else part.value,
            int(part.line),
            part.title,
            part.is_assumed,
            part.notes,
            part.path,
        )
        for first in found
        for part in (first, *first.beside)
    ]
    return Reading(source, key, found[0].kind, pieces, report, list(report.notes))


def _encoded(log: Log, in_feet: bool, spool: Spool) -> Content:
    return spool.encode(log).plus({"in_feet": True} if in_feet else {})


def recalled(
    source: Source, settings: FieldSettings, catalog: Catalog, is_sound: Soundness
) -> Reading | None:
    """What the same file gave before, unless that has since been deleted, lost or damaged."""
    key = _key(source, settings)
    entry = look_up(catalog, key)
    if entry is None or not all(map(is_sound, entry.outputs)):
        return None
    result, kind = entry.result, Kind(entry.result["kind"])
    pieces = [
        Piece(kind, WellHeader(**header), Content(old.kind, old.attributes, old.objects), line)
        for old, (header, line) in zip(entry.outputs, result["pieces"], strict=True)
    ]
    report = Report(source.file.path)
    report.notes = [Note(text, Severity(level), at) for text, level, at in result["notes"]]
    return Reading(source, key, kind, pieces, report, list(report.notes), True, entry.outputs)


def remember_reading(reading: Reading, catalog: Catalog) -> None:
    if all(piece.kind in _REMEMBERED_KINDS for piece in reading.pieces) and not reading.cached:
        result = {
            "kind": reading.kind,
            "pieces": [(asdict(piece.header), piece.line) for piece in reading.pieces],
            "notes": [(note.message, note.severity, note.place) for note in reading.notes],
        }
        remember(catalog, reading.key, Remembered(reading.outputs, result))


def _key(source: Source, settings: FieldSettings) -> str:
    told = [given(source.file), dict(settings.curve_aliases), settings.crs]
    return fingerprint(["ingest", source.sha256, *told, running_code()])


def _options(source: Source, settings: FieldSettings) -> Options:
    told: dict[str, Any] = given(source.file)
    for not_for_readers in ("path", "id", "well", "records"):
        told.pop(not_for_readers, None)
    segy = SegyOptions(**told.pop("segy", {}))
    return Options(**told, segy=segy, curve_aliases=settings.curve_aliases, crs=settings.crs)
