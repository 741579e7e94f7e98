"""Squaring logs: finding beds, and giving each its mean (Bucheb 1991, ch. 2)."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array, IntArray, runs
from bedset.core.errors import InsufficientData
from bedset.core.logs import Log
from bedset.methods.facies.features.principal_components import principal_components


def first_component(curves: Sequence[Array]) -> Array:
    """The first principal component of curves, in which a missing value counts as the mean."""
    if not curves:
        raise InsufficientData("There is no log of the rock to find beds in.")
    values = np.column_stack(curves)
    filled = np.where(np.isnan(values), np.nanmean(values, axis=0), values)
    scores = principal_components(filled).scores(filled)[:, 0]
    return np.where(np.isnan(values).all(axis=1), np.nan, scores)


def beds_from_steps(
    log: Log, component: Array, *, min_thickness_m: float = 0.6, min_step: float = 0.3
) -> IntArray:
    """A bed number for each sample, from steps in a curve such as the first principal component.

    A boundary is a peak in the difference between the means just above and just below, of at least
    ``min_step`` standard deviations. Gaps and missing values end a bed too.
    """
    from scipy.signal import find_peaks

    known = np.isfinite(component)
    starts = np.append(True, log.gaps | (known[1:] != known[:-1]))
    width = max(round(min_thickness_m / log.step_m), 1) if log.step_m else 1
    least = min_step * np.std(component[known]) if known.any() else 0.0
    edge = np.repeat([1.0, -1.0], width) / width
    for run in runs(known):
        padded = np.pad(component[run], (width, width - 1), mode="edge")
        steps = np.abs(np.convolve(padded, edge, mode="valid"))
        starts[run.start + find_peaks(steps, height=least, distance=width)[0]] = True
    return np.cumsum(starts)


def beds_from_labels(labels: IntArray, elsewhere: IntArray) -> IntArray:
    """Beds that follow labels such as core facies, and other beds where the label is negative.

    >>> beds_from_labels(np.array([0, 0, 1, -1, -1]), np.array([1, 2, 2, 2, 3]))
    array([1, 1, 2, 3, 4])
    """
    keys = np.where(labels >= 0, labels, -elsewhere)
    return np.cumsum(np.append(True, keys[1:] != keys[:-1]))


def block(values: Array, beds: IntArray, thickness_m: Array) -> Array:
    """Each value replaced by its bed's thickness-weighted mean. Missing values stay missing."""
    known = np.isfinite(values)
    weight = np.where(known, np.maximum(thickness_m, 1e-9), 0.0)
    totals = np.bincount(beds, np.where(known, values, 0.0) * weight)
    means = totals / np.maximum(np.bincount(beds, weight), 1e-12)
    return np.where(known, means[beds], np.nan)
