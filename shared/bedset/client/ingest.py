"""The ingest service's calls."""

import itertools
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from google.protobuf.field_mask_pb2 import FieldMask

from bedset.client.progress import Advance, progress_bar
from bedset.client.scope import Calls, Wells, method_of
from bedset.client.staleness import warn_of_stale
from bedset.client.transfers import LocalFile, format_of, local_files, save_files
from bedset.core.errors import InsufficientData
from bedset.core.logs import Log
from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.v1 import ingest_pb2 as pb
from bedset.v1 import options as typed
from bedset.v1.calls_pb2 import Receipt
from bedset.v1.resources_pb2 import Field
from bedset.wire.building import build

if TYPE_CHECKING:
    import pandas as pd

# A path, or the fields of a File: a path with options of its own.
FileLike = str | Path | Mapping[str, Any] | pb.File
# A file and its SHA-256.
Offer = tuple[LocalFile, str]


class IngestCalls(Calls):
    def upload(
        self,
        *files: FileLike,
        kind: str | None = None,
        well: str | None = None,
        settings: Mapping[str, Any] | None = None,
        add_wells: bool = False,
        **options: Unpack[typed.FileOptions],
    ) -> list[pb.FileReport]:
        """Ingest files, all or none, and return the quality report of each.

        ``kind``, ``well`` and ``options`` are the fields of File, and apply to every file given
        by its path. ``settings`` replace the field's. Files that the field has read are not sent.
        """
        shared = {"kind": kind, "well": well, **options}
        local = local_files(_described(file, shared) for file in files)
        terms = {"field": self._scope.name, "settings": settings, "add_wells": add_wells}
        first = build(pb.UploadRequest, terms)
        with progress_bar("Reading files", self._scope.progress) as advance:
            with ThreadPoolExecutor(4) as threads:
                offers = list(zip(local, threads.map(LocalFile.sha256, local), strict=True))
            requests = partial(self._requests, first, offers, advance)
            *answers, last = self._scope.connection.stream(method_of(first), requests)
        reports = [answer.file for answer in answers]
        last.receipt.notes.extend(note for report in reports for note in report.notes)
        self._scope.received(first, last.receipt)
        return reports

    def upload_table(
        self,
        data: "pd.DataFrame | Mapping[str, Any] | Table | Log",
        name: str,
        *,
        kind: str | None = None,
        well: str | None = None,
        **options: Unpack[typed.TableOptions],
    ) -> pb.FileReport:
        """Ingest a data frame, or arrays by heading, as a CSV file called ``name`` would be.

        Headings may carry units, as in "MD [ft]". A frame's index counts if it has a name.
        """
        from bedset.formats.tables import write_csv

        with tempfile.TemporaryDirectory(prefix="bedset-") as folder:
            path = Path(folder, f"{slug(name)}.csv")
            path.write_bytes(write_csv(_as_table(data)))
            kind = "logs" if isinstance(data, Log) else kind
            return self.upload(path, kind=kind, well=well, decimal_mark=".", **options)[0]

    def import_files(
        self, *files: FileLike, add_wells: bool = False, **options: Unpack[typed.ImportOptions]
    ) -> Receipt:
        """``upload``, for paths or patterns in the field's folder of the server's import prefix."""
        described = [_described(file, options) for file in files]
        request = pb.ImportRequest(field=self._scope.name, files=described, add_wells=add_wells)
        with progress_bar("Importing files", self._scope.progress) as advance:
            operation = self._scope.wait(self._scope.call(request), "ingest", advance)
        receipt = pb.ImportResponse.FromString(operation.response.value).receipt
        self._scope.received(request, receipt)
        return receipt

    def update_field(self, **settings: Unpack[typed.FieldOptions]) -> Field:
        """Change any setting of the Field message, such as ``crs`` or ``zone_rank``."""
        field = build(Field, {**settings, "name": self._scope.name})
        request = pb.UpdateFieldRequest(field=field, update_mask=FieldMask(paths=settings))
        updated: Field = self._scope.call(request)
        if self._scope.pins is not None:
            self._scope.pins[self._scope.name] = self._scope.name
        warn_of_stale(updated.notes)
        return updated

    def edit_tops(
        self,
        well: str,
        tops: Mapping[str, float | Mapping[str, Any]] | None = None,
        *,
        remove: str | Iterable[str] = (),
        revision: int | None = None,
    ) -> pb.EditTopsResponse:
        """Add or move ``tops``, such as ``{"Brent": 2410.5}``, and ``remove`` others.

        In place of a depth, give the fields of TopEdit. ``revision`` is that of the tops as they
        were read: the call then fails if someone else has changed them.
        """
        edits = top_edits(tops or {}, remove)
        fields = {"field": self._scope.name, "revisions": self._scope.pinned(), "well": well}
        request = build(pb.EditTopsRequest, {**fields, "edits": edits, "revision": revision})
        response: pb.EditTopsResponse = self._scope.call(request)
        self._scope.received(request, response.receipt)
        return response

    def correct_tops(
        self, well: str, corrections: Iterable[Mapping[str, Any]], *, revision: int | None = None
    ) -> pb.EditTopsResponse:
        """Replace a well's corrections, such as ``[{"name": "Brent", "md_m": 2410.5}]``.

        They stand over its given and carried tops, and outlast new uploads of those.
        """
        place = {"field": self._scope.name, "revisions": self._scope.pinned(), "well": well}
        change = {"corrections": list(corrections), "revision": revision}
        request = build(pb.CorrectTopsRequest, place | change)
        response: pb.EditTopsResponse = self._scope.call(request)
        self._scope.received(request, response.receipt)
        return response

    def export(
        self, name: str | Sequence[str], path: str | Path, *, layer: str = "", feet: bool = False
    ) -> Path:
        """Write a log, table, map or volume, such as "volumes/seismic", or several logs or tables.

        The path's ending picks the format: .las, .csv, .parquet or .sgy; or, for one ``layer``
        of a map, .zmap, .irap, .gri, .geojson or .asc, which gains a .prj if its system is known.
        """
        first, *also = map(self._reference, [name] if isinstance(name, str) else name)
        form = format_of(Path(path).suffix)
        request = pb.ExportRequest(name=first, format=form, also=also, layer=layer, feet=feet)
        [written] = save_files(self._scope.stream(request), lambda name: Path(path))
        if form == pb.FILE_FORMAT_ESRI_ASCII:
            with suppress(InsufficientData):
                self.export(first, written.with_suffix(".prj"))
        return written

    def export_wells(
        self,
        to: str | Path | Callable[[str], Path],
        wells: Wells = (),
        format: str = "las",
        *,
        feet: bool = False,
    ) -> list[Path]:
        """Write a file for each well, with its logs and all its results.

        ``to`` is a folder, or a function from a well's resource name to the path of its file.
        """
        selection = self._scope.selection(wells)
        request = pb.ExportWellsRequest(
            selection=selection, format=format_of(f".{format}"), feet=feet
        )

        def path_for(well: str) -> Path:
            return to(well) if callable(to) else Path(to, f"{well.rpartition('/')[2]}.{format}")

        with progress_bar("Writing wells", self._scope.progress):
            return list(save_files(self._scope.stream(request), path_for))

    def _reference(self, name: str) -> str:
        full = name if name.startswith("fields/") else f"{self._scope.name}/{name}"
        return self._scope.resource("", full)

    def _requests(
        self, first: pb.UploadRequest, offers: Sequence[Offer], advance: Advance
    ) -> Iterator[pb.UploadRequest]:
        """Asks what the server has, which after a failed attempt is more, and sends the rest."""
        request = pb.FindFilesRequest(
            field=first.field,
            settings=first.settings if first.HasField("settings") else None,
            files=[local.file for local, _ in offers],
            sha256=[sha256 for _, sha256 in offers],
        )
        known: pb.FindFilesResponse = self._scope.call(request)
        opening = pb.UploadRequest(isolated=self._scope.pins is not None, upload_id=known.upload_id)
        opening.revisions.extend(self._scope.pinned())
        opening.MergeFrom(first)
        return itertools.chain([opening], _unsent(offers, known, advance))


def _unsent(
    offers: Sequence[Offer], known: pb.FindFilesResponse, advance: Advance
) -> Iterator[pb.UploadRequest]:
    sizes = [0 if found else one.size for (one, _), found in zip(offers, known.found, strict=True)]
    start, total = 0, sum(sizes)
    for (local, sha256), size in zip(offers, sizes, strict=True):
        sent = min(max(known.held_bytes - start, 0), size)
        yield pb.UploadRequest(file=local.file, sha256=sha256, held_bytes=sent)
        for piece in local.pieces(sent) if sent < size else ():
            yield pb.UploadRequest(data=piece)
            sent += len(piece)
            # Sending is about half of the work; the server reads the files after it.
            advance(start + sent, 2 * total)
        start += size


def top_edits(
    tops: Mapping[str, float | Mapping[str, Any]], remove: str | Iterable[str] = ()
) -> list[dict[str, Any]]:
    removed = [remove] if isinstance(remove, str) else remove
    edits = [{"name": name, "remove": True} for name in removed]
    for name, place in tops.items():
        edits.append({"name": name, **(place if isinstance(place, Mapping) else {"md_m": place})})
    return edits


def _described(file: FileLike, shared: Mapping[str, Any]) -> pb.File:
    if isinstance(file, pb.File):
        return file
    own = file if isinstance(file, Mapping) else {"path": file}
    return build(pb.File, {**shared, **own, "path": str(own.get("path", ""))})


def _as_table(data: "pd.DataFrame | Mapping[str, Any] | Table | Log") -> Table:
    from bedset.formats.tables import log_table

    if isinstance(data, Log):
        return log_table(data)
    if isinstance(data, Table):
        return data
    if not isinstance(data, Mapping):
        frame = data.reset_index() if any(data.index.names) else data
        data = {name: frame[name].astype(object).where(frame[name].notna(), None) for name in frame}
    return Table.of(**{str(name): np.asarray(values).tolist() for name, values in data.items()})
