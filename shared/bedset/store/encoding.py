"""Core types to stored objects and back: Parquet, Zarr, plain arrays and JSON, never pickle."""

import hashlib
import io
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from bedset.core.arrays import Mask
from bedset.core.errors import CorruptData
from bedset.core.grids import Grid
from bedset.core.logs import Curve, Log
from bedset.core.models import ModelState
from bedset.core.tables import Column, Table, is_text, text_column
from bedset.core.volumes import Geometry
from bedset.store.manifests import Manifest, fingerprint, plain, to_json
from bedset.store.objects import Objects, zarr_of
from bedset.store.volumes import Volume
from bedset.store.zarr_arrays import ZarrArray, write_group

Value = Log | Table | ModelState | Grid | Volume


@dataclass(frozen=True)
class Content:
    """What a manifest will say of a value whose bulk data is already stored."""

    kind: str
    attributes: Mapping[str, Any] = field(default_factory=dict)
    objects: Mapping[str, str] = field(default_factory=dict)

    def plus(
        self, attributes: Mapping[str, Any] | None = None, objects: Mapping[str, str] | None = None
    ) -> "Content":
        return Content(
            self.kind,
            {**self.attributes, **(attributes or {})},
            {**self.objects, **(objects or {})},
        )


def write(objects: Objects, value: Value) -> Content:
    """Store a value's bulk data. It stays invisible until a manifest names it."""
    match value:
        case Log():
            return _write_log(objects, value)
        case Table():
            shape = {"rows": len(value), "columns": list(value.columns)}
            return Content("table", shape, {"table": _put_table(objects, value)})
        case ModelState():
            return _write_model(objects, value)
        case Grid():
            return _write_grid(objects, value)
        case Volume():
            return _write_volume(objects, value)


def read_table(objects: Objects, manifest: Manifest, role: str = "table") -> Table:
    stored = pq.ParquetFile(pa.BufferReader(objects.get(manifest.objects[role])), pre_buffer=False)
    table = stored.read(use_threads=False)
    columns = zip(table.column_names, table.columns, strict=True)
    return Table({name: _from_arrow(_in_one_piece(column)) for name, column in columns})


def read_log(objects: Objects, manifest: Manifest) -> Log:
    md_m, *columns = read_table(objects, manifest).columns.values()
    described = zip(manifest.attributes["curves"], columns, strict=True)
    curves = (Curve.described(about, values) for about, values in described)
    return Log(md_m, tuple(curves))


def read_model(objects: Objects, manifest: Manifest) -> ModelState:
    settings = json.loads(objects.get(manifest.objects["settings"]))
    arrays = _arrays_in(objects.get(manifest.objects["arrays"]))
    own = {name: array.copy("K") for name, array in arrays.items()}
    return ModelState(manifest.attributes["method"], settings, own)


@lru_cache(maxsize=2)
def _arrays_in(data: bytes) -> dict[str, Column]:
    """One well after another reads the same model."""
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        return dict(arrays)


def read_grid(objects: Objects, manifest: Manifest) -> Grid:
    def array(name: str) -> Any:
        return ZarrArray.open(objects, f"{manifest.objects['grid']}/{name}").read_block(0)

    about = manifest.attributes
    layers = {name: array(name) for name in about["layers"]}
    return Grid(array("x"), array("y"), layers, about["unit"], about["crs"])


def read_traces(objects: Objects, manifest: Manifest) -> ZarrArray:
    """A volume's samples alone, for a task that has no use for its geometry."""
    return ZarrArray.open(objects, manifest.objects["traces"])


def read_volume(objects: Objects, manifest: Manifest) -> Volume:
    table, about = read_table(objects, manifest, "geometry"), manifest.attributes
    geometry = Geometry(
        table["inline"].astype(np.int64),
        table["crossline"].astype(np.int64),
        table["x_m"],
        table["y_m"],
        **{key: about[key] for key in _AXIS + _SOURCE if key in about},
        shotpoint=table.columns.get("shotpoint"),
        is_dead=table["is_dead"] > 0 if "is_dead" in table else None,
    )
    return Volume(geometry, read_traces(objects, manifest), about["unit"])


_AXIS = ("first", "step", "samples", "axis", "is_line")
_SOURCE = ("crs", "text_header")


def _to_arrow(column: Column) -> pa.Array:
    """Built from buffers, since Arrow's own conversions spend a second importing pandas.

    What is missing becomes null: SQL takes NaN for a number, and the greatest of all.
    """
    if not is_text(column):
        numbers = np.ascontiguousarray(column, np.float64)
        buffers = [_validity(~np.isnan(numbers)), pa.py_buffer(numbers)]
        return pa.Array.from_buffers(pa.float64(), len(column), buffers)
    texts = [text.encode() for text in column.tolist()]
    ends = np.cumsum([0, *map(len, texts)], dtype=np.int32)
    buffers = [_validity(np.diff(ends) > 0), pa.py_buffer(ends), pa.py_buffer(b"".join(texts))]
    return pa.Array.from_buffers(pa.string(), len(column), buffers)


def _validity(is_there: Mask) -> pa.Buffer | None:
    return None if is_there.all() else pa.py_buffer(np.packbits(is_there, bitorder="little"))


def _in_one_piece(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _from_arrow(array: pa.Array) -> Column:
    if pa.types.is_string(array.type):
        return text_column([text or "" for text in array.to_pylist()])
    if not array.null_count:
        return np.from_dlpack(array) if len(array) else np.empty(0)
    validity, numbers = array.buffers()
    rows = slice(array.offset, array.offset + len(array))
    is_there = np.unpackbits(np.frombuffer(validity, np.uint8), bitorder="little")[rows]
    return np.where(
        is_there.view(bool), np.frombuffer(numbers, np.float64, rows.stop)[rows], np.nan
    )


def _put_table(objects: Objects, table: Table) -> str:
    arrays = [_to_arrow(column) for column in table.columns.values()]
    sink = io.BytesIO()
    whole = pa.Table.from_arrays(arrays, list(table.columns))
    pq.write_table(whole, sink, use_dictionary=False, write_statistics=False)
    return objects.put(sink.getvalue(), ".parquet")


def _write_log(objects: Objects, log: Log) -> Content:
    columns = {"md_m": log.md_m}
    for number, curve in enumerate(log.curves, start=1):
        clash = curve.mnemonic in columns
        columns[f"{curve.mnemonic}#{number}" if clash else curve.mnemonic] = curve.values
    curves = [curve.about for curve in log.curves]
    extent = {"top_md_m": log.md_m[0], "base_md_m": log.md_m[-1]} if len(log) else {}
    about = {"rows": len(log), **extent, "curves": curves}
    return Content("log", about, {"table": _put_table(objects, Table(columns))})


def _write_model(objects: Objects, model: ModelState) -> Content:
    packed = io.BytesIO()
    np.savez(packed, allow_pickle=False, **model.arrays)
    stored = {
        "settings": objects.put(to_json(plain(model.settings)), ".json"),
        "arrays": objects.put(packed.getvalue(), ".npz"),
    }
    return Content("model", {"method": model.method}, stored)


def _write_grid(objects: Objects, grid: Grid) -> Content:
    arrays = {"x": grid.x_m, "y": grid.y_m, **grid.layers}
    address = fingerprint({k: hashlib.sha256(v.tobytes()).hexdigest() for k, v in arrays.items()})
    key = f"{objects.prefix}{address}.zarr"
    write_group(objects, key)
    for name, values in arrays.items():
        array = ZarrArray(objects, f"{key}/{name}", values.shape, len(values), "float64")
        array.describe(*(("y", "x") if values.ndim == 2 else (name,)))
        array.write_block(0, values)
    about = {"layers": list(grid.layers), "unit": grid.unit, "crs": grid.crs}
    return Content("grid", about, {"grid": key})


def _write_volume(objects: Objects, volume: Volume) -> Content:
    if missing := volume.traces.missing_blocks():
        raise CorruptData(f"{len(missing)} blocks of the volume were never written. Try again.")
    fields = asdict(volume.geometry)
    about = {"traces": volume.geometry.traces, "unit": volume.unit}
    about |= {key: fields.pop(key) for key in _AXIS + _SOURCE}
    columns = {key: column for key, column in fields.items() if column is not None}
    stored = {"geometry": _put_table(objects, Table(columns)), "traces": volume.traces.key}
    if (group := zarr_of(volume.traces.key)) != volume.traces.key:
        stored["volume"] = group
    return Content("volume", about, stored)
