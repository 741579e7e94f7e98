"""Parts a table's rows among the wells that they name."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.wells import WellHeader
from bedset.core.wording import counted
from bedset.formats.tables.sheets import Column, Sheet


def naming_columns(sheet: Sheet) -> tuple[Column | None, Column | None]:
    """The columns of wells' names and of their UWIs."""
    return sheet.find("well"), sheet.find("uwi")


def by_well(
    sheet: Sheet, usable: Mask, lacking: str, names: Column | None = None
) -> Iterator[tuple[WellHeader, IntArray]]:
    """Each well and its usable rows. The header is blank if the table names no well.

    ``lacking`` says what the other rows lack.
    """
    well, uwi = naming_columns(sheet)
    blank = [""] * len(usable)
    spelt = (column.texts if column else blank for column in (well or names, uwi))
    if not usable.any():
        raise sheet.report.refusal(f"No row has {lacking}. Check the columns.", sheet.line)
    if not usable.all():
        message = f"Left out {counted(int(np.sum(~usable)), 'row')} without {lacking}."
        sheet.report.warn(message, sheet.lines[np.argmin(usable)])
    rows: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    current, carried = ("", ""), []
    for row, identity in enumerate(zip(*spelt, strict=True)):
        if any(identity):
            current = (identity[0], identity[1])
        elif any(current) and usable[row]:
            carried.append(row)
        if usable[row]:
            rows[current].append(row)
    if carried:
        message = f"No well is named in {counted(len(carried), 'row')}; the one above was taken."
        sheet.report.warn(message, sheet.lines[carried[0]])
    for (name, identifier), own in rows.items():
        yield WellHeader(name, identifier), np.array(own)
