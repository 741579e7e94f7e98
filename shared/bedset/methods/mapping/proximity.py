"""Proximity equations: distance to a known field's edge, regressed on what wells measure.

Bucheb 1991, section 5.2.2, after Breitenbach and Peterson.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull
from scipy.special import fdtrc

from bedset.core.arrays import Array
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData
from bedset.methods.mapping.surfaces.polynomials import check_spread

LEAST_WELLS = 8
FOLDS = 10
# A principal factor with less variance than this shows that some variable repeats the others.
REDUNDANT = 0.05


@dataclass(frozen=True, eq=False)
class Equation:
    """``intercept + coefficients . variables[chosen]``. A missing value counts as the mean."""

    chosen: list[int]
    redundant: list[int]
    means: Array
    coefficients: Array
    intercept: float

    def at(self, variables: Array) -> Array:
        filled = np.where(np.isnan(variables), self.means, variables)
        return np.asarray(self.intercept + filled[:, self.chosen] @ self.coefficients)


def outline_around(places_m: Array) -> Array:
    """The convex hull of some wells."""
    check_spread(places_m)
    return np.asarray(places_m[ConvexHull(places_m).vertices])


def distance_to_edge(places_m: Array, outline_m: Array) -> Array:
    """The distance to a polygon's edge, negative inside it.

    >>> square = np.array([[0, 0], [4, 0], [4, 4], [0, 4.0]])
    >>> distance_to_edge(np.array([[1.0, 2], [7, 8]]), square)
    array([-1.,  5.])
    """
    sides, offsets = np.roll(outline_m, -1, axis=0) - outline_m, places_m[:, None] - outline_m
    along = np.sum(offsets * sides, axis=2) / np.maximum(np.sum(sides**2, axis=1), 1e-12)
    distance_m = np.linalg.norm(offsets - along.clip(0, 1)[..., None] * sides, axis=2).min(axis=1)
    spanned = (offsets[..., 1] < 0) != (offsets[..., 1] < sides[:, 1])
    turn = offsets[..., 1] * sides[:, 0] - offsets[..., 0] * sides[:, 1]
    crossings = np.sum(spanned & (turn * sides[:, 1] > 0), axis=1)
    return np.asarray(np.where(crossings % 2, -distance_m, distance_m))


def fit_equation(variables: Array, distance_m: Array, significance: float = 0.05) -> Equation:
    """Screen the variables, then add and drop them by partial F tests.

    A variable enters at ``significance`` and leaves at twice that. There are at most a quarter
    as many as wells.
    """
    present = np.isfinite(variables)
    means = np.nansum(variables, axis=0) / np.maximum(present.sum(axis=0), 1)
    centred, target = np.where(present, variables - means, 0), distance_m - distance_m.mean()
    deviation = centred.std(axis=0)
    varying = np.flatnonzero(deviation > 1e-9 * (1 + np.abs(means))).tolist()
    standard = centred / np.where(deviation > 0, deviation, 1)
    kept = _screened(standard, target, varying)
    chosen = _stepwise(standard, target, kept, significance)
    coefficients = np.linalg.lstsq(standard[:, chosen], target)[0] / deviation[chosen]
    intercept = float(distance_m.mean() - means[chosen] @ coefficients)
    return Equation(chosen, sorted({*varying} - {*kept}), means, coefficients, intercept)


def blind_distances(variables: Array, distance_m: Array, significance: float = 0.05) -> Array:
    """Each well's distance by an equation whose screening, choice and fit never saw it."""
    if len(distance_m) < LEAST_WELLS:
        raise InsufficientData(
            f"A proximity equation takes {LEAST_WELLS} wells, but there are {len(distance_m)}."
        )
    blind, folds = np.empty(len(distance_m)), np.arange(len(distance_m)) % FOLDS
    for fold in np.unique(folds):
        checkpoint()
        equation = fit_equation(variables[folds != fold], distance_m[folds != fold], significance)
        blind[folds == fold] = equation.at(variables[folds == fold])
    return blind


def _screened(standard: Array, target: Array, columns: list[int]) -> list[int]:
    """While some factor has almost no variance, drop one of the two variables that load most on
    it: the one less correlated with the target.
    """
    kept, correlation = list(columns), standard.T @ standard / len(standard)
    relevance = np.abs(target @ standard)
    while len(kept) > 1:
        variances, factors = np.linalg.eigh(correlation[np.ix_(kept, kept)])
        if variances[0] >= REDUNDANT:
            break
        heaviest = [kept[place] for place in np.argsort(np.abs(factors[:, 0]))[-2:]]
        kept.remove(min(heaviest, key=lambda column: relevance[column]))
    return kept


def _stepwise(standard: Array, target: Array, kept: list[int], significance: float) -> list[int]:
    def unexplained(columns: list[int]) -> float:
        residuals = target - standard[:, columns] @ np.linalg.lstsq(standard[:, columns], target)[0]
        return float(residuals @ residuals + 1e-12 * (target @ target) + 1e-30)

    def chance(column: int, beside: list[int]) -> float:
        others = [other for other in beside if other != column]
        without, within = unexplained(others), unexplained([*others, column])
        freedom = len(target) - len(others) - 2
        return float(fdtrc(1, freedom, max(without / within - 1, 0) * freedom))

    chosen: list[int] = []
    for _ in range(2 * len(kept)):
        outside = [column for column in kept if column not in chosen]
        if not outside or len(chosen) >= len(target) // 4:
            break
        best = min(outside, key=lambda column: unexplained([*chosen, column]))
        if chance(best, chosen) > significance:
            break
        chosen.append(best)
        weakest = max(chosen, key=lambda column: chance(column, chosen))
        if chance(weakest, chosen) > 2 * significance:
            chosen.remove(weakest)
    return chosen
