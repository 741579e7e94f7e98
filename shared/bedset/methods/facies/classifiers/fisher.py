"""Fisher's discriminant between two groups, from their sums (Bucheb 1991, section 3.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.methods.facies.classifiers.classifier import Fit
from bedset.methods.facies.features.compositional import log_sets
from bedset.methods.facies.features.principal_components import from_correlation
from bedset.methods.facies.samples import Samples


@dataclass(frozen=True, eq=False)
class Group:
    """``scatter`` is the sums of products about the mean."""

    count: int
    mean: Array
    scatter: Array


@dataclass(frozen=True, eq=False)
class Discriminant:
    """A score ``Z = coefficients . x`` above ``cut`` (R0) goes to the first group.

    ``separation`` is Mahalanobis's D2, and ``contributions`` each curve's share of it.
    """

    coefficients: Array
    cut: float
    separation: float
    contributions: Array

    def margin(self, values: Array) -> Array:
        """``(Z - R0) / (D2 / 2)``: 1 at the first group's mean and -1 at the second's."""
        return np.asarray((values @ self.coefficients - self.cut) / max(self.separation / 2, 1e-12))


def discriminant(first: Group, second: Group, axes: Array | None = None) -> Discriminant:
    """``a = S^-1 d``, with the pooled covariance S and the difference of the means d.

    ``axes``, with a column each, confines the discriminant to those combinations of the curves.
    """
    pooled = (first.scatter + second.scatter) / max(first.count + second.count - 2, 1)
    difference = first.mean - second.mean
    # The slight ridge lets noiseless groups, and curves that repeat each other, be told apart.
    pooled = pooled + np.diag(1e-10 * (np.diag(pooled) + difference**2) + 1e-30)
    axes = np.eye(len(difference)) if axes is None else axes
    coefficients = axes @ np.linalg.solve(axes.T @ pooled @ axes, axes.T @ difference)
    separation = float(coefficients @ difference)
    cut = float(coefficients @ (first.mean + second.mean) / 2)
    return Discriminant(
        coefficients, cut, separation, coefficients * difference / (separation or 1)
    )


def f_test(first: int, second: int, curves: int, separation: float) -> tuple[float, int, float]:
    """F, its second degrees of freedom, and the chance of so large an F between equal groups.

    ``F = (n - m - 1) / ((n - 2) m) * n_a n_b / n * D2`` on ``m`` and ``n - m - 1`` degrees.
    """
    from scipy.special import fdtrc

    total = first + second
    freedom = total - curves - 1
    if freedom < 1:
        return 0.0, 0, 1.0
    ratio = freedom / ((total - 2) * curves) * first * second / total * separation
    return ratio, freedom, float(fdtrc(curves, freedom, ratio))


def principal_axes(everything: Group, count: int) -> Array:
    """The first principal components, as combinations of the raw curves."""
    variance = np.diag(everything.scatter) / everything.count
    deviation = np.sqrt(np.where(variance > 0, variance, 1.0))
    correlation = everything.scatter / everything.count / np.outer(deviation, deviation)
    loadings = from_correlation(correlation, everything.mean, deviation).loadings
    return np.asarray((loadings[:count] / deviation).T)


def sums_of(samples: Samples, facies: int) -> Fit:
    """Sums and products by set of logs and by facies, from which any discriminant follows."""
    sets, products = log_sets(samples.values), []
    augmented = np.column_stack([np.ones(len(samples)), np.nan_to_num(samples.values)])
    for _, rows in sets:
        groups = (augmented[rows & (samples.facies == place)] for place in range(facies))
        products.append([group.T @ group for group in groups])
    return {"sets": np.array([present for present, _ in sets]), "products": np.array(products)}


def group_of(sums: Fit, facies: Sequence[int], logs: Mask) -> Group:
    """The samples of some facies that have all of some logs."""
    having = sums["sets"][:, logs].all(axis=1)
    total = sums["products"][having][:, list(facies)].sum(axis=(0, 1))
    count, own = round(total[0, 0]), total[1:, 1:][np.ix_(logs, logs)]
    mean = total[0, 1:][logs] / max(count, 1)
    return Group(count, mean, own - count * np.outer(mean, mean))
