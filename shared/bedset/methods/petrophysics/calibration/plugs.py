"""Core plugs: where they are, and which of them are left out together."""

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Column, Table, as_text

# Beyond this many cores, several share a fold: choosing inside each fold costs its square.
MOST_FOLDS = 12
LEAST_FOLDS = 3
_BLOCKS = 6


def plug_depths(core: Table) -> Array:
    """Each row's depth, which for an interval is its middle."""
    points = core.column_or_nan("md_m")
    middles = (core.column_or_nan("top_m") + core.column_or_nan("base_m")) / 2
    return np.where(np.isnan(points), middles, points)


def core_names(core: Table, block_m: float) -> Column:
    """The core that each row is from; where none is named, its block of depth."""
    md_m, names = plug_depths(core), as_text(core.column_or_nan("core"))
    blocks = np.char.add("from ", as_text(md_m // block_m * block_m))
    return np.where(names == "", np.char.add(blocks, " m"), names)


def folds_of(plugs: Table) -> IntArray:
    """A fold for each plug, never parting a core, unless there are too few to compare models.

    The plugs are in order of well and depth.
    """
    keys = np.char.add(np.char.add(plugs["well"], "\n"), plugs["core"])
    _, first, cores = np.unique(keys, return_index=True, return_inverse=True)
    if len(first) < LEAST_FOLDS:
        return np.arange(len(plugs)) * _BLOCKS // len(plugs)
    return np.asarray(np.argsort(np.argsort(first))[cores] % MOST_FOLDS)
