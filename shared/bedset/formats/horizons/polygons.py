"""Outlines and fault traces: points in order, parted into polygons."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.tables import Column as Values
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.columns import Column
from bedset.formats.tables.measures import coordinates
from bedset.formats.tables.sheets import Sheet
from bedset.formats.tables.titles import kind_in

# IRAP ends each polygon with a row of these.
_END = 999.0


def is_outline(sheet: Sheet) -> bool:
    """Whether rows of 999 part the points, or a file that is named for polygons numbers them."""
    numbers = _numbers(sheet)
    if len(numbers) < 2 or sheet.has("md_m", "well"):
        return False
    is_named = kind_in(sheet.report.name) == Kind.POLYGONS and not sheet.options.kind
    is_numbered = any("poly" in column.heading.key for column in sheet.columns)
    return bool(_ends(numbers).any() and len(numbers) <= 3) or is_named or is_numbered


def read_polygons(sheet: Sheet) -> Iterator[Part]:
    numbers = _numbers(sheet)
    if len(numbers) < 2:
        raise sheet.lacks("x_m")
    x, y = sheet.find("x_m") or numbers[0], sheet.find("y_m") or numbers[1]
    rest = [column for column in sheet.columns if column not in (x, y) and not column.is_empty]
    z, ends = sheet.find("tvdss_m") or sheet.find("twt_ms"), _ends(numbers)
    if (
        not sheet.is_headed
        and rest
        and rest[0].is_numeric
        and (len(rest) > 1 or ends.any() or not _is_label(rest[0]))
    ):
        z = rest[0]
    label = next((column for column in rest if column is not z and _is_label(column)), None)
    yield polygons_part(
        coordinates(sheet, x, "x_m")[~ends],
        coordinates(sheet, y, "y_m")[~ends],
        (z.rough if z else np.full(len(ends), np.nan))[~ends],
        (np.array(label.cells) if label and not ends.any() else np.cumsum(ends))[~ends],
    )


def polygons_part(x_m: Array, y_m: Array, z: Array, labels: Values) -> Part:
    """A new polygon starts wherever the label changes. ``z`` stays as the file has it."""
    polygon = np.cumsum(np.append(True, labels[1:] != labels[:-1])[: len(labels)])
    table = Table.of(polygon=polygon, x_m=x_m, y_m=y_m, z=z)
    return Part(Kind.POLYGONS, WellHeader(), table.rows(np.isfinite(x_m + y_m)))


def _numbers(sheet: Sheet) -> list[Column]:
    return [column for column in sheet.columns if column.is_numeric and len(column.known)]


def _ends(numbers: list[Column]) -> Mask:
    return np.asarray((numbers[0].rough == _END) & (numbers[1].rough == _END))


def _is_label(column: Column) -> bool:
    changes = sum(a != b for a, b in zip(column.cells, column.cells[1:], strict=False))
    return changes < len(column.cells) / 2 and (not column.is_numeric or column.is_whole)
