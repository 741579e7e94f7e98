"""Writes a stage's tables and pictures among the outputs."""

from collections.abc import Callable

from matplotlib.figure import Figure

from bedset.core.feet import table_in_feet
from bedset.core.tables import Table
from bedset.formats.tables import write_csv
from bedset.study.run import Run


def write_picture(run: Run, name: str, draw: Callable[[], Figure]) -> None:
    run.gallery.order_file(name, draw, run.outputs.path(f"{name}.png"))


def write_table(run: Run, name: str, table: Table) -> None:
    """As tables/NAME.csv, with each well under its label and not its resource name."""
    columns = {key: column for key, column in table.columns.items() if key != "label"}
    labelled = Table({**columns, "well": table["label"]})
    write_csv_file(run, f"tables/{name}.csv", labelled)


def write_csv_file(run: Run, name: str, table: Table) -> None:
    """In feet, if the study asks for them."""
    run.outputs.path(name).write_bytes(
        write_csv(table_in_feet(table) if run.settings.feet else table)
    )
