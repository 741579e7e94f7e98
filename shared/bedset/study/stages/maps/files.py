"""The files that a map is written as."""

from collections.abc import Callable

from matplotlib.figure import Figure

from bedset.study.files import write_picture
from bedset.study.run import Run
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_results_pb2 import MadeMap

_ENDINGS = {
    pb.MAP_FORMAT_ZMAP: "zmap",
    pb.MAP_FORMAT_ESRI_ASCII: "asc",
    pb.MAP_FORMAT_GEOJSON: "geojson",
}


def write_map(run: Run, made: MadeMap, draw: Callable[[], Figure]) -> None:
    name, asked = f"maps/{made.recipe.name}", run.settings.maps.formats
    endings = [_ENDINGS[form] for form in asked if form in _ENDINGS] or list(_ENDINGS.values())
    for ending in endings:
        run.field.ingest.export(made.grid, run.outputs.path(f"{name}.{ending}"))
    variance = run.outputs.path(f"{name}-variance.{endings[0]}")
    run.field.ingest.export(made.grid, variance, layer="variance")
    write_picture(run, name, draw)
