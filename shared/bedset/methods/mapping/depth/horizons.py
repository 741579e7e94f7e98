"""A picked horizon as a surface, whether it came as a grid, as scattered points or along lines."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, KDTree, QhullError

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData
from bedset.core.tables import Table

# More points than this are averaged in blocks.
MOST_POINTS = 80_000
# A gap is bridged out to this share of the horizon's length from the nearest pick.
_BRIDGED = 0.1


@dataclass(frozen=True, eq=False)
class Horizon:
    """``levels`` are two-way times in ms, or depths below sea level. It is flat between picks."""

    name: str
    places_m: Array
    levels: Array
    is_time: bool

    @classmethod
    def of(cls, name: str, table: Table) -> "Horizon":
        """From ``x_m``, ``y_m``, and ``twt_ms`` or ``tvdss_m``."""
        if "x_m" not in table:
            raise InsufficientData(
                f"The horizon '{name}' has no X and Y. Upload it again with its seismic volume."
            )
        is_time = "twt_ms" in table
        points = np.column_stack(
            [table[c] for c in ("x_m", "y_m", "twt_ms" if is_time else "tvdss_m")]
        )
        points = points[np.isfinite(points).all(axis=1)]
        try:
            rim = points[ConvexHull(points[:, :2]).vertices]
        except (QhullError, ValueError) as error:
            raise InsufficientData(f"The picks of the horizon '{name}' span no area.") from error
        if len(points) > MOST_POINTS:
            points = np.vstack([_in_blocks(points), rim])
        return cls(name, points[:, :2], points[:, 2], is_time)

    def at(self, places_m: Array) -> Array:
        """The level, which beyond the picks is that of the nearest."""
        levels = self._between(places_m)
        beyond = np.isnan(levels)
        levels[beyond] = self.levels[self._tree.query(places_m[beyond])[1]]
        return levels

    def covers(self, places_m: Array, margin_m: float = 0.0) -> Mask:
        """Whether each place is among the picks, or within a margin of one."""
        reach_m = max(3 * self.spacing_m, _BRIDGED * self.length_m, margin_m)
        apart_m = self._tree.query(places_m, distance_upper_bound=reach_m)[0]
        return np.asarray(np.isfinite(self._between(places_m) + apart_m) | (apart_m <= margin_m))

    def nearest_within(self, places_m: Array) -> Array:
        """Each place, or the nearest pick if it is beyond them."""
        beyond, within_m = np.isnan(self._between(places_m)), places_m.copy()
        within_m[beyond] = self.places_m[self._tree.query(places_m[beyond])[1]]
        return within_m

    @property
    def corners_m(self) -> Array:
        return np.array([self._tree.mins, self._tree.maxes])

    @property
    def length_m(self) -> float:
        return float(np.ptp(self.corners_m, axis=0).max())

    @cached_property
    def spacing_m(self) -> float:
        """The usual distance from a pick to the next."""
        some_m = self.places_m[:: len(self.places_m) // 500 + 1]
        return float(np.median(self._tree.query(some_m, 2)[0][:, 1]))

    def _between(self, places_m: Array) -> Array:
        return np.asarray(self._triangles(places_m - self.places_m[0]))

    @cached_property
    def _triangles(self) -> Any:
        from scipy.interpolate import LinearNDInterpolator

        return LinearNDInterpolator(self.places_m - self.places_m[0], self.levels)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.places_m)


def _in_blocks(points: Array) -> Array:
    side_m = np.sqrt(np.prod(np.ptp(points[:, :2], axis=0)) / MOST_POINTS)
    block = np.unique(points[:, :2] // side_m @ [1, 1j], return_inverse=True)[1]
    return np.column_stack([np.bincount(block, axis) / np.bincount(block) for axis in points.T])
