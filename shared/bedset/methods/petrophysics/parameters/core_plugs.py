"""Where the plugs of a core table lie."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table


def plug_depths(core: Table) -> Array:
    """Each row's depth, which for an interval is its middle."""
    points = core.column_or_nan("md_m")
    middles = (core.column_or_nan("top_m") + core.column_or_nan("base_m")) / 2
    return np.where(np.isnan(points), middles, points)
