"""Turns the spread of a pick's evidence into a range that holds the top four times in five.

The scale is found by split conformal calibration on the given tops, each predicted with its well
left out. Some tops are harder than their evidence shows, so each has a factor of its own.
"""

import numpy as np

from bedset.core.arrays import Array

COVERAGE = 0.8
# The quantiles this near to it are averaged, since any one of them hangs on a single pick.
BAND = 0.08
# No pick is sharper than its samples.
LEAST_SPREAD = 0.5
# The scale that is assumed until given tops say otherwise, and how many of them it is worth.
USUAL_SCALE, USUAL_WORTH = 1.5, 5
# A top's own factor counts for half when it is given in this many wells.
OWN_WORTH = 8
# Uncertainties are powers of this, so that a slight change elsewhere in the field moves few.
LADDER = 2**0.25


def calibrated_scales(errors: Array, spread: Array) -> Array:
    """For each top, the factor from spread to uncertainty. Arguments are by well and top.

    >>> calibrated_scales(np.full((3, 1), np.nan), np.ones((3, 1)))
    array([1.5])
    """
    ratios = np.log((np.abs(errors) + 0.1) / (spread + LEAST_SPREAD))
    tested = np.isfinite(ratios)
    count = int(tested.sum())
    if not count:
        return np.full(errors.shape[1], USUAL_SCALE)
    departures = np.where(tested, ratios - ratios[tested].mean(), 0)
    own = departures.sum(axis=0) / (tested.sum(axis=0) + OWN_WORTH)
    level = min(COVERAGE * (count + 1) / count, 1.0)
    levels = level + min(BAND, 1 - level) * np.linspace(-1, 1, 101)
    found = np.quantile((ratios - own)[tested], levels).mean()
    common = (count * found + USUAL_WORTH * np.log(USUAL_SCALE)) / (count + USUAL_WORTH)
    return np.asarray(np.exp(common + own))


def uncertainty(spread: Array, scales: Array) -> Array:
    """The half-width of the range, in the units of ``spread``."""
    widths = (spread + LEAST_SPREAD) * scales
    return np.asarray(LADDER ** np.rint(np.log(widths) / np.log(LADDER)))
