"""Reads any file: its format is told from its content first, and its ending second."""

import re
from dataclasses import replace
from pathlib import Path, PurePosixPath

from bedset.formats.dlis.reading import read_frames
from bedset.formats.horizons.meshes import IRAP_MARK
from bedset.formats.horizons.reading import read_surface, surface_format
from bedset.formats.las import read_las
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.segy import Survey, read_segy
from bedset.formats.segy.layout import HEAD_BYTES, byte_order
from bedset.formats.tables.cells.containers import read_cells
from bedset.formats.tables.cells.workbooks import OLE_MARK, PARQUET_MARK, ZIP_MARK
from bedset.formats.tables.las_groups import has_groups, read_as_table, read_groups
from bedset.formats.tables.reading import sheet_parts
from bedset.formats.tables.sheets.shaping import read_sheet
from bedset.formats.text import GZIP_MARK, unpacked

_LAS_SECTION = re.compile(rb"(?:^|[\r\n\xbf\xfe\xff])[ \t]*~[VWCA]", re.IGNORECASE)
_LAS_LOG = re.compile(rb"[\r\n][ \t]*~(A|LOG_DATA)", re.IGNORECASE)
_DLIS_LABEL = re.compile(rb"V1\.\d\dRECORD")
_ENDINGS = {".las": "LAS", ".dlis": "DLIS", ".dls": "DLIS", ".lis": "LIS", ".lti": "LIS"}
_OTHER_MARKS = (GZIP_MARK, ZIP_MARK, OLE_MARK, PARQUET_MARK, IRAP_MARK)
_SEGY_ENDINGS = (".sgy", ".segy")


def read_file(path: Path, options: Options, report: Report) -> list[Part] | Survey:
    """The logs or tables in a file, or a seismic survey. ``report`` has the file's own name."""
    ending = PurePosixPath(report.name.lower().removesuffix(".gz")).suffix
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
    if not head:
        raise report.refusal("The file is empty. Copy or export it again.")
    if is_seismic(head, ending, options):
        if options.kind not in ("", Kind.VOLUME):
            raise report.refusal(f"This is SEG-Y, but was given as {options.kind}.")
        if head.startswith(GZIP_MARK):
            raise report.refusal("SEG-Y is not read gzipped. Decompress it first.")
        return read_segy(path, options.segy, report, options.crs)
    data = unpacked(path, report)
    form = log_format(data[:20_000], ending)
    if surface := "" if form else surface_format(data):
        return read_surface(data, surface, options, report)
    if not form:
        cells = read_cells(data, options, report)
        del data  # A large table has room for two of its forms at a time.
        sheet = read_sheet(cells, options, report)
        del cells
        return sheet_parts(sheet)
    if form == "LAS" and has_groups(data):
        return _las_with_groups(data, options, report)
    if form == "LAS" and options.kind in (Kind.SURVEYS, Kind.CHECKSHOTS, Kind.CORE):
        return read_as_table(data, options, report)
    if options.kind not in ("", Kind.LOGS):
        raise report.refusal(f"This is a {form} log, but {options.kind} are read from a table.")
    if form == "LAS":
        return [read_las(data, options, report)]
    return read_frames(data, form, options, report)


def _las_with_groups(data: bytes, options: Options, report: Report) -> list[Part]:
    """A LAS 3.0 file's log with its tops, core and survey; or the one that is asked for."""
    if options.kind == Kind.LOGS or (not options.kind and _LAS_LOG.search(data)):
        log = read_las(data, options, report)
        return [replace(log, beside=tuple(read_groups(data, log.header, options, report)))]
    if parts := read_groups(data, None, options, report):
        return parts
    raise report.refusal(f"This LAS file has no section of {options.kind or 'data'}.")


def is_seismic(head: bytes, ending: str, options: Options) -> bool:
    if options.kind == Kind.VOLUME or ending in _SEGY_ENDINGS:
        return True
    is_other = head.startswith(_OTHER_MARKS) or log_format(head, ending)
    # UTF-16 text can hold a format's code by chance, but never two zero bytes together.
    return not is_other and bool(byte_order(head)) and b"\0\0\0\0" in head[3200:]


def log_format(head: bytes, ending: str) -> str:
    """ "LAS", "DLIS" or "LIS"; empty for anything else."""
    if _DLIS_LABEL.search(head[:200]):
        return "DLIS"
    is_text = not head.startswith(_OTHER_MARKS) and b"\0\0\0\0" not in head
    if is_text and _LAS_SECTION.search(head.replace(b"\0", b"")):
        return "LAS"
    return _ENDINGS.get(ending, "")
