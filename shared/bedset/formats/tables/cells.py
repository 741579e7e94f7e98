"""The rows of a delimited text or a workbook, from the row of headings down."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence

from bedset.core.errors import BedsetError, suggestion
from bedset.core.names import match_key
from bedset.core.wording import some
from bedset.formats import limits
from bedset.formats.numbers import finite
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.headings import read_heading
from bedset.formats.text import as_utf8

# A line's number, and its cells without the space around them.
Row = tuple[int, list[str]]

SPACES, WORKBOOK = " ", "xlsx"
_DELIMITERS = (",", ";", "\t", "|", SPACES)
_MOST_TITLE_ROWS = 100
_SPACED_WORD = re.compile(r'"[^"]*"|\S+(?: ?[(\[][^)\]]*[)\]])?')


def read_rows(data: bytes, options: Options, report: Report) -> tuple[list[Row], str]:
    """The rows from the headings down, and what delimits them."""
    rows, delimiter = all_rows(data, options, report)
    first = _heading_row(rows[:_MOST_TITLE_ROWS], options)[1]
    if first:
        report.info("The lines above these headings were skipped.", rows[first][0])
    limits.check_curves(report.name, len(rows[first][1]))
    return rows[first:], delimiter


def all_rows(data: bytes, options: Options, report: Report) -> tuple[list[Row], str]:
    """The rows that hold anything, titles too, and what delimits them."""
    if data.startswith(b"PK\x03\x04"):
        rows, delimiter = _workbook_rows(data, options, report), WORKBOOK
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise report.refusal("This is an old or protected Excel file. Save it as .xlsx or CSV.")
    else:
        text = as_utf8(data, options.encoding, report).decode().replace("\xa0", " ")
        if "\0" in text:
            message = "It holds a zero byte, so is not a text table, nor LAS, DLIS, xlsx or SEG-Y."
            line = text.count("\n", 0, text.index("\0")) + 1
            raise report.refusal(f"{message} Check the file.", line)
        delimiter = max(_DELIMITERS, key=lambda one: _merit(text, one, options))
        rows = list(_text_rows(text, delimiter, report))
    if not rows:
        raise report.refusal("The file is empty. Export it again.")
    return rows, delimiter


def _heading_row(rows: Sequence[Row], options: Options) -> tuple[int, int]:
    """The greatest number of known headings in a row, and the first row that has it."""
    given = {match_key(heading) for heading in options.columns.values()}
    scores = []
    for (_, cells), (_, below) in itertools.pairwise([*rows, (0, [])]):
        headings = [read_heading(cell) for cell in cells[:200] if 0 < len(cell) < 100]
        known = {one.key for one in headings if one.is_known or match_key(one.text) in given}
        is_title = cells[0].startswith("#") and below and below[0].startswith("#")
        scores.append(len(known) if len(headings) > 1 and not is_title else 0)
    if max(scores, default=0):
        return max(scores), scores.index(max(scores))
    numeric = (at for at, (_, cells) in enumerate(rows) if finite(cells[0]) is not None)
    first = next(numeric, 0)
    above = rows[first - 1][1] if first else []
    has_headings = above and len(above) == len(rows[first][1]) and not above[0].startswith("#")
    return 0, first - 1 if has_headings else first


def _merit(text: str, delimiter: str, options: Options) -> tuple[int, int]:
    """How many rows have the width of the headings, if any are known, and then how many are."""
    rows = list(itertools.islice(_text_rows(text[:200_000], delimiter, None), _MOST_TITLE_ROWS))
    known, first = _heading_row(rows, options)
    width = len(rows[first][1]) if rows else 0
    fitting = sum(len(cells) == width for _, cells in rows[first:]) if width > 1 else 0
    if delimiter == SPACES and fitting < 0.8 * len(rows[first:]):
        return 0, 0
    return known, fitting


def _text_rows(text: str, delimiter: str, report: Report | None) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    if delimiter == SPACES:
        for number, line in enumerate(lines, start=1):
            if words := _SPACED_WORD.findall(re.sub(r"^\s*#\s+", "#", line)):
                yield number, [word.strip('"') for word in words]
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if report and reader.line_num > start and any(_is_runaway(c, delimiter) for c in cells):
                raise csv.Error
            if any(stripped := [cell.strip() for cell in cells]):
                yield start, stripped
            start = reader.line_num + 1
    except csv.Error as error:
        if report:
            raise report.refusal("A quotation mark is never closed. Close it.", start) from error


def _is_runaway(cell: str, delimiter: str) -> bool:
    """Whether a cell of several lines has swallowed rows, rather than holding a remark."""
    return bool(re.search(rf"[\r\n].*{re.escape(delimiter)}-?\d", cell)) or cell.endswith("\n")


def _workbook_rows(data: bytes, options: Options, report: Report) -> list[Row]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        limits.check_expansion(report.name, len(data), size)
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(data, options.sheet, report)
    except BedsetError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        message = "This is not a readable .xlsx workbook. Save it again, or as CSV."
        raise report.refusal(message) from error

    def merit(title: str) -> tuple[bool, int]:
        is_named = bool(options.kind) and options.kind.rstrip("s") in title.lower()
        return is_named, _heading_row(sheets[title][:_MOST_TITLE_ROWS], options)[0]

    chosen = max(sheets, key=merit, default="")
    if others := [title for title in sheets if title != chosen]:
        say = report.info if merit(chosen)[0] else report.warn
        say(f"The sheet '{chosen}' was read, and not {some(others)}. Name another as 'sheet'.")
    return sheets.get(chosen, [])


def _sheets(data: bytes, wanted: str, report: Report) -> dict[str, list[Row]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    chosen = [one for one in book.worksheets if wanted.casefold() in ("", one.title.casefold())]
    if wanted and not chosen:
        raise report.refusal(f"There is no sheet '{wanted}'. {suggestion(wanted, book.sheetnames)}")
    sheets = {}
    for sheet in chosen:
        sheet.reset_dimensions()
        spelt = ([_spelt(cell.value, cell.number_format) for cell in row] for row in sheet.rows)
        sheets[sheet.title] = [row for row in enumerate(spelt, start=1) if any(row[1])]
    return {title: rows for title, rows in sheets.items() if rows}


def _spelt(value: object, number_format: str | None) -> str:
    """A cell as it shows, where that matters: "0042" and "21.5%" are numbers with a format."""
    if isinstance(value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", number_format or ""):
        return f"{value * 100:.15g}%"
    if isinstance(value, int) and re.fullmatch("00+", number_format or ""):
        return str(value).zfill(len(number_format or ""))
    return "" if value is None else str(value).replace("\xa0", " ").strip()
