"""The files that a map is written as."""

from collections.abc import Callable, Sequence

from matplotlib.figure import Figure

from bedset.core.notes import Note, Severity
from bedset.study.files import has_crs, write_grid, write_picture
from bedset.study.run import Run
from bedset.v1.mapping_pb2 import MAP_FORMAT_GEOJSON
from bedset.v1.mapping_results_pb2 import MadeMap


def write_map(run: Run, made: MadeMap, draw: Callable[[], Figure]) -> None:
    name = f"maps/{made.recipe.name}"
    write_grid(run, made.grid, name, every_format=True)
    write_grid(run, made.grid, f"{name}-variance", "variance")
    if made.velocity:
        write_grid(run, made.velocity, f"{name}-velocity")
    write_picture(run, name, draw)


def format_notes(run: Run, made: Sequence[MadeMap]) -> list[Note]:
    asked = run.settings.maps.formats
    has_contours = made and (not asked or MAP_FORMAT_GEOJSON in asked)
    if not has_contours or has_crs(run, made[0].grid):
        return []
    message = "The GeoJSON contours are in metres, not degrees, so a GIS will misplace them."
    return [Note(f"{message} Give the field's 'crs'.", Severity.INFO)]
