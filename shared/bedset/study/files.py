"""Writes a stage's tables and pictures among the outputs."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from bedset.core.feet import table_in_feet
from bedset.core.tables import Table
from bedset.formats.tables import write_csv
from bedset.study.run import Run


def write_picture(run: Run, name: str, draw: Callable[[], Figure]) -> None:
    run.gallery.order_file(name, draw, run.outputs.path(f"{name}.png"))


def write_table(run: Run, name: str, table: Table) -> None:
    """As tables/NAME.csv, with each well under its label and its UWI, not its resource name."""
    uwis = {well.name: well.header.uwi for well in run.field.wells()}
    columns = {key: column for key, column in table.columns.items() if key != "label"}
    named = Table({**columns, "well": table["label"]})
    uwi = np.array([uwis.get(well, "") for well in table["well"].tolist()], str)
    write_csv_file(run, f"tables/{name}.csv", named.with_columns(uwi=uwi))


def write_csv_file(run: Run, name: str, table: Table) -> None:
    """In feet, if the study asks for them."""
    run.outputs.path(name).write_bytes(
        write_csv(table_in_feet(table) if run.settings.feet else table)
    )
