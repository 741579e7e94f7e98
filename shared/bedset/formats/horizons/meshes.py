"""Horizons as values on a mesh: IRAP, ZMAP+, ESRI ASCII, CPS-3 and Surfer."""

import re
import struct
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.formats.numbers import number
from bedset.formats.reports import Report

IRAP_MARK = struct.pack(">ii", 32, -996)
_IRAP_NULL, _HUGE = 9_999_900.0, 1e29
_RUN_TOGETHER = re.compile(r"(?<=[\d.])(?=-)")


@dataclass(frozen=True, eq=False)
class Mesh:
    """``values[row, column]``, NaN where there is none. The first node is at the origin, and the
    rows run at ``rotation_deg`` anticlockwise from east."""

    values: Array
    origin: tuple[float, float]
    steps: tuple[float, float]
    rotation_deg: float = 0.0
    remarks: str = ""

    def positions(self) -> tuple[Array, Array]:
        """X and Y of each node, in the shape of the values.

        >>> x, y = Mesh(np.zeros((1, 2)), (100, 200), (10, 10), 90).positions()
        >>> x.round(6).tolist(), y.round(6).tolist()
        ([[100.0, 100.0]], [[200.0, 210.0]])
        """
        row, column = np.indices(self.values.shape)
        along, across = column * self.steps[0], row * self.steps[1]
        cos, sin = np.cos(np.radians(self.rotation_deg)), np.sin(np.radians(self.rotation_deg))
        x, y = self.origin
        return x + along * cos - across * sin, y + along * sin + across * cos


def irap_binary(data: bytes, report: Report) -> Mesh:
    """Fortran records, each between two counts of its bytes: three of header, then the values."""
    records, at = [], 0
    while at + 4 <= len(data):
        end = at + 4 + int.from_bytes(data[at : at + 4])
        if data[end : end + 4] != data[at : at + 4]:
            raise report.refusal("The IRAP grid is damaged or truncated. Copy it again.")
        records.append(data[at + 4 : end])
        at = end + 4
    if len(records) < 4 or len(records[1]) != 16 or any(len(record) % 4 for record in records):
        raise report.refusal("The IRAP grid is damaged or truncated. Copy it again.")
    _, rows, _, _, _, _, x_step, y_step = struct.unpack(">ii6f", records[0])
    columns, rotation, x, y = struct.unpack(">i3f", records[1])
    with np.errstate(invalid="ignore"):
        values = np.frombuffer(b"".join(records[3:]), ">f4").astype(np.float64)
    values = _shaped(np.where(values >= _IRAP_NULL, np.nan, values), rows, columns, report)
    return Mesh(values, (x, y), (x_step, y_step), rotation)


def irap_text(text: str, report: Report) -> Mesh:
    words = figures(text, report)
    _need(len(words) > 19, "IRAP", report)
    _, rows, x_step, y_step, _, _, _, _, columns, rotation, x, y = words[:12].tolist()
    values = _shaped(np.where(words[19:] >= _IRAP_NULL, np.nan, words[19:]), rows, columns, report)
    if rotation == 0 or (x, y) == (0, 0):
        x, y = words[4], words[6]
    return Mesh(values, (x, y), (x_step, y_step), rotation)


def zmap_grid(header: str, body: str, remarks: str, report: Report) -> Mesh:
    """Columns from west to east, each from north to south. The limits are those of the nodes."""
    lines = [
        [cell.strip() for cell in line.split(",")]
        for line in header.splitlines()[1:]
        if line.strip()
    ]
    _need(len(lines) > 1, "ZMAP+", report)
    fields = [cell for line in lines[1:] for cell in line if cell]
    rows, columns, *extent = figures(" ".join(fields[:6]), report).tolist() + [0.0] * 2
    nulls = [value for cell in lines[0][1:3] if cell and (value := number(cell)) is not None]
    values = figures(body, report)
    _need(len(extent) == 6, "ZMAP+", report)
    values = _shaped(_without(values, nulls), columns, rows, report).T[::-1]
    return _between(values, extent[:4], remarks)


def esri_ascii(text: str, report: Report) -> Mesh:
    """Rows from north to south. A corner is that of the cell about the first node."""
    items = list(re.finditer(r"(?m)^[ \t]*([A-Za-z_]{2,})[ \t]+(\S+)[ \t]*\r?$", text[:2000]))
    facts = {item[1].lower(): float(figures(item[2], report)[0]) for item in items}
    x_step, y_step = (facts.get("cellsize", facts.get(key, 0.0)) for key in ("dx", "dy"))
    x = facts.get("xllcenter", facts.get("xllcorner", np.nan) + x_step / 2)
    y = facts.get("yllcenter", facts.get("yllcorner", np.nan) + y_step / 2)
    _need({"ncols", "nrows"} <= facts.keys() and np.isfinite(x + y) and x_step > 0, "ESRI", report)
    values = _without(
        figures(text[items[-1].end() :], report), [facts.get("nodata_value", -9999.0)]
    )
    return Mesh(
        _shaped(values, facts["nrows"], facts["ncols"], report)[::-1], (x, y), (x_step, y_step)
    )


def cps3(text: str, report: Report) -> Mesh:
    """Columns from west to east, each from north to south."""
    facts = {key: rest.split() for key, rest in re.findall(r"(?m)^(FS[A-Z]{4})(.*)", text[:5000])}
    _need(len(facts.get("FSLIMI", ())) >= 4 and len(facts.get("FSNROW", ())) == 2, "CPS-3", report)
    rows, columns, *extent = figures(
        " ".join(facts["FSNROW"] + facts["FSLIMI"][:4]), report
    ).tolist()
    _need(len(extent) == 4, "CPS-3", report)
    nulls = [value for word in facts.get("FSASCI", [])[-1:] if (value := number(word))]
    values = figures(re.sub(r"(?m)^(FS|->|!).*", "", text), report)
    values = _shaped(_without(values, nulls), columns, rows, report).T[::-1]
    return _between(values, extent, "\n".join(re.findall(r"(?m)^(?:->|!).*", text[:5000])))


def surfer(text: str, report: Report) -> Mesh:
    """Rows from south to north."""
    words = figures(text.lstrip()[4:], report)
    _need(len(words) > 8, "Surfer", report)
    return _between(_shaped(words[8:], words[1], words[0], report), words[2:6].tolist())


def figures(text: str, report: Report) -> Array:
    """Every word of a text as a number."""
    try:
        return np.array(text.split(), dtype=np.float64)
    except ValueError:
        words = _RUN_TOGETHER.sub(" ", text.replace(",", ".")).split()
    values = list(map(number, words))
    if None in values:
        word = words[values.index(None)][:40]
        raise report.refusal(f"The grid has '{word}', which is not a number. Export it again.")
    return np.array(values, dtype=np.float64)


def _need(is_there: object, form: str, report: Report) -> None:
    if not is_there:
        raise report.refusal(f"The header of this {form} grid is incomplete. Export it again.")


def _without(values: Array, nulls: list[float]) -> Array:
    is_null = np.isclose(values[:, None], np.array(nulls), rtol=1e-7, atol=0).any(axis=1)
    return np.where(is_null, np.nan, values)


def _shaped(values: Array, rows: float, columns: float, report: Report) -> Array:
    if min(rows, columns) < 1 or rows % 1 or columns % 1 or rows * columns != len(values):
        raise report.refusal(
            f"The grid has {len(values):,} values, but its header declares {rows:g} by "
            f"{columns:g}. The file may be cut short; export it again."
        )
    return np.where(np.abs(values) < _HUGE, values, np.nan).reshape(int(rows), int(columns))


def _between(values: Array, extent: list[float], remarks: str = "") -> Mesh:
    west, east, south, north = extent
    rows, columns = values.shape
    steps = (east - west) / max(columns - 1, 1), (north - south) / max(rows - 1, 1)
    return Mesh(values, (west, south), steps, remarks=remarks)
