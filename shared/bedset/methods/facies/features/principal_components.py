"""Principal components of the correlation matrix (Bucheb 1991, section 3.2)."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData


@dataclass(frozen=True, eq=False)
class Components:
    """``loadings`` has a row for each component, the strongest first, and a column a curve.

    Signs follow one rule: a component's largest loading is positive.
    """

    mean: Array
    deviation: Array
    correlation: Array
    eigenvalues: Array
    loadings: Array

    @property
    def shares(self) -> Array:
        """The share of the variance that each component carries."""
        return np.asarray(self.eigenvalues / self.eigenvalues.sum())

    def scores(self, values: Array) -> Array:
        """Each row's place along each component; missing where the row lacks a curve."""
        return np.asarray((values - self.mean) / self.deviation @ self.loadings.T)


def principal_components(values: Array) -> Components:
    """The components of a table with a column a curve, from its complete rows.

    Deviations are the population's. A curve that never varies loads on no real component.

    >>> line = np.array([[1.0, 10.0], [2.0, 20.0], [3.0, 30.0]])
    >>> principal_components(line).shares.round(2)
    array([1., 0.])
    """
    complete = values[np.isfinite(values).all(axis=1)]
    if len(complete) < 2:
        raise InsufficientData("Principal components need two samples that have every curve.")
    mean, deviation = complete.mean(axis=0), spread(complete)
    standard = (complete - mean) / deviation
    return from_correlation(standard.T @ standard / len(complete), mean, deviation)


def from_correlation(correlation: Array, mean: Array, deviation: Array) -> Components:
    """The components of curves whose correlation matrix is known."""
    eigenvalues, vectors = np.linalg.eigh(correlation)
    loadings = vectors.T[::-1]
    largest = np.abs(loadings).round(9).argmax(axis=1)
    signs = np.sign(loadings[np.arange(len(loadings)), largest])
    strengths = np.maximum(eigenvalues[::-1], 0.0)
    return Components(mean, deviation, correlation, strengths, loadings * signs[:, None])


def spread(values: Array) -> Array:
    """Each column's population deviation, or 1 where it has none, so that it can divide."""
    deviation = np.nanstd(values, axis=0)
    return np.where(deviation > 1e-12 * np.abs(np.nanmean(values, axis=0)), deviation, 1.0)
