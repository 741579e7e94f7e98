"""A well's own record: its identity, and what only its tops or checkshots say of its head."""

from collections.abc import Sequence
from dataclasses import replace

from bedset.core.wells import WellHeader
from bedset.formats.options import Kind
from bedset_services.ingest.uploads.evidence import Evidence
from bedset_services.ingest.uploads.naming import Placed


def well_records(placed: Sequence[Placed], evidence: Evidence, crs: str) -> dict[str, WellHeader]:
    """The record of each well that an upload touches. Every other file's word stands before it."""
    wells = dict.fromkeys(one.well for one in placed if one.well)
    stated = {well: evidence.stated_header(well) for well in evidence.well_ids}
    # X and Y in an unknown system would cost the wells that have only degrees their places.
    may_place = crs or not any(one.latitude and one.x_m is None for one in stated.values())
    records = {}
    for well in wells:
        known, kept = stated[well], evidence.record(well)
        records[well] = replace(kept, name=known.name, uwi=known.uwi, api=known.api)
    for one in placed:
        if one.piece.kind in (Kind.TOPS, Kind.CHECKSHOTS):
            lacking = _lacking(stated[one.well], one.piece.header, bool(may_place))
            if lacking != WellHeader():
                stated[one.well] = stated[one.well].filled_from(lacking)
                records[one.well] = lacking.filled_from(records[one.well])
                message = "Wells that no other file gives an elevation or a position have the one"
                one.reading.report.info(f"{message} that this table implies.")
    return records


def _lacking(known: WellHeader, implied: WellHeader, may_place: bool) -> WellHeader:
    header = WellHeader(kb_m=implied.kb_m if known.kb_m is None else None)
    if known.x_m is None and known.latitude is None and (may_place or implied.crs):
        return replace(header, x_m=implied.x_m, y_m=implied.y_m, crs=implied.crs)
    return header
