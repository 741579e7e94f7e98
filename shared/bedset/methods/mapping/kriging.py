"""Ordinary and universal kriging, with its variance and leave-one-out errors."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array
from bedset.methods.mapping.polynomials import Basis
from bedset.methods.mapping.variograms import Variogram


@dataclass(frozen=True, eq=False)
class Kriging:
    """``blind`` is each well's value as the others give it, and ``blind_variance`` its variance.

    The nugget is taken as noise in the wells' values, so the surface has no spikes at them.
    """

    places_m: Array
    basis: Basis
    variogram: Variogram
    inverse: Array
    weights: Array
    blind: Array
    blind_variance: Array

    def at(self, places_m: Array) -> tuple[Array, Array]:
        """The value, and the variance of a new well's about it."""
        near = self.variogram.covariance(cdist(places_m, self.places_m)) / self.variogram.sill
        sides = np.hstack([near, self.basis.at(places_m)])
        explained = np.sum(sides @ self.inverse * sides, axis=1)
        return sides @ self.weights, self.variogram.sill * np.maximum(1 - explained, 0)


def krige(places_m: Array, values: Array, basis: Basis, variogram: Variogram) -> Kriging:
    """Ordinary kriging for a basis of degree 0, else universal.

    One inverse gives every leave-one-out error: the well's weight over its diagonal entry.
    """
    count, terms = len(values), basis.at(places_m)
    among = variogram.covariance(cdist(places_m, places_m)) / variogram.sill
    np.fill_diagonal(among, 1.0)
    corner = np.zeros((terms.shape[1], terms.shape[1]))
    inverse = np.linalg.inv(np.block([[among, terms], [terms.T, corner]]))
    weights = inverse[:, :count] @ (values - values.mean())
    weights[count] += values.mean()
    diagonal = np.maximum(np.diag(inverse)[:count], 1e-12)
    blind = values - weights[:count] / diagonal
    return Kriging(places_m, basis, variogram, inverse, weights, blind, variogram.sill / diagonal)
