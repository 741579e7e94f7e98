"""Reads tables of formation tops: a row a pick, or a column a top."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.names import match_key
from bedset.core.ranks import Rank, is_base, rank_in, rank_named
from bedset.core.tables import Column as Values
from bedset.core.tables import Table, text_column
from bedset.core.wording import counted
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.cells.packing import packed
from bedset.formats.tables.kinds.bases import bases_of, null_names
from bedset.formats.tables.kinds.crossings import Pick, with_upward_crossings
from bedset.formats.tables.kinds.implied_heads import implied_head, implied_path, scale_of
from bedset.formats.tables.kinds.pivots import by_rank_columns, by_top_columns, by_well_columns
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import by_well
from bedset.formats.tables.sheets.measures import depths, downwards
from bedset.formats.tables.sheets.sheet import Sheet

# Ranks of time, which survey offices list among those of rock, and picks that bound no unit.
_OTHER_RANKS = {
    **dict.fromkeys(("eon", "era", "system", "subsystem"), Rank.SUPERGROUP),
    **dict.fromkeys(("series", "subseries", "stage"), Rank.GROUP),
    **dict.fromkeys(("fault", "contact", "fluidcontact", "casing"), Rank.MARKER),
}
_NOT_THERE = re.compile(r"nr|nde|np|abs|absent|missing|not ?(reached|present|penetrated|deep.*)")
_MAY_BE_GONE = re.compile(r"er|fo|eroded|faulted ?out|truncated|pinch(ed)? ?out")


def read_tops(sheet: Sheet) -> Iterator[Part]:
    sheet = _with_names_and_depths(by_rank_columns(by_top_columns(by_well_columns(sheet))))
    names = sheet.require("top")
    depth_role, md_m = _depths(sheet)
    scale = scale_of(sheet, depth_role, md_m)
    vertical = _vertical(sheet, md_m, scale) if depth_role == "md_m" else np.full(len(md_m), np.nan)
    qualifiers = [text_column(column.cells) for column in sheet.candidates("qualifier")]
    is_null = null_names(names)
    bases, ranks = bases_of(sheet, md_m, names), _ranks(sheet, names)
    titles = text_column(names.texts)
    columns = titles, md_m, bases, ranks, vertical, sheet.lines
    is_named, is_log = titles != "", is_zone_log(names)
    for header, rows in by_well(sheet, np.isfinite(md_m) & is_named, "a top's depth"):
        starts = _without_zeros(sheet, md_m, bases, _changes(titles, rows) if is_log else rows)
        starts = starts[~is_null[starts]]
        picks = list(map(Pick, *(column[starts].tolist() for column in columns)))
        own = _present(sheet, picks, [column[starts].tolist() for column in qualifiers])
        if own := with_upward_crossings(_distinct(sheet, own), sheet.report):
            _tell_of_twins(sheet, own, header.identity)
            header = header.filled_from(implied_head(sheet, rows, scale))
            table, path = _table(_nested(own), depth_role), implied_path(sheet, rows, scale, header)
            yield Part(Kind.TOPS, header, table, sheet.lines[rows[0]], path=path)


def is_zone_log(names: Column) -> bool:
    """Tops name each surface once in a well, whereas a log repeats its zone row after row."""
    return (
        sum(above == below for above, below in pairwise(names.cells)) > 0.9 * len(names.cells) > 50
    )


def _with_names_and_depths(sheet: Sheet) -> Sheet:
    """Where a heading is not known, the only column of its sort will do."""
    if not sheet.has("top"):
        # Zones may be numbered, and not named.
        numbered = [c for c in sheet.columns if c.heading.meanings & {"zone", "unit", "formation"}]
        numbered = [c for c in numbered if not c.heading.meanings & {"top", "base", "depth"}]
        if len(texts := sheet.unknown(numeric=False) or numbered) == 1:
            sheet = sheet.with_roles(top=texts[0])
    if (
        not sheet.has("md_m", "top_m", "vertical")
        and len(found := sheet.unknown(numeric=True)) == 1
    ):
        sheet = sheet.with_roles(md_m=found[0])
    return sheet


def _depths(sheet: Sheet) -> tuple[str, Array]:
    """Measured depths; or vertical ones, if the user names their column, for ingest to place."""
    for role in {"tvd_m", "tvdss_m"} & sheet.options.columns.keys():
        values = depths(sheet, sheet.without_words(sheet.require(role)), role)
        return role, values if np.nanmedian(values) >= 0 else 0.0 - values
    role = "top_m" if sheet.has("base_m") and sheet.has("top_m") else "md_m"
    role = "md_m" if "md_m" in sheet.options.columns else role if sheet.has(role) else "top_m"
    if not sheet.has(role):
        raise _as_elevations(sheet) if sheet.has("vertical") else sheet.lacks("md_m")
    md_m = depths(sheet, sheet.without_words(sheet.require(role)), "md_m")
    if np.count_nonzero(md_m < 0) > np.count_nonzero(md_m > 0):
        raise _as_elevations(sheet)
    return "md_m", md_m


def _as_elevations(sheet: Sheet) -> Exception:
    return sheet.report.refusal(
        "The tops are elevations or vertical depths, not measured depths; a datum and the well's "
        "path are needed to convert them. Add a column of measured depth, or, if the field has "
        'both, name the column, as in columns = { tvdss_m = "its heading" }.',
        sheet.line,
    )


def _vertical(sheet: Sheet, md_m: Array, scale: float) -> Array:
    """The picks' vertical depths, from any datum; NaN if the table has none in its own unit."""
    column = sheet.find("tvd_m") or sheet.find("tvdss_m")
    given = sheet.find("md_m") or sheet.find("top_m")
    if not column or not given or column.heading.unit != given.heading.unit:
        return np.full(len(md_m), np.nan)
    tvd_m = downwards(column.rough, md_m) * scale
    if sheet.has("tvd_m") and np.any(deeper := tvd_m > md_m + 1):
        sheet.report.warn(
            f"'{column.heading.text}' is greater than the measured depth in "
            f"{counted(int(deeper.sum()), 'row')}, which cannot be. If the two are swapped, give "
            "'columns'.",
            sheet.lines[np.argmax(deeper)],
        )
    return np.asarray(tvd_m)


def _ranks(sheet: Sheet, names: Column) -> Values:
    def rank(text: str) -> str:
        return rank_named(text) or _OTHER_RANKS.get(match_key(text), "")

    telling = (column for column in sheet.candidates("rank") if any(map(rank, column.sample)))
    stated = column.texts if (column := next(telling, None)) else [""] * len(names.cells)
    pairs = zip(stated, names.texts, strict=True)
    return text_column(packed(str(rank(text) or rank_in(name)) for text, name in pairs))


def _changes(names: Values, rows: IntArray) -> IntArray:
    own = names[rows]
    return np.asarray(rows[np.append(True, own[1:] != own[:-1])])


def _without_zeros(sheet: Sheet, md_m: Array, base_m: Array, rows: IntArray) -> IntArray:
    """Where picks are listed downwards, a zero below the first is one that was not made."""
    is_zero = (md_m[rows] == 0) & (np.maximum.accumulate(md_m[rows]) > 0) & np.isnan(base_m[rows])
    steps = np.diff(md_m[rows[~is_zero]])
    if not is_zero.any() or not len(steps) or np.any(steps < 0):
        return rows
    message = f"Left out {counted(int(is_zero.sum()), 'top')} at a depth of 0 among deeper ones."
    sheet.report.warn(message, sheet.lines[rows[is_zero][0]])
    return np.asarray(rows[~is_zero])


def _present(sheet: Sheet, picks: list[Pick], qualifiers: list[list[str]]) -> list[Pick]:
    """A unit that is gone is picked where the next one starts, and has no thickness."""
    kept, at_depth = [], Counter(pick.md_m for pick in picks)
    for place, pick in enumerate(picks):
        said = [column[place].casefold() for column in qualifiers]
        if any(map(_NOT_THERE.fullmatch, said)):
            sheet.report.info("Picks marked as not reached or absent were left out.", sheet.line)
        elif at_depth[pick.md_m] > 1 and any(map(_MAY_BE_GONE.fullmatch, said)):
            sheet.report.info("Units that are eroded or faulted out have no thickness.", sheet.line)
            kept.append(replace(pick, base_md_m=pick.md_m))
        else:
            kept.append(pick)
    return kept


def _distinct(sheet: Sheet, picks: list[Pick]) -> list[Pick]:
    distinct = {(pick.name, pick.md_m): pick for pick in picks}
    if repeats := len(picks) - len(distinct):
        message = f"Left out {counted(repeats, 'top')} that repeated another."
        sheet.report.repair(message, picks[0].line)
    return sorted(distinct.values(), key=lambda pick: pick.md_m)


def _tell_of_twins(sheet: Sheet, picks: list[Pick], well: str) -> None:
    """A fault repeats a top with others between; two interpreters pick it twice in a row."""
    for upper, lower in pairwise(pick for pick in picks if pick.rank != Rank.MARKER):
        if upper.name == lower.name and np.isnan(upper.base_md_m) and not is_base(upper.name):
            message = f"'{upper.name}' is picked twice in a row{f' in {well}' if well else ''}."
            sheet.report.warn(f"{message} Its zone starts at the shallower.", lower.line)
            return


def _nested(picks: list[Pick]) -> list[Pick]:
    """A unit of no rank whose base takes in others of no rank is their group."""
    plain = [pick for pick in picks if not pick.rank and pick.base_md_m > pick.md_m]

    def holds_others(pick: Pick) -> bool:
        inside = (one for one in plain if pick.md_m <= one.md_m and one.base_md_m <= pick.base_md_m)
        return any((one.md_m, one.base_md_m) != (pick.md_m, pick.base_md_m) for one in inside)

    groups = {pick.name for pick in plain if holds_others(pick)}
    return [replace(p, rank=str(Rank.GROUP)) if p.name in groups else p for p in picks]


def _table(picks: list[Pick], depth_role: str) -> Table:
    """Bases and ranks take a column only where there are any."""
    tops = Table.of(top=[pick.name for pick in picks], **{depth_role: [p.md_m for p in picks]})
    if depth_role == "md_m" and np.isfinite(bases := [pick.base_md_m for pick in picks]).any():
        tops = tops.with_columns(base_md_m=bases)
    return tops.with_columns(rank=ranks) if any(ranks := [p.rank for p in picks]) else tops
