"""Moving a log to other depths without bridging a gap or averaging a code."""

import numpy as np

from bedset.core.arrays import Array, nearest
from bedset.core.errors import InvalidInput, LimitExceeded
from bedset.core.families import LOGARITHMIC
from bedset.core.logs import Curve, Log

# Depths closer than this are one depth: files print them to a tenth of a millimetre.
SAME_DEPTH_M = 1e-4
# The step for a log of beds, which has none of its own.
BLOCKED_STEP_M = 0.1
MOST_SAMPLES = 20_000_000
# What a resistivity or permeability of zero is taken as, to have a logarithm.
_LEAST = 1e-4


def at_depths(log: Log, md_m: Array) -> Log:
    """The log at other depths: linear between samples, and the nearest sample for codes.

    In a log that has a row only where a code changes, the code holds down to the next row.
    A depth between a value and a missing one, inside a gap or beyond the ends is missing.

    >>> log = Log(np.array([0.0, 1, 2]), (Curve("GR", np.array([10.5, 20.5, np.nan])),))
    >>> at_depths(log, np.array([0.5, 1, 1.5]))["GR"]
    array([15.5, 20.5,  nan])
    """
    if np.array_equal(log.md_m, md_m):
        return log
    if not len(log):
        return Log(md_m, tuple(c.with_values(np.full(len(md_m), np.nan)) for c in log.curves))
    closest = nearest(log.md_m, md_m)
    exact = np.abs(log.md_m[closest] - md_m) <= SAME_DEPTH_M
    above = np.searchsorted(log.md_m, md_m, side="right") - 1
    cell = np.where(exact, closest, above.clip(0)) if log.is_blocked else closest
    top, base = log.cells_m
    in_cell = exact | ((md_m >= top[cell]) & (md_m <= base[cell]))
    # The two entries added stand for the depths below the last sample and above the first.
    bridged = np.append(log.gaps, [True, True])[above]

    def moved(curve: Curve) -> Array:
        if curve.is_discrete:
            return np.where(in_cell, curve.values[cell], np.nan)
        between = restored(curve, np.interp(md_m, log.md_m, averageable(curve)))
        return np.where(exact, curve.values[closest], np.where(bridged, np.nan, between))

    return Log(md_m, tuple(curve.with_values(moved(curve)) for curve in log.curves))


def resample(log: Log, step_m: float | None = None) -> Log:
    """The log on whole multiples of a step, by default its own usual one.

    A coarser step takes the mean over each new cell, so that thin beds do not alias.
    Resistivity and permeability are averaged as logarithms.
    """
    if step_m is not None and not SAME_DEPTH_M * 10 <= step_m < np.inf:
        raise InvalidInput(f"step_m must be 0.001 m or more, not {step_m}.", "step_m")
    if len(log) < 2:
        return log
    step = step_m or (BLOCKED_STEP_M if log.is_blocked else round(log.step_m, 4)) or SAME_DEPTH_M
    first = np.ceil((log.md_m[0] - SAME_DEPTH_M) / step)
    last = np.floor((log.md_m[-1] + SAME_DEPTH_M) / step)
    if last - first > MOST_SAMPLES:
        raise LimitExceeded(f"A step of {step} m gives over {MOST_SAMPLES:,} samples.", "step_m")
    if last < first:
        raise InvalidInput(f"A step of {step} m is longer than the whole log.", "step_m")
    md_m = np.round(np.arange(first, last + 1) * step, 6)
    sampled = at_depths(log, md_m)
    if step < 1.5 * log.step_m:
        return sampled
    averaged = (
        new.with_values(np.where(np.isnan(new.values), np.nan, window_mean(log, old, md_m, step)))
        for old, new in zip(log.curves, sampled.curves, strict=True)
        if not old.is_discrete
    )
    return sampled.with_curves(*averaged)


def window_mean(log: Log, curve: Curve, md_m: Array, length_m: float) -> Array:
    """The thickness-weighted mean of a curve's values in a window centred on each depth."""
    values = averageable(curve)
    weight = np.where(np.isfinite(values), log.thickness_m, 0.0)
    edges = np.column_stack(log.cells_m).ravel()

    def over_window(amounts: Array) -> Array:
        running = np.repeat(np.append(0.0, np.cumsum(amounts)), 2)[1:-1]
        below, above = (np.interp(md_m + side * length_m / 2, edges, running) for side in (1, -1))
        return np.asarray(below - above)

    # Sums are taken about the first value, to keep the digits of coordinates and depths.
    origin = values[np.argmax(weight > 0)] if weight.any() else 0.0
    covered = over_window(weight)
    total = over_window(np.where(weight > 0, values - origin, 0.0) * weight)
    return restored(curve, origin + total / np.where(covered > 1e-9, covered, np.nan))


def smooth(log: Log, curve: Curve, *, window_m: float = 0.6) -> Curve:
    """A curve's moving average. Missing values stay missing."""
    means = window_mean(log, curve, log.md_m, window_m)
    return curve.with_values(np.where(np.isnan(curve.values), np.nan, means))


def averageable(curve: Curve) -> Array:
    """A curve's values on the scale in which means make sense: logarithms, for resistivity."""
    return np.log(np.maximum(curve.values, _LEAST)) if curve.family in LOGARITHMIC else curve.values


def restored(curve: Curve, values: Array) -> Array:
    """The inverse of ``averageable``."""
    return np.exp(values) if curve.family in LOGARITHMIC else values
