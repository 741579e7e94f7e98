"""Outlines and fault traces: points in order, parted into polygons."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.tables import Column as Values
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.horizons.points import on_the_map
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.headings.titles import kind_in
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import map_pair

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
    first = map_pair(numbers) or 0
    x, y = sheet.find("x_m") or numbers[first], sheet.find("y_m") or numbers[first + 1]
    rest = [column for column in sheet.columns if column not in (x, y) and not column.is_empty]
    z, ends = sheet.find("tvdss_m") or sheet.find("twt_ms"), _ends([x, y]) | _are_no_places(x, y)
    after = [column for column in rest if column.number > y.number and column.is_numeric]
    if not sheet.is_headed and after and (len(rest) > 1 or ends.any() or not _is_label(after[0])):
        z = after[0]
    label = next((column for column in rest if column is not z and _is_label(column)), None)
    is_labelled = label and not ends.any()
    # A blank line or a caption parts polygons too, unless every row has one.
    gaps = np.diff(sheet.lines, prepend=sheet.lines[0]) > 1
    breaks = np.cumsum(ends | (gaps if gaps.mean() < 0.4 else False))
    place = on_the_map(sheet, *(_without(column, ends) for column in (x, y)))
    yield polygons_part(
        place["x_m"][~ends],
        place["y_m"][~ends],
        (z.rough if z else np.full(len(ends), np.nan))[~ends],
        (np.array(label.cells) if label and is_labelled else breaks)[~ends],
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


def _are_no_places(x: Column, y: Column) -> Mask:
    """Rows of nulls, and those in which Surfer counts the points that follow."""
    is_count = (np.abs(x.rough) < len(x.cells)) & np.isin(y.rough, (0, 1))
    return np.asarray(np.isnan(x.rough + y.rough) | (is_count & (map_pair([x, y]) == 0)))


def _without(column: Column, rows: Mask) -> Column:
    return replace(column, cells=np.where(rows, "", column.cells).tolist())
