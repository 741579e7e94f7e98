"""What a table holds, by its headings, its values and its name."""

import numpy as np

from bedset.core.families import Family
from bedset.formats.horizons.points import looks_picked
from bedset.formats.mnemonics import family_of
from bedset.formats.options import Kind
from bedset.formats.tables.grouping import naming_columns, wells_named
from bedset.formats.tables.pivots import top_columns
from bedset.formats.tables.roles import roles_of
from bedset.formats.tables.sheets import Sheet
from bedset.formats.tables.titles import kind_in
from bedset.formats.tables.tops import is_zone_log
from bedset.formats.tables.unheaded import GUESSED_KINDS, guessed_roles, is_drilled
from bedset.formats.tables.wellheads import with_well_names

# Families that show a table to be a log: a laboratory or a survey does not report them.
_LOGGED = ("gamma_ray", "neutron", "sonic", "resistivity", "caliper", "potential")
_INTERPRETED = ("PHIT", "PHIE", "PHIF", "VSH", "VCL")


def kind_of(sheet: Sheet) -> Kind | None:
    """The kind that a table shows most plainly; where it shows several, the one it is named for."""
    shown = kinds_shown(sheet)
    named = kind_in(sheet.options.sheet) or kind_in(sheet.report.name)
    return named if named in shown and named != Kind.LOGS else next(iter(shown), None)


def kinds_shown(sheet: Sheet) -> list[Kind]:
    """The kinds that a table has the columns of, the likeliest first."""
    if not sheet.is_headed and not sheet.options.columns:
        guessed = [kind for kind in GUESSED_KINDS if guessed_roles(sheet.columns, kind)]
        is_picked = looks_picked(sheet.columns) and Kind.TOPS not in guessed[:1]
        return [*guessed, *[Kind.HORIZON] * is_picked]
    has = sheet.has
    has_depth, has_angles = has("md_m", "top_m"), has("inclination") and _has_azimuth(sheet)
    has_time, has_wells = has("twt_ms", "owt_ms"), any(naming_columns(sheet))
    is_placed = (has("x_m") and has("y_m")) or (has("inline") and has("crossline"))
    is_log, is_core = _is_log(sheet), has("facies", "porosity", "permeability_md")
    is_tops = _names_tops(sheet) and (
        has_depth or (has("vertical") and (has_wells or not is_placed))
    )
    is_picked = is_tops and not any(c.heading.strangers for c in sheet.candidates("top")[:1])
    is_path = (
        has("tvd_m", "tvdss_m")
        and (has("md_m") or has_wells or _is_drilled(sheet))
        and not has_time
    )
    signs = {
        Kind.WELLS: _has_a_row_a_well(sheet)
        and not (has_angles or has_time or is_picked or is_core),
        Kind.LOGS: is_log and has("md_m"),
        Kind.CORE: has_depth
        and is_core
        and not (is_tops and not has("porosity", "permeability_md")),
        Kind.TOPS: is_tops or len(top_columns(sheet)) > 1,
        Kind.SURVEYS: (has("md_m") and has_angles) or (is_path and (is_placed or has("east_m"))),
        Kind.CHECKSHOTS: has_time
        and (has_depth or (has("vertical") and (has_wells or not is_placed))),
        Kind.HORIZON: is_placed and not has_wells and not _goes_down(sheet),
    }
    shown = [kind for kind, is_shown in signs.items() if is_shown]
    if not shown and is_path and len(sheet.columns) <= 2 + has_wells:
        return [Kind.SURVEYS]
    is_described = any(c.heading.meanings & {"facies", "remark"} for c in sheet.columns)
    if not shown and has("top_m") and has("base_m") and (is_described or has("core")):
        return [Kind.CORE]
    return shown or [Kind.LOGS] * has("md_m") or [Kind.WELLS] * has("x_m", "latitude", "kb_m")


def has_curves(sheet: Sheet) -> bool:
    """Whether a heading is that of a known log, other than of the well's own position."""
    curves = (column.heading for column in sheet.columns if column.heading.is_curve)
    return any(not roles_of(curve) & {"vertical", "x_m", "y_m", "md_m"} for curve in curves)


def _goes_down(sheet: Sheet) -> bool:
    """Whether the table's depths are along a well, rather than those of a surface."""
    column = sheet.find("md_m")
    if not column or "measured" in column.heading.meanings:
        return sheet.has("md_m", "base_m")
    return column.rises and len(sheet.columns) > 3


def _is_drilled(sheet: Sheet) -> bool:
    x, y, z = sheet.find("x_m"), sheet.find("y_m"), sheet.find("vertical")
    return bool(x and y and z and not sheet.has("top") and is_drilled(x, y, [z]))


def _has_azimuth(sheet: Sheet) -> bool:
    return any("azimuth" in c.heading.meanings and not c.is_empty for c in sheet.columns)


def _has_a_row_a_well(sheet: Sheet) -> bool:
    named = with_well_names(sheet)
    wells = wells_named(named)
    is_located = sheet.has("x_m", "latitude") or (
        sheet.has("kb_m") and not sheet.has("md_m") and len(top_columns(sheet)) < 2
    )
    is_numbered = not sheet.has("well") and all(
        c is None or c.is_numeric for c in naming_columns(named)
    )
    if is_numbered and len(wells) > 200 and not any(naming_columns(sheet)):
        return False
    return is_located and any(naming_columns(named)) and len(set(wells)) > 0.9 * len(wells)


def _names_tops(sheet: Sheet) -> bool:
    names = sheet.find("top")
    if not names or is_zone_log(names):
        return False
    if names.heading.meanings == {"name"} and not any(naming_columns(sheet)):
        return not sheet.has("x_m", "latitude")
    wells, cells = wells_named(sheet), names.cells
    changes = sum(
        cells[r] != cells[r - 1] or wells[r] != wells[r - 1] for r in range(1, len(cells))
    )
    has_other_rows = sheet.has("inclination", "twt_ms", "owt_ms", "facies", "porosity", "x_m")
    is_filled = sum(map(bool, cells)) > 0.7 * len(cells)
    least = (0.7 if has_other_rows else 0.4) * (len(cells) - 1)
    return changes >= least and (is_filled or not has_other_rows)


def _is_log(sheet: Sheet) -> bool:
    families = [family_of(c.heading.name, sheet.options.curve_aliases) for c in sheet.columns]
    meanings = {meaning for column in sheet.columns for meaning in column.heading.meanings}
    is_sampled = (
        sheet.has("core") or "sample" in meanings or kind_in(sheet.report.name) == Kind.CORE
    )
    is_measured = sheet.has("porosity", "permeability_md")
    if any(family.endswith(_LOGGED) for family in families):
        return not sheet.has("core") and not (is_sampled and is_measured and not _is_regular(sheet))
    if is_sampled or "core" in meanings or sheet.has("base_m"):
        return False
    if Family.BULK_DENSITY in families and (not is_measured or _is_regular(sheet)):
        return True
    is_interpreted = any(column.heading.name.upper() in _INTERPRETED for column in sheet.columns)
    is_long = len(sheet.lines) >= 2000 and sheet.has("facies", "porosity", "permeability_md")
    return is_long or (is_interpreted and len(sheet.lines) >= 20)


def _is_regular(sheet: Sheet) -> bool:
    """Whether there are many rows at one step, as a log has and plugs do not."""
    steps = np.diff(depths.known) if (depths := sheet.find("md_m")) else np.empty(0)
    return len(steps) >= 20 and bool(np.isclose(steps, np.median(steps), 0.02).mean() > 0.95)
