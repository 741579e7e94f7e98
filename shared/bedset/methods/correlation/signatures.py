"""What is compared between wells: a few standardised logs at even steps of vertical depth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.ndimage import uniform_filter1d

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.wells import Top, Well
from bedset.methods.conditioning.resampling import averageable, window_mean
from bedset.methods.conditioning.shared_holes import HolePrint, hole_print
from bedset.methods.facies.features.principal_components import from_correlation

FINEST_STEP_M = 0.25
USUAL_SAMPLES = 1500
LEAST_SAMPLES = 16
# The length, in samples, over which a log's level is taken out to leave its detail.
DETAIL_SAMPLES = 61

# Of each group, the log that most wells have.
USUAL_LOGS = (
    (Family.GAMMA_RAY,),
    (Family.DEEP_RESISTIVITY, Family.MEDIUM_RESISTIVITY),
    (Family.NEUTRON,),
    (Family.BULK_DENSITY, Family.DENSITY_POROSITY),
    (Family.SONIC,),
)
# Once standardised, these logs have the same shape as another, or its mirror image.
_STAND_INS: dict[str, tuple[str, int]] = {
    Family.BULK_DENSITY: (Family.DENSITY_POROSITY, -1),
    Family.DENSITY_POROSITY: (Family.BULK_DENSITY, -1),
    Family.DEEP_RESISTIVITY: (Family.MEDIUM_RESISTIVITY, 1),
}


@dataclass(frozen=True, eq=False)
class Signature:
    """``values`` has a row a log, NaN where missing. Sample k lies ``first_m + k step_m``
    vertically below the depth reference, at the measured depth ``md_m[k]``.

    Only a well that has been picked has a ``hole``, by which its twins are known.
    """

    values: Array32
    md_m: Array
    first_m: float
    step_m: float
    place_m: tuple[float, float]
    kb_m: float
    tops: tuple[Top, ...]
    hole: HolePrint | None = None

    def __len__(self) -> int:
        return len(self.md_m)

    def sample_at(self, md_m: Array) -> Array:
        """The fractional sample at measured depths. Beyond the log the hole runs straight on."""
        return extended(md_m, self.md_m, np.arange(len(self), dtype=float))

    def md_at(self, samples: Array) -> Array:
        return extended(samples, np.arange(len(self), dtype=float), self.md_m)


def extended(at: Array, known: Array, values: Array) -> Array:
    """Linear interpolation that keeps the mean slope beyond the ends.

    >>> extended(np.array([-1.0, 0.5]), np.array([0.0, 1.0]), np.array([10.0, 12.0]))
    array([ 8., 11.])
    """
    slope = (values[-1] - values[0]) / (known[-1] - known[0])
    return np.asarray(
        np.interp(at, known, values) + slope * (at - np.clip(at, known[0], known[-1]))
    )


def usual_curves(counts: Mapping[Any, int], wells: int) -> list[str]:
    """The logs to compare, given how many of the wells have each family."""
    usual = [max(group, key=counts.__getitem__) for group in USUAL_LOGS]
    common = [str(key) for key in usual if 2 * counts[key] >= wells]
    if shared := common or [str(key) for key, count in counts.items() if count > 1]:
        return shared
    raise InsufficientData("No two wells share a known log of the rock. Name the curves.", "curves")


def usual_step(lengths_m: Sequence[float]) -> float:
    """0.25 m, doubled until the median log has at most 1,500 samples.

    >>> usual_step([200, 220]), usual_step([2000])
    (0.25, 2.0)
    """
    doublings = np.ceil(np.log2(max(np.median(lengths_m) / USUAL_SAMPLES / FINEST_STEP_M, 1)))
    return float(FINEST_STEP_M * 2**doublings)


def signature(well: Well, curves: Sequence[str], step_m: float) -> Signature:
    """A well's signature. Each log is standardised within the well, so tools need not agree."""
    log = well.log
    readings = [log.values_or_nan(_source(log, key)[0]) for key in curves]
    logged = log.md_m[np.isfinite(readings).any(axis=0)]
    if not len(logged):
        raise InsufficientData(f"The well has none of the logs compared: {', '.join(curves)}.")
    tvd_m = well.trajectory.tvd_at(logged)
    # Where a well flattens or climbs it meets no deeper rock.
    sinking = np.diff(np.maximum.accumulate(tvd_m), prepend=-np.inf) > 0
    logged, tvd_m = logged[sinking], tvd_m[sinking]
    levels = np.arange(tvd_m[0], tvd_m[-1] + step_m / 100, step_m)
    if len(levels) < LEAST_SAMPLES:
        raise InsufficientData(
            f"The logs span {tvd_m[-1] - tvd_m[0]:.1f} m vertically, too little to correlate."
        )
    md_m = np.interp(levels, tvd_m, logged)
    values = np.array([_standardised(log, key, md_m, step_m) for key in curves], np.float32)
    x_m, y_m = well.position_at(md_m[[len(md_m) // 2]])
    kb_m = np.nan if well.header.kb_m is None else well.header.kb_m
    hole = hole_print(well) if well.tops else None
    return Signature(values, md_m, levels[0], step_m, (x_m[0], y_m[0]), kb_m, well.tops, hole)


def with_detail(values: Array32) -> Array32:
    """The logs, and below them each less its running mean, which lateral change spares."""
    present = np.isfinite(values)
    once = uniform_filter1d(np.array([np.nan_to_num(values), present]), DETAIL_SAMPLES)
    sums, counts = uniform_filter1d(once, DETAIL_SAMPLES)
    detail = values - sums / np.maximum(counts, 1e-6)
    return np.array([*values, *map(_scaled, detail)], np.float32)


def on_first_component(signatures: Sequence[Signature]) -> list[Signature]:
    """Each signature as one curve: the first principal component of the field's logs.

    Bucheb and Evans, section 3.3. A missing value counts as the well's mean.
    """
    moments = sum(np.nan_to_num(one.values) @ np.nan_to_num(one.values).T for one in signatures)
    deviation = np.sqrt(np.maximum(np.diag(moments), 1e-9), dtype=float)
    correlation = moments / np.outer(deviation, deviation)
    loadings = from_correlation(correlation, 0 * deviation, deviation).loadings[0]

    def scores(values: Array32) -> Array32:
        score = np.where(np.isnan(values).all(axis=0), np.nan, loadings @ np.nan_to_num(values))
        return np.array([_scaled(score)], np.float32)

    return [replace(one, values=scores(one.values)) for one in signatures]


def _standardised(log: Log, key: str, md_m: Array, step_m: float) -> Array:
    source, sign = _source(log, key)
    if source not in log:
        return np.full(len(md_m), np.nan)
    curve = log.curve(source)
    means = window_mean(log, curve, md_m, max(step_m, log.step_m))
    return sign * _scaled(averageable(curve.with_values(means)))


def _source(log: Log, key: str) -> tuple[str, int]:
    return (key, 1) if key in log else _STAND_INS.get(key, (key, 1))


def _scaled(values: Array) -> Array:
    """About the median, in units of the spread between the 10th and 90th percentiles."""
    present = values[np.isfinite(values)]
    if len(present) < LEAST_SAMPLES:
        return np.full(len(values), np.nan)
    low, middle, high = np.sort(present)[np.array([1, 5, 9]) * len(present) // 10]
    # The divisor makes a normal distribution's deviation one. A flat line says nothing.
    spread = (high - low) / 2.56 or present.std()
    return np.asarray((values - middle) / (spread if spread > 1e-9 else np.nan))
