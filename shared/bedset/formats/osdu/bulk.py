"""A record's samples, as a table whose headings say what the record says of each column."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bedset.core.notes import Severity
from bedset.core.tables import Column, Table, is_text, text_column
from bedset.core.units import find_unit
from bedset.formats.options import Options
from bedset.formats.osdu.records import Record, Warn, code_of
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import read_cells
from bedset.formats.tables.cells.workbooks import is_parquet
from bedset.formats.tables.sheets.shaping import read_sheet
from bedset.formats.text import unpacked

_STATIONS = {
    "MD": "MD",
    "Inclination": "Inclination",
    "AzimuthGN": "Grid azimuth",
    "AzimuthTN": "True azimuth",
    "TVD": "TVD",
    "DX-GN": "East offset",
    "DY-GN": "North offset",
}
_ELEMENT = re.compile(r"(.*)\[(\d+)\]")


def log_rows(record: Record, path: Path, warn: Warn) -> Table:
    """Columns are matched to curves by their CurveID, and take their mnemonics and units."""
    curves = {c.get("CurveID") or c.get("Mnemonic"): c for c in record.data.get("Curves", ())}
    columns = _columns(record, path, curves, warn)
    index = record.data.get("ReferenceCurveID") or next(iter(curves), None)
    if index not in columns or index not in curves:
        raise record.refusal(f"Its reference curve '{index}' is not a column of {path.name}.")
    depth_unit = code_of(curves[index].get("CurveUnit", ""))
    said = f"{curves[index].get('Mnemonic', index)} {curves[index].get('LogCurveFamilyID', '')}"
    is_length = not depth_unit or getattr(find_unit(depth_unit), "quantity", "") == "length"
    if not is_length or re.search("tvd|vertical", said, re.IGNORECASE):
        raise record.refusal(f"Its reference curve '{index}' is not a measured depth.")
    rows = {heading("MD", depth_unit): columns.pop(index)}
    uses = Counter(curve.get("Mnemonic") for curve in curves.values())
    for name, values in columns.items():
        element = None if name in curves else _ELEMENT.fullmatch(name)
        own = element[1] if element else name
        if own not in curves:
            raise record.refusal(f"The column '{name}' of {path.name} is none of its Curves.")
        mnemonic = curves[own].get("Mnemonic")
        title = mnemonic if mnemonic and uses[mnemonic] == 1 else own
        title += f"_{element[2]}" if element else ""
        rows[heading(title, code_of(curves[own].get("CurveUnit", "")))] = values
    return Table({name: _without_null(values, record) for name, values in rows.items()})


def survey_rows(record: Record, path: Path, warn: Warn) -> Table:
    listed = record.data.get("AvailableTrajectoryStationProperties", ())
    columns, rows = _columns(record, path, (one.get("Name") for one in listed), warn), {}
    by_type = {code_of(one.get("TrajectoryStationPropertyTypeID", "")): one for one in listed}
    wanted = ["MD", "Inclination", "AzimuthGN" if "AzimuthGN" in by_type else "AzimuthTN"]
    if "Inclination" not in by_type and "DX-GN" in by_type:
        wanted = ["MD", "TVD", "DX-GN", "DY-GN"]
    for kind in wanted:
        if (name := by_type.get(kind, {}).get("Name")) not in columns:
            raise record.refusal(f"It has no station property {kind} with a column in {path.name}.")
        unit = code_of(by_type[kind].get("StationPropertyUnitID", ""))
        rows[heading(_STATIONS[kind], unit)] = columns[name]
    return Table(rows)


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit not in ("", "Euc") else name


def _without_null(values: Column, record: Record) -> Column:
    null = str(record.data.get("NullValue", ""))
    if is_text(values) or not re.fullmatch(r"-?\d+\.?\d*", null):
        return values
    return np.where(values == float(null), np.nan, values)


def _columns(record: Record, path: Path, names: Iterable[str], warn: Warn) -> dict[str, Column]:
    """Those that differ only in case from one of the record's ``names`` take its spelling."""
    with path.open("rb") as file:
        is_text_file = not is_parquet(file.read(2000))
    found = _text_columns(path, warn) if is_text_file else _parquet_columns(record, path)
    lacking = {name.casefold(): name for name in names if name and name not in found}
    return {lacking.get(name.casefold(), name): values for name, values in found.items()}


def _text_columns(path: Path, warn: Warn) -> dict[str, Column]:
    report, options = Report(path.name), Options()
    sheet = read_sheet(read_cells(unpacked(path, report), options, report), options, report)
    found = {
        column.heading.text: sheet.numbers(column)
        if column.is_numeric
        else text_column(column.texts)
        for column in sheet.columns
    }
    for note in report.notes:
        if note.severity == Severity.WARNING:
            warn(str(note))
    return found


def _parquet_columns(record: Record, path: Path) -> dict[str, Column]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        table = pq.read_table(path)
        found = {
            name: column.to_pylist()
            if pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
            else column.cast(pa.float64()).to_numpy()
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not name.startswith("__index_level_")
        }
    except pa.ArrowException as error:
        raise record.refusal(f"{path.name} is not a table of numbers and text: {error}") from None
    return dict(Table.of(**found).columns)
