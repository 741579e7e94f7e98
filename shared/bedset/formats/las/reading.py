"""Reads a LAS file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.units import Unit, find_unit, is_unstated
from bedset.formats import limits
from bedset.formats.curves import RawCurve
from bedset.formats.headers import text_of, well_header
from bedset.formats.las.rows import raw_curves, row_lines
from bedset.formats.las.sections import Item, Section, read_items, split_sections
from bedset.formats.las.words import split_words
from bedset.formats.logs import canonical_log
from bedset.formats.mnemonics import DEPTHS
from bedset.formats.numbers import finite
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report, some
from bedset.formats.text import as_utf8

CODE_NAME = "Name of a code"
_CLOCKS = re.compile(r"E?TIME?\w*|DATE\w*|TWT|OWT", re.IGNORECASE)
_COUNTERS = re.compile(r"INDEX|IDX|ROW|SAMPLE|N|NO", re.IGNORECASE)


def read_las(data: bytes, options: Options, report: Report) -> Part:
    """The log and its well. What cannot be read without guessing is refused."""
    sections = split_sections(as_utf8(data, options.encoding, report))
    definition, body = _log_sections(sections, report)
    version, well = _items(sections, "V"), _items(sections, "W")
    parameters = _items(sections, "P", "LOG_PARAMETER")
    settings = {mnemonic: item.value.upper() or item.unit for mnemonic, item in version.items()}
    declared = read_items(definition, report)
    limits.check_curves(report.name, len(declared))
    if not declared:
        raise report.refusal("No curves are declared. List them under ~Curve.", definition.line)

    words = split_words(body, settings.get("DLM", ""), len(declared), report)
    if not len(words.values):
        raise report.refusal("There are no data rows. Export the log again.", body.line)
    lines = row_lines(words, len(declared), settings.get("WRAP", "").startswith("Y"), report)
    null = _figure(well.get("NULL"))
    index, *curves = raw_curves(words, declared, null, lines, report)
    unit = _depth_unit(index, well, options, report)
    _check_end(index.values, well.get("STOP"), body, int(lines[-1]), report)
    depth = _without_null_depths(index.values, null)
    curves = [_with_code_names(curve, parameters) for curve in curves]
    log = canonical_log(depth, unit, curves, lines, options, report)

    is_version_1 = settings.get("VERS", "").startswith("1")
    facts = {key: (item.value, item.unit) for key, item in parameters.items()}
    for key, item in well.items():
        if fact := _fact(item, is_version_1):
            facts[key] = fact
    return Part(Kind.LOGS, well_header(facts, unit), log, api=text_of(facts, "API", "APIN"))


def _log_sections(sections: Sequence[Section], report: Report) -> tuple[Section, Section]:
    if not sections:
        raise report.refusal("This is not a LAS file: it has no ~ sections. Check the file.")
    bodies = [section for section in sections if section.is_a("A", "LOG_DATA", "ASCII_DATA")]
    others = [one.title for one in sections if "_DATA" in one.title and one not in bodies]
    if len(bodies) > 1:
        message = "The file holds more than one data section. Put each run in a file of its own."
        raise report.refusal(message, bodies[1].line)
    if not bodies:
        cause = f"only {some(others)}, and no depth log" if others else "no data section (~A)"
        raise report.refusal(f"The file has {cause}. Export the log with its data.")
    definitions = [one for one in sections if one.is_a("C", "LOG_DEFINITION", "CURVE_DEFINITION")]
    if not definitions:
        raise report.refusal("There is no ~Curve section to name the columns. Add one.")
    if others:
        report.warn(f"Only the log was read, not {some(others)}. Give those as tables.")
    before = [section for section in definitions if section.line < bodies[0].line]
    return (before or definitions)[-1], bodies[0]


def _items(sections: Sequence[Section], letter: str, *names: str) -> dict[str, Item]:
    """The items of one kind of section; of two with one mnemonic, the first."""
    items = [item for one in sections if one.is_a(letter, *names) for item in read_items(one)]
    return {item.mnemonic.upper(): item for item in reversed(items)}


def _fact(item: Item, is_version_1: bool) -> tuple[str, str] | None:
    value = item.in_well_section(is_version_1)
    if item.mnemonic.upper() in ("WELL", "UWI", "API") and item.unit and value == item.value:
        # A name has no unit: it was typed against the dot.
        return f"{item.unit} {value}".strip(), ""
    if is_version_1 and finite(item.value) is not None and finite(value) is None:
        value = item.value
    return (value, item.unit) if value else None


def _figure(item: Item | None) -> float | None:
    if item is None:
        return None
    figures = (finite(text) for text in (item.value, item.unit, item.description))
    return next((figure for figure in figures if figure is not None), None)


def _depth_unit(
    index: RawCurve, well: Mapping[str, Item], options: Options, report: Report
) -> Unit:
    bounds = [well[key] for key in ("STRT", "STOP", "STEP") if key in well]
    own = find_unit(index.unit)
    _check_is_depth(index, own, report)
    if given := find_unit(options.depth_unit or options.unit_of(index.mnemonic)):
        return given
    stated = [unit for item in bounds if (unit := find_unit(item.unit))]
    lengths = [unit for unit in (own, *stated) if unit and unit.quantity == "length"]
    if not lengths:
        spelt = "not stated" if is_unstated(index.unit) else f"'{index.unit}', which is not known"
        message = f'The depth unit is {spelt}. Give it as \'depth_unit\', such as "m" or "ft".'
        raise report.refusal(message, index.line)
    if others := [unit.symbol for unit in lengths if unit != lengths[0]]:
        first = f"the depth curve says {own.symbol}" if own else f"also {lengths[0].symbol}"
        message = f"The depth units conflict: the header says {others[0]}, and {first}."
        raise report.refusal(f"{message} Give the true one as 'depth_unit'.", index.line)
    for item in (index, *bounds):
        if not find_unit(item.unit) and not is_unstated(item.unit):
            message = f"{item.mnemonic} has the unknown unit '{item.unit}'."
            report.warn(f"{message} Depth was taken to be in {lengths[0].symbol}.", item.line)
    return lengths[0]


def _check_is_depth(index: RawCurve, unit: Unit | None, report: Report) -> None:
    remedy = "Export it with measured depth as its first curve."
    is_time = unit is not None and unit.quantity == "time"
    if is_time or index.names or _CLOCKS.fullmatch(index.mnemonic):
        message = f"The log is indexed by time ({index.mnemonic}), not depth."
        raise report.refusal(f"{message} {remedy}", index.line)
    is_length = unit is not None and unit.quantity == "length"
    if index.mnemonic.upper() in DEPTHS:
        return
    if not is_length and (unit or _COUNTERS.fullmatch(index.mnemonic)):
        raise report.refusal(f"The log is indexed by {index.mnemonic}, not depth. {remedy}")
    say = report.warn if "TVD" in index.mnemonic.upper() else report.info
    say(f"The first curve, {index.mnemonic}, was taken as measured depth.", index.line)


def _check_end(depth: Array, item: Item | None, body: Section, line: int, report: Report) -> None:
    """Compares the last row with STOP, the only sign of a file that was cut at a line's end."""
    stop, first, last = _figure(item), float(depth[0]), float(depth[-1])
    step = abs(last - first) / max(len(depth) - 1, 1)
    if stop is None or not abs(stop - last) > 0.51 * step + 1e-3:
        return
    falls_short = (stop - last) * (last - first) >= 0
    ending = bytes(body.body[-4000:])
    if falls_short and not ending[-1:].isspace() and _ends_narrower(ending):
        raise report.refusal(
            f"The file looks truncated: it ends in mid-line at depth {last:g}, before the stop "
            f"depth {stop:g}. Copy it again, or end the line if it is whole.",
            line,
        )
    say = report.warn if falls_short and abs(stop - last) > 1.5 * step else report.info
    doubt = " The file may be cut short." * falls_short
    say(f"The data ends at depth {last:g}, but STOP says {stop:g}.{doubt}", line)


def _ends_narrower(ending: bytes) -> bool:
    """Whether the last value has fewer decimals than the one above it, so may have lost some."""
    above, last = [b"", *(line for line in ending.splitlines() if line.strip())][-2:]
    decimals = [
        len(re.split(rb"[\s,]", line.strip())[-1].partition(b".")[2]) for line in (above, last)
    ]
    return decimals[1] < decimals[0] or not decimals[1]


def _without_null_depths(depth: Array, null: float | None) -> Array:
    """A depth that equals the null is real if it lies in step with the others."""
    if null is None or not (suspect := depth == null).any() or np.count_nonzero(~suspect) < 2:
        return depth
    others = depth[~suspect]
    is_in_step = np.abs(others - null).min() <= 2 * np.median(np.abs(np.diff(others)))
    steps = np.diff(depth)
    is_in_order = np.all(steps > 0) or np.all(steps < 0)
    is_real = is_in_step or (is_in_order and null >= 0)
    return depth if is_real else np.where(suspect, np.nan, depth)


def _with_code_names(curve: RawCurve, parameters: Mapping[str, Item]) -> RawCurve:
    """Reads back the names that ``write_las`` lists as parameters."""
    listed = [item for item in parameters.values() if item.description == CODE_NAME]
    pattern = rf"{re.escape(curve.mnemonic)}_(-?[0-9]{{1,9}})"
    codes = ((re.fullmatch(pattern, item.mnemonic), item.value) for item in listed)
    names = {int(code[1]): name for code, name in codes if code}
    return replace(curve, names=dict(sorted(names.items()))) if names else curve
