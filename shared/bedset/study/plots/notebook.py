"""The figures of ``Well.plot`` and ``Grid.plot``, which a notebook shows with no set-up."""

import io

import numpy as np
from matplotlib.figure import Figure

from bedset.core.display import with_unit
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.study.plots.colours import Palette
from bedset.study.plots.logs import log_figure
from bedset.study.plots.maps import map_figure
from bedset.study.plots.style import save, styled


def well_figure(well: Well) -> Figure:
    if len(well.log) < 2:
        raise InvalidInput(f"{well.label or 'The well'} has no log at those depths.")
    with styled():
        return _shown(log_figure(well, Palette()))


def grid_figure(grid: Grid, layer: str, title: str) -> Figure:
    if layer not in grid.layers:
        raise InvalidInput(f"There is no layer '{layer}'. {suggestion(layer, grid.layers)}")
    alone = Grid(grid.x_m, grid.y_m, {"value": grid.layers[layer]})
    no_wells = Table(dict.fromkeys(("x_m", "y_m", "value"), np.empty(0)))
    quantity = with_unit(layer.capitalize(), grid.to_table().unit(layer))
    with styled():
        return _shown(map_figure(alone, no_wells, title, quantity))


def _shown(figure: Figure) -> Figure:
    def png() -> bytes:
        with styled():
            save(figure, data := io.BytesIO(), "png")
        return data.getvalue()

    figure.draw_without_rendering()  # Ticks take their style when they are first drawn.
    figure._repr_png_ = png  # type: ignore[attr-defined]
    return figure
