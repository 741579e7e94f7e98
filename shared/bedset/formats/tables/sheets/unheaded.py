"""What the columns of a table are by their values, where no heading says."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bedset.formats.options import Kind
from bedset.formats.reports import stem
from bedset.formats.tables.cells.containers import SPACES
from bedset.formats.tables.headings.vocabulary import meanings_of
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.sheet import Sheet

Roles = dict[str, Column]
# A map's coordinates are larger than this, and depths, times and line numbers smaller.
_MAPPED = 50_000
_SHORTEST_WELL = 100
_COLOUR = re.compile(r"#[0-9a-fA-F]{6,8}")


def guessed_roles(columns: Sequence[Column], kind: Kind) -> Roles:
    """The role of each column, if the values fit the kind; else nothing."""
    texts = [c for c in columns if not c.is_numeric and not all(map(_COLOUR.fullmatch, c.sample))]
    numbers = [c for c in columns if c.is_numeric and len(c.known)]
    if numbers and numbers[0].is_whole and numbers[0].known.min() > 1e9:
        texts.insert(0, numbers.pop(0))  # An API number.
    return _GUESSES[kind](texts, numbers) if kind in _GUESSES and numbers else {}


def as_described(roles: Roles, sheet: Sheet) -> Roles:
    """Checkshots' roles, with the depth and time that the file's name or remarks speak of."""
    said = meanings_of(" ".join([stem(sheet.report.name), *sheet.preamble.texts[:20]]))[0]
    if "twt_ms" not in roles:
        return roles
    vertical = ("tvdss_m" if "sea" in said else "tvd_m") if "tvd" in said else "md_m"
    names = {
        "md_m": "md_m" if "measured" in said else vertical,
        "twt_ms": "owt_ms" if "oneway" in said and "twoway" not in said else "twt_ms",
    }
    return {names.get(role, role): column for role, column in roles.items()}


def with_whole_names(sheet: Sheet) -> Sheet:
    """Two words that a space has parted are one name, unless the first repeats as a well's does."""
    texts = [column for column in sheet.columns if not column.is_numeric]
    if sheet.is_headed or sheet.delimiter != SPACES or sheet.options.columns or len(texts) != 2:
        return sheet
    first, second = texts
    if second.number != first.number + 1 or any(re.search(r"\d", cell) for cell in first.cells):
        return sheet
    if len(set(first.cells)) < len(first.cells) and not meanings_of(first.cells[0])[0] & {"top"}:
        return sheet
    names = replace(first, cells=list(map(" ".join, zip(first.cells, second.cells, strict=True))))
    return replace(
        sheet, columns=[names if c is first else c for c in sheet.columns if c is not second]
    )


def with_index(sheet: Sheet) -> Sheet:
    """A table whose headings name no depth, with the first column as one if it counts as one."""
    if not sheet.is_headed or sheet.has("md_m", "top_m", "vertical", "x_m", "latitude", "inline"):
        return sheet
    first = next((c for c in sheet.columns if c.is_numeric and not c.is_empty), None)
    if not first or first.heading.is_curve or not first.rises or len(first.known) < 3:
        return sheet
    is_count = first.is_whole and first.known[0] in (0, 1) and np.all(np.diff(first.known) == 1)
    is_about_rock = sheet.has("inclination", "twt_ms", "owt_ms", "porosity", "permeability_md")
    is_of_a_well = is_about_rock or any(column.heading.is_curve for column in sheet.columns)
    may_be_depth = "depth" in first.heading.meanings or not first.heading.meanings
    return sheet.with_roles(md_m=first) if may_be_depth and is_of_a_well and not is_count else sheet


def with_wells(sheet: Sheet) -> Sheet:
    """A table that names no well, with the names that change where its depths start anew."""
    depths = sheet.find("md_m") or sheet.find("top_m")
    if not sheet.is_headed or not depths or sheet.has("well", "uwi", "api"):
        return sheet
    restarts = np.diff(depths.rough) < 0
    for column in sheet.columns if restarts.any() else ():
        is_bare = column.heading.meanings <= {"name", "id"} and not column.heading.is_curve
        if is_bare and not column.is_numeric and column is not sheet.find("top"):
            changes = np.array([a != b for a, b in pairwise(column.cells)])
            is_grouped = changes.sum() == len(set(column.cells)) - 1 < len(changes) / 2
            if is_grouped and changes[restarts].all() and restarts[changes].mean() > 0.5:
                return sheet.with_roles(well=column)
    return sheet


def map_pair(numbers: Sequence[Column]) -> int | None:
    """The place of the first two columns side by side that are as large as a map's X and Y."""
    sizes = [float(np.median(np.abs(column.known))) for column in numbers]
    are_mapped = (min(pair) > _MAPPED / 5 and max(pair) > _MAPPED for pair in pairwise(sizes))
    return next((place for place, is_mapped in enumerate(are_mapped) if is_mapped), None)


def _tops(texts: list[Column], numbers: list[Column]) -> Roles:
    if not 1 <= len(texts) <= 3 or map_pair(numbers) is not None:
        return {}
    # A well's rows stand together, so its name changes less often than the top's.
    pair = sorted(texts[:2], key=lambda c: sum(a != b for a, b in pairwise(c.cells)))
    roles = {"top": pair[-1], "md_m": numbers[0]} | ({"well": pair[0]} if len(pair) > 1 else {})
    if len(numbers) > 1 and np.all(~(numbers[1].rough <= numbers[0].rough)):
        roles["base_m"] = numbers[1]
    return roles


def _surveys(texts: list[Column], numbers: list[Column]) -> Roles:
    well = {"well": texts[0]} if texts else {}
    if (place := map_pair(numbers)) is not None:
        x, y, *after = numbers[place:]
        others = [column for column in [*numbers[:place], *after][:2] if len(column.known) > 1]
        if not others or not is_drilled(x, y, others):
            return {}
        # The measured depth is the one that grows the more; OpendTect puts it last.
        z, *along = sorted(
            others, key=lambda c: (round(np.ptp(c.known)), c.known[0] == 0, c.known.max())
        )
        return {**well, "x_m": x, "y_m": y, "tvdss_m": z} | ({"md_m": along[0]} if along else {})
    md, *others = numbers
    angles = [c for c in others if np.abs(c.known).max() <= 360 and not _follows(c, md)]
    if len(angles) < 2 or not (texts or np.mean(np.diff(md.known, prepend=-1) > 0) > 0.8):
        return {}
    # A log's samples lie closer together than a survey's stations.
    if len(numbers) > 3 and np.median(np.abs(np.diff(md.known, prepend=-1))) < 0.9:
        return {}
    # A well starts near the vertical, and seldom climbs.
    first, second = angles[:2]
    is_swapped = second.known.max() <= 120 and (
        first.known.max() > 120 or first.known[0] > 20 > second.known[0]
    )
    inclination, azimuth = (second, first) if is_swapped else (first, second)
    if inclination.known.max() > 180:
        return {}
    return {**well, "md_m": md, "inclination": inclination, "azimuth": azimuth}


def is_drilled(x: Column, y: Column, depths: list[Column]) -> bool:
    """Whether points go down from row to row, as a path's do and a horizon's do not."""
    if min(len(column.known) for column in (x, y, *depths)) < 2:
        return False
    reach = max(np.ptp(x.known), np.ptp(y.known))
    deepest = max(depths, key=lambda column: np.ptp(column.known))
    steps = np.diff(deepest.known)
    is_steady = max(np.mean(steps > 0), np.mean(steps < 0)) > 0.9
    return bool(is_steady and np.ptp(deepest.known) > max(0.2 * reach, _SHORTEST_WELL))


def _follows(column: Column, md: Column) -> bool:
    """Whether a column is the vertical depth beside a measured one."""
    return bool(np.all(np.abs(column.rough - md.rough) < 0.2 * md.known.max()) and column.rises)


def _checkshots(texts: list[Column], numbers: list[Column]) -> Roles:
    if len(numbers) not in (2, 3) or not (texts or all(map(_is_steady, numbers))):
        return {}
    depth, time = numbers[0], numbers[-1]
    if np.abs(depth.known).max() < 15 < np.abs(time.known).max():
        depth, time = time, depth
    role = "md_m" if np.median(depth.known) >= 0 else "tvdss_m"
    return {role: depth, "twt_ms": time} | ({"well": texts[0]} if texts else {})


def _is_steady(column: Column) -> bool:
    return len(column.known) > 1 and bool(np.mean(np.diff(np.abs(column.known)) > 0) >= 0.6)


def _wells(texts: list[Column], numbers: list[Column]) -> Roles:
    if not texts or len(numbers) < 2 or len(set(texts[0].cells)) < len(texts[0].cells):
        return {}
    if (place := map_pair(numbers)) is not None:
        roles = dict(zip(("x_m", "y_m", "kb_m"), numbers[place:], strict=False))
    elif all(np.abs(c.known).max() <= 180 and not c.is_whole for c in numbers[:2]):
        is_longitude_first = np.abs(numbers[0].known).max() > 90
        pair = ("longitude", "latitude") if is_longitude_first else ("latitude", "longitude")
        roles = dict(zip((*pair, "kb_m"), numbers, strict=False))
    else:
        return {}
    return {"well": texts[0], **roles}


_GUESSES: dict[Kind, Callable[[list[Column], list[Column]], Roles]] = {
    Kind.WELLS: _wells,
    Kind.SURVEYS: _surveys,
    Kind.TOPS: _tops,
    Kind.CHECKSHOTS: _checkshots,
}
GUESSED_KINDS = tuple(_GUESSES)
