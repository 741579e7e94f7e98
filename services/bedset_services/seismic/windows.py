"""Window edges and horizons, from levels, the wells' tops and stored horizons."""

from collections.abc import Mapping, Sequence

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.core.volumes import Geometry, on_the_map
from bedset.core.wells import Well
from bedset.methods.seismic.structure.surfaces import Surface, Window
from bedset.methods.seismic.ties.sampling import positions_of
from bedset.methods.seismic.ties.time_depth import TimeDepth
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1 import seismic_pb2 as pb
from bedset.v1.seismic_methods_pb2 import SeismicWindow, WindowEdge
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef
from bedset_services.seismic.ties import LEVEL_COLUMNS, read_relation

Placed = Sequence[tuple[WellRef, Manifest]]


class Picks:
    """The wells' tops, each as X, Y and a level of the seismic."""

    def __init__(self) -> None:
        self._points: dict[str, list[tuple[float, float, float]]] = {}
        self._names: dict[str, str] = {}

    def add(self, well: Well, relation: TimeDepth) -> None:
        # Where a fault repeats a top, the shallowest stands.
        for key, top in {match_key(top.name): top for top in reversed(well.tops)}.items():
            md_m = np.array([top.md_m])
            x_m, y_m, level = np.concatenate([*well.position_at(md_m), relation.at(md_m)])
            if np.isfinite(x_m + y_m + level):
                self._points.setdefault(key, []).append((x_m, y_m, level))
                self._names.setdefault(key, top.name)

    def commonest(self) -> list[str]:
        """The tops' names, by the number of wells that have each, and then from the shallowest."""
        ranks = {key: (-len(own), np.mean(own, axis=0)[2]) for key, own in self._points.items()}
        return [self._names[key] for key in sorted(ranks, key=ranks.__getitem__)]

    def surface(self, top: str) -> Surface:
        if match_key(top) not in self._points:
            hint = suggestion(top, self._names.values())
            raise InsufficientData(f"No well on the survey has the top '{top}'. {hint}", "top")
        points = np.array(self._points[match_key(top)])
        return Surface(points[:, :2], points[:, 2])


def grid_horizon(
    task: Task, name: str, wells: Placed, survey: Manifest, top: str
) -> pb.GridHorizonResponse:
    picks, geometry = Picks(), task.catalog.volume(survey).geometry
    for ref, table in wells:
        picks.add(task.well(ref), read_relation(task.catalog, table))
    surface = picks.surface(top)
    levels = {LEVEL_COLUMNS[geometry.axis]: surface.at(positions_of(geometry))}
    saved = task.save(name, Table.of(x_m=geometry.x_m, y_m=geometry.y_m, **levels))
    return pb.GridHorizonResponse(horizon=saved.reference, wells=len(surface.levels))


def window_of(
    catalog: Catalog,
    window: SeismicWindow,
    picks: Picks,
    horizons: Mapping[str, Manifest],
    geometry: Geometry,
) -> Window:
    def surface(edge: WindowEdge) -> Surface | None:
        if edge.top:
            found = picks.surface(edge.top)
        elif edge.horizon:
            found = _horizon(catalog, horizons[edge.horizon], geometry)
        elif edge.HasField("level"):
            found = Surface.flat(edge.level)
        else:
            return None
        return Surface(found.positions_m, found.levels + edge.offset)

    return Window(surface(window.top), surface(window.base))


def _horizon(catalog: Catalog, horizon: Manifest, geometry: Geometry) -> Surface:
    table, column = catalog.table(horizon), LEVEL_COLUMNS[geometry.axis]
    if column not in table:
        raise InvalidInput(
            f"The volume is in {geometry.axis}, but {horizon.name} has no {column}.", "window"
        )
    if "x_m" not in table:
        if not (placed := on_the_map(table, geometry)):
            raise InsufficientData(f"The survey has none of the lines of {horizon.name}.", "window")
        table = placed
    points = np.column_stack([table["x_m"], table["y_m"], table[column]])
    points = points[np.isfinite(points).all(axis=1)]
    places, traces = points[:, :2], positions_of(geometry)
    margin_m = np.ptp(traces, axis=0).max()
    if (
        not ((places >= traces.min(0) - margin_m) & (places <= traces.max(0) + margin_m))
        .all(1)
        .any()
    ):
        raise InsufficientData(f"No point of {horizon.name} lies near the survey.", "window")
    return Surface(places, points[:, 2])
