"""Porosity or shale volume as a line on the logs' first principal component, facies by facies.

Bucheb 1991, section 4.3; Bucheb and Evans, section 3.2.
"""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.methods.facies.features.principal_components import principal_components

# A facies with fewer samples has no component of its own.
LEAST_SAMPLES = 10


@dataclass(frozen=True)
class Agreement:
    """Of an estimate with the truth. The line of one against the other is ideally at 45 degrees."""

    count: int
    rms: float
    correlation: float
    angle_deg: float


def agreement(estimate: Array, truth: Array) -> Agreement:
    """
    >>> round(agreement(np.array([1.0, 2, 3]), np.array([1.0, 2, 3])).angle_deg)
    45
    """
    both = np.isfinite(estimate + truth)
    estimate, truth = estimate[both], truth[both]
    rms = float(np.sqrt(np.mean((estimate - truth) ** 2))) if both.any() else np.nan
    if len(truth) < 2 or not truth.std() * estimate.std():
        return Agreement(len(truth), rms, np.nan, np.nan)
    correlation = float(np.corrcoef(estimate, truth)[0, 1])
    slope = correlation * estimate.std() / truth.std()
    return Agreement(len(truth), rms, correlation, float(np.degrees(np.arctan(slope))))


def quick_look(logs: Array, facies: IntArray, count: int, rows: IntArray, known: Array) -> Array:
    """The estimate at every sample, in a row for each of ``count`` facies that it might be.

    ``logs`` has a column a log, and the value is ``known`` at ``rows``. A facies with two
    different known values has its own component and line; any other takes the whole well's.
    """
    whole = _line(logs, logs, rows, known)
    estimates = np.tile(np.full(len(logs), np.nan) if whole is None else whole, (count, 1))
    for place in np.unique(facies[rows]):
        inside = facies[rows] == place
        own = _line(logs, logs[facies == place], rows[inside], known[inside])
        estimates[place] = estimates[place] if own is None else own
    return estimates


def _line(logs: Array, population: Array, rows: IntArray, known: Array) -> Array | None:
    if np.isfinite(population).all(axis=1).sum() < LEAST_SAMPLES:
        return None
    component = principal_components(population).scores(logs)[:, 0]
    usable = np.isfinite(component[rows] + known)
    scores, values = component[rows][usable], known[usable]
    if len(values) < 2 or not np.ptp(values) or np.ptp(scores) < 1e-9:
        return None
    return np.asarray(np.polyval(np.polyfit(scores, values, 1), component))
