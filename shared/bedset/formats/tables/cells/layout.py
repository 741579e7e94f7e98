"""Finds a table's headings among its titles, and joins those that take several rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from bedset.core.names import match_key
from bedset.core.units import find_unit, is_unstated
from bedset.formats.options import Options
from bedset.formats.tables.cells.figures import figure, is_figure
from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.headings.vocabulary import meanings_of

# A line's number, and its cells without the space around them.
Row = tuple[int, list[str]]

MOST_TITLE_ROWS = 300
_MOST_HEADING_ROWS, _COLUMNS_EXAMINED, _ROWS_EXAMINED = 4, 200, 12
_RULE = re.compile(r"[-=_*#+~.|\s]*")


@dataclass(frozen=True)
class Headings:
    """``rows[start:end]`` hold them. ``known`` counts those that are understood."""

    titles: list[str]
    start: int
    end: int
    known: int = 0


def is_rule(cells: Sequence[str]) -> bool:
    """Whether a row is only a line drawn across the page."""
    return not cells[0][:1].isalnum() and bool(_RULE.fullmatch("".join(cells)))


def find_headings(rows: Sequence[Row], options: Options) -> Headings:
    """The rows that name the most columns, and have numbers under them. Failing any, no titles."""
    rows = rows[:MOST_TITLE_ROWS]
    given = {match_key(heading) for heading in options.columns.values()}
    found = []
    for start, (_, cells) in enumerate(rows):
        if _is_wordy(cells):
            end = _end_of_headings(rows, start)
            titles = _joined([cells for _, cells in rows[start:end]])
            titles = _with_row_names(titles, rows[end : end + _ROWS_EXAMINED])
            known, units = _understood(titles, given)
            under = _numbers_under(titles, rows[end : end + _ROWS_EXAMINED])
            is_as_wide = any(len(own) == len(titles) for _, own in rows[end : end + 1])
            merit = under and known > 0, known, units, -end, is_as_wide, len(set(titles)), start
            found.append((merit, Headings(titles, start, end, known)))
    best = max(found, key=lambda one: one[0], default=None)
    first = _first_data(rows)
    # One known word may be a name in a row of data, such as the top "Base".
    if best and (best[1].known > 1 or (best[1].known and best[1].end <= first)):
        return best[1]
    above = [one for _, one in found if one.end == first < len(rows)]
    fitting = [one for one in above if len(one.titles) == len(rows[first][1])]
    is_remark = fitting and fitting[-1].titles[0].startswith(("#", "!"))
    return fitting[-1] if fitting and not is_remark else Headings([], first, first)


def _first_data(rows: Sequence[Row]) -> int:
    """The first row that has numbers where the next has."""
    shapes = [[is_figure(cell) for cell in cells[:_COLUMNS_EXAMINED]] for _, cells in rows]
    for place, (shape, below) in enumerate(zip(shapes, [*shapes[1:], *shapes[-1:]], strict=True)):
        is_alike = any(a and b for a, b in zip(shape, below, strict=False))
        is_fact = rows[place][1][0].startswith(("#", "!")) or rows[place][1][0].endswith(":")
        if is_alike and not is_fact and abs(len(shape) - len(below)) <= 1:
            return place
    return 0


def _is_wordy(cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells[:_COLUMNS_EXAMINED]))
    if len(filled) < 2 or any(cell.endswith(":") for cell in filled[:-1]):
        return False
    return 4 * sum(map(is_figure, filled)) < len(filled) and not is_figure(filled[0])


def _end_of_headings(rows: Sequence[Row], start: int) -> int:
    end = start + 1
    while end < min(start + _MOST_HEADING_ROWS, len(rows)) and _goes_on(rows, start, end):
        end += 1
    return end


def _goes_on(rows: Sequence[Row], start: int, place: int) -> bool:
    """Whether a row adds to the headings: it has a unit, or a known word, above numbers."""
    cells, upper = rows[place][1], rows[start][1]
    if any(is_figure(cell) and len(cell) > 2 for cell in cells) or cells == upper:
        return False
    if len(cells) > len(upper) + 1 or any(cell.endswith(":") for cell in cells):
        return False
    below = [cells for _, cells in rows[place + 1 : place + _ROWS_EXAMINED]]
    numeric = {at for own in below for at, cell in enumerate(own) if is_figure(cell)}
    words = [c for at, c in enumerate(cells) if at in numeric and figure(c, ".") is None]
    if 2 * sum(map(is_figure, cells)) >= max(len(words), 1):
        return False
    if any(_is_unit(word) for word in words):
        return True
    is_alone = sum(map(bool, cells)) == 1 and cells[0]
    return not is_alone and any(meanings_of(word)[0] - {"id"} for word in words)


def _joined(rows: Sequence[Sequence[str]]) -> list[str]:
    """A title for each column. One that spans columns is written once, above the first."""
    if len(rows) == 1:
        return list(rows[0])
    has_units = [any(map(_is_unit, cells)) for cells in rows]
    titles, spanning = [], ""
    for column in _spanned(list(zip_longest(*rows, fillvalue=""))):
        upper, *lower = column
        words = [cell for cell in lower if cell and not _is_unit(cell)]
        spanning = upper if upper or not words else spanning
        if not upper and words and _continues(spanning, words[0]):
            upper = spanning
        parts = [_as_unit(c) if units else c for c, units in zip(lower, has_units[1:], strict=True)]
        titles.append(" ".join(filter(None, [upper, *parts])))
    return titles


def _spanned(columns: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Columns that go on under a direction, as "Kl" does after "Vertical Kg", with that word."""
    filled = list(columns[:1])
    for column in columns[1:]:
        blanks = next((row for row, cell in enumerate(column) if cell), 0)
        above = filled[-1][:blanks]
        is_directed = meanings_of(" ".join(above))[0] & {"vertical", "horizontal"}
        is_about_plugs = meanings_of(" ".join(filled[-1]))[0] & {"permeability", "porosity"}
        is_alike = meanings_of(column[blanks])[0] & {"permeability", "gas", "liquid"}
        goes_on = is_directed and is_about_plugs and is_alike and filled[-1][blanks]
        filled.append([*above, *column[blanks:]] if goes_on else column)
    return filled


def _with_row_names(titles: list[str], rows: Sequence[Row]) -> list[str]:
    """OpendTect and R leave the names that start their rows without a heading."""
    are_named = (
        len(own) == len(titles) + 1 and not is_figure(own[0]) and is_figure(own[-1])
        for _, own in rows
    )
    is_measured = roles_of(read_heading(titles[0])) & {"x_m", "inline", "md_m"}
    return ["Name", *titles] if rows and is_measured and all(are_named) else titles


def _continues(spanning: str, word: str) -> bool:
    """Whether a lower heading needs the one that spans it, as "Vertical" does "Permeability"."""
    alone = read_heading(word)
    return not alone.is_curve and not roles_of(alone) and bool(alone.meanings) and bool(spanning)


def _is_unit(cell: str) -> bool:
    """In capitals, MD is more often a depth than millidarcies."""
    return bool(find_unit(cell)) and cell != "MD"


def _as_unit(cell: str) -> str:
    if is_unstated(cell):
        return ""
    is_word = not _is_unit(cell) and not meanings_of(cell)[1]
    return cell if is_word or re.search(r"[(\[]", cell) else f"({cell})"


def _understood(titles: Sequence[str], given: set[str]) -> tuple[int, int]:
    """How many different things the titles are known to name, and how many have a unit."""
    headings = [read_heading(title) for title in titles[:_COLUMNS_EXAMINED] if 0 < len(title) < 100]
    known: set[object] = set()
    for heading in headings:
        if heading.is_curve or given & {heading.key, match_key(heading.text)}:
            known.add(heading.key)
        elif roles := roles_of(heading):
            known.add(frozenset(roles))
    return len(known), sum(bool(find_unit(heading.unit)) for heading in headings)


def _numbers_under(titles: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether a row soon after has a number under a heading, and is no fact such as "KB: 25"."""
    return any(
        is_figure(cell) and roles_of(read_heading(title))
        for _, cells in rows[:3]
        if not any(cell.endswith(":") for cell in cells)
        for title, cell in zip(titles[:_COLUMNS_EXAMINED], cells, strict=False)
    )
