"""What a table holds, by its headings, its values and its name."""

import numpy as np

from bedset.core.families import Family
from bedset.formats.horizons.points import looks_picked
from bedset.formats.mnemonics import family_of
from bedset.formats.options import Kind
from bedset.formats.tables.headings.roles import roles_of
from bedset.formats.tables.headings.titles import kind_in
from bedset.formats.tables.kinds.pivots import top_columns, well_columns
from bedset.formats.tables.kinds.tops import is_zone_log
from bedset.formats.tables.kinds.wellheads import with_well_names
from bedset.formats.tables.sheets.grouping import naming_columns, wells_named
from bedset.formats.tables.sheets.sheet import Sheet
from bedset.formats.tables.sheets.unheaded import GUESSED_KINDS, guessed_roles, is_drilled

# Families that show a table to be a log: a laboratory or a survey does not report them.
_LOGGED = ("gamma_ray", "neutron", "sonic", "resistivity", "caliper", "potential")
_OF_CORE = ("facies", "porosity", "permeability_md")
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
        return [*guessed, Kind.HORIZON] if looks_picked(sheet.columns) else guessed
    signs = {
        Kind.WELLS: _is_wells,
        Kind.LOGS: _is_log,
        Kind.CORE: _is_core,
        Kind.PRESSURES: _is_pressures,
        Kind.TOPS: _is_tops,
        Kind.SURVEYS: _is_survey,
        Kind.CHECKSHOTS: _is_checkshots,
        Kind.HORIZON: _is_surface,
    }
    return [kind for kind, is_shown in signs.items() if is_shown(sheet)] or _last_resort(sheet)


def has_curves(sheet: Sheet) -> bool:
    """Whether a heading is that of a known log, other than of the well's own position."""
    curves = (column.heading for column in sheet.columns if column.heading.is_curve)
    return any(
        not roles_of(curve) & {"vertical", "x_m", "y_m", "md_m", "twt_ms"} for curve in curves
    )


def _last_resort(sheet: Sheet) -> list[Kind]:
    is_described = any(column.heading.meanings & {"facies", "remark"} for column in sheet.columns)
    if sheet.has("top_m") and sheet.has("base_m") and (is_described or sheet.has("core")):
        return [Kind.CORE]
    if not sheet.has("md_m"):
        return [Kind.WELLS] if sheet.has("x_m", "latitude", "kb_m") else []
    has_only_depths = sheet.has("vertical") and len(sheet.columns) <= 2 + _names_wells(sheet)
    return [Kind.SURVEYS if has_only_depths else Kind.LOGS]


def _is_wells(sheet: Sheet) -> bool:
    """A row for each well, with its place. A top among its facts does not make it one of tops."""
    names_tops = _is_tops(sheet) and any(not c.heading.strangers for c in sheet.candidates("top"))
    if names_tops or _has_angles(sheet) or sheet.has("twt_ms", "owt_ms", *_OF_CORE):
        return False
    named = with_well_names(sheet)
    wells, columns = wells_named(named), list(filter(None, naming_columns(named)))
    # A horizon may number its points.
    if not _names_wells(sheet) and len(wells) > 200 and all(c.is_numeric for c in columns):
        return False
    has_elevation = sheet.has("kb_m") and not sheet.has("md_m") and len(top_columns(sheet)) < 2
    is_located = sheet.has("x_m", "latitude") or has_elevation
    return is_located and bool(columns) and len(set(wells)) > 0.9 * len(wells)


def _is_core(sheet: Sheet) -> bool:
    is_described = sheet.has("facies") and not _is_tops(sheet)
    return sheet.has("md_m", "top_m") and (is_described or sheet.has("porosity", "permeability_md"))


def _is_pressures(sheet: Sheet) -> bool:
    """A pressure at every step of depth is a log, and one at each top is a fact about the top."""
    if not sheet.has("pressure_bar") or not sheet.has("md_m", "tvdss_m", "tvd_m"):
        return False
    names, count = sheet.find("top"), len(sheet.lines)
    is_by_top = names and len(set(zip(wells_named(sheet), names.cells, strict=True))) == count
    return not (is_by_top or _has_angles(sheet) or (_is_regular(sheet) and count > 200))


def _is_tops(sheet: Sheet) -> bool:
    is_vertical = sheet.has("vertical") and not _is_surface(sheet)
    has_depths = sheet.has("md_m", "top_m") or is_vertical
    is_spread = len(top_columns(sheet)) > 1 or bool(well_columns(sheet))
    return (has_depths and _names_tops(sheet)) or is_spread


def _is_survey(sheet: Sheet) -> bool:
    if sheet.has("md_m") and _has_angles(sheet):
        return True
    has_points = sheet.has("tvd_m", "tvdss_m") and sheet.has("x_m", "east_m")
    is_of_a_well = sheet.has("md_m") or _names_wells(sheet) or _is_drilled(sheet, "vertical")
    return has_points and is_of_a_well and not sheet.has("twt_ms", "owt_ms")


def _is_checkshots(sheet: Sheet) -> bool:
    has_depths = sheet.has("md_m", "top_m", "vertical")
    return sheet.has("twt_ms", "owt_ms") and has_depths and not _is_surface(sheet)


def _is_surface(sheet: Sheet) -> bool:
    """Places that belong to no well. A bare "Depth" is a surface's unless it runs down a hole."""
    is_placed = all(map(sheet.has, ("x_m", "y_m"))) or all(map(sheet.has, ("inline", "crossline")))
    has_intervals = sheet.has("base_m") and not all(column.is_numeric for column in sheet.columns)
    if not is_placed or _names_wells(sheet) or has_intervals:
        return False
    if not (depths := sheet.find("md_m")):
        return not (sheet.has("twt_ms", "owt_ms") and _is_drilled(sheet, "vertical"))
    is_along = "measured" in depths.heading.meanings or has_curves(sheet) or _has_angles(sheet)
    return not is_along and not _is_drilled(sheet, "md_m")


def _is_drilled(sheet: Sheet, role: str) -> bool:
    x, y, depths = sheet.find("x_m"), sheet.find("y_m"), sheet.find(role)
    return bool(x and y and depths and not sheet.has("top") and is_drilled(x, y, [depths]))


def _has_angles(sheet: Sheet) -> bool:
    bearings = (column for column in sheet.columns if "azimuth" in column.heading.meanings)
    return sheet.has("inclination") and any(not column.is_empty for column in bearings)


def _names_wells(sheet: Sheet) -> bool:
    return any(naming_columns(sheet))


def _names_tops(sheet: Sheet) -> bool:
    names = sheet.find("top")
    if not names or is_zone_log(names):
        return False
    if names.heading.meanings == {"name"} and not _names_wells(sheet):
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
    if not sheet.has("md_m"):
        return False
    families = [family_of(c.heading.name, sheet.options.curve_aliases) for c in sheet.columns]
    meanings = {meaning for column in sheet.columns for meaning in column.heading.meanings}
    is_sampled = (
        sheet.has("core") or "sample" in meanings or kind_in(sheet.report.name) == Kind.CORE
    )
    is_measured = sheet.has("porosity", "permeability_md")
    if any(family.endswith(_LOGGED) for family in families):
        are_plugs = (is_sampled and is_measured and not _is_regular(sheet)) or _are_plugs(sheet)
        return not sheet.has("core") and not are_plugs
    if is_sampled or "core" in meanings or sheet.has("base_m"):
        return False
    if Family.BULK_DENSITY in families and (not is_measured or _is_regular(sheet)):
        return True
    is_interpreted = any(column.heading.name.upper() in _INTERPRETED for column in sheet.columns)
    is_long = len(sheet.lines) >= 2000 and sheet.has(*_OF_CORE)
    return is_long or (is_interpreted and len(sheet.lines) >= 20)


def _are_plugs(sheet: Sheet) -> bool:
    """Porosity and permeability at uneven depths, whatever logs were set beside them."""
    porosity, depths = sheet.find("porosity"), sheet.find("md_m")
    if not porosity or not depths or not sheet.has("permeability_md"):
        return False
    steps = np.diff(depths.known)
    is_even = len(steps) > 1 and np.isclose(steps, np.median(steps), 0.1).mean() > 0.6
    return not is_even and "interpreted" not in porosity.heading.meanings


def _is_regular(sheet: Sheet) -> bool:
    """Whether there are many rows at one step, as a log has and plugs do not."""
    steps = np.diff(depths.known) if (depths := sheet.find("md_m")) else np.empty(0)
    return len(steps) >= 20 and bool(np.isclose(steps, np.median(steps), 0.02).mean() > 0.95)
