"""The tops, core and inclinometry that a LAS 3.0 file holds beside its log, or without one."""

import csv
import re
from collections.abc import Sequence
from dataclasses import replace

from bedset.core.errors import UnreadableFile
from bedset.core.wells import WellHeader
from bedset.formats.las.sections import Item, Section, read_items, split_sections
from bedset.formats.numbers import finite
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.tables.cells import Cells
from bedset.formats.tables.headings import read_heading
from bedset.formats.tables.layout import Row
from bedset.formats.tables.reading import sheet_parts
from bedset.formats.tables.shaping import read_sheet
from bedset.formats.text import as_utf8

GROUPS = {"TOPS": Kind.TOPS, "CORE": Kind.CORE, "INCLINOMETRY": Kind.SURVEYS}
_DATA = re.compile(rb"~(tops|core|inclinometry)_data", re.IGNORECASE)
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
# The standard's own mnemonics, where their words would mislead.
_TITLES = {"TOPN": "Top name", "TOPT": "Top depth", "TOPB": "Base depth", "CDES": "Description"}


def has_groups(data: bytes) -> bool:
    return bool(_DATA.search(data))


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
