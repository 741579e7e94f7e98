"""The background that an inversion starts from: a trend, and the wells' logs kriged about it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.structure.background import Background, fit_background
from bedset.methods.seismic.structure.kriging import Covariance, Layers

# How much of the trend down a well comes from burial. The rest belongs to the layers, and rises
# and falls with them.
_BURIAL_SHARES = (1.0, 0.5, 0.0)
# Kriging does not know that the seismic has noise, nor that away from a well a layer may be a
# little out of place. These are their shares of the variance at a well that is left out.
_NOISE_DOUBT, _PLACE_DOUBT = 0.1, 0.2


@dataclass(frozen=True, eq=False)
class Trend:
    """A line through ``values`` at two ``levels``, held beyond them.

    A level is ``burial`` parts of a sample's number, and the rest of its age.
    """

    burial: float
    levels: Array
    values: Array

    def at(self, ages: Array32) -> Array32:
        samples = np.arange(ages.shape[-1], dtype=np.float32)
        (top, base), (first, last) = self.levels.tolist(), self.values.tolist()
        levels = (self.burial * samples + (1 - self.burial) * ages).clip(top, base)
        return np.asarray(first + (levels - top) * ((last - first) / max(base - top, 1)))


@dataclass(frozen=True, eq=False)
class LowFrequencyModel:
    """Of the logarithm of impedance. It keeps as much of the thin beds as the wells share."""

    trend: Trend
    residuals: Background

    def layers(self, ages: Array32) -> Array32:
        """What the logs are carried along: these ages, or else the samples' numbers."""
        is_dated = self.residuals.along_structure
        return ages if is_dated else np.arange(ages.shape[1], dtype=np.float32)[None]

    def at(self, positions_m: Array, ages: Array32) -> Array32:
        ages = self.layers(ages)
        return self.trend.at(ages) + self.residuals.at(positions_m, ages)

    def doubt(self, positions_m: Array) -> Array:
        return doubt_of(self.residuals, positions_m)


def doubt_of(kriged: Background, positions_m: Array) -> Array:
    """The variance of an inversion's error at these places, over that at a well left out."""
    away = cdist(positions_m, kriged.positions_m).min(axis=1) / kriged.covariance.own_range_m
    least = _NOISE_DOUBT + _PLACE_DOUBT * (1 - np.exp(-2 * away))
    return np.asarray(least + (1 - least) * kriged.relative_error(positions_m) ** 2)


@dataclass(frozen=True, eq=False)
class _Trial:
    trend: Trend
    layers: Layers
    covariance: Covariance
    along_structure: bool
    residuals: Array
    misses: Array


def fit_low_frequencies(
    logs: Array, positions_m: Array, ages: Array32 | None
) -> tuple[LowFrequencyModel, Array]:
    """The model that best predicts each well from the others, and what it then misses of each.

    ``logs`` and ``ages`` have a row a well. The misses are NaN where the logs are.
    """
    flat = np.tile(np.arange(logs.shape[1], dtype=np.float32), (len(logs), 1))
    trials = _trials(logs, positions_m, flat, False, [1.0])
    if ages is not None and len(logs) > 1:
        trials += _trials(logs, positions_m, ages, True, _BURIAL_SHARES)
    best = min(trials, key=lambda trial: float(trial.misses @ trial.misses))
    residuals = fit_background(best.layers, best.covariance, best.residuals, best.along_structure)
    misses = np.full(logs.shape, np.nan)
    misses[np.isfinite(logs)] = best.misses
    return LowFrequencyModel(best.trend, residuals), misses


def _trials(
    logs: Array, positions_m: Array, ages: Array32, along_structure: bool, shares: Sequence[float]
) -> list[_Trial]:
    known, wells = np.isfinite(logs), range(len(logs))
    layers = Layers(positions_m, [ages[well, known[well]].astype(float) for well in wells])
    trends = [_trend(logs, ages, share) for share in shares]
    residuals = [(logs - trend.at(ages))[known] for trend in trends]
    covariance = layers.best_covariance(residuals[len(shares) // 2], wells)
    kriging = layers.blind(covariance, wells, wells) if len(logs) > 1 else None
    return [
        _Trial(trend, layers, covariance, along_structure, own, own - _kriged(kriging, own))
        for trend, own in zip(trends, residuals, strict=True)
    ]


def _kriged(kriging: sparse.csr_array | None, values: Array) -> Array:
    return np.zeros_like(values) if kriging is None else np.asarray(kriging @ values)


def _trend(logs: Array, ages: Array32, burial: float) -> Trend:
    known = np.isfinite(logs)
    levels = (burial * np.arange(logs.shape[1]) + (1 - burial) * ages)[known]
    ends = np.array([levels.min(), levels.max()])
    return Trend(burial, ends, np.polyval(np.polyfit(levels, logs[known], 1), ends))
