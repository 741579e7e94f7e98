"""The task that grids one map from the wells, by kriging or as a trend."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bedset.core.arrays import Array, Mask, rms
from bedset.core.columns import unit_of
from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.methods.mapping.properties import limits_of
from bedset.methods.mapping.surfaces import gridding, trend_surfaces
from bedset.methods.mapping.surfaces.anisotropy import FEWEST_WELLS, fit_kriging
from bedset.methods.mapping.surfaces.bounds import within_bounds
from bedset.methods.mapping.surfaces.guides import best_guide
from bedset.methods.mapping.surfaces.kriging import Kriging
from bedset.methods.mapping.surfaces.outliers import Surface, outliers
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.ties import spread_misses
from bedset.store.manifests import Manifest
from bedset.v1.mapping_methods_pb2 import MapMesh, MapRecipe, VariogramModel
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset.wire.reading import given
from bedset_services.mapping.points import DEPTH, map_points
from bedset_services.runtime.tasks.task import Task

# However sure the other wells, a smaller miss is not remarked on.
_LEAST_ODD_M, _LEAST_ODD_SHARE = 5.0, 0.3


def make_map(
    task: Task,
    source: Manifest,
    zones: Manifest | None,
    guides: Sequence[Manifest],
    wells: Sequence[str],
    crs: str,
    recipe: MapRecipe,
    mesh: MapMesh,
) -> MadeMap:
    """``zones`` says how much of the zone each well saw; ``guides`` are volumes' zone averages."""
    table = task.catalog.table(source)
    cuts = task.catalog.table(zones) if zones else None
    points, partial = map_points(task, table, cuts, wells, recipe)
    surface = _fitted(recipe, points)
    if len(breaking := _breaking(surface, partial)):
        points = Table.concatenate([points, breaking])
        surface = _fitted(recipe, points)
    made = MadeMap(recipe=recipe, unit=unit_of(recipe.property))
    made.partial_wells = len(partial) - len(breaking)
    _tell_of_outliers(task, made, points, surface)
    estimate: gridding.Estimator = surface.at
    if isinstance(surface, Kriging):
        if guided := best_guide(surface, [task.catalog.grid(guide) for guide in guides]):
            made.guide = guides[guided.number].attributes["volume"]
            made.unguided_blind_rms = rms(surface.values - surface.blind)
            surface, estimate = guided.kriging, guided.at
        if not recipe.kriging.HasField("nugget_share"):
            estimate = _held(estimate, points, len(breaking), recipe.property)
        _describe_kriging(surface, made)
    else:
        _describe_trends(points, made)
    places_m, values = _places(points), points["value"]
    reached_m = np.vstack([places_m, _places(partial)])
    made.mesh.cell_m = mesh.cell_m or gridding.usual_cell(reached_m)
    made.mesh.max_distance_m = mesh.max_distance_m or gridding.usual_reach(reached_m)
    grid = gridding.on_grid(estimate, reached_m, made.mesh.cell_m, made.mesh.max_distance_m)
    value = np.clip(grid.layers["value"], *limits_of(recipe.property, values))
    grid = replace(grid, layers={**grid.layers, "value": value}, crs=crs)
    blind = surface.blind, surface.blind_variance
    return save_map(task, made, grid, points, estimate(places_m)[0], blind)


def save_map(
    task: Task, made: MadeMap, grid: Grid, points: Table, mapped: Array, blind: tuple[Array, Array]
) -> MadeMap:
    """Stores a map with its wells, and scores it. ``blind`` is their estimates and variances."""
    values, name = points["value"], made.recipe.name
    kept = {key: points[key] for key in ("well", "label", "x_m", "y_m", "value") if key in points}
    table = Table(
        {**kept, "residual": values - mapped, "blind": blind[0], "blind_variance": blind[1]}
    )
    task.resolved(recipe=made.recipe, mesh=made.mesh)
    made.grid = task.save(task.catalog.named("maps", name), replace(grid, unit=made.unit)).reference
    made.table = task.save(task.catalog.named("tables", f"{name}-wells"), table).reference
    # A well that gave a bound has no value to be right or wrong about.
    is_measured = points["least"] == points["most"] if "least" in points else slice(None)
    errors, variance = (values - blind[0])[is_measured], blind[1][is_measured]
    made.wells, made.spread, made.blind_rms = len(values), values[is_measured].std(), rms(errors)
    made.standardised_rms = rms(errors / np.sqrt(np.maximum(variance, 1e-18)))
    return made


def _places(points: Table) -> Array:
    return np.column_stack([points["x_m"], points["y_m"]])


def _fitted(recipe: MapRecipe, points: Table) -> Surface:
    places_m, values = _places(points), points["value"]
    if not recipe.HasField("trend"):
        fixed: dict[str, Any] = given(recipe.kriging)
        return fit_kriging(
            places_m, values, Basis.through(places_m, fixed.pop("drift", 0)), **fixed
        )
    if recipe.trend.degree:
        return trend_surfaces.fit_trend(places_m, values, recipe.trend.degree)
    trends = trend_surfaces.supported_trends(places_m, values)
    return min(trends, key=lambda trend: rms(values - trend.blind))


def _breaking(surface: Surface, partial: Table) -> Table:
    """The wells whose bounds the surface breaks, each with a value that keeps to them."""
    bounded = partial.rows(np.isfinite(partial["least"]))
    if not len(bounded):
        return bounded
    values = within_bounds(*surface.at(_places(bounded)), bounded["least"], bounded["most"])
    return bounded.with_columns(value=values).rows(np.isfinite(values))


def _held(
    surface: gridding.Estimator, points: Table, bounds: int, column: str
) -> gridding.Estimator:
    """A zero amount is no noise, and nor are the last wells' bounds, so the map keeps to them."""
    wells_m, values = _places(points), points["value"]
    is_held = (values == 0) & (limits_of(column, values)[0] == 0)
    is_held[len(points) - bounds :] = True
    if not is_held.any():
        return surface
    # Among few wells, one such step passes for a nugget in them all.
    is_held |= len(points) < FEWEST_WELLS
    misses, reach_m = is_held * (values - surface(wells_m)[0]), gridding.usual_reach(wells_m) / 2

    def held(places_m: Array) -> tuple[Array, Array]:
        value, variance = surface(places_m)
        return value + spread_misses(wells_m, misses, places_m, reach_m), variance

    return held


def _tell_of_outliers(task: Task, made: MadeMap, points: Table, surface: Surface) -> None:
    def fit(kept: Mask) -> Surface:
        return _fitted(made.recipe, points.rows(kept))

    values, rows = points["value"], list(points)
    is_depth = made.recipe.property == DEPTH
    least = _LEAST_ODD_M if is_depth else max(_LEAST_ODD_SHARE * np.abs(values).mean(), 1e-9)
    for well, suggested in outliers(_places(points), values, surface, fit, least).items():
        row = rows[well]
        own, usual = (
            f"{v:.0f}" if abs(v) >= 100 else f"{v:.3g}" for v in (row["value"], suggested)
        )
        task.note(
            f"On the map {made.recipe.name} it has {f'{own} {made.unit}'.strip()}, where the other "
            f"wells suggest {usual}.",
            place=row.get("label", f"{row['x_m']:.0f}, {row['y_m']:.0f}"),
        )


def _describe_kriging(kriging: Kriging, made: MadeMap) -> None:
    settings, variogram = made.recipe.kriging, kriging.variogram
    settings.model = VariogramModel.Value(f"VARIOGRAM_MODEL_{variogram.model.upper()}")
    settings.range_m, settings.nugget_share = variogram.range_m, variogram.nugget / variogram.sill
    made.sill = variogram.sill
    if variogram.anisotropy > 1:
        settings.anisotropy, settings.azimuth_deg = variogram.anisotropy, variogram.azimuth_deg
    if kriging.neighbours:
        settings.neighbours = kriging.neighbours


def _describe_trends(points: Table, made: MadeMap) -> None:
    values = points["value"]
    trends = trend_surfaces.supported_trends(_places(points), values)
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
