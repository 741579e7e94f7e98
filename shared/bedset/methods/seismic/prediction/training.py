"""Trains a seismic model, and measures it on wells that none of its choices saw."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array, nearest
from bedset.core.errors import InsufficientData
from bedset.core.volumes import Geometry
from bedset.methods.seismic.inversion.fitting import InvertedWells
from bedset.methods.seismic.prediction.fitting import Fit
from bedset.methods.seismic.prediction.model import Predictor, SeismicModel
from bedset.methods.seismic.prediction.regression import Regression
from bedset.methods.seismic.prediction.stepwise import columns_of
from bedset.methods.seismic.prediction.survey import Prepared, SurveyAtWells
from bedset.methods.seismic.prediction.targets import Target
from bedset.methods.seismic.prediction.training_set import TrainingSet
from bedset.methods.seismic.prediction.validation import Options, fit_all
from bedset.methods.seismic.structure.background import fit_background
from bedset.methods.seismic.structure.surfaces import Window

ERROR_WINDOW_SAMPLES = 10.0


@dataclass(frozen=True, eq=False)
class Training:
    """``fits`` and ``blind`` are by component, as in ``Fits``.

    ``blind`` predicts each row of ``data`` with every choice made afresh without its well.
    ``inverted`` is fitted to all wells, but its ``blind`` and ``background`` are made afresh too.
    """

    data: TrainingSet
    fits: Mapping[str, Fit]
    blind: Mapping[str, Array]
    inverted: InvertedWells | None
    prepared: Prepared

    def model(self, target: Target, geometry: Geometry, window: Window) -> SeismicModel:
        return SeismicModel(
            {
                component: self.predictor(component)
                for component in self.fits
                if component != "trend"
            },
            self.prepared.structure,
            geometry.samples,
            geometry.first,
            geometry.step,
            target.transform,
            *target.bounds(self.data.target),
            window,
            self.inverted.inversion if self.inverted else None,
            self.prepared.smoothing,
            self.prepared.steering,
        )

    def predictor(self, component: str) -> Predictor:
        fit, data = self.fits[component], self.data
        regression, network, background = self._regression(fit), fit.network, None
        if network:
            kept, length = fit.steps.kept, fit.steps.operator_length
            centres = data.centres[kept].repeat(length).astype(np.float32)
            spreads = data.spreads[kept].repeat(length).astype(np.float32)
            network = replace(network, centres=centres, scales=network.scales / spreads)
        if fit.covariance:
            layers, residuals = data.layers[fit.along_structure], fit.residuals(data)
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


def train(survey: SurveyAtWells, target: Target, options: Options) -> Training:
    """Fit on all wells, and again without each fold of them for the nested blind prediction."""
    if len(everyone := list(range(len(survey.learners)))) < 2:
        raise InsufficientData(
            f"A model is judged on wells that are left out, so it needs two with {target.mnemonic} "
            f"in the window, on live traces; there {'is one' if everyone else 'are none'}."
        )
    prepared = survey.prepared(everyone)
    data = prepared.data
    if not np.ptp(data.target) > 0:
        raise InsufficientData("The target has one value throughout, so there is nothing to learn.")
    whole, folds = fit_all(data, everyone, target, options), data.folds(everyone)
    blind = {component: np.empty(len(data.target)) for component in whole.components}
    for fold in np.unique(folds):
        held = np.unique(data.well_of[folds == fold]).tolist()
        known = sorted(set(everyone) - set(held))
        limits = np.sort(target.transformed(np.array(target.bounds(data.target[folds != fold]))))
        own = fit_all(survey.prepared(known).data, known, target, options)
        for component, values in blind.items():
            fit = own.components.get(component, own.components["trend"])
            values[folds == fold] = fit.blind(own.data, held, known).clip(*limits)
        if whole.inverted:
            whole.inverted.blind[held] = own.inverted.blind[held] if own.inverted else np.nan
            whole.inverted.background[held] = (
                own.inverted.background[held] if own.inverted else np.nan
            )
    return Training(whole.data, whole.components, blind, whole.inverted, prepared)
