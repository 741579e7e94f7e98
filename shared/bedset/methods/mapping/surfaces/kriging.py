"""Kriging with a polynomial or an external drift, with its variance and leave-one-out errors."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.variograms import Variogram

# With more wells than this, each place is kriged from its nearest.
MOST_WELLS_AT_ONCE = 500
NEIGHBOURS = 40
_BLOCK = 500
# Keeps a neighbourhood's system regular where its wells cannot fix the drift.
_SLACK = 1e-10


@dataclass(frozen=True, eq=False)
class Kriging:
    """The nugget is taken as noise in the wells' values, so the surface has no spikes at them."""

    places_m: Array
    values: Array
    basis: Basis
    variogram: Variogram
    neighbours: int = 0

    def at(self, places_m: Array) -> tuple[Array, Array]:
        """The value, and the variance of a new well's about it."""
        departures, variance = self.interpolate(places_m, self.departures[:, None])
        return self.expected(places_m) + departures[:, 0], variance

    def interpolate(self, places_m: Array, columns: Array) -> tuple[Array, Array]:
        """Each column of values at the wells, kriged with the same weights; and the variance."""
        if self.neighbours:
            return self._locally(places_m, self._nearest(places_m, self.neighbours), columns)
        distances_m = cdist(self.variogram.stretched(places_m), self._even_m)
        sides = np.hstack([self._correlation(distances_m), self.basis.at(places_m)])
        weights = sides @ self._inverse
        return weights[:, : len(columns)] @ columns, self._variance(weights, sides)

    def expected(self, places_m: Array) -> Array:
        return np.asarray(self.values.mean() + self.basis.expected(places_m))

    @cached_property
    def departures(self) -> Array:
        return self.values - self.expected(self.places_m)

    @property
    def blind(self) -> Array:
        """Each well's value as the others give it."""
        return self._left_out[0]

    @property
    def blind_variance(self) -> Array:
        return self._left_out[1]

    @cached_property
    def _left_out(self) -> tuple[Array, Array]:
        """One inverse gives every error: the well's weight over its diagonal entry."""
        count = len(self.values)
        if self.neighbours:
            nearest = self._nearest(self.places_m, self.neighbours + 1)
            own_last = np.argsort(nearest == np.arange(count)[:, None], axis=1, kind="stable")
            others = np.take_along_axis(nearest, own_last[:, :-1], axis=1)
            found, variance = self._locally(self.places_m, others, self.departures[:, None])
            return self.expected(self.places_m) + found[:, 0], variance
        diagonal = np.maximum(np.diag(self._inverse)[:count], 1e-12)
        errors = self._inverse[:count, :count] @ self.departures / diagonal
        return self.values - errors, self.variogram.sill / diagonal

    @cached_property
    def _even_m(self) -> Array:
        return self.variogram.stretched(self.places_m)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._even_m)

    @cached_property
    def _inverse(self) -> Array:
        distances_m = cdist(self._even_m, self._even_m)
        return np.asarray(np.linalg.inv(self._system(distances_m, self.basis.at(self.places_m))))

    def _nearest(self, places_m: Array, count: int) -> IntArray:
        return np.asarray(self._tree.query(self.variogram.stretched(places_m), count)[1])

    def _locally(self, places_m: Array, nearest: IntArray, columns: Array) -> tuple[Array, Array]:
        found, variance = np.empty((len(places_m), columns.shape[1])), np.empty(len(places_m))
        wells, terms = self._even_m @ [1, 1j], self.basis.at(self.places_m)
        for start in range(0, len(places_m), _BLOCK):
            checkpoint()
            block = slice(start, start + _BLOCK)
            own = nearest[block]
            offsets = wells[own] - (self.variogram.stretched(places_m[block]) @ [1, 1j])[:, None]
            system = self._system(np.abs(offsets[:, :, None] - offsets[:, None]), terms[own])
            sides = np.hstack([self._correlation(np.abs(offsets)), self.basis.at(places_m[block])])
            weights = np.asarray(np.linalg.solve(system, sides[..., None]))[..., 0]
            found[block] = np.einsum("pw,pwc->pc", weights[:, : own.shape[1]], columns[own])
            variance[block] = self._variance(weights, sides)
        return found, variance

    def _system(self, distances_m: Array, terms: Array) -> Array:
        """One matrix, or a stack. What is known of a slope beforehand goes in the corner."""
        count, size = terms.shape[-2], sum(terms.shape[-2:])
        system = np.zeros((*terms.shape[:-2], size, size))
        system[..., :count, :count] = self._correlation(distances_m)
        system[..., :count, count:], system[..., count:, :count] = terms, terms.swapaxes(-1, -2)
        corner = self.variogram.sill * self.basis.precisions + _SLACK * bool(self.neighbours)
        system[..., range(size), range(size)] = np.append(np.ones(count), -corner)
        return system

    def _correlation(self, distances_m: Array) -> Array:
        return self.variogram.covariance(distances_m) / self.variogram.sill

    def _variance(self, weights: Array, sides: Array) -> Array:
        explained = np.einsum("pw,pw->p", weights, sides)
        return np.asarray(self.variogram.sill * np.maximum(1 - explained, 0))


def krige(
    places_m: Array, values: Array, basis: Basis, variogram: Variogram, neighbours: int = 0
) -> Kriging:
    """Ordinary kriging for a plain basis of degree 0, else universal or with external drift."""
    usual = NEIGHBOURS if len(values) > MOST_WELLS_AT_ONCE else 0
    nearest = neighbours or usual
    return Kriging(places_m, values, basis, variogram, nearest if nearest < len(values) else 0)
