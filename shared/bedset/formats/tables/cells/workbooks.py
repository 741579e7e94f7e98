"""The rows of a workbook's sheet or of a Parquet file, with each cell as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from bedset.core.errors import BedsetError, suggestion
from bedset.core.wording import some
from bedset.formats import limits
from bedset.formats.options import Kind, Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells.layout import Row, find_headings, is_rule
from bedset.formats.tables.cells.packing import CELLS_IN_BATCH, packed_rows
from bedset.formats.tables.headings.titles import kind_in

ZIP_MARK, OLE_MARK, PARQUET_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"

Sheets = dict[str, Sequence[Row]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_MARK, OLE_MARK))


def is_parquet(data: bytes) -> bool:
    return data.startswith(PARQUET_MARK) and not data[4:5].isalnum() and b"\0" in data[:2000]


def workbook_rows(data: bytes, options: Options, report: Report) -> Sequence[Row]:
    """The sheet that the user names, else the one named after the kind, else the best headed."""
    sheets = read_sheets(data, options.sheet, report)

    def merit(title: str) -> tuple[bool, int]:
        is_named = bool(options.kind) and kind_in(title) == Kind(options.kind)
        # The first sheet is the one that its author shows, unless it is only a cover.
        return is_named, min(find_headings(sheets[title], options).known, 3)

    chosen = max(sheets, key=merit, default="")
    if others := [title for title in sheets if title != chosen]:
        say = report.info if merit(chosen)[0] else report.warn
        say(f"The sheet '{chosen}' was read, and not {some(others)}. Name another as 'sheet'.")
    return sheets.get(chosen, [])


def read_sheets(data: bytes, wanted: str, report: Report) -> Sheets:
    """The sheets that hold anything, by title: all of them, or the one that is wanted."""
    try:
        is_xlsx = data.startswith(ZIP_MARK) and "xl/workbook.xml" in _members(data, report)
        with warnings.catch_warnings(action="ignore"):
            titles, sheets = (_xlsx if is_xlsx else _other_workbook)(data, wanted)
    except BedsetError:
        raise
    except BaseException as error:  # Each library passes on what its parsers raise, panics too.
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        message = "This is not a readable workbook: it is damaged, protected or something else."
        raise report.refusal(f"{message} Save it again, or as CSV.") from error
    if wanted and not sheets:
        raise report.refusal(f"There is no sheet '{wanted}'. {suggestion(wanted, titles)}")
    return {title: rows for title, rows in sheets.items() if rows}


def parquet_rows(data: bytes, report: Report) -> Sequence[Row]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(data))
        about = file.metadata
        limits.check_curves(report.name, about.num_columns)
        limits.check_expansion(report.name, len(data), 8 * about.num_rows * about.num_columns)
        # pandas saves a frame's unnamed index as a column.
        names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
        pieces = file.iter_batches(CELLS_IN_BATCH // max(len(names), 1), use_threads=False)
        rows = (
            list(map(_spelt, row))
            for piece in pieces
            for row in zip(*(piece[name].to_pylist() for name in names), strict=True)
        )
        return packed_rows(_numbered(chain([names], rows)))
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise report.refusal("This Parquet file is damaged. Copy or export it again.") from error


def _numbered(rows: Iterable[list[str]]) -> Iterator[Row]:
    return (row for row in enumerate(rows, start=1) if any(row[1]) and not is_rule(row[1]))


def _members(data: bytes, report: Report) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_expansion(report.name, len(data), sum(m.file_size for m in archive.infolist()))
        return archive.namelist()


def _xlsx(data: bytes, wanted: str) -> tuple[list[str], Sheets]:
    """openpyxl is the slower library, but it alone tells the format of a cell."""
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets: Sheets = {}
    for sheet in book.worksheets:
        if wanted.casefold() in ("", sheet.title.casefold()):
            sheet.reset_dimensions()
            rows = ([_spelt(cell.value, cell.number_format) for cell in row] for row in sheet.rows)
            sheets[sheet.title] = packed_rows(_numbered(rows))
    return book.sheetnames, sheets


def _other_workbook(data: bytes, wanted: str) -> tuple[list[str], Sheets]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: Sheets = {}
    for title in book.sheet_names:
        if wanted.casefold() in ("", title.casefold()):
            rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
            sheets[title] = packed_rows(_numbered(list(map(_spelt, row)) for row in rows))
    return book.sheet_names, sheets


def _spelt(value: object, number_format: str | None = None) -> str:
    """A cell as it shows, where that matters: "0042" and "21.5%" are numbers with a format."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        value = int(value)
    if number_format and isinstance(value, int | float):
        if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
            return f"{value * 100:.15g}%"
        if isinstance(value, int) and re.fullmatch("00+", number_format):
            return str(value).zfill(len(number_format))
    return "" if value is None else str(value).replace("\xa0", " ").strip()
