"""How wells, tables and grids show themselves in a notebook."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from importlib import import_module
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import BedsetError

ROWS_SHOWN = 12


def html_table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Names from users' files stay text.

    >>> html_table("<A>", ["m"], [[1 / 3]])[40:59]
    '&lt;A&gt;</caption>'
    """
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{_cell(one)}</td>' for one in row)}</tr>" for row in rows)
    title = f'<caption style="text-align:left">{escape(caption)}</caption>'
    return f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def spread(values: Array) -> list[float | None]:
    """The least, the median and the most of what is not missing."""
    known = values[np.isfinite(values)]
    return list(np.percentile(known, (0, 50, 100)).tolist()) if known.size else [None] * 3


def plotting() -> Any:
    """The figures stand on top of this library, and the client alone comes without them."""
    try:
        return import_module("bedset.study.plots.notebook")
    except ModuleNotFoundError as error:
        raise BedsetError(f"Plotting needs {error.name}, which a whole Bedset installs.") from error


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.7g}" if abs(value) > 1e3 else f"{value:.4g}"
    return "" if value is None else escape(str(value))
