"""The cells of a table in any container: delimited or aligned text, a workbook, or Parquet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells import workbooks
from bedset.formats.tables.cells.aligned import aligned_rows, phrased_rows
from bedset.formats.tables.cells.dialects import listed_headings
from bedset.formats.tables.cells.figures import is_figure
from bedset.formats.tables.cells.layout import MOST_TITLE_ROWS, Row, find_headings, is_rule
from bedset.formats.tables.cells.packing import packed, packed_rows
from bedset.formats.text import as_utf8

# Beside the characters that delimit cells: any space; any but the single ones within a heading;
# columns that stand under one another; a depth before or after a name that has spaces; and
# such a name between a well and several numbers.
SPACES, GAPS, ALIGNED, NAMED, PHRASED = " ", "gaps", "aligned", "named", "phrased"
BY_SPACE, WORKBOOK = (SPACES, GAPS, ALIGNED, NAMED, PHRASED), "workbook"
_DELIMITERS = ("\t", ";", "|", ",", *BY_SPACE)
_SPACED_WORD = re.compile(r'"[^"]*"|\S+(?: ?[(\[][^)\]]*[)\]])?')
# A quotation mark within a cell, as in a latitude's seconds, has no space after it.
_WORD = re.compile(r'"(?:[^"]|"(?=[NSEW]"))*"|\S+')
_NOT_PLAIN = re.compile(r'["(\[#]')
_RMS_WELL = re.compile(r"1\.0\s*\n[A-Za-z].*\n\S+( +-?[\d.]+){2,3}\s*\n\d+\s*\n")
_NAME_AND_DEPTH = re.compile(r"\s*(?:(-?[\d.,]+)\s+(\S.*?)|(\S.*?)\s+(-?[\d.,]+))\s*")


@dataclass(frozen=True, eq=False)
class Cells:
    """The rows that hold anything, titles too. ``lines`` is the text, where spaces part cells.

    ``headings`` are those that the file lists apart from its rows; they head ``rows[first:]``.
    """

    rows: Sequence[Row]
    delimiter: str
    lines: Sequence[str] = ()
    headings: list[str] = field(default_factory=list)
    first: int = 0

    def pieces(self, row: Row) -> list[str]:
        """The phrases of a row that is not data, which single spaces do not part."""
        cells = [self.lines[row[0] - 1]] if self.lines else row[1]
        return [piece for cell in cells for piece in re.split(r"\s{2,}|\t", cell.strip()) if piece]


def read_cells(data: bytes, options: Options, report: Report) -> Cells:
    if workbooks.is_parquet(data):
        cells = Cells(workbooks.parquet_rows(data, report), WORKBOOK)
    elif workbooks.is_workbook(data):
        cells = Cells(workbooks.workbook_rows(data, options, report), WORKBOOK)
    else:
        cells = _text_cells(_as_text(data, options, report), options, report)
    if not cells.rows:
        raise report.refusal("The file is empty. Export it again.")
    return cells


def table_text(data: bytes, options: Options, report: Report) -> str:
    return _as_text(data, options, report).decode()


def _as_text(data: bytes, options: Options, report: Report) -> bytes:
    text = as_utf8(data, options.encoding, report).replace("\xa0".encode(), b" ")
    if b"\0" in text:
        message = "It holds a zero byte, so is not text, nor any binary format that Bedset reads."
        line = text.count(b"\n", 0, text.index(b"\0")) + 1
        raise report.refusal(f"{message} Check the file.", line)
    return text


def _text_cells(text: bytes, options: Options, report: Report) -> Cells:
    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="")

    head = list(islice(lines(), 2 * MOST_TITLE_ROWS))
    if _RMS_WELL.match("".join(head[:5])):
        raise report.refusal("This is a well in the format of RMS. Export it as LAS.")
    headings, last = listed_headings(head[:MOST_TITLE_ROWS])
    # What stands above listed headings is prose, and must not sway the choice of a delimiter.
    sample = [""] * last + head[last : last + MOST_TITLE_ROWS]
    delimiter = max(_DELIMITERS, key=lambda one: _merit(sample, one, len(headings), options))
    above = [(n, [line.strip()]) for n, line in enumerate(head[:last], start=1) if line.strip()]
    body = chain([""] * last, islice(lines(), last, None))
    rows = packed_rows(chain(above, _rows(body, delimiter, report)))
    spaced = packed(lines()) if delimiter in BY_SPACE else ()
    return Cells(rows, delimiter, spaced, headings, len(above))


def _merit(
    lines: Sequence[str], delimiter: str, listed: int, options: Options
) -> tuple[float, ...]:
    """How many headings are known, and then how much of the text is numbers in rows that fit."""
    rows = list(_rows(lines, delimiter, None))
    block = find_headings(rows, options)
    data = [cells for _, cells in rows[0 if listed else block.end :] if any(map(is_figure, cells))]
    width = listed or len(block.titles) or (len(data[len(data) // 2]) if data else 0)
    fitting = [cells for cells in data if len(cells) == width or _has_remark(cells, width)]
    spaced = [cells for cells in fitting if not cells[0].endswith((",", ";"))]
    if width < 2 or (delimiter in BY_SPACE and len(spaced) < 0.6 * len(data)):
        return (-1.0,)
    digits = sum(len(cell) for cells in fitting for cell in cells[:50] if is_figure(cell))
    known = 0 if listed else block.known
    return bool(data), known, len(fitting), digits * (delimiter not in (NAMED, PHRASED))


def _has_remark(cells: Sequence[str], width: int) -> bool:
    return len(cells) > width and all(map(is_figure, cells[:width])) and cells[width][:1].isalpha()


def _rows(lines: Iterable[str], delimiter: str, report: Report | None) -> Iterator[Row]:
    if delimiter == ALIGNED:
        rows = aligned_rows(list(lines))
    elif delimiter == PHRASED:
        rows = phrased_rows(list(lines))
    elif delimiter in BY_SPACE:
        rows = ((n, _words(line, delimiter)) for n, line in enumerate(lines, start=1))
    else:
        rows = _delimited(lines, delimiter, report)
    return (row for row in rows if any(row[1]) and not is_rule(row[1]))


def _words(line: str, delimiter: str) -> list[str]:
    if delimiter == NAMED:
        match = _NAME_AND_DEPTH.fullmatch(line)
        return list(filter(None, match.groups())) if match else _words(line, SPACES)
    if delimiter == SPACES and not _NOT_PLAIN.search(line):
        return line.split()
    line = re.sub(r"^\s*#\s+", "#", line) if '"' not in line else re.sub(r"^\s*#", "", line)
    if any(map(is_figure, words := _WORD.findall(line))):
        return [word.strip('"').replace('\\"', '"') for word in words]
    if delimiter == GAPS:
        return re.split(r"\s{2,}|\t", line.strip())
    are_units = line.lstrip("# \t").startswith(("(", "["))
    return [word.strip('"') for word in (words if are_units else _SPACED_WORD.findall(line))]


def _delimited(lines: Iterable[str], delimiter: str, report: Report | None) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if report and reader.line_num > start and any(_is_runaway(c, delimiter) for c in cells):
                raise csv.Error
            yield start, list(map(str.strip, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        cause = "A quotation mark is never closed. Close it."
        if "limit" in str(error) and reader.line_num == start:
            cause = f"A cell has over {csv.field_size_limit():,} letters. Shorten it."
        if report:
            raise report.refusal(cause, start) from error


def _is_runaway(cell: str, delimiter: str) -> bool:
    """Whether a cell of several lines has swallowed rows, rather than holding a remark."""
    return bool(re.search(rf"[\r\n].*{re.escape(delimiter)}-?\d", cell)) or cell.endswith("\n")
