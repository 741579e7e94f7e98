"""Reads a LAS file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bedset.core.units import find_unit
from bedset.core.wording import some
from bedset.formats import limits
from bedset.formats.headers.holes import stated_matrix
from bedset.formats.headers.items import Fact, Items
from bedset.formats.headers.reading import well_header
from bedset.formats.las.depths import check_end, depth_unit, without_null_depths
from bedset.formats.las.rows import raw_curves, row_lines
from bedset.formats.las.sections import Item, Section, read_items, split_sections
from bedset.formats.las.words import split_words
from bedset.formats.logs import canonical_log
from bedset.formats.numbers import finite
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.raw_curves import RawCurve
from bedset.formats.reports import Report
from bedset.formats.text import as_utf8

CODE_NAME = "Name of a code"
_TEXTS = ("WELL", "UWI", "API", "COMP", "FLD", "GDAT", "HZCS")
# The other data of LAS 3.0 that is read as tables.
_TABLES = ("TOPS", "CORE", "INCLINOMETRY")


def read_las(data: bytes, options: Options, report: Report) -> Part:
    """The log and its well. What cannot be read without guessing is refused."""
    sections = split_sections(as_utf8(data, options.encoding, report))
    definition, body = _log_sections(sections, report)
    version, well = _items(sections, "V"), _items(sections, "W")
    parameters = _items(sections, "P", "LOG_PARAMETER")
    settings = {mnemonic: item.value.upper() or item.unit for mnemonic, item in version.items()}
    declared = list(map(_with_stray_unit, read_items(definition, report)))
    limits.check_curves(report.name, len(declared))
    if not declared:
        raise report.refusal("No curves are declared. List them under ~Curve.", definition.line)

    words = split_words(body, settings.get("DLM", ""), len(declared), report)
    if not len(words.values):
        raise report.refusal("There are no data rows. Export the log again.", body.line)
    lines = row_lines(words, len(declared), settings.get("WRAP", "").startswith("Y"), report)
    null = well["NULL"].figure if "NULL" in well else None
    index, *curves = raw_curves(words, declared, null, lines, report)
    unit = depth_unit(index, well, options, report)
    depth = without_null_depths(index.values, null)
    check_end(depth, well, body, int(lines[-1]), report)
    curves = [_with_code_names(curve, parameters) for curve in curves]
    items = Items(_facts(well, parameters, settings.get("VERS", "").startswith("1")), unit)
    log = canonical_log(depth, unit, curves, lines, options, report, stated_matrix(items))
    return Part(Kind.LOGS, well_header(items, log, options, report), log, in_feet=unit.is_foot)


def _facts(
    well: Mapping[str, Item], parameters: Mapping[str, Item], is_version_1: bool
) -> dict[str, Fact]:
    facts = {key: _parameter(item) for key, item in parameters.items()}
    for key, item in well.items():
        if fact := _fact(item, is_version_1):
            facts[key] = fact
    return facts


def _parameter(item: Item) -> Fact:
    """A value that was typed against the dot has been read as a unit, as in "MATR.SAND"."""
    if not item.value and item.unit and not find_unit(item.unit):
        return Fact(item.unit, "", item.description)
    return Fact(item.value, item.unit, item.description)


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
    if unread := [title for title in others if not title.startswith(_TABLES)]:
        report.warn(f"Only the log was read, not {some(unread)}. Give those as tables.")
    before = [section for section in definitions if section.line < bodies[0].line]
    return (before or definitions)[-1], bodies[0]


def _items(sections: Sequence[Section], letter: str, *names: str) -> dict[str, Item]:
    """The items of one kind of section; of two with one mnemonic, the first."""
    items = [item for one in sections if one.is_a(letter, *names) for item in read_items(one)]
    return {item.mnemonic.upper(): item for item in reversed(items)}


def _with_stray_unit(item: Item) -> Item:
    """A curve's item, with the unit that a space after the dot has made its value."""
    return replace(item, unit=item.value) if not item.unit and find_unit(item.value) else item


def _fact(item: Item, is_version_1: bool) -> Fact | None:
    value = item.in_well_section(is_version_1)
    is_text = item.mnemonic.upper() in _TEXTS or (
        re.match(r"[-+]?\d", item.unit) and not find_unit(item.unit)
    )
    if is_text and item.unit and value == item.value:
        # Neither a name nor a number is a unit: it was typed against the dot.
        return Fact(f"{item.unit} {value}".strip(), "", item.description)
    if is_version_1 and finite(item.value) is not None and finite(value) is None:
        value = item.value
    about = item.description if value == item.value else item.value
    return Fact(value, item.unit, about) if value else None


def _with_code_names(curve: RawCurve, parameters: Mapping[str, Item]) -> RawCurve:
    """Reads back the names that ``write_las`` lists as parameters."""
    listed = [item for item in parameters.values() if item.description == CODE_NAME]
    pattern = rf"{re.escape(curve.mnemonic)}_(-?[0-9]{{1,9}})"
    codes = ((re.fullmatch(pattern, item.mnemonic), item.value) for item in listed)
    names = {int(code[1]): name for code, name in codes if code}
    return replace(curve, names=dict(sorted(names.items()))) if names else curve
