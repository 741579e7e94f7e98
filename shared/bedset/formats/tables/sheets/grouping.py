"""Parts a table's rows among the wells that they name."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.wells import WellHeader
from bedset.core.wording import counted
from bedset.formats.tables.cells.packing import packed
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.sheet import Sheet

_IDENTITY = ("well", "uwi", "api")


def naming_columns(sheet: Sheet) -> tuple[Column | None, ...]:
    """The columns of wells' names, UWIs and API numbers."""
    name, uwi, api = map(sheet.find, _IDENTITY)
    if len(sheet.candidates("well")) > 1:
        name = max(_wellbores(sheet, name), key=lambda one: len(set(one.cells)), default=name)
    # Beside a name, "API" may as well be the gravity of an oil or a gamma ray.
    if api and not any(
        len(re.sub(r"\D", "", cell)) >= 8 and "." not in cell[:-2] for cell in api.sample
    ):
        return name or (None if uwi or api.is_numeric else api), uwi, None
    return name, uwi, None if api is uwi else api


def _wellbores(sheet: Sheet, wells: Column | None) -> Iterator[Column]:
    """The columns whose names go on from the wells', as those of their sidetracks do."""
    for column in sheet.candidates("well") if wells else ():
        if wells and all(map(str.startswith, column.cells, wells.cells)):
            yield column


def wells_named(sheet: Sheet) -> Sequence[tuple[str, ...]]:
    """Each row's name, UWI and API number, as typed."""
    blank = [""] * len(sheet.lines)
    return packed(zip(*(c.texts if c else blank for c in naming_columns(sheet)), strict=True))


def by_well(sheet: Sheet, usable: Mask, lacking: str) -> Iterator[tuple[WellHeader, IntArray]]:
    """Each well and its usable rows. The header is blank if nothing in the file names a well.

    ``lacking`` says what the other rows lack.
    """
    if not usable.any():
        raise sheet.report.refusal(f"No row has {lacking}. Check the columns.", sheet.line)
    if not usable.all():
        message = f"Left out {counted(int(np.sum(~usable)), 'row')} without {lacking}."
        sheet.report.warn(message, sheet.lines[np.argmin(usable)])
    rows: defaultdict[tuple[str, ...], array[int]] = defaultdict(lambda: array("q"))
    current: tuple[str, ...] = ("", "", "")
    carried = []
    for row, identity in enumerate(wells_named(sheet)):
        if any(identity):
            current = identity
        elif any(current) and usable[row]:
            carried.append(row)
        if usable[row]:
            rows[current].append(row)
    if carried:
        message = f"No well is named in {counted(len(carried), 'row')}; the one above was taken."
        sheet.report.warn(message, sheet.lines[carried[0]])
    for identity, own in rows.items():
        name, uwi, api = identity if any(identity) else map(sheet.preamble.text, _IDENTITY)
        yield WellHeader(name, uwi, api=api), np.array(own)


def as_slice(rows: IntArray) -> IntArray | slice:
    """Rows that follow each other are taken without a copy.

    >>> as_slice(np.array([4, 5, 6])), as_slice(np.array([4, 6, 5]))
    (slice(4, 7, None), array([4, 6, 5]))
    """
    return slice(int(rows[0]), int(rows[-1]) + 1) if np.all(np.diff(rows) == 1) else rows
