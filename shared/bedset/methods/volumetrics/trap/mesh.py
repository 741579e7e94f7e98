"""The cells that a reservoir is added up in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData, LimitExceeded
from bedset.core.grids import Grid
from bedset.methods.mapping.depth.layers import Hanging, Layer, Places
from bedset.methods.mapping.surfaces.gridding import usual_reach
from bedset.methods.mapping.surfaces.polynomials import check_spread
from bedset.methods.volumetrics.trap.polygons import within

MOST_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class Mesh:
    """Square cells from a south-west corner. Those at the far corner are cut to fit it.

    ``is_mapped`` has a row for each ``y_m``. Arrays of cells hold only those that are mapped.
    """

    corners_m: Array
    cell_m: float
    covers: Callable[[Array], Mask]

    @cached_property
    def _edges_m(self) -> list[Array]:
        counts = np.ceil(np.ptp(self.corners_m, axis=0) / self.cell_m - 1e-6).clip(2)
        if counts.prod() > MOST_CELLS:
            message = f"Cells of {self.cell_m:g} m would number {counts.prod():,.0f}"
            raise LimitExceeded(f"{message}; the limit is {MOST_CELLS:,}.", "cell_m")
        sides = zip(*self.corners_m, counts, strict=True)
        return [np.minimum(low + self.cell_m * np.arange(n + 1), high) for low, high, n in sides]

    @cached_property
    def _centres_m(self) -> Array:
        return np.stack(np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in self._edges_m)), axis=-1)

    @cached_property
    def is_mapped(self) -> Mask:
        found = self.covers(self._centres_m.reshape(-1, 2)).reshape(self._centres_m.shape[:2])
        if not found.any():
            raise InsufficientData("No cell lies within both the surfaces and the boundary.")
        return found

    @cached_property
    def places(self) -> Places:
        return Places(self._centres_m[self.is_mapped])

    @cached_property
    def areas_m2(self) -> Array:
        return np.outer(*map(np.diff, self._edges_m[::-1]))[self.is_mapped]

    def spread(self, values: Array) -> Array:
        """An array of cells as a map, with NaN where none is mapped."""
        found = np.full(self.is_mapped.shape, np.nan)
        found[self.is_mapped] = values
        return found

    def every(self, stride: int) -> Mask:
        """The cells of a coarser mesh."""
        chosen = np.zeros(self.is_mapped.shape, bool)
        chosen[stride // 2 :: stride, stride // 2 :: stride] = True
        return np.asarray(chosen[self.is_mapped])

    def nodes_at(self, places_m: Array) -> list[tuple[int, int]]:
        """The row and column of each place that is in a mapped cell."""
        found = ((places_m - self.corners_m[0]) // self.cell_m).astype(int)[:, ::-1]
        found = found[np.all((found >= 0) & (found < self.is_mapped.shape), axis=1)]
        return [(row, column) for row, column in found.tolist() if self.is_mapped[row, column]]

    def grid(self, **layers: Array) -> Grid:
        x_m, y_m = (e[0] + self.cell_m * (np.arange(len(e) - 1) + 0.5) for e in self._edges_m)
        return Grid(x_m, y_m, {name: self.spread(own) for name, own in layers.items()}, "m")

    def around(
        self, is_wanted: Mask, cells: int, boundary_m: Sequence[Array], cell_m: float
    ) -> "Mesh":
        """A mesh over some of these cells and within a boundary, of so many cells or of a size."""
        wanted_m = self.places.places_m[is_wanted if is_wanted.any() else slice(None)]
        low_m = np.maximum(wanted_m.min(axis=0) - 2 * self.cell_m, self.corners_m[0])
        high_m = np.minimum(wanted_m.max(axis=0) + 2 * self.cell_m, self.corners_m[1])
        if boundary_m:
            corners_m = np.vstack(boundary_m)
            low_m, high_m = (
                np.maximum(low_m, corners_m.min(0)),
                np.minimum(high_m, corners_m.max(0)),
            )
        if np.any(high_m <= low_m):
            raise InsufficientData(
                "The boundary lies off the trap. Check its coordinates.", "boundary"
            )

        def covers(places_m: Array) -> Mask:
            return self.covers(places_m) & (within(places_m, boundary_m) if boundary_m else True)

        return Mesh(np.array([low_m, high_m]), cell_m or (high_m - low_m).max() / cells, covers)


def whole_mesh(surfaces: Sequence[Layer], cells: int) -> Mesh:
    """Over the top's horizon; with none, as far from the wells as their maps reach."""
    top, base = surfaces[0], surfaces[-1]
    if not (horizon := top.footprint):
        check_spread(top.places_m)
        wells, reach_m = KDTree(top.places_m), usual_reach(top.places_m)
        corners_m = np.array([wells.mins - reach_m, wells.maxes + reach_m])
        cell_m = np.ptp(corners_m, axis=0).max() / cells
        return Mesh(corners_m, cell_m, lambda places_m: wells.query(places_m)[0] <= reach_m)
    # A base that hangs by its thickness carries on beyond its own horizon.
    limit = base.horizon if base.horizon and base.hanging == Hanging.FREE else horizon
    return Mesh(
        horizon.corners_m,
        horizon.length_m / cells,
        lambda places_m: horizon.covers(places_m) & limit.covers(places_m),
    )
