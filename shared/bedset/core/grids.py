"""Values on a regular rectangular mesh."""

from collections.abc import Mapping
from dataclasses import dataclass

from bedset.core.arrays import Array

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
