"""Reads a table of any kind, telling the kind from its headings if the user does not."""

from itertools import pairwise

from bedset.formats.mnemonics import family_of
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.tables.geology import read_core, read_tops
from bedset.formats.tables.logs import read_logs
from bedset.formats.tables.places import read_horizon, read_wells
from bedset.formats.tables.shaping import read_sheet
from bedset.formats.tables.sheets import Sheet
from bedset.formats.tables.stations import read_checkshots, read_surveys

_READERS = {
    Kind.LOGS: read_logs,
    Kind.WELLS: read_wells,
    Kind.TOPS: read_tops,
    Kind.CORE: read_core,
    Kind.SURVEYS: read_surveys,
    Kind.CHECKSHOTS: read_checkshots,
    Kind.HORIZON: read_horizon,
}
# Families that show a table to be a log: a laboratory or a survey does not report them.
_LOGGED = ("gamma_ray", "neutron", "sonic", "resistivity", "caliper", "potential", "bulk_density")


def read_table(data: bytes, options: Options, report: Report) -> list[Part]:
    """A part for each well that a CSV, TSV or xlsx table names."""
    sheet = read_sheet(data, options, report)
    kind = Kind(options.kind or kind_of(sheet))
    if not options.kind:
        report.info(f"By its headings, the table was read as {kind}.", sheet.line)
    return list(_READERS[kind](sheet))


def kind_of(sheet: Sheet) -> Kind:
    def has(*roles: str) -> bool:
        return any(map(sheet.find, roles))

    aliases = sheet.options.curve_aliases
    is_logged = any(family_of(c.heading.name, aliases).endswith(_LOGGED) for c in sheet.columns)
    has_depth = has("md_m") or bool(sheet.find("top_m", numeric=True))
    names = sheet.find("top", numeric=False)
    is_core = has("facies", "porosity", "permeability_md")
    # Tops name each surface once in a well, whereas a log repeats its zone row after row.
    cells = names.cells if names else ()
    is_zoned = sum(above == below for above, below in pairwise(cells)) > 0.9 * len(cells) > 50
    signs = {
        Kind.LOGS: is_logged and has("md_m") and not has("core"),
        Kind.CORE: has_depth and is_core and (has("core", "base_m") or len(sheet.lines) < 2000),
        Kind.TOPS: names and not is_zoned and (has_depth or (has("vertical") and not has("x_m"))),
        Kind.SURVEYS: has_depth and has("inclination") and has("azimuth"),
        Kind.CHECKSHOTS: has_depth and has("twt_ms", "owt_ms"),
        Kind.HORIZON: not has_depth and has("x_m") and not has("well", "uwi") and not names,
        Kind.WELLS: not has_depth and has("x_m", "latitude", "kb_m"),
    }
    return next((kind for kind, shown in signs.items() if shown), Kind.LOGS)
