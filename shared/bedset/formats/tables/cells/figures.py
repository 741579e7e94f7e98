"""Numbers as spreadsheets write them: with decimal commas, and with marks between thousands."""

import re
from collections.abc import Iterable

from bedset.formats.numbers import number

_MINUS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-"})
_SPACED = re.compile(r"[-+]?\d{1,3}([\s'\u2019]\d{3})+([.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[-+]?[\d.,]*([.,])\d+([eE][-+]?\d+)?")
_FIGURE = re.compile(r"'?[-+\u2212\u2013]?[.,]?\d[\d.,]*(?<!,)([eEdD][-+]?\d+)?\s?[%†‡]?")


def tidied(cell: str) -> str:
    """A cell without a percent sign, a footnote's dagger or spaces between thousands."""
    cell = cell.translate(_MINUS).rstrip("†‡").removesuffix("%").strip().lstrip("'")
    return re.sub(r"[\s'\u2019]", "", cell) if _SPACED.fullmatch(cell) else cell


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that cells prove. "1,500" proves none: it may be 1.5 or 1500.

    >>> decimal_marks(["1,500", "21,5"]), decimal_marks(["1,500"]), decimal_marks(["1,200,000"])
    ({','}, set(), {'.'})
    """
    marks: set[str] = set()
    for cell in map(tidied, cells):
        if not _EITHER.fullmatch(cell) and (match := _DECIMAL.fullmatch(cell)):
            grouping = [mark for mark, form in _GROUPED.items() if form.fullmatch(cell)]
            marks.update(grouping or match[1] * (cell.count(",") + cell.count(".") == 1))
    return marks


def is_ambiguous(cell: str, mark: str) -> bool:
    """Whether the mark in a cell could be a decimal one or stand between thousands."""
    return mark in cell and bool(_EITHER.fullmatch(tidied(cell)))


def figure(cell: str, decimal_mark: str) -> float | None:
    """A cell's value; NaN if it is empty or says "missing", and None if it is other text.

    >>> figure("1.500,25", ","), figure("5,100.0", "."), figure("1,5", ".")
    (1500.25, 5100.0, None)
    """
    cell, other = tidied(cell), "," if decimal_mark == "." else "."
    if _GROUPED[decimal_mark].fullmatch(cell):
        cell = cell.replace(other, "")
    return number(cell.replace(decimal_mark, "."))


def is_figure(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark, and not a word for "missing"."""
    return bool(_FIGURE.fullmatch(cell) or _SPACED.fullmatch(cell))
