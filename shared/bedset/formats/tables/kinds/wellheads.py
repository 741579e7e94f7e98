"""Reads tables of wellheads: a row for each well, with its position and elevation."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.wells import WellHeader
from bedset.core.wording import some
from bedset.formats.coordinates import datum_in, system_in
from bedset.formats.numbers import degrees, number
from bedset.formats.options import Kind
from bedset.formats.parts import Part
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.kinds.elevations import elevations
from bedset.formats.tables.sheets.columns import Column
from bedset.formats.tables.sheets.grouping import by_well, naming_columns
from bedset.formats.tables.sheets.measures import (
    coordinates,
    has_feet,
    plan_unit,
    states_plan_unit,
    system_of,
)
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import map_pair

_AXIS_WORDS = re.compile(r"easting|northing|east|north|ew|ns|[xy]", re.IGNORECASE)
_TALLEST_RIG = 60  # in feet, or with room to spare in metres
_SIDES = {"latitude": {"latitude", "north"}, "longitude": {"longitude", "east"}}


def read_wells(sheet: Sheet) -> Iterator[Part]:
    sheet = with_well_names(sheet)
    facts = _on_earth(sheet)
    mapped, systems = _on_the_map(sheet, has_degrees=bool(facts))
    facts |= mapped | elevations(sheet)
    if not facts:
        raise sheet.lacks("x_m")
    _tell_of_what_is_lacking(sheet, facts)
    datums, values = _datums(sheet), np.column_stack(list(facts.values()))
    for header, rows in by_well(sheet, np.isfinite(values).sum(axis=1) > 0, "a position"):
        low, high = np.fmin.reduce(values[rows]), np.fmax.reduce(values[rows])
        if np.any(low < high):
            message = f"{header.identity or 'The well'} has several rows, which differ. Keep one."
            raise sheet.report.refusal(message, sheet.lines[rows[1]])
        given = {role: v for role, v in zip(facts, low.tolist(), strict=True) if not math.isnan(v)}
        header = replace(
            header,
            **given,
            crs=systems[rows[0]] if "x_m" in given else "",
            datum=datums[rows[0]] if "latitude" in given else "",
        )
        yield Part(Kind.WELLS, header, line=sheet.lines[rows[0]])


def with_well_names(sheet: Sheet) -> Sheet:
    """In a table of wells, a bare "Name" or "ID" is the well's."""
    if sheet.has("well"):
        return sheet
    bare = [c for c in sheet.columns if c.heading.meanings in ({"name"}, {"id"}) and c.sample]
    bare = sorted((c for c in bare if not c.heading.strangers), key=lambda c: c.is_numeric)
    if bare and not (bare[0].is_numeric and any(naming_columns(sheet))):
        return replace(sheet, guessed={**sheet.guessed, "well": bare[0]})
    return sheet


def head_in_preamble(sheet: Sheet, depth_scale: float) -> WellHeader:
    """The wellhead that the lines above a table give. ``depth_scale`` is its depths' unit, in m."""
    facts, header = sheet.preamble, WellHeader()
    if (x := facts.length("x_m")) and (y := facts.length("y_m")) and x[0] and y[0]:
        scale = plan_unit(x[1] or facts.map_unit, facts.crs or sheet.options.crs).size
        header = replace(header, x_m=x[0] * scale, y_m=y[0] * scale, crs=facts.crs)
    latitude, longitude = degrees(facts.text("latitude")), degrees(facts.text("longitude"))
    if latitude and longitude and abs(latitude) <= 90:
        header = replace(header, latitude=latitude, longitude=longitude, datum=facts.datum)
    if not (kb := facts.length("kb_m")):
        return header
    ground = (facts.length("ground_level_m") or (0.0, None))[0]
    # A rig's floor is never below the ground: then it is its height that is given.
    elevation = kb[0] + ground if 0 < kb[0] < min(ground, _TALLEST_RIG) else kb[0]
    return replace(header, kb_m=elevation * (kb[1].size if kb[1] else depth_scale))


def _on_the_map(sheet: Sheet, has_degrees: bool) -> tuple[dict[str, Array], list[str]]:
    """X and Y, and each row's coordinate system."""
    if not sheet.has("x_m", "y_m") or (has_degrees and not (sheet.has("x_m") and sheet.has("y_m"))):
        return {}, []
    if has_degrees and map_pair([sheet.candidates(role)[0] for role in ("x_m", "y_m")]) is None:
        return {}, []  # Beside degrees, small numbers are distances from a section's lines.
    in_fields = [
        x for x in sheet.candidates("x_m") if system_in(x.heading.text) == sheet.options.crs
    ]
    x = in_fields[0] if in_fields and sheet.options.crs else sheet.require("x_m")
    # Of several systems side by side, Y must be in the same one as X.
    partners = [y for y in sheet.candidates("y_m") if _system_words(y) == _system_words(x)]
    y = partners[0] if partners else sheet.require("y_m")
    if _are_degrees(x, y):
        sheet.report.warn("X and Y are so small that they were read as degrees.", sheet.line)
        return _pair("latitude", y.rough, "longitude", x.rough), []
    systems = _systems(sheet, x)
    if has_feet(sheet) and not (has_degrees or any(systems) or states_plan_unit(sheet, x)):
        message = "X and Y have no unit, and were taken as metres, though the table has feet too."
        sheet.report.warn(f"{message} If they are not, give 'crs' or 'units'.", sheet.line)
    x_m, y_m = (coordinates(sheet, sheet.without_words(c), r) for c, r in ((x, "x_m"), (y, "y_m")))
    return _pair("x_m", x_m, "y_m", y_m), systems


def _system_words(column: Column) -> str:
    return _AXIS_WORDS.sub("", column.heading.text)


def _are_degrees(x: Column, y: Column) -> bool:
    is_small = np.all(np.abs(x.known) <= 180) and np.all(np.abs(y.known) <= 90)
    return bool(is_small and np.any(x.known.round(2) != x.known) and not x.heading.unit)


def _systems(sheet: Sheet, x: Column) -> list[str]:
    about = [c for c in sheet.columns if c.heading.meanings & {"datum", "zone"} and not c.is_empty]
    zones = [c for c in about if "zone" in c.heading.meanings and c not in sheet.candidates("x_m")]
    zones = [c for c in zones if all(re.fullmatch(r"\d\d? ?[A-Z]?", cell) for cell in c.sample)]
    datums = [c for c in sheet.candidates("datum") if not c.is_numeric or c.known.min() > 2000]
    spelt = [
        " ".join([*(c.cells[row] for c in datums), *(f"UTM zone {c.cells[row]}" for c in zones)])
        for row in range(len(sheet.lines))
    ]
    systems = [system_in(text) or system_of(sheet, x) for text in spelt]
    if zones and len(set(zones[0].sample)) > 1 and not all(systems):
        message = "X and Y are in several zones, and no datum says which systems those are."
        sheet.report.warn(f"{message} Add a column of datums, or give degrees.", sheet.line)
    return systems


def _datums(sheet: Sheet) -> list[str]:
    latitude = sheet.find("latitude")
    # American tables give the datum by its year alone, as in "Lat27".
    title = re.sub(
        r"(?i)(lat[a-z]*)_?(27|83)$", r"\1 NAD\2", latitude.heading.text if latitude else ""
    )
    usual = datum_in(title) or sheet.preamble.datum
    columns = [column for column in sheet.candidates("datum") if not column.is_numeric]
    named = ((datum_in(column.cells[row]) for column in columns) for row in range(len(sheet.lines)))
    return [next(filter(None, own), usual) for own in named]


def _on_earth(sheet: Sheet) -> dict[str, Array]:
    if not (column := sheet.find("latitude") or sheet.find("longitude")):
        return {}
    if "base" in column.heading.meanings and not sheet.options.columns.keys() & _SIDES:
        if sheet.has("x_m"):
            return {}
        message = f"'{column.heading.text}' was taken as the wellhead's, since there is no other."
        sheet.report.warn(f"{message} If it is the bottom's, give the surface's.", sheet.line)
    return _pair("latitude", _angle(sheet, "latitude"), "longitude", _angle(sheet, "longitude"))


def _pair(first: str, one: Array, second: str, other: Array) -> dict[str, Array]:
    """Databases put 0, 0 for a place that they do not know."""
    known = np.where(np.isfinite(one + other) & ((one != 0) | (other != 0)), 1, np.nan)
    return {first: one * known, second: other * known}


def _angle(sheet: Sheet, role: str) -> Array:
    """From the column that has the whole angle, else from those of degrees, minutes and seconds."""
    columns = sheet.candidates(role) or [sheet.require(role)]
    columns = [c for c in columns if "base" not in c.heading.meanings] or columns
    column = next((c for c in columns if not (c.is_numeric and c.is_whole)), columns[0])
    values = _degrees(sheet, column, role)
    own = [c for c in sheet.columns if c.heading.meanings & _SIDES[role] and c is not column]
    if column.is_numeric and column.is_whole:
        parts = [
            c
            for c in own
            if c.is_numeric and c.heading.meanings & {"minutes", "seconds", "opposite"}
        ]
        fraction = sum(np.nan_to_num(np.abs(c.rough)) / 60**n for n, c in enumerate(parts[:2], 1))
        values = values + np.copysign(fraction, values)
    for sides in (c for c in own if c.sample and set(map(str.upper, c.sample)) <= set("NSEWO")):
        values = np.where(np.isin(np.char.upper(sides.cells), list("SWO")), -np.abs(values), values)
    if "opposite" in column.heading.meanings and not column.heading.meanings & {"north", "east"}:
        values = -np.abs(values)
    return np.asarray(values)


def _degrees(sheet: Sheet, column: Column, role: str) -> Array:
    values = []
    for cell, line in zip(column.texts, sheet.lines, strict=True):
        plain = number(cell)
        is_missing = plain is not None and (math.isnan(plain) or -10000 < plain <= -999)
        signed = f"-{cell[:-1]}" if cell.endswith("-") else cell
        value = math.nan if is_missing else degrees(signed)
        if value is None or abs(value) > (90 if role == "latitude" else 360):
            raise sheet.report.refusal(f"'{cell[:40]}' is not a {role}. Correct it.", line)
        values.append(value)
    return np.array(values)


def _tell_of_what_is_lacking(sheet: Sheet, facts: dict[str, Array]) -> None:
    lacking = ["position"] * ("x_m" not in facts and "latitude" not in facts)
    lacking += ["elevation"] * ("kb_m" not in facts and "ground_level_m" not in facts)
    numbers = (c for c in sheet.columns if c.is_numeric and not c.is_empty and c.heading.strangers)
    unknown = [f"'{c.heading.text}'" for c in numbers if not roles_of(c.heading)]
    if lacking:
        say = sheet.report.warn if unknown else sheet.report.info
        hint = f" If it is among {some(unknown)}, name it under 'columns'." if unknown else ""
        say(f"The table gives no {lacking[0]}.{hint}", sheet.line)
