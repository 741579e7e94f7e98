"""Fits the attributes, the wells, and the two together, on some wells of a training set.

Together they are ``regression + kriged residuals``, with the regression fitted to what kriging
cannot tell: how each well differs from its neighbours' estimate of it, in the target and in the
attributes alike. That is kriging with the attributes as external drift.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.cancellation import checkpoint
from bedset.methods.seismic.prediction.network import Network, fit_network
from bedset.methods.seismic.prediction.stepwise import Search, Steps, columns_of, stepwise
from bedset.methods.seismic.prediction.training_set import TrainingSet
from bedset.methods.seismic.structure.kriging import Covariance

# Whatever the number of samples, a richer model must lower the validation error by this share.
LEAST_GAIN = 0.01
MOST_GAIN_ASKED = 0.25

TREND = Search(candidates=[0], operator_lengths=[1], steps=1)


@dataclass(frozen=True, eq=False)
class Fit:
    """``weights`` are on the design's columns, and ``error`` is the validation RMS.

    A network reads the attributes that ``steps`` kept. With a ``covariance``, residuals are kriged.
    """

    steps: Steps
    weights: Array
    error: float
    network: Network | None = None
    covariance: Covariance | None = None
    along_structure: bool = False

    def from_attributes(self, data: TrainingSet, *, seen: bool = False) -> Array:
        """The prediction at every row, before any kriging."""
        design = data.seen if seen else data.design
        values = (design @ self.weights.astype(np.float32)).astype(np.float64)
        if self.network:
            values += self.network(_inputs(design, data.lags, self.steps).reshape(len(values), -1))
        return values

    def residuals(self, data: TrainingSet) -> Array:
        """What is left at every row for kriging to carry away from the wells."""
        return data.target - self.from_attributes(data, seen=True)

    def blind(self, data: TrainingSet, wells: Sequence[int], known: Sequence[int]) -> Array:
        """The prediction in ``wells``, from the targets of the ``known`` wells alone."""
        values = self.from_attributes(data)
        if self.covariance is None:
            return values[data.rows(wells)]
        kriging = data.layers[self.along_structure].blind(self.covariance, wells, known)
        return np.asarray(values[data.rows(wells)] + kriging @ self.residuals(data))


class Fitter:
    """Never reads the target of a well that is not among ``wells``."""

    def __init__(self, data: TrainingSet, wells: Sequence[int]) -> None:
        self.data, self.wells = data, wells
        self.rows, self.folds = data.rows(wells), data.folds(wells)
        self._centre = float(data.target[self.rows].mean())
        self._target = np.zeros(len(data.target))
        self._target[self.rows] = data.target[self.rows] - self._centre
        self._plain = self._grams(None)

    def regression(self, search: Search) -> Fit:
        return self._fitted(self._plain, search)

    def as_it_is(self, feature: int) -> Fit:
        """One attribute that is already an estimate of the target, with nothing fitted."""
        data, weights = self.data, np.zeros((2, self.data.design.shape[1]))
        weights[:, 0] = data.centres[feature]
        weights[1, columns_of([feature], data.lags, 1)] = data.spreads[feature]
        misses = data.design[self.rows] @ weights.T - data.target[self.rows, None]
        errors = np.sqrt(np.mean(misses**2, axis=0))
        steps = Steps([feature], 1, 1, errors, errors, weights, weights[None])
        return Fit(steps, weights[1], steps.error)

    def network(self, regression: Fit, trend: Fit) -> Fit:
        """A network on the regression's attributes, for what a trend leaves."""
        if not regression.steps.count:
            return regression
        inputs = _inputs(self.data.design, self.data.lags, regression.steps)[self.rows]
        network, error = fit_network(inputs, self._residuals(trend)[self.rows], self.folds)
        return Fit(regression.steps, trend.weights, error, network)

    def kriged(self, fit: Fit, along_structure: bool) -> Fit:
        """A fit as it stands, with its residuals kriged."""
        residuals, layers = self._residuals(fit), self.data.layers[along_structure]
        covariance = layers.best_covariance(residuals, self.wells)
        misses = (self.data.target - fit.from_attributes(self.data))[self.rows]
        left = misses - layers.blind(covariance, self.wells, self.wells) @ residuals
        share = np.linalg.norm(left) / (np.linalg.norm(misses) or 1.0)
        error = fit.error * float(share)
        return replace(fit, error=error, covariance=covariance, along_structure=along_structure)

    def together(self, attributes: Fit, search: Search) -> list[Fit]:
        """The attributes with the wells: at constant time, and then along the structure."""
        ways = list(self.data.layers) if len(self.wells) > 1 else []
        if attributes.network:
            return [self.kriged(attributes, along_structure) for along_structure in ways]
        return [self._with_drift(attributes, search, along_structure) for along_structure in ways]

    def choose(self, simplest: Fit, others: Sequence[Fit]) -> Fit:
        """The fit with the least validation error, if it beats the simplest by more than chance.

        On ``n`` independent samples, a gain of ``8 / n`` in RMS is two standard errors.
        """
        residuals = (self.data.target - simplest.from_attributes(self.data))[self.rows]
        lags = np.correlate(np.pad(residuals, 25), residuals) / (residuals @ residuals or 1.0)
        gain = np.clip(8 * np.sum(lags**2) / len(residuals), LEAST_GAIN, MOST_GAIN_ASKED)
        best = min(others, key=lambda fit: fit.error, default=simplest)
        return best if best.error < simplest.error * (1 - gain) else simplest

    def _with_drift(self, fit: Fit, search: Search, along_structure: bool) -> Fit:
        """The covariance depends on the regression, and the regression on it: two rounds settle.

        The first is only a guide to the covariance, so it tries one operator length.
        """
        layers = self.data.layers[along_structure]
        grams, covariance = self._plain, None
        for own in (replace(search, operator_lengths=[fit.steps.operator_length]), search):
            if (found := layers.best_covariance(self._residuals(fit), self.wells)) != covariance:
                grams, covariance = self._grams(layers.blind(found, self.wells, self.wells)), found
            fit = self._fitted(grams, own)
        return replace(fit, covariance=covariance, along_structure=along_structure)

    def _fitted(self, grams: Array, search: Search) -> Fit:
        checkpoint()
        steps = stepwise(grams, len(self.rows), self.data.lags, search)
        weights = steps.weights[steps.count].copy()
        # Differences between wells say little of the constant, so it is set by the mean.
        fitted = (self.data.design @ weights.astype(np.float32))[self.rows]
        weights[0] += self._centre - fitted.mean(dtype=np.float64)
        return Fit(steps, weights, steps.error)

    def _residuals(self, fit: Fit) -> Array:
        residuals = np.zeros(len(self._target))
        residuals[self.rows] = fit.residuals(self.data)[self.rows]
        return residuals

    def _grams(self, kriging: sparse.csr_array | None) -> Array:
        """Each fold's Gram matrix of design and target, less what kriging predicts of them."""
        return np.array(
            [self._gram(np.flatnonzero(self.folds == f), kriging) for f in np.unique(self.folds)]
        )

    def _gram(self, part: IntArray, kriging: sparse.csr_array | None) -> Array:
        design, target = self.data.design[self.rows[part]], self._target[self.rows[part]]
        if kriging is not None:
            own = kriging[part]
            design, target = design - own @ self.data.seen, target - own @ self._target
        columns = np.column_stack([design, target])
        return np.asarray(columns.T @ columns)


def _inputs(design: Array32, lags: int, steps: Steps) -> Array32:
    return design[:, columns_of(steps.kept, lags, steps.operator_length)]
