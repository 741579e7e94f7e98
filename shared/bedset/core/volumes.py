"""The shape of a seismic survey. Its samples travel apart, in blocks of whole traces."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bedset.core.arrays import Array, IntArray

__all__ = ["Geometry"]


@dataclass(frozen=True, eq=False)
class Geometry:
    """One entry a trace, in the order of the file, so that any outline or sort order fits.

    ``first`` and ``step`` are in ms on a time axis and in m on a depth axis. A line is traces
    that follow a path, whatever their numbering.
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

    @property
    def traces(self) -> int:
        return len(self.inline)

    @property
    def levels(self) -> Array:
        """The time or depth of each sample."""
        return self.first + self.step * np.arange(self.samples, dtype=np.float64)
