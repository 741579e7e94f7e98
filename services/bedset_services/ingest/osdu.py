"""OSDU's records in an upload, and a field's wells as a load manifest."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from bedset.core.errors import InvalidInput
from bedset.core.notes import Note
from bedset.store.backend import PIECE_BYTES
from bedset.store.heads import owner_of
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.building import build
from bedset_services.ingest.exports import file_pieces
from bedset_services.ingest.uploads.spool import Source, Spool
from bedset_services.runtime.freshness.stale_reads import with_notes, without_misfits
from bedset_services.runtime.host.scratch import scratch_folder
from bedset_services.runtime.wells import parts as part
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import Use
from bedset_services.runtime.wells.selection import View

_PARTS = {
    "log": (part.LOGS,),
    "tops": (part.TOPS, part.CORRECTED_TOPS, part.CORRELATED_TOPS),
    "path": (part.TRAJECTORY,),
}


def unpack_records(spool: Spool) -> list[str]:
    """Put the logs and tables that the records give in place of their files. Returns warnings."""
    from bedset.formats.osdu.reading import read_delivery

    sent, spool.of_osdu = spool.of_osdu, []
    with scratch_folder() as folder:
        (tables := folder / "tables").mkdir()
        paths = [_laid_out(one, folder / "sent") for one in sent]
        if not (records := [path for path in paths if path.suffix.lower() == ".json"]):
            raise InvalidInput("None of OSDU's files ends in .json, as its records must.", "file")
        delivery = read_delivery(records, tables)
        for file in delivery.files:
            with file["path"].open("rb") as content:
                described = build(pb.File, file | {"path": file["path"].name})
                spool.receive(described, iter(lambda: content.read(PIECE_BYTES), b""))
    return list(dict.fromkeys(delivery.warnings))


def _laid_out(source: Source, folder: Path) -> Path:
    """Under the name that it was sent by, but never outside the folder."""
    name = source.file.path
    steps = PurePosixPath(name.replace("\\", "/")).parts
    path = folder.joinpath(*(step for step in steps if step.strip("./") and ":" not in step))
    if source.path is None:
        raise InvalidInput(f"{name} was offered by its hash alone. Send its data.", "file")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        os.link(source.path, path)
    except (FileExistsError, NotADirectoryError, ValueError):
        raise InvalidInput(f"{name} needs a name that no other file has.", "file.path") from None
    return path


def load_manifest(
    view: View, request: pb.ExportOsduRequest, title: str, notes: list[Note]
) -> Iterator[pb.FilePiece]:
    """Each well's datasets as they are made, and last the manifest."""
    from bedset.formats.osdu.writing import MANIFEST, LoadManifest, Terms

    lists = request.owners, request.viewers, request.legal_tags, request.countries
    manifest = LoadManifest(title, Terms(request.partition, *map(list, lists)))
    ancestry = _Ancestry(view)
    for ref, stale in without_misfits(view, view.selected(request.selection, Use.ALL)):
        well, notes = load_well(view.catalog, ref), notes + stale
        datasets = manifest.add(ref.name.rpartition("/")[2], well, ancestry.of_well(ref.name))
        for path, content in datasets.items():
            yield from with_notes(file_pieces(path, [content]), notes)
            notes = []
    yield from with_notes(file_pieces(MANIFEST, [manifest.encode()]), notes)


class _Ancestry:
    """The records that revisions were made from, at any remove."""

    def __init__(self, view: View) -> None:
        self._heads = view.heads
        self._catalog = view.catalog
        self._known: dict[str, tuple[list[str], tuple[str, ...]]] = {}

    def of_well(self, well: str) -> dict[str, list[str]]:
        parts = {name: one.reference for name, one in self._heads.parts(owner_of(well)[0]).items()}
        sources = {"well": [record for one in parts.values() for record in self._read(one)[0]]}
        for title, starts in _PARTS.items():
            sources[title] = self._behind(parts[name] for name in parts if name.startswith(starts))
        return sources

    def _behind(self, references: Iterable[str]) -> list[str]:
        waiting, seen, records = list(references), set(), set()
        while waiting:
            if (reference := waiting.pop()) not in seen:
                seen.add(reference)
                own, inputs = self._read(reference)
                records.update(own)
                waiting += inputs
        return sorted(records)

    def _read(self, reference: str) -> tuple[list[str], tuple[str, ...]]:
        """A revision's own records, and its inputs. One that has been collected has neither."""
        if reference not in self._known:
            if (manifest := self._catalog.find(reference)) is None:
                return [], ()
            files = manifest.lineage.parameters.get("files", ())
            records = [record for file in files for record in file.get("records", ())]
            self._known[reference] = records, manifest.lineage.inputs
        return self._known[reference]
