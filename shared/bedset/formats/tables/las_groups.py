"""The tops, core and inclinometry that a LAS file holds beside its log, or in place of one."""

import csv
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.errors import UnreadableFile
from bedset.core.logs import Log
from bedset.core.wells import WellHeader
from bedset.formats.las import read_las
from bedset.formats.las.sections import Item, Section, read_items, split_sections
from bedset.formats.numbers import finite
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import Cells
from bedset.formats.tables.cells.layout import Row
from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.reading import sheet_parts
from bedset.formats.tables.sheets.shaping import read_sheet
from bedset.formats.text import as_utf8

GROUPS = {"TOPS": Kind.TOPS, "CORE": Kind.CORE, "INCLINOMETRY": Kind.SURVEYS}
_DATA = re.compile(rb"~((tops|core|inclinometry)_data|(formation )?tops\b)", re.IGNORECASE)
_ITEM = re.compile(r"(.*?\S)\s*\.([A-Za-z]*)\s+(-?[\d.]+)\s*:.*")
_NAME_AND_DEPTH = re.compile(r"(.*?[^\s,])[\s,]+()(-?[\d.]+)")
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
# The standard's own mnemonics, where their words would mislead.
_TITLES = {"TOPN": "Top name", "TOPT": "Top depth", "TOPB": "Base depth", "CDES": "Description"}


def has_groups(data: bytes) -> bool:
    """Looks from one tilde to the next, which is far quicker than a search by the pattern."""
    at = data.find(b"~")
    while at >= 0 and not _DATA.match(data, at):
        at = data.find(b"~", at + 1)
    return at >= 0


def read_as_table(data: bytes, options: Options, report: Report) -> list[Part]:
    """A survey, checkshots or core that is written as a log."""
    log = read_las(data, replace(options, kind=Kind.LOGS), Report(report.name))
    assert isinstance(log.value, Log)
    curves = [curve for curve in log.value.curves if curve.has_values]
    titles = [_title(Item(c.mnemonic, c.unit, "", c.description, 0)) for c in curves]
    values = np.column_stack([log.value.md_m, *(curve.values for curve in curves)])
    filled = values[np.isfinite(values[:, 1:]).any(axis=1)].tolist()
    rows = [(0, [f"{value:.12g}".replace("nan", "") for value in row]) for row in filled]
    if not rows:
        raise report.refusal("No curve has a value. Export the file again.")
    cells = Cells(rows, ",", headings=["MD [m]", *titles])
    # The log's reader has applied these, and its values are in metres.
    own = replace(options, depth_unit="", units={})
    parts = sheet_parts(read_sheet(cells, own, report))
    return [replace(part, header=log.header.filled_from(part.header)) for part in parts]


def read_groups(
    data: bytes, header: WellHeader | None, options: Options, report: Report
) -> list[Part]:
    """A part for each group; for just the one that ``options`` asks for, unless that is logs.

    Beside a log, whose ``header`` they take, a group that cannot be read is left out.
    """
    sections = split_sections(as_utf8(data, options.encoding, report))
    facts = {
        i.mnemonic.upper(): i.value
        for s in sections
        if s.is_a("V") or s.is_a("W")
        for i in read_items(s)
    }
    named = WellHeader(facts.get("WELL", ""), facts.get("UWI", ""), api=facts.get("API", ""))
    if header:
        named = WellHeader(header.name, header.uwi, api=header.api)
    parts = []
    for group, kind in GROUPS.items():
        bodies = [one for one in sections if one.title.startswith(f"{group}_DATA")]
        if kind == Kind.TOPS and not bodies:
            bodies = [one for one in sections if one.title in ("TOPS", "FORMATION")]
        if bodies and options.kind in ("", Kind.LOGS, kind):
            own = Options(kind=kind) if header else replace(options, kind=kind)
            try:
                found = _read_group(sections, bodies, facts, own, report)
            except UnreadableFile as refusal:
                if not header:
                    raise
                report.warn(f"The {kind} were left out. {refusal}", bodies[0].line)
                continue
            parts += [replace(part, header=named.filled_from(part.header)) for part in found]
    return parts


def _read_group(
    sections: Sequence[Section],
    bodies: Sequence[Section],
    facts: dict[str, str],
    options: Options,
    report: Report,
) -> list[Part]:
    if "_DATA" not in bodies[0].title:
        return _listed_tops(sections, bodies[0], options, report)
    by_titles: dict[tuple[str, ...], list[Row]] = {}
    for body in bodies:
        prefix = body.title.partition("_")[0] + "_DEFINITION"
        definitions = [one for one in sections if one.title.startswith(prefix)]
        if not definitions:
            raise report.refusal("No definition names the columns. Add one.", body.line)
        definition = ([one for one in definitions if one.line < body.line] or definitions)[-1]
        titles = tuple(map(_title, read_items(definition)))
        by_titles.setdefault(titles, []).extend(_rows(body, facts))
    cells = (Cells(rows, ",", headings=list(titles)) for titles, rows in by_titles.items() if rows)
    return [part for one in cells for part in sheet_parts(read_sheet(one, options, report))]


def _listed_tops(
    sections: Sequence[Section], body: Section, options: Options, report: Report
) -> list[Part]:
    """The ~Tops that some programs add to version 2: a name and a depth, in the log's unit."""
    curves = [item for one in sections if one.is_a("C") for item in read_items(one)]
    rows = []
    for number, raw in enumerate(bytes(body.body).splitlines(), start=body.line):
        if (line := raw.decode().strip()) and not line.startswith("#"):
            if not (top := _ITEM.fullmatch(line) or _NAME_AND_DEPTH.fullmatch(line)):
                raise report.refusal("The line is not a top's name and its depth.", number)
            rows.append(
                (number, [top[1].strip('"'), top[3], top[2] or "".join(c.unit for c in curves[:1])])
            )
    cells = Cells(rows, ",", headings=["Top name", "Depth", "UOM"])
    return sheet_parts(read_sheet(cells, options, report)) if rows else []


def _title(item: Item) -> str:
    """The mnemonic, unless only the description says what the column is."""
    description = re.sub(r"[{|].*", "", item.description).strip()
    is_telling = not read_heading(item.mnemonic).strangers or not description
    name = _TITLES.get(item.mnemonic.upper()) or (item.mnemonic if is_telling else description)
    return f"{name} [{item.unit}]" if item.unit else name


def _rows(body: Section, facts: dict[str, str]) -> list[Row]:
    delimiter = _DELIMITERS.get(facts.get("DLM", "").upper(), " ")
    null, rows = finite(facts.get("NULL", "")), []
    for number, raw in enumerate(bytes(body.body).splitlines(), start=body.line):
        line = (
            raw.decode().strip(" ") if delimiter != " " else raw.decode().replace("\t", " ").strip()
        )
        if line.strip() and not line.startswith("#"):
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            rows.append(
                (number, ["" if finite(c) == null is not None else c.strip() for c in cells])
            )
    return rows
