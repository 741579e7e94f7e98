"""Numbers as a table shows them."""

import math
from collections.abc import Sequence

Cell = str | float | None


def cells(rows: Sequence[Sequence[Cell]]) -> tuple[list[bool], list[tuple[str, ...]]]:
    """Whether each column is of numbers, and the rows as text."""
    columns = list(zip(*rows, strict=True))
    numeric = [not any(isinstance(cell, str) and cell for cell in column) for column in columns]
    return numeric, list(zip(*map(column_text, columns), strict=True))


def column_text(column: Sequence[Cell]) -> list[str]:
    """A column with the decimals that give its usual value three figures, so that it lines up.

    Where values span decades, as permeabilities or mixed units do, each gets its own three.

    >>> column_text([21.437, 5.49, 0, None]), column_text([2410.26, 1999]), column_text([3, 12])
    (['21.4', '5.5', '0.0', ''], ['2410.3', '1999.0'], ['3', '12'])
    >>> column_text([0.0721, 2.614, 88.42])
    ['0.0721', '2.61', '88.4']
    """
    numbers = [c for c in column if c is not None and not isinstance(c, str) and math.isfinite(c)]
    sizes = sorted(abs(number) for number in numbers if number) or [1.0]
    whole = all(number == round(number) for number in numbers)
    spread = sizes[len(sizes) * 9 // 10] > 50 * sizes[len(sizes) // 10]

    def text(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if not math.isfinite(cell):
            return ""
        size = (abs(cell) or 10) if spread else sizes[len(sizes) // 2]
        decimals = 0 if whole else max(2 - math.floor(math.log10(size)), 1)
        return f"{cell:.{decimals}f}" if decimals <= 5 else f"{cell:.2g}"

    return [text(cell) for cell in column]
