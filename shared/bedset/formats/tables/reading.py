"""Reads a table of any kind, telling the kind from what it shows if the user does not."""

from collections.abc import Iterator
from dataclasses import replace

from bedset.core.errors import UnreadableFile
from bedset.core.wording import some
from bedset.formats.horizons.points import read_horizons
from bedset.formats.horizons.polygons import is_outline, read_polygons
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import read_cells
from bedset.formats.tables.kinds.bases import with_ends_named
from bedset.formats.tables.kinds.checkshots import read_checkshots
from bedset.formats.tables.kinds.core import read_core
from bedset.formats.tables.kinds.logs import read_logs
from bedset.formats.tables.kinds.pressures import read_pressures
from bedset.formats.tables.kinds.surveys import read_surveys
from bedset.formats.tables.kinds.telling import has_curves, kind_of, kinds_shown
from bedset.formats.tables.kinds.tops import read_tops
from bedset.formats.tables.kinds.wellheads import read_wells
from bedset.formats.tables.sheets.shaping import read_sheet
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import (
    as_described,
    guessed_roles,
    with_index,
    with_wells,
    with_whole_names,
)

UNKNOWN_CONTENT = "Nothing but its depths shows what the table holds"
_READERS = {
    Kind.LOGS: read_logs,
    Kind.WELLS: read_wells,
    Kind.TOPS: read_tops,
    Kind.CORE: read_core,
    Kind.SURVEYS: read_surveys,
    Kind.CHECKSHOTS: read_checkshots,
    Kind.PRESSURES: read_pressures,
    Kind.HORIZON: read_horizons,
    Kind.POLYGONS: read_polygons,
}
# Any table with a depth would read as these, whatever it holds.
_UNDEMANDING = (Kind.LOGS, Kind.CORE)


def read_table(data: bytes, options: Options, report: Report) -> list[Part]:
    """A part for each well that a table names, or for each horizon that it holds."""
    return sheet_parts(read_sheet(read_cells(data, options, report), options, report))


def sheet_parts(sheet: Sheet) -> list[Part]:
    sheet = with_ends_named(with_wells(with_index(sheet)))
    kind = _kind(sheet)
    if kind == Kind.TOPS:
        sheet = with_whole_names(sheet)
    if not sheet.is_headed and (roles := guessed_roles(sheet.columns, kind)):
        sheet = sheet.with_roles(**as_described(roles, sheet))
    try:
        parts = list(_with_own_notes(_READERS[kind](sheet), sheet))
    except UnreadableFile as refusal:
        shown = kinds_shown(sheet) if sheet.is_headed else []
        if kind in shown or not shown or shown == [Kind.LOGS]:
            raise
        hint = f"It was given as {kind}, but has the columns of {shown[0]}."
        raise UnreadableFile(f"{refusal} {hint}") from refusal
    if not parts:
        raise sheet.report.refusal(f"No row gives any {kind}. Check the file.", sheet.line)
    return [replace(part, is_assumed=part.is_assumed or bool(sheet.assumptions)) for part in parts]


def _with_own_notes(parts: Iterator[Part], sheet: Sheet) -> Iterator[Part]:
    """What a reader says between two parts is about the second, unless it cites the headings."""
    notes, said = sheet.report.notes, -1
    for part in parts:
        own = notes[said:] if said >= 0 else []
        yield replace(part, notes=tuple(n for n in own if not n.place.endswith(f" {sheet.line}")))
        said = len(notes)


def _kind(sheet: Sheet) -> Kind:
    told, report = sheet.options.kind, sheet.report
    if told in ("", Kind.HORIZON) and is_outline(sheet):
        say = report.warn if told else report.info
        say("The points are parted into lines, and were read as polygons.", sheet.line)
        return Kind.POLYGONS
    if told:
        _check_kind(sheet, Kind(told))
        return Kind(told)
    if not (kind := kind_of(sheet)):
        if sheet.is_headed:
            there = some([column.heading.text[:40] for column in sheet.columns], 20)
            raise report.refusal(
                f"These are not the columns of logs, tops, core, wells, a survey, checkshots, "
                f"pressures or a horizon: {there}. If it is one of those, give its 'kind', and its "
                "'columns'.",
                sheet.line,
            )
        message = "The table has no headings, and its values do not show what it holds."
        raise report.refusal(
            f"{message} Add headings, or give its 'kind' and 'columns'.", sheet.line
        )
    if kind == Kind.LOGS and not has_curves(sheet):
        message = f"{UNKNOWN_CONTENT}, and it was read as logs."
        report.warn(f"{message} If it is not, give its 'kind'.", sheet.line)
        return kind
    evidence = "headings" if sheet.is_headed else "values"
    report.info(f"By its {evidence}, the table was read as {kind}.", sheet.line)
    return kind


def _check_kind(sheet: Sheet, told: Kind) -> None:
    """A table that plainly holds something else is not stored as what it was called in silence."""
    if not sheet.is_headed or told not in (*_UNDEMANDING, Kind.HORIZON) or sheet.options.columns:
        return
    shown = kinds_shown(sheet)
    if told in shown or not shown or (told in _UNDEMANDING and shown[0] in _UNDEMANDING):
        return
    message = f"It was given as {told}, but has the columns of {shown[0]}."
    if told == Kind.HORIZON and shown[0] != Kind.TOPS:
        raise sheet.report.refusal(f"{message} Give it as that, or name its 'columns'.", sheet.line)
    sheet.report.warn(f"{message} If it holds those, give it as that.", sheet.line)
