"""The shape of a seismic survey. Its samples travel apart, in blocks of whole traces."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.tables import Table

__all__ = ["Geometry"]


@dataclass(frozen=True, eq=False)
class Geometry:
    """One entry a trace, in the order of the file, so that any outline or sort order fits.

    ``first`` and ``step`` are in ms on a time axis and in m on a depth axis. A line is traces
    that follow a path, whatever their numbering. The rest is kept from the file, where it has it,
    for the files that are written.
    """

    inline: IntArray
    crossline: IntArray
    x_m: Array
    y_m: Array
    first: float
    step: float
    samples: int
    axis: Literal["time", "depth"] = "time"
    is_line: bool = False
    crs: str = ""
    text_header: str = ""
    shotpoint: Array | None = None
    is_dead: Mask | None = None

    @property
    def traces(self) -> int:
        return len(self.inline)

    @property
    def levels(self) -> Array:
        """The time or depth of each sample."""
        return self.first + self.step * np.arange(self.samples, dtype=np.float64)


def on_the_map(horizon: Table, geometry: Geometry) -> Table | None:
    """A table of ``inline`` and ``crossline`` with X and Y; None if the volume lacks those lines.

    A 3D survey places points beyond its edges too. A line places only its own traces.
    """
    wanted = np.column_stack([horizon["inline"], horizon["crossline"]])
    lines = np.column_stack([geometry.inline, geometry.crossline]).astype(np.float64)
    places = np.column_stack([geometry.x_m, geometry.y_m])
    is_within = np.all((wanted >= lines.min(axis=0)) & (wanted <= lines.max(axis=0)), axis=1)
    if not is_within.any() or not np.isfinite(places).all() or not np.ptp(places, axis=0).any():
        return None
    middle = lines.mean(axis=0)
    steps, _, rank, _ = np.linalg.lstsq(lines - middle, places - places.mean(axis=0))
    if rank == 2 and not geometry.is_line:
        x_m, y_m = ((wanted - middle) @ steps + places.mean(axis=0)).T
    else:
        traces = dict(zip(map(tuple, lines.tolist()), places.tolist(), strict=True))
        x_m, y_m = np.array([traces.get(tuple(pair), [np.nan] * 2) for pair in wanted.tolist()]).T
    placed = Table({"x_m": x_m, "y_m": y_m, **horizon.columns})
    return placed if np.isfinite(x_m).any() else None
