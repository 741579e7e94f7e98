"""What a learner reads of a well, and how missing and wild readings are made fit for it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.families import CANONICAL_UNITS, LOGARITHMIC, RESISTIVITIES, Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well
from bedset.methods.conditioning.density import with_bulk_density
from bedset.methods.conditioning.resampling import smooth

DEPTH = "depth"
GAMMA_INDEX = "gamma_ray_index"  # between the well's own levels, so free of its calibration
CONTEXT_M = 2.0
# A reading may lie this share of the training range outside it. One further out is drawn in.
REACH = 0.25
# No rock or fluid reads outside these, in canonical units.
PHYSICAL: dict[str, tuple[float, float]] = {
    **{family: (0.0, 1.0) for family, unit in CANONICAL_UNITS.items() if unit == "v/v"},
    Family.NEUTRON: (-0.15, 1.0),
    Family.DENSITY_POROSITY: (-0.5, 1.0),
    Family.BULK_DENSITY: (1.0, 3.5),
    Family.SONIC: (35.0, 240.0),
    Family.SHEAR_SONIC: (60.0, 1200.0),
    Family.GAMMA_RAY: (0.0, np.inf),
    Family.PHOTOELECTRIC: (0.0, np.inf),
}
# How far sound tools differ between wells, as a standard deviation; resistivity in decades.
TOOL_ERRORS: dict[str, float] = {
    Family.GAMMA_RAY: 6.0,
    Family.BULK_DENSITY: 0.015,
    Family.NEUTRON: 0.015,
    Family.SONIC: 2.0,
    Family.SHEAR_SONIC: 5.0,
    Family.PHOTOELECTRIC: 1.5,  # barite in the mud
    Family.SPONTANEOUS_POTENTIAL: 20.0,
    **dict.fromkeys(RESISTIVITIES, 0.08),
}


def read_features(well: Well, inputs: Sequence[str]) -> Array:
    """Two columns an input: its value, and its mean over a few metres."""
    log = with_bulk_density(well).log
    columns = []
    for key in inputs:
        curve = log.find(key) or Curve(key, np.full(len(log), np.nan))
        if key == DEPTH:
            curve = Curve(DEPTH, well.tvdss_at(log.md_m))
        elif key == GAMMA_INDEX:
            curve = Curve(key, _gamma_index(log))
        curve = Curve(key, _comparable(curve))
        columns += [curve.values, smooth(log, curve, window_m=CONTEXT_M).values]
    return np.column_stack(columns)


def has_logs(features: Array, inputs: Sequence[str]) -> Mask:
    """For each sample, whether any input but depth has a value."""
    return np.asarray(np.isfinite(features[:, ::2][:, np.array(inputs) != DEPTH]).any(axis=1))


def _gamma_index(log: Log) -> Array:
    """0 at the 5th percentile and 1 at the 95th, over the interval that has a density."""
    gamma_ray = log.values_or_nan(Family.GAMMA_RAY)
    known = np.isfinite(gamma_ray)
    beside = known & np.isfinite(log.values_or_nan(Family.BULK_DENSITY))
    if not known.any():
        return gamma_ray
    low, high = np.percentile(gamma_ray[beside if beside.any() else known], [5, 95])
    return np.asarray((gamma_ray - low) / (high - low if high > low else np.nan))


def _comparable(curve: Curve) -> Array:
    """Values that mean the same in every well. SP has no zero, and a dead tool reads nothing."""
    least, most = PHYSICAL.get(curve.family, (-np.inf, np.inf))
    is_possible = np.isfinite(curve.values) & (curve.values >= least) & (curve.values <= most)
    values = np.where(is_possible, curve.values, np.nan)
    if not is_possible.any() or (curve.family in TOOL_ERRORS and not np.ptp(values[is_possible])):
        return np.full(len(values), np.nan)
    if curve.family in LOGARITHMIC:
        return np.log10(np.where(values > 0, values, np.nan))
    if curve.family == Family.SPONTANEOUS_POTENTIAL:
        return np.asarray(values - np.nanpercentile(values, 75))
    return values


@dataclass(frozen=True, eq=False)
class FeatureScale:
    """The range, mean and covariance of the features in training."""

    low: Array
    high: Array
    mean: Array
    deviation: Array
    correlation: Array

    @classmethod
    def of(cls, features: Array) -> "FeatureScale":
        features = np.where(np.isnan(features).all(axis=0), 0.0, features)
        low, high = np.nanpercentile(features, [0.5, 99.5], axis=0)
        features = np.clip(features, low, high)
        mean, deviation = np.nanmean(features, axis=0), np.nanstd(features, axis=0)
        deviation = np.where(deviation > 1e-12, deviation, 1.0)
        known = np.isfinite(features).astype(float)
        scores = np.nan_to_num((features - mean) / deviation)
        # Pairs of logs overlap in different samples, which can leave negative variances.
        variances, axes = np.linalg.eigh(scores.T @ scores / np.maximum(known.T @ known, 1))
        correlation = (axes * np.maximum(variances, 0.02)) @ axes.T
        return cls(low, high, mean, deviation, correlation)

    def is_beyond(self, features: Array) -> Mask:
        """For each sample, whether any log's running mean lies well outside the training range."""
        return np.asarray((np.abs(self._drawn_in(features) - features) > 0)[:, 1::2].any(axis=1))

    def scores(self, features: Array, reach: float = REACH) -> Array:
        """Standard scores. A missing one is what the others imply: ``S_mk S_kk^-1 z_k``."""
        scores = (self._drawn_in(features, reach) - self.mean) / self.deviation
        missing = np.isnan(scores)
        _, first, pattern = np.unique(
            np.packbits(missing, axis=1), axis=0, return_index=True, return_inverse=True
        )
        for number, lacks in enumerate(missing[first]):
            if lacks.any():
                rows, own = pattern.ravel() == number, self.correlation[~lacks]
                weights = np.linalg.solve(own[:, ~lacks], own[:, lacks])
                scores[np.ix_(rows, lacks)] = scores[np.ix_(rows, ~lacks)] @ weights
        return np.asarray(scores)

    def _drawn_in(self, features: Array, reach: float = REACH) -> Array:
        margin = reach * (self.high - self.low)
        return np.asarray(np.clip(features, self.low - margin, self.high + margin))
