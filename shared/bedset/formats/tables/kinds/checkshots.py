"""Reads checkshots: times against measured or vertical depth."""

import re
from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Table
from bedset.core.units import FOOT_M
from bedset.core.wording import counted
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.headings.vocabulary import meanings_of
from bedset.formats.tables.kinds.implied_heads import implied_head, scale_of
from bedset.formats.tables.kinds.surveys import distinct_rows
from bedset.formats.tables.sheets.grouping import by_well
from bedset.formats.tables.sheets.measures import depths, downwards, milliseconds
from bedset.formats.tables.sheets.sheet import Sheet

# The mean velocity down to any depth lies between these, in m/s.
_SLOWEST, _FASTEST = 1200, 6500
_MEAN_VELOCITY = re.compile(r"^v(el(ocity)?)?(av|mean)|^(av[a-z]*|mean)vel")


def read_checkshots(sheet: Sheet) -> Iterator[Part]:
    """With no measured depth a table has ``tvdss_m`` or ``tvd_m``, for ingest to place."""
    told = [role for role in ("md_m", "tvdss_m", "tvd_m") if role in sheet.options.columns]
    roles = (
        told or ["md_m"] * sheet.has("md_m") or [r for r in ("tvdss_m", "tvd_m") if sheet.has(r)]
    )
    columns = {role: depths(sheet, sheet.require(role), role) for role in roles or ["md_m"]}
    twt_ms = _two_way_times(sheet, np.abs(columns[roles[0]]))
    _tell_of_datum(sheet)
    for role in roles:
        is_elevation = role != "md_m" or np.nanmedian(columns[role]) < 0
        columns[role] = downwards(columns[role], twt_ms) if is_elevation else columns[role]
    depth_m, shots = columns[roles[0]], Table.of(**columns, twt_ms=twt_ms)
    for header, rows in by_well(sheet, np.isfinite(depth_m + twt_ms), "a depth and a time"):
        rows = distinct_rows(sheet, shots, rows)
        kept = rows[_longest_rise(depth_m[rows], twt_ms[rows])]
        if len(dropped := np.setdiff1d(rows, kept)):
            message = f"Left out {counted(len(dropped), 'checkshot')} whose time does not increase"
            sheet.report.warn(f"{message} with depth.", sheet.lines[dropped[0]])
        _check_velocity(sheet, depth_m[kept], twt_ms[kept], sheet.lines[kept[-1]])
        header = header.filled_from(implied_head(sheet, kept, scale_of(sheet, roles[0], depth_m)))
        yield Part(Kind.CHECKSHOTS, header, shots.rows(kept), sheet.lines[rows[0]])


def _two_way_times(sheet: Sheet, depth_m: Array) -> Array:
    # No rock is so fast that a time in ms is under a fiftieth of its depth in m.
    bound = float(np.fmax.reduce(depth_m)) / 50
    two_way = sheet.find("twt_ms")
    is_vague = two_way and "twoway" not in two_way.heading.meanings
    is_vague = is_vague and "twt_ms" not in sheet.options.columns
    said = " ".join(sheet.preamble.texts).casefold().replace("-", " ")
    is_one_way = is_vague and "one way" in said and "two way" not in said
    ways = _ways_by_velocity(sheet, depth_m, bound) if is_vague else 0
    is_one_way = is_one_way or ways == 1
    is_open = is_vague and not (is_one_way or ways or "two way" in said or sheet.has("owt_ms"))
    if two_way and is_open and "vertical" in two_way.heading.meanings:
        message = f"'{two_way.heading.text}' was taken as one-way, as a vertical time usually is."
        sheet.report.warn(f"{message} If it is two-way, map it to twt_ms.", sheet.line)
        is_one_way = True
    if is_one_way or (sheet.has("owt_ms") and (is_vague or not two_way)):
        sheet.report.info("One-way times were doubled.", sheet.line)
        return 2 * milliseconds(
            sheet, sheet.take("owt_ms") or sheet.require("twt_ms"), "owt_ms", bound
        )
    two_way = sheet.require("twt_ms")
    if is_open:
        message = f"'{two_way.heading.text}' was taken as two-way time."
        sheet.report.warn(f"{message} If it is one-way, map it to owt_ms.", sheet.line)
    return milliseconds(sheet, two_way, "twt_ms", bound)


def _ways_by_velocity(sheet: Sheet, depth_m: Array, bound: float) -> int:
    """1 or 2, if a column of mean velocities shows how often the times cover the depth; else 0."""
    times = sheet.find("twt_ms")
    means = (c for c in sheet.columns if _MEAN_VELOCITY.search(c.heading.key) and c.is_numeric)
    if not times or not (mean := next(means, None)):
        return 0
    seconds = np.abs(times.rough) / (1 if np.abs(times.known).max(initial=0) < bound else 1000)
    known = np.flatnonzero((seconds > 0) & (depth_m > 0) & (mean.rough > 0))
    if not len(known):
        return 0
    last = known[np.argmax(depth_m[known])]
    ways = mean.rough[last] * seconds[last] / depth_m[last]
    # Whether the velocity is in m/s or in ft/s, the four answers lie well apart.
    fitting = (n for n in (1, 2) for size in (1, FOOT_M) if abs(ways * size / n - 1) < 0.15)
    return next(fitting, 0)


def _tell_of_datum(sheet: Sheet) -> None:
    """A bare depth is taken as measured, which a column that gives the sea as its datum belies."""
    depth, datums = sheet.find("md_m"), sheet.candidates("datum")
    is_bare = depth and depth.heading.meanings == {"depth"} and "md_m" not in sheet.options.columns
    if depth and is_bare and any("sea" in meanings_of(c.sample[0])[0] for c in datums):
        message = f"'{depth.heading.text}' was taken as measured, though the datum is the sea."
        sheet.report.warn(f"{message} If it is below the sea, map it to tvdss_m.", sheet.line)


def _check_velocity(sheet: Sheet, depth_m: Array, twt_ms: Array, line: int) -> None:
    if len(depth_m) < 2 or np.ptp(depth_m) < 300:
        return
    velocity = 2000 * np.ptp(depth_m) / np.ptp(twt_ms)
    if not _SLOWEST < velocity < _FASTEST:
        message = (
            f"The times give a mean velocity of {velocity:,.0f} m/s, which rock does not have."
        )
        sheet.report.warn(f"{message} Check the units, and that the time is two-way.", line)


def _longest_rise(md_m: Array, twt_ms: Array) -> IntArray:
    """The most shots that increase in both depth and time, so one wild shot costs only itself."""
    if np.all(np.diff(md_m) > 0) and np.all(np.diff(twt_ms) > 0):
        return np.arange(len(md_m))
    length, before = np.ones(len(md_m), np.int64), np.full(len(md_m), -1)
    for shot in range(1, len(md_m)):
        lengths = length[:shot] * ((md_m[:shot] < md_m[shot]) & (twt_ms[:shot] < twt_ms[shot]))
        if lengths.any():
            before[shot], length[shot] = np.argmax(lengths), lengths.max() + 1
    path = [int(np.argmax(length))]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return np.array(path[::-1])
