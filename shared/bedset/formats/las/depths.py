"""Checks a LAS file's first curve against its header: is it depth, in what unit, and whole?"""

import re
from collections.abc import Mapping

import numpy as np

from bedset.core.arrays import Array
from bedset.core.units import Unit, find_unit, is_unstated
from bedset.formats.curves import RawCurve
from bedset.formats.las.sections import Item, Section
from bedset.formats.mnemonics import DEPTHS
from bedset.formats.numbers import finite
from bedset.formats.options import Options
from bedset.formats.reports import Report

_CLOCKS = re.compile(r"E?TIME?\w*|DATE\w*|TWT|OWT", re.IGNORECASE)
_COUNTERS = re.compile(r"INDEX|IDX|ROW|SAMPLE|N|NO", re.IGNORECASE)
_ENDING_BYTES = 20_000


def depth_unit(index: RawCurve, well: Mapping[str, Item], options: Options, report: Report) -> Unit:
    bounds = [well[key] for key in ("STRT", "STOP", "STEP") if key in well]
    own = find_unit(index.unit)
    _check_is_depth(index, own, report)
    if given := find_unit(options.depth_unit or options.unit_of(index.mnemonic)):
        return given
    stated = [find_unit(item.unit) for item in bounds]
    lengths = [unit for unit in (own, *stated) if unit and unit.quantity == "length"]
    if not lengths:
        spelt = "not stated" if is_unstated(index.unit) else f"'{index.unit}', which is not known"
        message = f'The depth unit is {spelt}. Give it as \'depth_unit\', such as "m" or "ft".'
        raise report.refusal(message, index.line)
    taken = f"Depth was taken to be in {lengths[0].symbol}."
    if others := [unit.symbol for unit in lengths if unit != lengths[0]]:
        first = f"the depth curve says {own.symbol}" if own else f"also {lengths[0].symbol}"
        message = f"The depth units conflict: the header says {others[0]}, and {first}."
        if own is None or _describes(bounds[:2], index.values):
            raise report.refusal(f"{message} Give the true one as 'depth_unit'.", index.line)
        report.warn(f"{message} The header's depths are not those of the data. {taken}", index.line)
    spellings = [(index.mnemonic, index.unit, index.line)]
    for mnemonic, unit, line in spellings + [(one.mnemonic, one.unit, one.line) for one in bounds]:
        if not find_unit(unit) and not is_unstated(unit):
            report.warn(f"{mnemonic} has the unknown unit '{unit}'. {taken}", line)
    return lengths[0]


def _describes(bounds: list[Item], depth: Array) -> bool:
    """Whether STRT and STOP may be about this data, rather than converted or from a template."""
    figures = [item.figure for item in bounds if item.figure is not None]
    low, high = np.fmin.reduce(depth), np.fmax.reduce(depth)
    return not figures or (min(figures) <= high + 1 and max(figures) >= low - 1)


def _check_is_depth(index: RawCurve, unit: Unit | None, report: Report) -> None:
    remedy = "Export it with measured depth as its first curve."
    is_time = unit is not None and unit.quantity == "time"
    if is_time or index.names or _CLOCKS.fullmatch(index.mnemonic):
        cause = "text" if index.names and index.mnemonic.upper() in DEPTHS else "time"
        message = f"The log is indexed by {cause} ({index.mnemonic}), not depth."
        raise report.refusal(f"{message} {remedy}", index.line)
    is_length = unit is not None and unit.quantity == "length"
    if index.mnemonic.upper() in DEPTHS:
        return
    if not is_length and (unit or _COUNTERS.fullmatch(index.mnemonic)):
        message = f"The log is indexed by {index.mnemonic}, not depth."
        raise report.refusal(f"{message} {remedy}", index.line)
    say = report.warn if "TVD" in index.mnemonic.upper() or not is_length else report.info
    say(f"The first curve, {index.mnemonic}, was taken as measured depth.", index.line)


def check_end(
    depth: Array, well: Mapping[str, Item], body: Section, line: int, report: Report
) -> None:
    """Looks for the signs of a cut file: a last value that lacks digits, and a STOP not reached."""
    stop, null = (well[key].figure if key in well else None for key in ("STOP", "NULL"))
    first, last = float(depth[0]), float(depth[-1])
    step = abs(last - first) / max(len(depth) - 1, 1)
    differs = stop not in (None, null) and abs((stop or 0) - last) > 0.51 * step + 1e-3
    falls_short = differs and ((stop or 0) - last) * (last - first) >= 0
    if _ends_in_part_of_a_number(bytes(body.body[-_ENDING_BYTES:]), null):
        message = f"The file looks truncated: it ends in mid-line at depth {last:g}"
        if falls_short:
            remedy = "Copy it again, or end the line if it is whole."
            raise report.refusal(f"{message}, before the stop depth {stop:g}. {remedy}", line)
        report.warn(f"{message}, so its last value may lack digits.", line)
    if differs:
        say = report.warn if falls_short and abs((stop or 0) - last) > 1.5 * step else report.info
        doubt = " The file may be cut short." * falls_short
        say(f"The data ends at depth {last:g}, but STOP says {stop:g}.{doubt}", line)


def _ends_in_part_of_a_number(ending: bytes, null: float | None) -> bool:
    """Whether the last line is open, and its last value has fewer digits than any above it."""
    if ending[-1:].isspace():
        return False
    lines = ending.decode(errors="ignore").splitlines()
    *above, last = [re.split(r"[\s,]", line.strip())[-1] for line in lines if line.strip()] or [""]
    if finite(last) is None or finite(last) == null:
        return last in ("-", "+", ".")
    above = [word for word in above[1:] if finite(word) not in (None, null)] or above[-1:]
    if any("." in word for word in above):
        return all(len(last.partition(".")[2]) < len(word.partition(".")[2]) for word in above)
    return bool(above) and all(len(last) < len(word) for word in above)


def without_null_depths(depth: Array, null: float | None) -> Array:
    """A depth that equals the null is real if it lies in step or in order with the others."""
    if null is None or not (suspect := depth == null).any() or np.count_nonzero(~suspect) < 2:
        return depth
    others, steps = depth[~suspect], np.diff(depth)
    is_in_step = np.abs(others - null).min() <= 2 * np.median(np.abs(np.diff(others)))
    is_in_order = np.all(steps > 0) or np.all(steps < 0)
    return depth if is_in_step or (is_in_order and null >= 0) else np.where(suspect, np.nan, depth)
