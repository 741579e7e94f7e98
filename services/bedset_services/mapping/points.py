"""The points of one map: each well's place, and its value or the bounds that it sets."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from bedset.core.errors import InsufficientData
from bedset.core.notes import Severity
from bedset.core.tables import Table, as_text
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.wells.amounts import bounded_values
from bedset.v1.mapping_methods_pb2 import MapRecipe
from bedset_services.runtime.tasks.task import Task

DEPTH = "top_tvdss_m"
_UNCERTAINTIES = {DEPTH: "top_uncertainty_m", "thickness_m": "thickness_uncertainty_m"}


def map_points(
    task: Task, table: Table, zones: Table | None, wells: Sequence[str], recipe: MapRecipe
) -> tuple[Table, Table]:
    """The wells that give a value, and those that give only a ``least`` and a ``most``, or NaN."""
    if "well" in table:
        names = as_text(table["well"])
        table = table.rows(np.isin(names, wells) | ~np.char.startswith(names, "fields/"))
    if zones and "well" in table and recipe.property != DEPTH:
        rows = bounded_values(table, zones, recipe.property, recipe.zone, recipe.facies)
    else:
        rows = _rows(table, recipe)
    rows = _sure(task, rows, recipe)
    if recipe.property != DEPTH and "base" in rows:
        _tell_of_bases(task, rows.rows(rows["least"] == rows["most"]), recipe)
    at_top = "top_" * (recipe.property == DEPTH and "top_x_m" in rows)
    points = Table(
        {
            **{name: rows[name] for name in ("well", "label") if name in rows},
            **{axis: rows[at_top + axis] for axis in ("x_m", "y_m")},
            **{name: rows[name] for name in ("value", "least", "most")},
        }
    )
    return _parted(task, points.rows(np.isfinite(points["x_m"] + points["y_m"])), recipe)


def _rows(table: Table, recipe: MapRecipe) -> Table:
    for column, name in (("zone", recipe.zone), ("facies", recipe.facies)):
        if column in table:
            table = table.rows(as_text(table[column]) == name)
    return table.with_columns(**dict.fromkeys(("value", "least", "most"), table[recipe.property]))


def _parted(task: Task, points: Table, recipe: MapRecipe) -> tuple[Table, Table]:
    has_value = np.isfinite(points["value"])
    is_whole = has_value & (points["least"] == points["most"])
    is_partial = ~is_whole & (has_value | np.isfinite(points["least"]))
    try:
        Basis.through(np.column_stack([points["x_m"], points["y_m"]])[is_whole], 0)
    except InsufficientData:
        if np.any(has_value & ~is_whole):
            message = "Too few wells saw the whole zone, so its maps are of the part that each saw."
            task.note(message, place=recipe.zone)
        return points.rows(has_value), points.rows(slice(0))
    for label in points.rows(is_partial).columns.get("label", np.empty(0)).tolist():
        message = f"It did not see the whole of {recipe.zone}, so gives its maps a bound at most."
        task.note(message, Severity.INFO, label)
    return points.rows(is_whole), points.rows(is_partial)


def _sure(task: Task, rows: Table, recipe: MapRecipe) -> Table:
    """Without the wells whose correlated tops are less certain than the map's own variation."""
    column = _UNCERTAINTIES.get(recipe.property, "")
    measured = rows.rows(np.isfinite(rows["value"]))
    if column not in rows or not len(measured):
        return rows
    limit_m = max(measured["value"].std(), 3 * np.median(measured[column]))
    is_vague = rows[column] > limit_m
    for label in rows["label"][is_vague & np.isfinite(rows["value"])].tolist():
        task.note(f"Its tops are too uncertain to enter {recipe.name}.", Severity.INFO, label)
    return rows.rows(~is_vague)


def _tell_of_bases(task: Task, rows: Table, recipe: MapRecipe) -> None:
    bases = Counter(base for base in as_text(rows["base"]).tolist() if base)
    if len(bases) > 1:
        listed = ", ".join(f"{base} in {count}" for base, count in bases.most_common())
        message = f"The zone does not end at the same top in every well: {listed}."
        task.note(message, Severity.INFO, recipe.zone)
