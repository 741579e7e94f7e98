"""The task that maps a top's depth by the field's horizons."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Mask, rms
from bedset.core.errors import InsufficientData
from bedset.core.grids import Grid
from bedset.methods.mapping.depth.framework import Framework, odd_wells
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.depth.layers import Layer
from bedset.methods.mapping.surfaces import gridding
from bedset.methods.mapping.surfaces.anisotropy import fit_kriging
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.v1.mapping_methods_pb2 import MapMesh, MapRecipe
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset_services.mapping.frameworks import Framing
from bedset_services.mapping.gridded import save_map
from bedset_services.runtime.tasks.task import Task

MOST_USUAL_CELLS = 200


def make_structure_map(
    task: Task, framing: Framing, crs: str, recipe: MapRecipe, mesh: MapMesh
) -> MadeMap:
    framework = framing.build(task, [recipe.zone])
    layer = framework.layers[recipe.zone]
    task.notes += odd_wells(layer).values()
    made = MadeMap(recipe=recipe, unit="m", mesh=mesh)
    made.hung_from.extend(parent.name for parent in layer.parents)
    grid = replace(_gridded(framework, layer, made.mesh), crs=crs)
    if layer.horizon:
        made.horizon = layer.horizon.name
    if layer.horizon and layer.horizon.is_time:
        name = task.catalog.named("maps", f"{recipe.name}-velocity")
        made.velocity = task.save(name, _velocity(grid, layer.horizon, layer.datum_m)).reference
    depths_m = layer.picks["tvdss_m"]
    with suppress(InsufficientData):
        alone = fit_kriging(layer.places_m, depths_m, Basis.through(layer.places_m, 0))
        made.unguided_blind_rms = rms(depths_m - alone.blind)
    points = layer.picks.with_columns(value=depths_m)
    return save_map(task, made, grid, points, layer.at_wells.depth(layer), layer.blind)


def _gridded(framework: Framework, layer: Layer, mesh: MapMesh) -> Grid:
    """Fills in the mesh. The map reaches a cell past the horizon, so as to cover its last pick."""
    surface, horizon = partial(framework.depths, layer.name), layer.footprint
    if horizon is None:
        Basis.through(layer.places_m, 0)
        mesh.cell_m = mesh.cell_m or gridding.usual_cell(layer.places_m)
        mesh.max_distance_m = mesh.max_distance_m or gridding.usual_reach(layer.places_m)
        return gridding.on_grid(surface, layer.places_m, mesh.cell_m, mesh.max_distance_m)
    cells = np.clip(
        horizon.length_m / max(horizon.spacing_m, 1), gridding.USUAL_CELLS, MOST_USUAL_CELLS
    )
    mesh.cell_m = mesh.cell_m or gridding.usual_cell(horizon.corners_m, cells)

    def is_mapped(nodes_m: Array) -> Mask:
        is_near = KDTree(layer.places_m).query(nodes_m)[0] <= (mesh.max_distance_m or np.inf)
        return np.asarray(horizon.covers(nodes_m, 1.5 * mesh.cell_m) & is_near)

    return gridding.over_area(surface, horizon.corners_m, mesh.cell_m, is_mapped)


def _velocity(depth: Grid, horizon: Horizon, datum_m: float) -> Grid:
    nodes = depth.to_table()
    twt_ms = horizon.at(np.column_stack([nodes["x_m"], nodes["y_m"]]))
    per_m = (2000 / twt_ms).reshape(depth.layers["value"].shape)
    layers = {
        "value": (depth.layers["value"] + datum_m) * per_m,
        "variance": depth.layers["variance"] * per_m**2,
    }
    return replace(depth, layers=layers, unit="m/s")
