"""The points of a well's path that a table gives: beside its angles, or in place of them."""

import re
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.tables import Table
from bedset.core.trajectory import from_survey
from bedset.core.wells import WellHeader
from bedset.formats.reports import Report
from bedset.formats.tables.cells.packing import packed
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.measures import coordinates, depth_unit, downwards, system_of
from bedset.formats.tables.sheets.sheet import Sheet

# X and Y nearer than this to their origin, where the well starts, are offsets from its head.
_LOCAL_M = 1.0
_SIDED = re.compile(r"([\d.,]+) ?([NSEW])")


@dataclass(frozen=True, eq=False)
class Points:
    """Each in metres, or None if the table lacks it."""

    tvd_m: Array | None
    tvdss_m: Array | None
    x_m: Array | None
    y_m: Array | None
    east_m: Array | None
    north_m: Array | None

    @property
    def are_whole(self) -> Mask:
        given = [one for one in vars(self).values() if one is not None]
        return np.asarray(np.isfinite(np.sum(given, axis=0)))

    def at(self, rows: IntArray, along: Array) -> "Points":
        """One well's points, with its depths growing downwards, as ``along`` does."""
        own = {key: None if values is None else values[rows] for key, values in vars(self).items()}
        for key in ("tvd_m", "tvdss_m"):
            own[key] = None if (values := own[key]) is None else downwards(values, along)
        points = Points(**own)
        if points.x_m is None or points.y_m is None:
            return points
        if np.hypot(points.x_m[0], points.y_m[0]) > _LOCAL_M + along[0]:
            return points
        if points.east_m is None:
            points = replace(points, east_m=points.x_m, north_m=points.y_m)
        return replace(points, x_m=None, y_m=None)


def read_points(sheet: Sheet, *, exactly: bool = False) -> Points:
    """Beside angles the points are only a check, so a cell that is no number is passed over."""

    def read(role: str) -> Array | None:
        if not (column := sheet.find(role)) or (role[0] in "en" and _is_mapped(sheet, column)):
            return None
        column = _signed(column)
        if not exactly:
            column = replace(column, cells=packed(map(str, map(float, column.rough))))
        if role in ("x_m", "y_m"):
            return coordinates(sheet, column, role)
        return sheet.converted(column, depth_unit(sheet, column, role), "m")

    points = Points(*map(read, ("tvd_m", "tvdss_m", "x_m", "y_m", "east_m", "north_m")))
    if points.x_m is None or points.y_m is None:
        points = replace(points, x_m=None, y_m=None)
    if points.east_m is None or points.north_m is None:
        points = replace(points, east_m=None, north_m=None)
    return points


def checked_against(stations: Table, points: Points, report: Report, lines: IntArray) -> Table:
    """The stations; with their points too, if they start from a tie-in that angles cannot give."""
    md_m, tvd_m = stations["md_m"], points.tvd_m
    if tvd_m is None or not np.isfinite(tvd_m).all():
        return stations
    path = from_survey(stations, None)
    misses = tvd_m - path.tvd_at(md_m)
    allowed = 1 + 0.002 * md_m
    is_tied_in = (
        md_m[0] > 0 and tvd_m[0] <= md_m[0] and np.all(np.abs(misses - misses[0]) < allowed)
    )
    if is_tied_in and points.east_m is not None and points.north_m is not None:
        east_m, north_m = path.offset_at(md_m[:1])
        aside = np.hypot(points.east_m[0] - east_m[0], points.north_m[0] - north_m[0])
        if (
            max(abs(misses[0]), aside / 10) > 1
            and np.isfinite(points.east_m + points.north_m).all()
        ):
            report.info("The survey starts at a tie-in, so its own TVD and offsets are used.")
            return stations.with_columns(tvd_m=tvd_m, east_m=points.east_m, north_m=points.north_m)
    elif is_tied_in and abs(misses[0]) > 1:
        report.warn("The survey starts at a tie-in. Its TVD is used, but it gives no offset there.")
        east_m, north_m = path.offset_at(md_m)
        return stations.with_columns(tvd_m=tvd_m, east_m=east_m, north_m=north_m)
    # A TVD below sea level differs from the computed one by a constant.
    if np.any(wrong := np.abs(misses - misses[0] * (md_m[0] == 0)) > allowed):
        row = int(np.argmax(wrong))
        fault = "is greater than the measured depth" if tvd_m[row] > md_m[row] + 1 else "differs"
        report.warn(
            f"The TVD of {tvd_m[row]:.1f} m {fault}: the angles give {tvd_m[row] - misses[row]:.1f}"
            " m, and were used. Check the columns and their units.",
            lines[row],
        )
    return stations


def path_table(
    md_m: Array | None, points: Points, kb_m: float | None, sheet: Sheet, rows: IntArray
) -> Table:
    """A survey from points, which are refused if no well could pass through them."""
    tvd_m = _below_head(md_m, points, kb_m, sheet)
    east_m, north_m = _offsets(points, sheet, len(tvd_m))
    lengths = np.linalg.norm(np.diff([tvd_m, east_m, north_m], axis=1), axis=0)
    if md_m is None:
        md_m = tvd_m[0] + np.append(0, np.cumsum(lengths))
    elif np.any(beyond := np.append(tvd_m[0] - md_m[0], lengths - 1.02 * np.diff(md_m)) > 0.5):
        message = "The path moves further than its measured depth grows, which cannot be."
        remedy = "Check the columns and their units."
        raise sheet.report.refusal(f"{message} {remedy}", sheet.lines[rows[np.argmax(beyond)]])
    if len(md_m) < 2 or not np.all(np.diff(md_m) > 0):
        message = "A path takes at least two points, each in a place of its own. Check the rows."
        raise sheet.report.refusal(message, sheet.lines[rows[0]])
    return chords(md_m, tvd_m, east_m, north_m)


def chords(md_m: Array, tvd_m: Array, east_m: Array, north_m: Array) -> Table:
    """A survey through points, with the angles of the chord that leaves each."""
    steps = np.diff([tvd_m, east_m, north_m], axis=1)
    down, east, north = np.column_stack([steps, steps[:, -1]])
    along = np.diff(md_m, append=2 * md_m[-1] - md_m[-2])
    aside = np.hypot(east, north) if east_m.any() else np.sqrt(np.maximum(along**2 - down**2, 0))
    return Table.of(
        md_m=md_m,
        inclination=np.degrees(np.arctan2(aside, down)),
        azimuth=np.degrees(np.arctan2(east, north)) % 360,
        tvd_m=tvd_m,
        east_m=east_m,
        north_m=north_m,
    )


def head_of(survey: Table, points: Points, sheet: Sheet) -> WellHeader:
    """The wellhead's place and elevation, as the first point implies them."""
    path, first, header = from_survey(survey, None), survey["md_m"][:1], WellHeader()
    if points.x_m is not None and points.y_m is not None and (x := sheet.find("x_m")):
        east_m, north_m = path.offset_at(first)
        x_m, y_m = float(points.x_m[0] - east_m[0]), float(points.y_m[0] - north_m[0])
        if np.isfinite(x_m + y_m):
            header = replace(header, x_m=x_m, y_m=y_m, crs=system_of(sheet, x))
    below_sea = points.tvdss_m
    if below_sea is None and points.tvd_m is not None and points.tvd_m[0] < 0 == first[0]:
        below_sea = points.tvd_m
    if below_sea is not None and np.isfinite(below_sea[0]):
        header = replace(header, kb_m=round(float(path.tvd_at(first)[0] - below_sea[0]), 6) + 0.0)
    return header


def _below_head(md_m: Array | None, points: Points, kb_m: float | None, sheet: Sheet) -> Array:
    if points.tvd_m is not None and points.tvd_m[0] >= 0:
        return points.tvd_m
    below_sea = points.tvdss_m if points.tvdss_m is not None else points.tvd_m
    assert below_sea is not None
    if kb_m is not None and (md_m is None or md_m[0] > 0):
        return below_sea + kb_m
    if md_m is None or md_m[0] > 0:
        where = "is its head" if md_m is None else "lies straight below its head"
        message = f"The well's elevation is not given, so its first point {where}."
        sheet.report.warn(f"{message} If not, add the head as a row.", sheet.line)
    return np.asarray(below_sea - below_sea[0] + (0 if md_m is None else md_m[0]))


def _offsets(points: Points, sheet: Sheet, count: int) -> tuple[Array, Array]:
    if points.east_m is not None and points.north_m is not None:
        return points.east_m, points.north_m
    if points.x_m is not None and points.y_m is not None:
        return points.x_m - points.x_m[0], points.y_m - points.y_m[0]
    message = "The path has neither angles nor positions, so only its vertical depths are used."
    sheet.report.warn(f"{message} If it has them, give 'columns'.", sheet.line)
    return np.zeros(count), np.zeros(count)


def _is_mapped(sheet: Sheet, column: Column) -> bool:
    """A bare "East" is an offset, unless it is too large to be one."""
    return bool(np.abs(column.known).max(initial=0) > 20_000)


def _signed(column: Column) -> Column:
    """Offsets such as "12.5 S" as numbers."""
    sides = map(_SIDED.fullmatch, column.cells)
    cells = packed(
        "-" * (side[2] in "SW") + side[1] if side else cell
        for side, cell in zip(sides, column.cells, strict=True)
    )
    return replace(column, cells=cells)
