"""Least-squares polynomial surfaces of degree 1 to 9 (Bucheb 1991, section 4.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.methods.mapping.surfaces.polynomials import Basis

HIGHEST_DEGREE = 9


@dataclass(frozen=True, eq=False)
class Trend:
    """``fit`` is the surface's correlation with the data. ``blind`` is each well's value as the
    surface through the others gives it, and ``blind_variance`` that estimate's.
    """

    basis: Basis
    coefficients: Array
    whitening: Array
    residuals: Array
    variance: float
    fit: float
    blind: Array
    blind_variance: Array

    def at(self, places_m: Array) -> tuple[Array, Array]:
        """The value, and the variance of a new well's about it.

        Both are NaN where the surface is less certain than one well would be (a leverage over
        one), since that is where a polynomial swings away.
        """
        terms = self.basis.at(places_m)
        leverage = np.sum((terms @ self.whitening) ** 2, axis=1)
        held = np.where(leverage <= 1 + 1e-9, 1.0, np.nan)
        return held * (terms @ self.coefficients), held * self.variance * (1 + leverage)


def fit_trend(places_m: Array, values: Array, degree: int) -> Trend:
    """The surface of one degree.

    >>> places = np.array([[0, 0], [9, 0], [0, 9], [9, 9], [3, 5.0]]) + [450_000, 6_780_000]
    >>> fit_trend(places, 2 * places[:, 0] - 900_000, 1).at(places[4:])[0].round(6)
    array([6.])
    """
    if not 1 <= degree <= HIGHEST_DEGREE:
        raise InvalidInput(f"degree must be from 1 to {HIGHEST_DEGREE}, not {degree}.", "degree")
    basis = Basis.through(places_m, degree)
    orthogonal, triangle = np.linalg.qr(basis.at(places_m))
    whitening, projected = np.linalg.inv(triangle), orthogonal.T @ values
    residuals = values - orthogonal @ projected
    variance = float(residuals @ residuals) / (len(values) - len(triangle))
    unexplained = residuals.var() / values.var() if np.ptp(values) else 0.0
    free = np.maximum(1 - np.sum(orthogonal**2, axis=1), 1e-12)
    fit = float(np.sqrt(max(1 - unexplained, 0)))
    blind = values - residuals / free
    return Trend(
        basis, whitening @ projected, whitening, residuals, variance, fit, blind, variance / free
    )


def supported_trends(places_m: Array, values: Array) -> list[Trend]:
    """The surfaces of degree 1 and up, as far as the wells can fix them."""
    trends = [fit_trend(places_m, values, 1)]
    for degree in range(2, HIGHEST_DEGREE + 1):
        try:
            trends.append(fit_trend(places_m, values, degree))
        except InsufficientData:
            break
    return trends


def gains(fits: Sequence[float]) -> list[float]:
    """Each fit's gain relative to the one before; NaN for the first.

    >>> gains([0.4, 0.5])
    [nan, 0.25]
    """
    return [np.nan, *(new / old - 1 if old else np.nan for old, new in pairwise(fits))]
