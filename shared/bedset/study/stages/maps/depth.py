"""What the horizons add to the maps: each well's blind error, velocities, and volumes in depth."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.study.files import write_picture, write_table
from bedset.study.plots.maps import map_figure
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.v1.mapping_results_pb2 import MadeMap


def add_ties(run: Run, section: Section, made: Sequence[MadeMap]) -> None:
    framed = [one for one in made if one.horizon or one.hung_from]
    if not framed:
        return
    ties = Table.concatenate([_ties(run, one) for one in framed])
    write_table(run, "depth-errors", ties)
    first = next((one for one in framed if one.horizon), framed[0])
    if first.horizon and first.HasField("unguided_blind_rms"):
        section.findings.append(
            f"With its horizon, the depth of {first.recipe.zone} in a new well is known to about "
            f"{first.blind_rms:.1f} m. From the wells alone it would be known to "
            f"{first.unguided_blind_rms:.1f} m."
        )
    for one in (one for one in framed if one.velocity):
        name, draw = f"maps/{one.recipe.name}-velocity", partial(_velocity, run, one)
        write_picture(run, name, draw)
        caption = f"Average velocity from the seismic datum to {one.recipe.zone}."
        section.blocks.append(Picture(name, caption, draw, one is first))
    section.blocks.append(_listing(ties))


def add_conversion(run: Run, section: Section, volume: str) -> None:
    horizons = dict(run.settings.maps.horizons)
    converted = run.field.mapping.convert_to_depth(volume, horizons=horizons)
    name = f"seismic/{slug(volume)}_depth.sgy"
    run.field.ingest.export(converted.volume, run.outputs.path(name), feet=run.settings.feet)
    section.blocks.append(f"{name} is in depth, by the horizons of {', '.join(converted.tops)}.")


def _ties(run: Run, made: MadeMap) -> Table:
    wells = run.field.read_table(made.table)
    return Table.of(
        **{name: wells[name] for name in ("well", "label")},
        top=[made.recipe.zone] * len(wells),
        tvdss_m=wells["value"],
        blind_tvdss_m=wells["blind"],
        error_m=wells["blind"] - wells["value"],
        deviation_m=np.sqrt(wells["blind_variance"]),
    )


def _listing(ties: Table) -> Listing:
    tops, labels = (list(dict.fromkeys(ties[name].tolist())) for name in ("top", "label"))
    errors = {(row["label"], row["top"]): round(row["error_m"], 1) for row in ties}
    return Listing(
        "How much too deep (m) each top is predicted in each well, when that well is left out",
        ("Well", *tops),
        [(label, *(errors.get((label, top)) for top in tops)) for label in labels],
    )


def _velocity(run: Run, made: MadeMap) -> Figure:
    grid, wells = run.field.read_grid(made.velocity), run.field.read_table(made.table)
    row = np.abs(grid.y_m - wells["y_m"][:, None]).argmin(axis=1)
    column = np.abs(grid.x_m - wells["x_m"][:, None]).argmin(axis=1)
    wells = wells.with_columns(value=grid.layers["value"][row, column])
    return map_figure(grid, wells, f"{made.recipe.zone}: average velocity", "Velocity (m/s)")
