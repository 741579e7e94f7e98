"""Trains a seismic model, and measures it on wells that none of its choices saw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array, nearest
from bedset.core.errors import InsufficientData
from bedset.methods.seismic.prediction.background import fit_background
from bedset.methods.seismic.prediction.fitting import TREND, Fit, Fitter
from bedset.methods.seismic.prediction.model import Predictor
from bedset.methods.seismic.prediction.regression import Regression
from bedset.methods.seismic.prediction.stepwise import Search, columns_of
from bedset.methods.seismic.prediction.targets import Target
from bedset.methods.seismic.prediction.training_set import TrainingSet, WellSamples

ERROR_WINDOW_SAMPLES = 10.0

_MEAN = Search(candidates=[], operator_lengths=[1], steps=0)


@dataclass(frozen=True)
class Options:
    """``attributes`` are the candidates. ``attribute_count`` fixes how many are kept."""

    attributes: Sequence[str]
    transforms: Sequence[str] = ()
    operator_lengths: Sequence[int] = (1, 3, 5, 7, 9)
    max_attributes: int = 10
    attribute_count: int = 0
    detrend: bool = False
    network: bool = False


@dataclass(frozen=True, eq=False)
class Training:
    """``fits`` and ``blind`` are by component: "combined", "attributes", "wells" and "trend".

    The last two use no seismic: a line in time, with and without its residuals kriged at constant
    time. ``blind`` predicts each row of ``data`` with every choice made afresh without its well.
    """

    data: TrainingSet
    fits: Mapping[str, Fit]
    blind: Mapping[str, Array]

    def predictor(self, component: str) -> Predictor:
        fit, data = self.fits[component], self.data
        regression, network, background = self._regression(fit), fit.network, None
        if network:
            kept, length = fit.steps.kept, fit.steps.operator_length
            centres = data.centres[kept].repeat(length).astype(np.float32)
            spreads = data.spreads[kept].repeat(length).astype(np.float32)
            network = replace(network, centres=centres, scales=network.scales / spreads)
        if fit.covariance:
            layers, residuals = data.layers[fit.along_structure], data.target.copy()
            residuals -= fit.from_attributes(data)
            background = fit_background(layers, fit.covariance, residuals, fit.along_structure)
        return Predictor(regression, *self._error_by_age(component), network, background)

    def step_errors_by_well(self) -> Array:
        """The plain regression's validation RMS, by well and by the number of attributes."""
        data, steps = self.data, self.fits["attributes"].steps
        wells, target = range(len(data.wells)), data.target - data.target.mean()
        folds, errors = data.folds(wells), []
        for rows in (data.rows([well]) for well in wells):
            misfit = data.design[rows] @ steps.blind_weights[folds[rows[0]]].T - target[rows, None]
            errors.append(np.sqrt(np.mean(misfit**2, axis=0)))
        return np.array(errors)

    def _regression(self, fit: Fit) -> Regression:
        """The fit's weights, for attributes that have not been standardised."""
        data, kept = self.data, fit.steps.kept
        weights = fit.weights[columns_of(kept, data.lags, fit.steps.operator_length)]
        weights /= data.spreads[kept, None]
        intercept = fit.weights[0] - weights.sum(axis=1) @ data.centres[kept]
        return Regression(tuple(data.features[k] for k in kept), weights, float(intercept))

    def _error_by_age(self, component: str) -> tuple[Array, float]:
        """The blind RMS near each age, and the first age. Far from any log it is all unknown."""
        data, squares = self.data, (self.blind[component] - self.data.target) ** 2
        layers = data.layers[self.fits[component].along_structure]
        axis = layers.axis(margin=5 * ERROR_WINDOW_SAMPLES)
        bins = nearest(axis, np.concatenate(layers.ages))
        sums, counts = (
            ndimage.gaussian_filter1d(np.bincount(bins, weights, len(axis)), ERROR_WINDOW_SAMPLES)
            for weights in (squares, np.ones(len(squares)))
        )
        unknown = data.target.var() + squares.mean()
        local = (sums + squares.mean()) / (counts + 1)
        return np.sqrt(local + (unknown - local).clip(0) * np.exp(-8 * counts)), float(axis[0])


def train(wells: Sequence[WellSamples], target: Target, options: Options) -> Training:
    """Fit on all wells, and again without each fold of them for the nested blind prediction."""
    if len(wells) < 2:
        raise InsufficientData(
            f"A model is judged on wells that are left out, so it needs two with {target.mnemonic} "
            f"in the window, on live traces; there {'is one' if wells else 'are none'}."
        )
    data = TrainingSet(wells, options.transforms, max(options.operator_lengths))
    if not np.ptp(data.target) > 0:
        raise InsufficientData("The target has one value throughout, so there is nothing to learn.")
    everyone = list(range(len(wells)))
    fits, folds = _fits(data, everyone, options), data.folds(everyone)
    blind = {component: np.empty(len(data.target)) for component in fits}
    for fold in np.unique(folds):
        held = np.unique(data.well_of[folds == fold]).tolist()
        known = sorted(set(everyone) - set(held))
        limits = np.sort(target.transformed(np.array(target.bounds(data.target[folds != fold]))))
        for component, fit in _fits(data, known, options).items():
            blind[component][folds == fold] = fit.blind(data, held, known).clip(*limits)
    return Training(data, fits, blind)


def _fits(data: TrainingSet, wells: list[int], options: Options) -> dict[str, Fit]:
    search = Search(
        [k for k, feature in enumerate(data.features) if feature.attribute in options.attributes],
        options.operator_lengths,
        options.attribute_count or options.max_attributes,
        forced=[0] if options.detrend else [],
        keep_all=options.attribute_count > 0,
    )
    fitter = Fitter(data, wells)
    trend, attributes = fitter.regression(TREND), fitter.regression(search)
    if options.network:
        removed = replace(TREND, keep_all=True) if options.detrend else _MEAN
        attributes = fitter.network(attributes, fitter.regression(removed))
    kriged = fitter.kriged(trend, along_structure=False) if len(wells) > 1 else trend
    together = fitter.together(attributes, search)
    # A model that the user has specified is not set aside for one that uses no seismic.
    if options.attribute_count or options.network:
        combined = fitter.choose(attributes, together)
    else:
        combined = fitter.choose(trend, [kriged, attributes, *together])
    return {"combined": combined, "attributes": attributes, "wells": kriged, "trend": trend}
