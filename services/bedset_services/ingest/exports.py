"""Writes stored resources as files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace

import numpy as np

from bedset.core.errors import InvalidInput
from bedset.core.feet import grid_in_feet, table_in_feet
from bedset.core.grids import Grid
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.trajectory import from_survey
from bedset.core.wells import WellHeader
from bedset.formats import grids
from bedset.formats.las import write_las
from bedset.formats.tables import log_table, write_csv, write_parquet
from bedset.formats.tables.writing import DEPTH_HEADING
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1 import ingest_pb2 as pb
from bedset.wire.tables import CHUNK_BYTES
from bedset_services.ingest.field_settings import current_settings
from bedset_services.runtime.tasks.executors import ahead
from bedset_services.runtime.wells.parts import TRAJECTORY
from bedset_services.runtime.wells.selection import View

_TABLE_WRITERS = {pb.FILE_FORMAT_CSV: write_csv, pb.FILE_FORMAT_PARQUET: write_parquet}
_GRID_WRITERS = {
    pb.FILE_FORMAT_ZMAP: grids.write_zmap,
    pb.FILE_FORMAT_ESRI_ASCII: grids.write_esri_ascii,
    pb.FILE_FORMAT_GEOJSON: grids.write_contours,
    pb.FILE_FORMAT_IRAP: grids.write_irap,
    pb.FILE_FORMAT_IRAP_BINARY: grids.write_irap_binary,
    pb.FILE_FORMAT_PRJ: grids.write_projection,
}
_FORMATS = {
    "log": (pb.FILE_FORMAT_LAS, *_TABLE_WRITERS),
    "volume": (pb.FILE_FORMAT_SEGY,),
    "grid": (*_TABLE_WRITERS, *_GRID_WRITERS),
    **dict.fromkeys(("table", "header"), tuple(_TABLE_WRITERS)),
}
# Depths closer than this are one, whatever rounding a change of unit has left.
_DEPTH_DECIMALS = 6
_BLOCKS_READ_AHEAD = 2


def file_pieces(name: str, content: Iterable[bytes]) -> Iterator[pb.FilePiece]:
    for data in content:
        for start in range(0, len(data), CHUNK_BYTES):
            yield pb.FilePiece(name=name, data=data[start : start + CHUNK_BYTES])


def format_for(kind: str, asked: "pb.FileFormat.ValueType") -> "pb.FileFormat.ValueType":
    if kind not in _FORMATS:
        raise InvalidInput(f"A {kind} cannot be exported; a log, table, map or volume can.", "name")
    if asked and asked not in _FORMATS[kind]:
        names = ", ".join(pb.FileFormat.Name(one).split("_", 2)[-1] for one in _FORMATS[kind])
        raise InvalidInput(f"A {kind} cannot be written in that format. Use {names}.", "format")
    return asked or _FORMATS[kind][0]


def log_file(header: WellHeader, log: Log, form: "pb.FileFormat.ValueType", feet: bool) -> bytes:
    if form == pb.FILE_FORMAT_LAS:
        return write_las(header, log, feet=feet)
    return _table_file([log_table(log)], form, feet)


def exported(catalog: Catalog, request: pb.ExportRequest) -> Iterable[bytes]:
    first = catalog.resolve(request.name)
    manifests = [first, *(catalog.resolve(name, first.kind) for name in request.also)]
    form = format_for(first.kind, request.format)
    if first.kind == "volume":
        if request.also:
            raise InvalidInput("A SEG-Y file holds one volume.", "also")
        return _volume_file(catalog, first, request.feet)
    if form in _GRID_WRITERS:
        if request.also:
            raise InvalidInput("A file of this format holds one map.", "also")
        return [_GRID_WRITERS[form](_grid(catalog, first, request.feet), request.layer or "value")]
    if first.kind == "log":
        return [_logs_file(catalog, manifests, form, request.feet)]
    tables = [_table(catalog, one, request.feet) for one in manifests]
    return [_table_file(tables, form, request.feet)]


def _volume_file(catalog: Catalog, manifest: Manifest, feet: bool) -> Iterable[bytes]:
    from bedset.formats.segy import write_segy

    volume, about = catalog.volume(manifest), manifest.attributes
    geometry = replace(volume.geometry, crs=volume.geometry.crs or current_settings(catalog).crs)
    name = manifest.name.rpartition("/")[2]
    subject = about.get("attribute") or about.get("target") or name
    holds = f"{subject}{' uncertainty' * name.endswith('-uncertainty')}"
    holds += f", in {volume.unit}" if volume.unit else ""
    blocks = ahead(volume.traces.read_block, range(volume.traces.blocks), _BLOCKS_READ_AHEAD)
    return write_segy(geometry, blocks, holds=holds, feet=feet)


def _grid(catalog: Catalog, manifest: Manifest, feet: bool) -> Grid:
    return grid_in_feet(catalog.grid(manifest)) if feet else catalog.grid(manifest)


def _table_file(tables: Sequence[Table], form: "pb.FileFormat.ValueType", feet: bool) -> bytes:
    table = Table.concatenate(tables) if len(tables) > 1 else tables[0]
    return _TABLE_WRITERS[form](table_in_feet(table) if feet else table)


def _logs_file(
    catalog: Catalog, manifests: Sequence[Manifest], form: "pb.FileFormat.ValueType", feet: bool
) -> bytes:
    runs: defaultdict[WellHeader, list[Log]] = defaultdict(list)
    for manifest in manifests:
        runs[_header(catalog, manifest)].append(catalog.log(manifest))
    logs = {header: _on_all_depths(own) for header, own in runs.items()}
    if len(logs) == 1:
        return log_file(*logs.popitem(), form, feet)
    if form == pb.FILE_FORMAT_LAS:
        raise InvalidInput(f"A LAS file holds one well, but there are {len(logs)}. Choose CSV.")
    tables = [_of_well(log_table(log), header) for header, log in logs.items()]
    return _table_file(tables, form, feet)


def _on_all_depths(logs: Sequence[Log]) -> Log:
    """Every sample of every log. Curves of one mnemonic are joined unless they disagree."""
    if len(logs) == 1:
        return logs[0]
    depths = [log.md_m.round(_DEPTH_DECIMALS) for log in logs]
    md_m = np.unique(np.concatenate(depths))
    curves: dict[str, Curve] = {}
    for log, own in zip(logs, depths, strict=True):
        for curve in log.curves:
            values, name, copy = np.full(len(md_m), np.nan), curve.mnemonic, 1
            values[np.searchsorted(md_m, own)] = curve.values
            while (old := curves.get(name)) and _disagree(old, curve.with_values(values)):
                copy += 1
                name = f"{curve.mnemonic}_{copy}"
            values = np.fmax(values, old.values) if old else values
            curves[name] = replace(curve, mnemonic=name, values=values)
    return Log(md_m, tuple(curves.values()))


def _disagree(first: Curve, second: Curve) -> bool:
    is_alike = (first.unit, first.names) == (second.unit, second.names)
    return not is_alike or bool(np.any(np.abs(first.values - second.values) > 0))


def _table(catalog: Catalog, manifest: Manifest, feet: bool) -> Table:
    if manifest.kind == "grid":
        return _grid(catalog, manifest, feet).to_table()
    if "/wells/" not in manifest.name.removeprefix("fields/"):
        return catalog.table(manifest)
    header = _header(catalog, manifest)
    if manifest.kind == "header":
        facts = asdict(header).items()
        place = {
            key: value
            for key, value in facts
            if isinstance(value, float) and key != "true_north_deg"
        }
        return _of_well(Table.from_rows([place]), header)
    table = catalog.table(manifest)
    if manifest.name.endswith(f"/{TRAJECTORY}"):
        path = from_survey(table, header.true_north_deg)
        east_m, north_m = path.offset_at(table["md_m"])
        table = table.with_columns(tvd_m=path.tvd_at(table["md_m"]), north_m=north_m, east_m=east_m)
    columns = dict(table.columns)
    depth = {DEPTH_HEADING: columns.pop("md_m")} if "md_m" in columns else {}
    return _of_well(Table({**depth, **columns}), header)


def _of_well(table: Table, header: WellHeader) -> Table:
    identity = {"well": header.name, "uwi": header.uwi}
    return table.with_columns(
        **{key: [text] * len(table) for key, text in identity.items() if text}
    )


def _header(catalog: Catalog, manifest: Manifest) -> WellHeader:
    """The header of the well that a resource belongs to."""
    name = "/".join(manifest.name.split("/")[:4])
    parts = [part.reference for part in catalog.latest(name)] or [manifest.reference]
    field = catalog.find(catalog.name)
    parts += [field.reference] if field else []
    [header] = View(catalog, parts).index.headers.values()
    return header
