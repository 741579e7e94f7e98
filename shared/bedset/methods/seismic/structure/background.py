"""The wells' residuals, kriged to any trace."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.structure.geological_time import sampled
from bedset.methods.seismic.structure.kriging import Covariance, Layers

AGE_STEP = 0.25
FADE_SAMPLES = 12.0  # beyond the wells' ends, their last residuals fade over a few times this


@dataclass(frozen=True, eq=False)
class Background:
    """Kriging in its dual form: a value is ``sum_w covariance(distance_w) duals[w, age]``.

    ``precision`` inverts the wells' covariance matrix. ``along_structure`` says whether ages are
    the seismic's, or just sample numbers.
    """

    covariance: Covariance
    positions_m: Array
    duals: Array32
    precision: Array
    first_age: float
    along_structure: bool

    def at(self, positions_m: Array, ages: Array32) -> Array32:
        """The kriged residual for traces at these places, whose samples have these ages."""
        layers = self._towards(positions_m).astype(np.float32) @ self.duals
        return sampled(layers, np.arange(len(layers)), (ages - self.first_age) / AGE_STEP)

    def relative_error(self, positions_m: Array) -> Array:
        """The kriging standard deviation, over its usual value at a well that is left out."""
        towards = self._towards(positions_m)
        variance = 1 - np.sum((towards @ self.precision) * towards, axis=1)
        return np.asarray(np.sqrt(variance.clip(0) / np.mean(1 / np.diag(self.precision))))

    def _towards(self, positions_m: Array) -> Array:
        return self.covariance.at(cdist(positions_m, self.positions_m))


def fit_background(
    layers: Layers, covariance: Covariance, residuals: Array, along_structure: bool
) -> Background:
    wells, ages = range(len(layers.ages)), layers.axis(AGE_STEP, margin=4 * FADE_SAMPLES)
    values = np.concatenate([layers.resampled(residuals, [well], ages) for well in wells])
    present, known = np.isfinite(values), np.nan_to_num(values)
    # A gap filled with its own kriged value changes no estimate, and one system then serves all.
    filled = known.copy()
    for well in wells:
        near, gaps = layers.neighbours(well, wells), ~present[well]
        weights = layers.weights(covariance, well, near, present[near][:, gaps].T)
        filled[well, gaps] = np.sum(weights * known[near][:, gaps].T, axis=1)
    precision: Array = np.linalg.inv(covariance.among(layers.distances_m)).astype(np.float64)
    duals = (precision @ _faded(filled, present.any(axis=0).astype(float))).astype(np.float32)
    return Background(
        covariance, layers.positions_m, duals, precision, float(ages[0]), along_structure
    )


def _faded(values: Array, covered: Array) -> Array:
    """Values carried a little way into the ages that no well reaches, so that no step shows."""
    width = FADE_SAMPLES / AGE_STEP
    support = ndimage.gaussian_filter1d(covered, width)
    return np.where(covered, values, ndimage.gaussian_filter1d(values, width) / (support + 0.05))
