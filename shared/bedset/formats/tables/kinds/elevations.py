"""The elevations in a table of wells: the depth reference's, and the ground's."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.wording import counted
from bedset.formats.tables.headings.vocabulary import meanings_of
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.measures import depths
from bedset.formats.tables.sheets.sheet import Sheet


def elevations(sheet: Sheet) -> dict[str, Array]:
    found = {role: column for role in ("kb_m", "ground_level_m") if (column := sheet.take(role))}
    facts = {role: depths(sheet, sheet.without_words(one), "kb_m") for role, one in found.items()}
    if "ground_level_m" not in facts:
        return _by_reference(sheet, found["kb_m"], facts["kb_m"]) if facts else facts
    if "kb_m" not in facts:
        message = (
            "The table has only the ground's elevation, which is not that of the depths' zero."
        )
        sheet.report.warn(f"{message} If it is, name it as kb_m under 'columns'.", sheet.line)
    elif np.all(~(facts["kb_m"] >= facts["ground_level_m"])) and np.nanmax(facts["kb_m"]) < 20:
        message = f"'{found['kb_m'].heading.text}' is below the ground, so was taken as a height"
        sheet.report.warn(f"{message} above it.", sheet.line)
        facts["kb_m"] = facts["kb_m"] + facts["ground_level_m"]
    return facts


def _by_reference(sheet: Sheet, column: Column, elevation_m: Array) -> dict[str, Array]:
    """A bare elevation is the ground's in the rows where a column beside it says so."""
    is_bare = column.heading.meanings == {"elevation"} and "kb_m" not in sheet.options.columns
    about = {"elevation", "datum"}
    for other in (c for c in sheet.columns if is_bare and c.heading.meanings & about):
        is_ground = np.array([meanings_of(c)[0] - {"rank"} == {"ground"} for c in other.cells])
        if is_ground.any():
            message = (
                f"'{column.heading.text}' is the ground's in {counted(is_ground.sum(), 'row')}."
            )
            advice = "If depths start there, name it as kb_m under 'columns'."
            sheet.report.warn(f"{message} {advice}", sheet.lines[np.argmax(is_ground)])
            return {
                "kb_m": np.where(is_ground, np.nan, elevation_m),
                "ground_level_m": np.where(is_ground, elevation_m, np.nan),
            }
    return {"kb_m": elevation_m}
