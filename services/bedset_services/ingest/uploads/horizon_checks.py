"""Sets an upload's horizons against the field's tops and seismic."""

from dataclasses import replace

import numpy as np

from bedset.core.names import match_key
from bedset.core.notes import Severity
from bedset.core.ranks import is_base, unit_key
from bedset.core.tables import Table
from bedset.core.volumes import on_the_map
from bedset_services.ingest.uploads.depth_checks import Verdict
from bedset_services.ingest.uploads.evidence import Evidence
from bedset_services.ingest.uploads.naming import Placed

# A depth surface that misses its tops by more than this share of their depth is something else.
_MISS = 0.03
_NEAR_M = 500.0


def placed_by_volume(placed: Placed, evidence: Evidence) -> Placed:
    """A horizon of inlines and crosslines, with X and Y if a volume has those lines."""
    table, report = placed.piece.value, placed.reading.report
    if not isinstance(table, Table) or "x_m" in table:
        return placed
    for geometry in evidence.volumes():
        if mapped := on_the_map(table, geometry):
            report.info("The inlines and crosslines were given X and Y by the field's volume.")
            return replace(placed, piece=replace(placed.piece, value=mapped))
    report.warn(
        "The horizon has inlines and crosslines, and no volume has those lines, so it has no X and "
        "Y until it is used with one. If the columns are X and Y, say so under 'columns'."
    )
    return placed


def domain_by_field(placed: Placed, evidence: Evidence) -> Verdict | None:
    """The domain of a horizon that states none, where the tops or the seismic tell it."""
    table = placed.piece.value
    assert isinstance(table, Table)
    ratios = _ratios_to_tops(table, placed.name.rpartition("/")[2], evidence)
    for unit, size in (("m", 1.0), ("ft", 0.3048)):
        if ratios and abs(np.median(ratios) * size - 1) < _MISS:
            # Near 2,000 m/s a time in ms equals its depth in m.
            is_sure = not any(geometry.axis == "time" for geometry in evidence.volumes())
            message = (
                f"The values were read as depths in {unit}, as which they meet the wells' tops."
            )
            advice = "" if is_sure else " If they are times, give 'domain'."
            severity = Severity.INFO if is_sure else Severity.WARNING
            return Verdict({"domain": "depth", "depth_unit": unit}, severity, message + advice)
    axes = {geometry.axis for geometry in evidence.volumes()}
    if len(axes) != 1 or (axes == {"time"}) == ("twt_ms" in table):
        return None
    message = f"The file does not say what its values are. They were taken as {min(axes)}, like"
    advice = "If they are not, give 'domain'."
    return Verdict({"domain": min(axes)}, Severity.WARNING, f"{message} the seismic. {advice}")


def _ratios_to_tops(table: Table, title: str, evidence: Evidence) -> list[float]:
    """The horizon's value over the depth of the top that it is named for, at each well."""
    if "x_m" not in table:
        return []
    levels, ratios = table["twt_ms" if "twt_ms" in table else "tvdss_m"], []
    for well in map(evidence.well, evidence.well_ids):
        named = [top for top in well.tops if _is_named_for(title, top.name)]
        md_m = np.array([top.md_m for top in named[:1]])
        for x_m, y_m, tvdss_m in zip(*well.position_at(md_m), well.tvdss_at(md_m), strict=True):
            distances_m = np.hypot(table["x_m"] - x_m, table["y_m"] - y_m)
            if distances_m.min() < _NEAR_M and tvdss_m > 0:
                ratios.append(float(levels[np.argmin(distances_m)] / tvdss_m))
    return ratios


def _is_named_for(title: str, top: str) -> bool:
    is_alike = unit_key(title) == unit_key(top) and is_base(title) == is_base(top)
    return is_alike or match_key(title).startswith(match_key(top))
