"""From the columns of any log file to a log: depth in metres and in order, curves canonical."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.logs import Log
from bedset.core.units import UNITS, Unit
from bedset.core.wording import counted, some
from bedset.formats.curves import canonical_curves
from bedset.formats.nulls import UNSIGNED, may_hold_sentinels, without_sentinels
from bedset.formats.options import Options
from bedset.formats.raw_curves import RawCurve
from bedset.formats.recognition.scales import Matrix
from bedset.formats.reports import Report

DEEPEST_M = 20_000.0


def canonical_log(
    depth: Array,
    unit: Unit,
    curves: Sequence[RawCurve],
    lines: IntArray,
    options: Options,
    report: Report,
    matrix: Matrix | None = None,
) -> Log:
    """``lines`` holds the line of each row, or zeros where the format has none."""
    if not curves:
        raise report.refusal("There is a depth but no curve. Export the log with its curves.")
    curves = _without_undeclared_nulls(_uniquely_named(curves, report), lines, report)
    depth, columns = _in_order(depth, [curve.values for curve in curves], lines, report)
    md_m = unit.convert(depth, UNITS["m"])
    if unit != UNITS["m"]:
        report.info(f"Depth was converted from {unit.symbol} to m.")
    if max(-md_m[0], md_m[-1]) > DEEPEST_M:
        report.warn(f"Depth runs from {md_m[0]:.6g} to {md_m[-1]:.6g} m. Check 'depth_unit'.")
    elif md_m[0] < md_m[-1] <= 0:
        report.warn("No depth is positive: these may be elevations, not measured depths.")
    ordered = list(map(RawCurve.with_values, curves, columns))
    return Log(md_m, canonical_curves(ordered, md_m, unit, matrix or Matrix(), options, report))


def _uniquely_named(curves: Sequence[RawCurve], report: Report) -> list[RawCurve]:
    given = {curve.mnemonic for curve in curves}
    named: dict[str, RawCurve] = {}
    for curve in curves:
        base = mnemonic = curve.mnemonic or "UNNAMED"
        copy = 1
        while mnemonic in named or (copy > 1 and mnemonic in given):
            copy += 1
            mnemonic = f"{base}_{copy}"
        if copy > 1:
            report.repair(f"{base} appears again; this one was named {mnemonic}.", curve.line)
        named[mnemonic] = curve if mnemonic == curve.mnemonic else replace(curve, mnemonic=mnemonic)
    return list(named.values())


def _without_undeclared_nulls(
    curves: Sequence[RawCurve], lines: IntArray, report: Report
) -> list[RawCurve]:
    cleaned = []
    places: defaultdict[float, dict[str, int]] = defaultdict(dict)
    for curve in curves:
        if not may_hold_sentinels(curve.values):
            cleaned.append(curve)
            continue
        values, found = without_sentinels(curve.values, is_curve=True)
        cleaned.append(curve.with_values(values))
        if (high := np.fmax.reduce(values, initial=0)) in UNSIGNED:
            message = (
                f"{curve.mnemonic} reaches {high:g}, which was kept but may be meant as a null."
            )
            report.warn(message, int(lines[np.argmax(values == high)]))
        for null in found:
            places[null][curve.mnemonic] = int(lines[np.argmax(curve.values == null)])
    for null, first_lines in places.items():
        message = f"{null:g} is not declared as the null, but was read as missing in"
        report.repair(f"{message} {some(list(first_lines))}.", min(first_lines.values()))
    return cleaned


def _in_order(
    depth: Array, columns: list[Array], lines: IntArray, report: Report
) -> tuple[Array, list[Array]]:
    depth = without_sentinels(depth)[0]
    steps = np.diff(depth)
    if len(depth) and np.all(steps > 0) and not np.isnan(depth[0]):
        return depth, columns
    rows = np.flatnonzero(~np.isnan(depth))
    if not len(rows):
        raise report.refusal("There are no data rows with a depth. Export the log again.")
    if len(rows) < len(depth):
        message = f"Left out {counted(len(depth) - len(rows), 'row')} with no depth."
        report.warn(message, int(lines[np.argmax(np.isnan(depth))]))
    _note_direction(depth[rows], lines[rows], report)
    rows = rows[np.argsort(depth[rows], kind="stable")]
    return _without_repeats(depth[rows], np.array(columns)[:, rows], lines[rows], report)


def _note_direction(depth: Array, lines: IntArray, report: Report) -> None:
    steps = np.diff(depth)
    if len(steps) and not steps.any():
        message = f"Depth is {depth[0]:g} on every row: this is a station reading, not a depth log."
        raise report.refusal(f"{message} Give a log that is indexed by depth.", int(lines[0]))
    is_upward = np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0)
    against = np.flatnonzero(steps > 0 if is_upward else steps < 0)
    if len(against):
        message = f"Depth steps back {counted(len(against), 'time')}; the rows were sorted."
        report.warn(message, int(lines[against[0] + 1]))
    elif is_upward:
        report.info("The log runs upwards; its rows were reversed.")


def _without_repeats(
    depth: Array, table: Array, lines: IntArray, report: Report
) -> tuple[Array, list[Array]]:
    """Joins the rows of one depth, provided that no curve has two values there."""
    starts = np.flatnonzero(np.diff(depth, prepend=-np.inf))
    if len(starts) == len(depth):
        return depth, list(table)
    low, high = (extreme.reduceat(table, starts, axis=1) for extreme in (np.fmin, np.fmax))
    if len(clashes := starts[np.any(low < high, axis=0)]):
        raise report.refusal(
            f"Depth {depth[clashes[0]]} appears twice with different values. Remove one of the "
            "rows, or put each run in a file of its own.",
            int(lines[clashes[0] + 1]),
        )
    message = f"Left out {counted(len(depth) - len(starts), 'row')} that only repeated a depth."
    report.repair(message, int(lines[np.argmin(np.diff(depth)) + 1]))
    return depth[starts], list(low)
