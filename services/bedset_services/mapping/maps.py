"""The task that grids one map, and the job that makes several."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, rms
from bedset.core.columns import unit_of
from bedset.core.errors import InsufficientData, InvalidInput, NotFound
from bedset.core.notes import Severity
from bedset.core.tables import Table, as_text
from bedset.methods.mapping import gridding, trend_surfaces
from bedset.methods.mapping.kriging import Kriging, krige
from bedset.methods.mapping.polynomials import Basis
from bedset.methods.mapping.properties import limits_of
from bedset.methods.mapping.trend_surfaces import Trend
from bedset.methods.mapping.variograms import fit_variogram
from bedset.store.manifests import Manifest
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import MapMesh, MapRecipe, VariogramModel
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset.wire.reading import given
from bedset_services.mapping.recipes import completed, usual_recipes
from bedset_services.mapping.totals import TOTALS, totals_table
from bedset_services.mapping.zones import zones_table
from bedset_services.runtime.jobs import Job
from bedset_services.runtime.selection import View, WellRef
from bedset_services.runtime.tasks import Task

# A well is remarked on if the others miss it by this many of their standard deviations.
ODD = 5.0
_UNCERTAINTIES = {"top_tvdss_m": "top_uncertainty_m", "thickness_m": "thickness_uncertainty_m"}


def make_maps(
    job: Job,
    view: View,
    wells: Sequence[WellRef],
    named: Mapping[str, Manifest],
    request: pb.MakeMapsRequest,
) -> pb.MakeMapsResponse:
    sources = {**named, "zones": zones_table(job, wells)}
    if _needs_totals(request.surfaces, sources["zones"]):
        if totals := totals_table(job, view, wells):
            sources[TOTALS] = totals
        elif any(recipe.table == TOTALS for recipe in request.surfaces):
            raise NotFound("No well has totals. Evaluate the wells first.", "table")
    tables = {name: job.catalog.table(source) for name, source in sources.items()}
    asked = request.surfaces or list(usual_recipes(tables["zones"], tables.get("totals")))
    recipes = [completed(recipe, tables) for recipe in asked]
    if not recipes:
        raise InsufficientData("There is nothing to map: the wells have no tops, facies or totals.")
    for name, count in Counter(recipe.name for recipe in recipes).items():
        if count > 1:
            raise InvalidInput(f"{count} maps would be called '{name}'. Give each a name.", "name")
    response, failures = pb.MakeMapsResponse(zones=sources["zones"].reference), []
    names = [well.name for well in wells]
    for recipe in recipes:
        try:
            made = job.run(
                make_map, sources[recipe.table], names, wells[0].crs, recipe, request.mesh
            )
            response.maps.append(made)
        except InsufficientData as error:
            job.note(f"The map was not made. {error}", place=recipe.name)
            failures.append(InsufficientData(f"{recipe.name}: {error}", error.parameter))
    if not response.maps:
        raise failures[0]
    return response


def _needs_totals(recipes: Sequence[MapRecipe], zones: Manifest) -> bool:
    measured = zones.attributes["columns"]
    return not recipes or any(
        recipe.table == TOTALS or not (recipe.table or recipe.property in measured)
        for recipe in recipes
    )


def make_map(
    task: Task, source: Manifest, wells: Sequence[str], crs: str, recipe: MapRecipe, mesh: MapMesh
) -> MadeMap:
    rows = _rows(task.catalog.table(source), wells, recipe)
    rows = _sure(task, rows, recipe)
    at_top = "top_" * (recipe.property == "top_tvdss_m" and "top_x_m" in rows)
    points = Table(
        {
            **{name: rows[name] for name in ("well", "label") if name in rows},
            **{axis: rows[at_top + axis] for axis in ("x_m", "y_m")},
            "value": rows[recipe.property],
        }
    )
    points = points.rows(np.isfinite(points["x_m"] + points["y_m"] + points["value"]))
    places_m, values = np.column_stack([points["x_m"], points["y_m"]]), points["value"]
    made = MadeMap(recipe=recipe, unit=unit_of(recipe.property), wells=len(values))
    surface = _METHODS[recipe.WhichOneof("method") or "kriging"](places_m, values, made)
    made.mesh.cell_m = mesh.cell_m or gridding.usual_cell(places_m)
    made.mesh.max_distance_m = mesh.max_distance_m or gridding.usual_reach(places_m)
    task.resolved(recipe=made.recipe, mesh=made.mesh)
    grid = gridding.on_grid(surface.at, places_m, made.mesh.cell_m, made.mesh.max_distance_m)
    value = np.clip(grid.layers["value"], *limits_of(recipe.property, values))
    grid = replace(grid, layers={**grid.layers, "value": value}, unit=made.unit, crs=crs)
    points = points.with_columns(
        residual=values - surface.at(places_m)[0],
        blind=surface.blind,
        blind_variance=surface.blind_variance,
    )
    made.grid = task.save(task.catalog.named("maps", recipe.name), grid).reference
    made.table = task.save(task.catalog.named("tables", f"{recipe.name}-wells"), points).reference
    _score(task, points, made)
    if recipe.property != "top_tvdss_m" and "base" in rows:
        _tell_of_bases(task, rows, recipe)
    return made


def _rows(table: Table, wells: Sequence[str], recipe: MapRecipe) -> Table:
    for column, name in (("zone", recipe.zone), ("facies", recipe.facies)):
        if column in table:
            table = table.rows(as_text(table[column]) == name)
    if "well" in table:
        names = as_text(table["well"])
        table = table.rows(np.isin(names, wells) | ~np.char.startswith(names, "fields/"))
    return table


def _sure(task: Task, rows: Table, recipe: MapRecipe) -> Table:
    """Without the wells whose correlated tops are less certain than the map's own variation."""
    column = _UNCERTAINTIES.get(recipe.property, "")
    measured = rows.rows(np.isfinite(rows[recipe.property]))
    if column not in rows or not len(measured):
        return rows
    limit_m = max(measured[recipe.property].std(), 3 * np.median(measured[column]))
    is_vague = measured[column] > limit_m
    for label in measured["label"][is_vague].tolist():
        task.note(f"Its tops are too uncertain to enter {recipe.name}.", Severity.INFO, label)
    return measured.rows(~is_vague)


def _kriged(places_m: Array, values: Array, made: MadeMap) -> Kriging:
    settings = made.recipe.kriging
    fixed = {key: value for key, value in given(settings).items() if key != "drift"}
    basis = Basis.through(places_m, settings.drift)
    variogram = fit_variogram(places_m, values, basis, **fixed)
    settings.model = VariogramModel.Value(f"VARIOGRAM_MODEL_{variogram.model.upper()}")
    settings.range_m, settings.nugget_share = variogram.range_m, variogram.nugget / variogram.sill
    made.sill = variogram.sill
    return krige(places_m, values, basis, variogram)


def _trend(places_m: Array, values: Array, made: MadeMap) -> Trend:
    trends = trend_surfaces.supported_trends(places_m, values)
    gains = trend_surfaces.gains([trend.fit for trend in trends])
    for trend, gain in zip(trends, gains, strict=True):
        made.trends.add(
            degree=trend.basis.degree,
            fit=trend.fit,
            gain=None if np.isnan(gain) else gain,
            blind_rms=rms(values - trend.blind),
        )
    best = min(made.trends, key=lambda one: one.blind_rms)
    made.recipe.trend.degree = made.recipe.trend.degree or best.degree
    return trend_surfaces.fit_trend(places_m, values, made.recipe.trend.degree)


_METHODS: dict[str, Callable[[Array, Array, MadeMap], Kriging | Trend]] = {
    "kriging": _kriged,
    "trend": _trend,
}


def _score(task: Task, points: Table, made: MadeMap) -> None:
    errors = points["value"] - points["blind"]
    standardised = errors / np.sqrt(np.maximum(points["blind_variance"], 1e-18))
    made.spread, made.blind_rms = points["value"].std(), rms(errors)
    made.standardised_rms = rms(standardised)
    for row in points.rows(np.abs(standardised) > ODD):
        task.note(
            f"It gives {made.recipe.name} {row['value']:.5g} {made.unit}, where the other wells "
            f"suggest {row['blind']:.5g}.",
            place=row.get("label", f"{row['x_m']:.0f}, {row['y_m']:.0f}"),
        )


def _tell_of_bases(task: Task, rows: Table, recipe: MapRecipe) -> None:
    bases = Counter(base for base in as_text(rows["base"]).tolist() if base)
    if len(bases) > 1:
        listed = ", ".join(f"{base} in {count}" for base, count in bases.most_common())
        message = f"The zone does not end at the same top in every well: {listed}."
        task.note(message, Severity.INFO, recipe.zone)
