"""Core beside the logs: its facies and its plugs on their depths."""

import numpy as np

from bedset.core.arrays import Array, IntArray, nearest
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table, as_text
from bedset.methods.conditioning.resampling import smooth

# How far a figure draws a description at one depth.
POINT_REACH_M = 0.25
# Points no further apart than this are plugs of one continuous core.
_JOINED_M = 0.65


def labels_on_log(core: Table, column: str, log: Log) -> tuple[list[str], IntArray]:
    """The distinct labels in a column, and which of them each sample has; -1 for none.

    An interval labels the samples in it. A point, or too thin an interval, the nearest.
    Points as close together as plugs describe a continuous core, and label the samples between.
    """
    core = core.rows(np.char.strip(as_text(core.column_or_nan(column))) != "")
    written, rows = np.unique(
        np.char.strip(as_text(core.column_or_nan(column))), return_inverse=True
    )
    which = np.full(len(log), -1)
    if not len(log):
        return [], which
    top, base, point = (core.column_or_nan(name) for name in ("top_m", "base_m", "md_m"))
    first, last = np.searchsorted(log.md_m, top), np.searchsorted(log.md_m, base)
    spans = np.isfinite(top + base) & (last > first)
    point = np.where(np.isnan(point), (top + base) / 2, point)
    closest = nearest(log.md_m, point)
    cell_top, cell_base = log.cells_m
    logged = ~spans & (point >= cell_top[closest]) & (point <= cell_base[closest])
    if logged.any():
        order = np.argsort(point[logged])
        depths, labels = point[logged][order], rows[logged][order]
        spacing = np.diff(depths, prepend=-np.inf, append=np.inf)[np.searchsorted(depths, log.md_m)]
        which = np.where(spacing <= _JOINED_M, labels[nearest(depths, log.md_m)], -1)
    which[closest[logged]] = rows[logged]
    for start, stop, row in zip(first[spans], last[spans], rows[spans], strict=True):
        which[start:stop] = row
    return written.tolist(), which


def plugs_on_log(
    log: Log,
    plug_md_m: Array,
    values: Array,
    *,
    logarithmic: bool = False,
    window_m: float = 0.6,
    max_gap_m: float = 1.0,
) -> Array:
    """Plugs at log resolution: interpolated to its depths, then averaged (Lima 2012, ch. 3).

    Plugs further apart than ``max_gap_m`` are not joined. Permeability is ``logarithmic``.
    """
    known = np.isfinite(plug_md_m + values) & (values > 0 if logarithmic else True)
    if not known.any():
        return np.full(len(log), np.nan)
    depths, repeat = np.unique(plug_md_m[known], return_inverse=True)
    measured = np.log(values[known]) if logarithmic else values[known]
    measured = np.bincount(repeat, measured) / np.bincount(repeat)
    spacing = np.diff(depths, prepend=-np.inf, append=np.inf)[np.searchsorted(depths, log.md_m)]
    beside = np.abs(depths[nearest(depths, log.md_m)] - log.md_m) <= log.step_m / 2
    joined = np.where(
        (spacing <= max_gap_m) | beside, np.interp(log.md_m, depths, measured), np.nan
    )
    means = smooth(log, Curve("plugs", joined), window_m=window_m).values
    return np.exp(means) if logarithmic else means
