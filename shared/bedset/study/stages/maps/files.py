"""The files that a map is written as."""

from collections.abc import Callable, Sequence

from matplotlib.figure import Figure

from bedset.study.files import write_picture
from bedset.study.run import Run
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_results_pb2 import MadeMap

_ENDINGS = {
    pb.MAP_FORMAT_ZMAP: "zmap",
    pb.MAP_FORMAT_ESRI_ASCII: "asc",
    pb.MAP_FORMAT_GEOJSON: "geojson",
    pb.MAP_FORMAT_IRAP: "irap",
    pb.MAP_FORMAT_IRAP_BINARY: "gri",
}
_USUAL = ["zmap", "asc", "geojson", "irap"]


def write_map(run: Run, made: MadeMap, draw: Callable[[], Figure]) -> None:
    name = f"maps/{made.recipe.name}"
    first = write_grid(run, made.grid, name, run.settings.maps.formats)
    _export(run, made.grid, f"{name}-variance", first, "variance")
    if made.velocity:
        _export(run, made.velocity, f"{name}-velocity", first, "value")
    write_picture(run, name, draw)


def write_grid(run: Run, grid: str, name: str, formats: Sequence["pb.MapFormat.ValueType"]) -> str:
    """In each format, or the usual ones. Returns the first one's ending."""
    endings = [_ENDINGS[form] for form in formats if form in _ENDINGS] or _USUAL
    for ending in endings:
        _export(run, grid, name, ending, "value")
    return endings[0]


def _export(run: Run, grid: str, name: str, ending: str, layer: str) -> None:
    if ending == "asc" and run.field.resource(grid).attributes["crs"]:
        run.outputs.path(f"{name}.prj")  # The client writes it beside the grid.
    path = run.outputs.path(f"{name}.{ending}")
    run.field.ingest.export(grid, path, layer=layer, feet=run.settings.feet)
