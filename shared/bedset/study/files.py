"""Writes a stage's tables, grids and pictures among the outputs."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from bedset.core.feet import table_in_feet
from bedset.core.tables import Table
from bedset.formats.tables import write_csv
from bedset.study.run import Run
from bedset.v1 import mapping_pb2 as pb

_ENDINGS = {
    pb.MAP_FORMAT_ZMAP: "zmap",
    pb.MAP_FORMAT_ESRI_ASCII: "asc",
    pb.MAP_FORMAT_GEOJSON: "geojson",
    pb.MAP_FORMAT_IRAP: "irap",
    pb.MAP_FORMAT_IRAP_BINARY: "gri",
}
_USUAL = ["zmap", "asc", "geojson", "irap"]


def write_picture(run: Run, name: str, draw: Callable[[], Figure]) -> None:
    run.gallery.order_file(name, draw, run.outputs.path(f"{name}.png"))


def write_table(run: Run, name: str, table: Table) -> None:
    """As tables/NAME.csv, with each well under its label and its UWI, not its resource name."""
    columns = {key: column for key, column in table.columns.items() if key != "label"}
    named = Table({**columns, "well": table["label"]})
    uwi = np.array([run.uwis.get(well, "") for well in table["well"].tolist()], str)
    write_csv_file(run, f"tables/{name}.csv", named.with_columns(uwi=uwi))


def write_csv_file(run: Run, name: str, table: Table) -> None:
    """In feet, if the study asks for them."""
    run.outputs.path(name).write_bytes(
        write_csv(table_in_feet(table) if run.settings.feet else table)
    )


def write_grid(
    run: Run, grid: str, name: str, layer: str = "value", *, every_format: bool = False
) -> None:
    """In the first of the formats of [maps], or in each."""
    endings = [_ENDINGS[form] for form in run.settings.maps.formats if form in _ENDINGS] or _USUAL
    for ending in endings if every_format else endings[:1]:
        if ending == "asc" and has_crs(run, grid):
            run.outputs.path(f"{name}.prj")  # The client writes it beside the grid.
        path = run.outputs.path(f"{name}.{ending}")
        run.field.ingest.export(grid, path, layer=layer, feet=run.settings.feet)


def has_crs(run: Run, grid: str) -> bool:
    return bool(run.field.resource(grid, skip_freshness=True).attributes["crs"])
