"""Chooses among regressions by leaving out wells or cores, and scores the choice on blind ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.methods.petrophysics.calibration.folds import Folds
from bedset.methods.petrophysics.parameters.core_models import CoreModel, Regression
from bedset.methods.petrophysics.parameters.overrides import Linear

# A fuller model is clearly better if it cuts the squared error by this share, and by more than
# this many standard errors of that gain across the folds.
CLEAR_GAIN, CLEAR_ERRORS = 0.04, 2.0
_RIDGE = 1e-3  # on standardised logs, so that two that say the same cannot blow up


@dataclass(frozen=True)
class Candidate:
    """A regression on ``curves``; or, if ``fixed``, an equation that is not fitted at all."""

    curves: tuple[str, ...] = ()
    by_facies: bool = False
    fixed: Linear | None = None


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """``candidates`` run from the simplest. A facies needs ``min_plugs`` for its own equation.

    A plug is fitted with its ``facies``, and estimated with its ``blind_facies``.
    """

    candidates: Mapping[str, Candidate]
    inputs: Mapping[str, Array]
    truth: Array
    facies: IntArray
    blind_facies: IntArray
    facies_names: tuple[str, ...]
    folds: Folds
    min_plugs: int
    margin: float  # how far beyond the plugs' values an estimate may go

    @cached_property
    def blind(self) -> dict[str, Array]:
        """Each candidate's estimate of every plug, fitted without that plug's fold."""
        return self._left_out(self.everything)

    @property
    def everything(self) -> Mask:
        return np.ones(len(self.truth), dtype=bool)

    def model(self) -> CoreModel:
        return replace(self._fit(self.everything), chosen=self._choose(self.blind, self.everything))

    def nested(self) -> Array:
        """Every plug's estimate when the choice of model, too, is made without its fold."""
        estimates, folds = np.empty(len(self.truth)), self.folds.among(self.everything)
        for fold in np.unique(folds):
            checkpoint()
            others = folds != fold
            estimates[~others] = self.blind[self._choose(self._left_out(others), others)][~others]
        return estimates

    def _left_out(self, among: Mask) -> dict[str, Array]:
        estimates = {name: np.full(len(self.truth), np.nan) for name in self.candidates}
        folds = self.folds.among(among)
        for fold in np.unique(folds[among]):
            held = folds == fold
            if not (among & ~held).any():
                continue
            model = self._fit(among & ~held)
            inputs = {curve: values[held] for curve, values in self.inputs.items()}
            for name, values in estimates.items():
                facies = self.blind_facies[held]
                values[held] = model(inputs.__getitem__, facies, self.facies_names, name)
        return estimates

    def _choose(self, estimates: Mapping[str, Array], among: Mask) -> str:
        folds = np.unique(self.folds.among(among)[among], return_inverse=True)[1]
        if not folds.any():
            return next(iter(estimates))
        sizes = np.bincount(folds)
        errors = {
            name: np.bincount(folds, (values - self.truth)[among] ** 2)
            for name, values in estimates.items()
        }
        best, *others = errors
        for name in others:
            gains = errors[best] - errors[name]
            scatter = gains - sizes * gains.sum() / sizes.sum()
            doubt = np.sqrt(np.sum(scatter**2) * len(gains) / (len(gains) - 1))
            if gains.sum() > max(CLEAR_ERRORS * doubt, CLEAR_GAIN * errors[best].sum()):
                best = name
        return best

    def _fit(self, among: Mask) -> CoreModel:
        regressions = {name: self._regress(own, among) for name, own in self.candidates.items()}
        low, high = self.truth[among].min() - self.margin, self.truth[among].max() + self.margin
        return CoreModel(regressions, next(iter(regressions)), float(low), float(high))

    def _regress(self, candidate: Candidate, among: Mask) -> Regression:
        if candidate.fixed:
            return Regression(candidate.fixed)
        logs = np.column_stack([self.inputs[curve] for curve in candidate.curves])
        usable = among & np.isfinite(logs).all(axis=1)
        if not usable.any():
            return self._regress(next(iter(self.candidates.values())), among)

        def equation(rows: Mask) -> Linear:
            return least_squares(candidate.curves, logs[rows], self.truth[rows])

        counts = np.bincount(self.facies[usable]) * candidate.by_facies
        rich = np.flatnonzero(counts >= self.min_plugs)
        own = {self.facies_names[one]: equation(usable & (self.facies == one)) for one in rich}
        return Regression(equation(usable), own)


def least_squares(curves: tuple[str, ...], logs: Array, truth: Array) -> Linear:
    """Multiple regression on standardised logs (Bucheb 1991, section 4.4), in the logs' units."""
    centre = logs.mean(axis=0)
    centred = logs - centre
    gram = centred.T @ centred
    damped = gram + np.diag(_RIDGE * np.diag(gram) + 1e-12)
    weights = np.linalg.solve(damped, centred.T @ truth)
    coefficients = dict(zip(curves, weights.tolist(), strict=True))
    return Linear(coefficients, float(truth.mean() - centre @ weights))
