"""The files that [correlation] and [maps] write."""

from collections.abc import Callable

from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.formats.tables import write_csv
from bedset.study.plots.style import save, styled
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


def write_picture(run: Run, name: str, draw: Callable[[], Figure]) -> None:
    with styled():
        save(draw(), run.outputs.path(f"{name}.png"))


def write_table(run: Run, name: str, table: Table) -> None:
    """As tables/NAME.csv, with each well under its label and not its resource name."""
    columns = {key: column for key, column in table.columns.items() if key != "label"}
    labelled = Table({**columns, "well": table["label"]})
    run.outputs.path(f"tables/{name}.csv").write_bytes(write_csv(labelled))
