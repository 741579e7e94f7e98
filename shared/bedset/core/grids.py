"""Values on a regular rectangular mesh."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bedset.core.arrays import Array
from bedset.core.display import html_table, plotting, spread
from bedset.core.tables import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Grid"]


@dataclass(frozen=True, eq=False)
class Grid:
    """Layers of shape ``(len(y_m), len(x_m))`` on increasing axes; NaN where masked.

    The layer named "value" is the map itself, in ``unit``.
    """

    x_m: Array
    y_m: Array
    layers: Mapping[str, Array]
    unit: str = ""
    crs: str = ""

    def to_table(self) -> Table:
        """A row for each node, X varying fastest: x_m, y_m and a column a layer."""
        x_m, y_m = np.meshgrid(self.x_m, self.y_m)
        columns = {"x_m": x_m, "y_m": y_m, **self.layers}
        units = {"value": self.unit, "variance": self.unit and f"({self.unit})2"}
        return Table({name: values.ravel() for name, values in columns.items()}, units)

    def plot(self, layer: str = "value", *, title: str = "") -> "Figure":
        """A contoured map of a layer, as a matplotlib figure."""
        figure: Figure = plotting().grid_figure(self, layer, title)
        return figure

    def _repr_html_(self) -> str:
        caption = (
            f"{len(self.x_m)} by {len(self.y_m)} nodes, X {self.x_m[0]:.0f} to {self.x_m[-1]:.0f} "
            f"and Y {self.y_m[0]:.0f} to {self.y_m[-1]:.0f} m {self.crs}"
        )
        table = self.to_table()
        rows = ((name, table.unit(name), *spread(layer)) for name, layer in self.layers.items())
        return html_table(caption.strip(), ("Layer", "Unit", "Least", "Median", "Most"), rows)
