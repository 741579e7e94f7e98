"""From a file's cells to a sheet: headings, rows of one width, and what the other lines say."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.wording import counted
from bedset.formats import limits
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import ALIGNED, BY_SPACE, WORKBOOK, Cells
from bedset.formats.tables.cells.figures import figure, is_figure
from bedset.formats.tables.cells.layout import Headings, Row, find_headings
from bedset.formats.tables.cells.packing import Packed, batches
from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.headings.preamble import Preamble
from bedset.formats.tables.headings.roles import ROLES, roles_of
from bedset.formats.tables.sheets.columns import Column, with_unit_lifted
from bedset.formats.tables.sheets.sheet import Sheet

_TOTALS = ("total", "totals", "sum", "mean", "average", "media", "média", "soma", "min", "max")
_ROWS_EXAMINED = 200


def read_sheet(cells: Cells, options: Options, report: Report) -> Sheet:
    for role in options.columns.keys() - ROLES.keys():
        raise InvalidInput(f"'{role}' is not a column's role. {suggestion(role, ROLES)}", "columns")
    listed = Headings(cells.headings, cells.first, cells.first)
    block = listed if cells.headings else find_headings(cells.rows, options)
    line = cells.rows[min(block.start, len(cells.rows) - 1)][0]
    if block.start and not cells.headings:
        report.info(f"The {'headings' if block.titles else 'rows'} start here.", line)
    is_data, remarks = _sifted(cells, block, report)
    if not is_data.any():
        raise report.refusal("There are no data rows under the headings. Export it again.", line)

    def rows() -> Iterator[Row]:
        return compress(_body(cells, block), is_data)

    titles = _for_every_column(block.titles, rows(), cells.delimiter)
    limits.check_curves(report.name, len(titles))
    lines, by_column = _turned(_whole(rows(), titles, cells.delimiter, report), len(titles))
    if options.headings and len(options.headings) != len(titles):
        message = (
            f"The table has {len(titles)} columns, but 'headings' lists {len(options.headings)}."
        )
        raise report.refusal(f"{message} Give one for each column.", line)
    headings = list(map(read_heading, options.headings or titles))
    is_headed = bool(options.headings or block.titles)
    columns = [
        Column(*one, number) for number, one in enumerate(zip(headings, by_column, strict=False), 1)
    ]
    if any(column.sample and not column.heading.name for column in columns[1:]):
        report.warn("A column with no heading was left out.", line)
    named = [with_unit_lifted(c) for c in columns if c.heading.name and (is_headed or c.sample)]
    named, lines = _stacked(named, lines, report)
    outside = [*cells.rows[: block.start], *remarks]
    if not any("well" in roles_of(column.heading) for column in named):
        named += _captioned_wells(cells, outside, lines)
    preamble = Preamble([cells.pieces(row) for row in outside[: 2 * _ROWS_EXAMINED]])
    return Sheet(named, line, lines, cells.delimiter, options, report, preamble, is_headed)


def _body(cells: Cells, block: Headings) -> Iterator[Row]:
    return islice(cells.rows, block.end, None)


def _turned(rows: Iterable[Row], width: int) -> tuple[IntArray, list[Packed[str]]]:
    """Each row's line, and the cells by column."""
    lines, columns = [], [Packed[str]() for _ in range(width)]
    for batch in batches(rows, lambda row: width):
        lines.append(np.array([line for line, _ in batch]))
        for column, own in zip(columns, zip(*(c for _, c in batch), strict=False), strict=False):
            column.add(own)
    return np.concatenate(lines), columns


def _sifted(cells: Cells, block: Headings, report: Report) -> tuple[Mask, list[Row]]:
    """Which rows under the headings are data, and the remarks among and below them."""
    headings = [own for _, own in cells.rows[block.start : block.end]]
    numeric = _numeric_columns(_body(cells, block))
    shapes = ((line, _fits(own, numeric)) for line, own in _body(cells, block))
    lines, fitting = np.fromiter(shapes, (np.int64, 2)).reshape(-1, 2).T
    fits = fitting > 0
    footer = _footer(_body(cells, block), lines, fits, numeric)
    is_data, remarks, doubtful = np.zeros(len(fits), bool), [], []
    for place, row in enumerate(_body(cells, block)):
        if row[1] in headings:
            continue
        if place < footer and (fits[place] or _is_data(row[1], block.titles, numeric, cells)):
            is_data[place] = True
            continue
        remarks.append(row)
        is_plain = row[1][0].startswith(("#", "!")) or _well_in(cells, row)
        if not is_plain and (place < footer or fits[place]):
            doubtful.append(row)
    for skipped, say in ((doubtful, report.warn), (remarks[: not doubtful], report.info)):
        if skipped:
            text = " ".join(cells.pieces(skipped[0]))[:40]
            count = counted(len(doubtful or remarks), "row")
            say(f"Skipped {count} that held no data, such as '{text}'.", skipped[0][0])
    return is_data, remarks


def _numeric_columns(body: Iterable[Row]) -> list[int]:
    sample = [cells for _, cells in islice(body, _ROWS_EXAMINED) if any(map(is_figure, cells))]
    counts = np.zeros(max(map(len, sample), default=0))
    for cells in sample:
        counts[: len(cells)] += list(map(is_figure, cells))
    return np.flatnonzero(counts > 0.6 * counts.max(initial=0)).tolist()


def _fits(cells: Sequence[str], numeric: Sequence[int]) -> bool:
    """Whether a row has numbers where most rows do."""
    first = cells[0]
    if first.casefold().rstrip(":") in _TOTALS or first.endswith(":"):
        return False
    if first.startswith(("#", "!")) and not (first[1:2].isdigit() and len(cells) > 1):
        return False
    own = [cells[place] for place in numeric[:4] if place < len(cells)]
    count = sum(map(is_figure, own))
    return count == len(own) > 0 or count > sum(
        figure(c, ".") is None and not is_figure(c) for c in own
    )


def _footer(body: Iterable[Row], lines: IntArray, fits: Mask, numeric: Sequence[int]) -> int:
    """Where the rows end: at the first break after which hardly a row is as full as the others."""

    def is_full(cells: Sequence[str]) -> bool:
        return 2 * sum(is_figure(cells[at]) for at in numeric if at < len(cells)) > len(numeric)

    breaks = (np.flatnonzero((np.diff(lines) > 1) & ~fits[1:]) + 1).tolist()
    if not breaks:
        return len(fits)
    full = [fit and is_full(cells) for fit, (_, cells) in zip(fits, body, strict=True)]
    later = np.cumsum(full[::-1])[::-1]
    ends = (n for n in breaks if later[n] < min(0.1 * later[0], (len(fits) - n) / 3))
    return next(ends, len(fits))


def _is_data(
    row: Sequence[str], titles: Sequence[str], numeric: Sequence[int], cells: Cells
) -> bool:
    """Whether a row that lacks the usual numbers is one of the table's all the same."""
    first, filled = row[0], sum(map(bool, row))
    if first.casefold().rstrip(":") in _TOTALS or any(cell.endswith(":") for cell in row):
        return False
    if first.startswith(("#", "!")) and (filled == 1 or not first[1:2].isalnum()):
        return False
    if cells.delimiter in BY_SPACE:
        is_full = len(row) == len(titles) and any(map(is_figure, row))
        is_caption = cells.delimiter == ALIGNED and not any(is_figure(row[at]) for at in numeric)
        return is_figure(first) or (is_full and not is_caption)
    # Under a heading for wells, a name that stands alone may head the rows below it.
    may_be_well = bool(first) and 0 not in numeric and len(row) >= len(titles) > 0
    return filled > 1 or may_be_well or any(map(is_figure, row))


def _for_every_column(titles: list[str], rows: Iterable[Row], delimiter: str) -> list[str]:
    """The titles; for a table that has none, the columns' numbers."""
    if titles:
        return titles
    widths = [len(cells) for _, cells in rows]
    width = int(np.median(widths)) if delimiter in BY_SPACE else max(widths)
    return [f"Column {number}" for number in range(1, width + 1)]


def _whole(
    rows: Iterable[Row], titles: Sequence[str], delimiter: str, report: Report
) -> Iterator[Row]:
    """The rows, each with a cell for every heading. Some programs drop empty cells at the end."""
    width = max(place for place, title in enumerate(titles, start=1) if title)
    is_spaced, spare = delimiter in BY_SPACE, int("remark" in read_heading(titles[-1]).meanings)
    width -= spare * is_spaced
    first = line = 0
    short: dict[int, int] = {}
    for line, cells in rows:
        first = first or line
        if len(cells) < width:
            short[line] = len(cells)
        extra = cells[len(titles) :]
        is_remark = extra and (spare or (is_figure(cells[width - 1]) and not is_figure(extra[0])))
        if is_spaced and is_remark and all(map(is_figure, cells[:1])):
            cells = cells[:width] + [" ".join(cells[width:])] * spare
        elif (any(extra) and delimiter != WORKBOOK) or (len(cells) < width and is_spaced):
            message = f"The row has {len(cells)} cells, but there are {len(titles)} columns."
            raise report.refusal(f"{message} Quote any cell that holds the delimiter.", line)
        elif any(extra):
            report.warn("A column with no heading was left out.", first)
        yield line, cells + [""] * (len(titles) - len(cells))
    if short and delimiter != WORKBOOK:
        if list(short) == [line] and line != first:
            raise report.refusal(
                f"The last row is incomplete, with {short[line]} of {width} cells, so the "
                "file may be truncated. Complete or remove the row.",
                line,
            )
        message = (
            f"Cells are lacking in {counted(len(short), 'row')}; the last were taken as empty."
        )
        report.warn(message, min(short))


def _stacked(
    columns: list[Column], lines: IntArray, report: Report
) -> tuple[list[Column], IntArray]:
    """A listing that goes on beside itself, to fill a page, as one set of columns."""
    titles = [column.heading.text for column in columns]
    width = titles.index(titles[0], 1) if titles and titles[0] in titles[1:] else 0
    if width < 2 or titles != titles[:width] * (len(titles) // width):
        return columns, lines
    stacked = [
        replace(column, cells=[cell for same in columns[place::width] for cell in same.cells])
        for place, column in enumerate(columns[:width])
    ]
    if not np.all(np.diff(stacked[0].known) > 0) or not len(stacked[0].known):
        return columns, lines
    report.info("The sets of columns that stand side by side were read one after another.")
    filled = np.flatnonzero(list(map(any, zip(*(c.cells for c in stacked), strict=True)))).tolist()
    kept = [replace(column, cells=[column.cells[row] for row in filled]) for column in stacked]
    return kept, np.tile(lines, len(titles) // width)[filled]


def _well_in(cells: Cells, row: Row) -> str:
    return Preamble([cells.pieces(row)]).text("well")


def _captioned_wells(cells: Cells, outside: Sequence[Row], lines: IntArray) -> list[Column]:
    """A column of wells, for a table in blocks that each stand under a line such as "Well: A"."""
    captions = {row[0]: name for row in outside if (name := _well_in(cells, row))}
    places = np.searchsorted(list(captions), lines) - 1
    if len(set(places.tolist())) < 2 or places[0] < 0:
        return []
    names = list(captions.values())
    return [Column(read_heading("Well"), [names[place] for place in places])]
