"""Surfaces in time or depth, and the analysis window between two of them."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, Mask

# With more points than this a surface is a picked horizon, and the nearest few say enough.
MOST_SCATTERED_POINTS = 1000
_POSITIONS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Surface:
    """A surface through ``levels`` (ms or m) at ``positions_m``; one point makes a flat one."""

    positions_m: Array
    levels: Array

    @classmethod
    def flat(cls, level: float) -> "Surface":
        return cls(np.zeros((1, 2)), np.array([level]))

    def at(self, positions_m: Array) -> Array:
        """Kriged with a linear variogram, which honours each point and levels off beyond them.

        >>> ramp = Surface(np.array([[0.0, 0], [100, 0]]), np.array([1000.0, 1040]))
        >>> ramp.at(np.array([[25.0, 0], [900, 0]])).round()
        array([1010., 1040.])
        """
        count = len(self.levels)
        if count == 1:
            return np.full(len(positions_m), self.levels[0])
        if count > MOST_SCATTERED_POINTS:
            distances, nearest = KDTree(self.positions_m).query(positions_m, k=4)
            weights = 1 / (distances**2 + 1e-6)
            return np.asarray(np.average(self.levels[nearest], axis=1, weights=weights))
        system = np.ones((count + 1, count + 1))
        # The millimetre lets two picks stand at one place.
        system[:-1, :-1] = cdist(self.positions_m, self.positions_m) - 1e-3 * np.eye(count)
        system[-1, -1] = 0
        duals = np.linalg.solve(system, np.append(self.levels, 0))
        parts = np.array_split(positions_m, len(positions_m) // _POSITIONS_AT_ONCE + 1)
        return np.concatenate([cdist(p, self.positions_m) @ duals[:-1] + duals[-1] for p in parts])


@dataclass(frozen=True, eq=False)
class Window:
    """From ``top`` to ``base``, both included. A missing one is the end of the trace."""

    top: Surface | None = None
    base: Surface | None = None

    def limits(self, positions_m: Array) -> Array:
        """A row for each position: the level of the top, and of the base."""
        ends = ((self.top, -np.inf), (self.base, np.inf))
        return np.column_stack(
            [end.at(positions_m) if end else np.full(len(positions_m), far) for end, far in ends]
        )


def within(levels: Array, limits: Array) -> Mask:
    """Whether levels lie between the limits on the last axis of ``limits``."""
    return (levels >= limits[..., 0] - 1e-3) & (levels <= limits[..., 1] + 1e-3)
