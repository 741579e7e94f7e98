"""Horizons as rows of points: XYZ, inline and crossline, Charisma, OpendTect, Kingdom, Petrel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import text_column
from bedset.core.units import UNITS, find_unit
from bedset.formats.coordinates import datum_in
from bedset.formats.horizons.levels import Evidence, horizon_part
from bedset.formats.horizons.places import are_degrees, in_field, projected
from bedset.formats.parts import Part
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.measures import coordinates, system_of
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import Roles, map_pair

_LEVEL_ROLES = ("twt_ms", "tvdss_m", "tvd_m", "md_m")
# What the words of a horizon's name may mean, as in "Top Gas Zone", "Sea Bottom" or "H1".
_OF_A_NAME = {
    *("top", "base", "horizon", "pick", "formation", "group", "member", "unit", "zone"),
    *("gas", "sea", "horizontal"),
}
# Lines are numbered in steps smaller than this, and a mesh's nodes lie further apart in metres.
_WIDEST_LINE_STEP = 20
_PLANE = (UNITS["m"], UNITS["km"])


def read_horizons(sheet: Sheet) -> Iterator[Part]:
    """A horizon for each name in a column of names, or for each column of picks; else just one."""
    east, north = sheet.find("longitude"), sheet.find("latitude")
    if east and north and not sheet.has("x_m", "inline"):
        sheet = replace(sheet, guessed={"x_m": east, "y_m": north})
    if not (sheet.has("x_m") and sheet.has("y_m")) and not (
        sheet.has("inline") and sheet.has("crossline")
    ):
        sheet = _with_guessed_roles(sheet)
    place, columns = _place(sheet), _level_columns(sheet)
    names = _names(sheet, place)
    for column in columns:
        role = next((role for role in _LEVEL_ROLES if column is sheet.find(role)), "twt_ms")
        told = [role for role in _LEVEL_ROLES if role in sheet.options.columns]
        evidence = Evidence(
            "time",
            {"twt_ms": "twt", "": column.heading.text}.get("".join(told[:1]), "depth"),
            find_unit(sheet.unit_text(column, role)),
            "\n".join(sheet.preamble.texts),
        )
        values = sheet.converted(sheet.without_words(column), UNITS["m"], "m")
        for name in dict.fromkeys(names.tolist()):
            own = {key: axis[names == name] for key, axis in place.items()}
            title = column.heading.name if len(columns) > 1 else name
            yield horizon_part(
                own, values[names == name], evidence, title, sheet.options, sheet.report
            )


def looks_picked(columns: Sequence[Column]) -> bool:
    """Whether columns with no headings are those of a horizon, rather than a log's."""
    roles = _roles_by_values(columns)
    if "x_m" not in roles:
        return bool(roles)
    is_mesh = all(
        2 * len(set(roles[axis].cells)) <= len(roles[axis].cells) for axis in ("x_m", "y_m")
    )
    return map_pair([roles["x_m"], roles["y_m"]]) == 0 or (is_mesh and len(columns) == 3)


def _with_guessed_roles(sheet: Sheet) -> Sheet:
    roles = _roles_by_values(sheet.columns)
    if not roles:
        raise sheet.lacks("x_m")
    if "x_m" in roles and (
        map_pair([roles["x_m"], roles["y_m"]]) == 0 or not roles["x_m"].is_whole
    ):
        listed = ", ".join(f"{column.number} as {role}" for role, column in roles.items())
        sheet.report.info(f"By their values, the columns were read: {listed}.", sheet.line)
        given = {role: one for role, one in roles.items() if role not in sheet.options.columns}
        return replace(sheet, guessed=given)
    return sheet.with_roles(**roles)


def _roles_by_values(columns: Sequence[Column]) -> Roles:
    """X and Y are the large pair; lines are a whole pair; the level is the next after both."""
    numbers = [column for column in columns if column.is_numeric and len(column.known)]
    if len(numbers) < 3:
        return {}
    place = map_pair(numbers)
    if place is None and _are_lines(*numbers[:2]):
        if (
            len(numbers) < 5
            or not _is_linear_in(numbers[2], *numbers[:2])
            or not _is_linear_in(numbers[3], *numbers[:2])
        ):
            return {"inline": numbers[0], "crossline": numbers[1], "z": numbers[2]}
        place = 2
    x, y, *after = numbers[place or 0 :]
    # Numbers of lines, traces and shots may stand between Y and the level.
    counts = [_is_numbering(column, x, y) for column in after[:-1][:2]]
    if len(after) > 2 and not after[0].is_whole and after[1].is_whole and after[2].is_whole:
        counts = []  # Any three points lie on a plane, but lines are seldom numbered in fractions.
    has_line_names = any(not column.is_numeric for column in columns)
    after = (
        after[2:]
        if counts == [True, True]
        else after[int(has_line_names and counts[:1] == [True]) :]
    )
    levels = after[:1] or numbers[: place or 0][-1:]
    return {"x_m": x, "y_m": y, "z": levels[0]} if levels else {}


def _are_lines(first: Column, second: Column) -> bool:
    if not (first.is_whole and second.is_whole) or min(first.known.min(), second.known.min()) <= 0:
        return False
    steps = np.concatenate([np.diff(np.unique(column.known)) for column in (first, second)])
    return bool(len(steps) and steps.min() <= _WIDEST_LINE_STEP)


def _is_numbering(column: Column, x: Column, y: Column) -> bool:
    if not np.all(column.known * 2 % 1 == 0):
        return False
    steps = np.diff(column.known)
    is_counting = len(steps) > 5 and np.mean(steps == np.median(steps)) > 0.9
    return bool(is_counting or not steps.any() or _is_linear_in(column, x, y))


def _is_linear_in(column: Column, first: Column, second: Column) -> bool:
    values = np.column_stack([first.rough, second.rough, column.rough])
    values = values[np.isfinite(values).all(axis=1)]
    if not len(values) or not np.ptp(values[:, 2]):
        return False
    values = values - values.mean(axis=0)
    fit = np.linalg.lstsq(values[:, :2], values[:, 2])[0]
    return bool(
        np.abs(values[:, :2] @ fit - values[:, 2]).max() < 0.1 + 1e-4 * np.ptp(values[:, 2])
    )


def on_the_map(sheet: Sheet, x: Column, y: Column) -> dict[str, Array]:
    """Two columns as X and Y in the field's system."""
    crs = sheet.options.crs
    if are_degrees(x.rough, y.rough) and find_unit(sheet.unit_text(x, "x_m")) not in _PLANE:
        datum = datum_in(x.heading.text) or sheet.preamble.datum
        return projected(x.rough, y.rough, datum, crs, sheet.report)
    x_m, y_m = coordinates(sheet, x, "x_m"), coordinates(sheet, y, "y_m")
    return in_field(x_m, y_m, system_of(sheet, x), crs, sheet.report)


def _place(sheet: Sheet) -> dict[str, Array]:
    if sheet.has("x_m", "y_m"):
        return on_the_map(sheet, sheet.require("x_m"), sheet.require("y_m"))
    return {role: sheet.numbers(sheet.require(role)) for role in ("inline", "crossline")}


def _level_columns(sheet: Sheet) -> list[Column]:
    told = [role for role in (*_LEVEL_ROLES, "vertical") if role in sheet.options.columns]
    if not told and "z" in sheet.guessed:
        return [sheet.guessed["z"]]
    wanted = [*_LEVEL_ROLES[1:], "twt_ms"] if sheet.options.domain == "depth" else _LEVEL_ROLES
    for role in told or wanted:
        if column := sheet.take(role):
            return [column]
    placing = [sheet.find(role) for role in ("x_m", "y_m", "inline", "crossline")]
    named = (c for c in sheet.columns if c.is_numeric and not c.is_empty and c not in placing)
    if columns := [column for column in named if column.heading.meanings <= _OF_A_NAME]:
        return columns
    raise sheet.lacks("twt_ms")


def _names(sheet: Sheet, place: dict[str, Array]) -> Array:
    """Each row's horizon. A column of text may as well name the 2D lines of one horizon."""
    blank = np.full(len(sheet.lines), "")
    if column := sheet.find("top"):
        is_few = len(set(column.cells)) <= max(len(column.cells) / 2, 1)
        return text_column(column.texts) if is_few and all(column.cells) else blank
    points = np.column_stack(list(place.values()))
    for column in sheet.unknown(numeric=False):
        names = np.array(column.texts)
        if 1 < len(distinct := set(column.texts)) <= 200 and all(distinct):
            shared = len(points) - len(np.unique(points, axis=0))
            are_areas = all(_is_an_area(points[names == name]) for name in distinct)
            if shared > 0.1 * len(points) or are_areas:
                return names
    return blank


def _is_an_area(points: Array) -> bool:
    points = points[np.isfinite(points).all(axis=1)]
    spreads = (
        np.linalg.svd(points - points.mean(axis=0), compute_uv=False) if len(points) > 2 else [1, 0]
    )
    return bool(spreads[1] > 0.15 * spreads[0])
