"""Values on a regular rectangular mesh."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table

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
