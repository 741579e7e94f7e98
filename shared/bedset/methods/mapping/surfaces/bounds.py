"""What a well adds to a map when it tells only the least or the most that its value can be."""

import numpy as np
from scipy.special import log_ndtr

from bedset.core.arrays import Array


def within_bounds(estimate: Array, variance: Array, least: Array, most: Array) -> Array:
    """The value to map at each bounded well; NaN where the other wells keep to its bounds anyway.

    It is the mean of the others' estimate, taken as normal, beyond the bound that it breaks.

    >>> found = within_bounds(np.full(2, 20.0), np.ones(2), np.array([5, 30.0]), np.full(2, np.inf))
    >>> found.round(1).tolist()
    [nan, 30.1]
    """
    nearest = np.clip(estimate, least, most)
    deviation = np.sqrt(np.maximum(variance, 1e-18))
    # Further out the mean is at the bound, and the ratio below loses its digits.
    beyond = np.minimum(np.abs(nearest - estimate) / deviation, 1e3)
    excess = np.exp(-(beyond**2) / 2 - log_ndtr(-beyond)) / np.sqrt(2 * np.pi) - beyond
    value = np.clip(nearest + np.sign(nearest - estimate) * excess * deviation, least, most)
    return np.where(np.isclose(nearest, estimate) | np.isnan(estimate), np.nan, value)
