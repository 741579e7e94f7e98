"""Changes to a well's stored tops: by an edit, a correction, or an upload that replaces them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from bedset.core.errors import Conflict, InvalidInput
from bedset.core.names import match_key
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.core.top_corrections import corrected, table_of
from bedset.core.top_edits import TopEdit, crossings, edited
from bedset.core.wells import Top
from bedset.core.wording import some
from bedset.store import encoding
from bedset.store.catalog import Catalog
from bedset.store.manifests import Lineage, Manifest
from bedset.v1 import ingest_pb2 as pb
from bedset.v1 import resources_pb2
from bedset.v1.calls_pb2 import Receipt
from bedset.wire.notes import note_message
from bedset.wire.reading import given
from bedset_services.ingest.uploads.readings import Reading
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.loading import load_corrections, uploaded_tops
from bedset_services.runtime.wells.parts import CORRECTED_TOPS, LOGS, TOPS, Use, WellRef, split_name
from bedset_services.runtime.wells.selection import View, view_of

_ATTEMPTS = 50


def edit_tops(catalog: Catalog, request: pb.EditTopsRequest, caller: str) -> pb.EditTopsResponse:
    """Edits that race are all kept: the loser starts again from the winner's tops."""
    if not request.edits:
        raise InvalidInput("Give at least one edit.", "edits")
    for _ in range(_ATTEMPTS):
        try:
            return _edit(view_of(catalog, request.revisions, [request.well]), request, caller)
        except Conflict:
            if request.HasField("revision"):
                raise
    raise Conflict(f"Too many others are editing the tops of {request.well}. Try again.")


def correct_tops(
    catalog: Catalog, request: pb.CorrectTopsRequest, caller: str
) -> pb.EditTopsResponse:
    view = view_of(catalog, request.revisions, [request.well])
    [well] = view.wells(Use.GIVEN_TOPS | Use.INGESTED_LOGS, [request.well])
    corrections = [TopEdit(**given(one)) for one in request.corrections]
    before = uploaded_tops(catalog, well)
    try:
        tops = corrected(before, corrections, strict=True)
    except InvalidInput as error:
        raise InvalidInput(f"{well.label}: {error}", "corrections") from error
    saved = catalog.commit(
        f"{well.name}/{CORRECTED_TOPS}",
        encoding.write(catalog.objects, table_of(corrections)),
        Lineage("ingest.correct_tops", (), {}, None, running_code(), caller),
        after=request.revision if request.HasField("revision") else None,
    )
    return _response(saved, tops, _doubts(well, before, tops))


def warn_of_dropped_tops(before: View, reading: Reading) -> None:
    catalog = before.catalog
    for manifest in reading.outputs:
        well, part = split_name(manifest.name)
        old = before.find(manifest.name)
        if part == TOPS and old and old.digest != manifest.digest:
            kept = set(map(match_key, catalog.table(manifest)["top"].tolist()))
            ref = before.reference(well, Use.GIVEN_TOPS)
            names = dict.fromkeys(top.name for top in uploaded_tops(catalog, ref))
            if dropped := [name for name in names if match_key(name) not in kept]:
                reading.report.warn(
                    f"These tops replace all those of {ref.label}, which loses {some(dropped, 30)}"
                    f". {old.reference} still has them. EditTops changes some and keeps the rest."
                )


def _edit(view: View, request: pb.EditTopsRequest, caller: str) -> pb.EditTopsResponse:
    catalog = view.catalog
    [well] = view.wells(Use.GIVEN_TOPS | Use.INGESTED_LOGS, [request.well])
    old, edits = well.parts.get(TOPS), [given(edit) for edit in request.edits]
    before = uploaded_tops(catalog, well)
    tops = edited(before, (TopEdit(**edit) for edit in edits))
    inputs = (old.reference,) if old else ()
    lineage = Lineage("ingest.edit_tops", inputs, {"edits": edits}, None, running_code(), caller)
    after = None if view.is_pinned else old.revision if old else 0
    content = encoding.write(catalog.objects, _table(tops))
    saved = catalog.commit(
        f"{well.name}/{TOPS}",
        content,
        lineage,
        after=request.revision if request.HasField("revision") else after,
    )
    standing = {match_key(one.name) for one in load_corrections(catalog, well)}
    overruled = [
        Note(f"A correction of {edit.name} stands over this edit.", place=well.label)
        for edit in request.edits
        if match_key(edit.name) in standing
    ]
    return _response(saved, tops, [*_doubts(well, before, tops), *overruled])


def _response(saved: Manifest, tops: Sequence[Top], notes: Iterable[Note]) -> pb.EditTopsResponse:
    return pb.EditTopsResponse(
        tops=[resources_pb2.Top(**asdict(top)) for top in tops],
        revision=saved.revision,
        receipt=Receipt(resources=[saved.reference], notes=map(note_message, notes)),
    )


def _table(tops: Sequence[Top]) -> Table:
    table = Table.of(top=[top.name for top in tops], md_m=[top.md_m for top in tops])
    if any(top.base_md_m is not None for top in tops):
        table = table.with_columns(base_md_m=[top.base_md_m for top in tops])
    if any(top.rank for top in tops):
        table = table.with_columns(rank=[top.rank for top in tops])
    return table


def _doubts(well: WellRef, before: Sequence[Top], after: Sequence[Top]) -> Iterator[Note]:
    for upper, lower in crossings(before, after):
        yield Note(f"{upper} now lies above {lower}.", place=well.label)
    bases_m = [log.attributes["base_md_m"] for log in well.under(LOGS) if log.attributes["rows"]]
    for top in after:
        if top not in before and bases_m and top.md_m > max(bases_m):
            message = (
                f"{top.name} at {top.md_m:g} m is below the logs, which end at {max(bases_m):g} m."
            )
            yield Note(message, place=well.label)
