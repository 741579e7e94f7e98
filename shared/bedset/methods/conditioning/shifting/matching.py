"""Finds the shift at which two logs agree best, and keeps it only if the gain is beyond chance.

The logs are correlated in windows of a few metres. Each window is a separate witness, so their
scatter says what chance could do, and unlike logs may agree, mirror, or do each in turn.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bedset.core.arrays import Array, IntArray
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.methods.conditioning.resampling import at_depths, averageable

WINDOW_M, FEWEST_IN_WINDOW, FEWEST_WINDOWS = 5.0, 16, 5
FINEST_STEP_M = 0.05
_MOST_STEPS = 200
# Shifts are tried this far past the limit, to tell a peak from a slope that leads beyond it.
_BEYOND_M = 2.0
# In standard errors: the gain over no shift, and over the usual of all the shifts tried.
LEAST_GAIN, LEAST_PEAK = 3.0, 4.0
# No bed is stretched or squeezed by more than this share.
MOST_STRAIN = 0.1
# What a change of shift costs, in one window's correlation for each metre.
_STIFFNESS = 0.6
_WITH_POROSITY = {
    Family.BULK_DENSITY: -1,
    Family.DENSITY_POROSITY: 1,
    Family.NEUTRON: 1,
    Family.SONIC: 1,
    Family.SHEAR_SONIC: 1,
}


@dataclass(frozen=True, eq=False)
class Shift:
    """What was logged at ``from_md_m`` belongs at ``to_md_m``. The end shifts hold beyond them."""

    from_md_m: Array
    to_md_m: Array

    def at(self, md_m: Array) -> Array:
        """How far down the readings that belong at these depths are moved."""
        return np.interp(md_m, self.to_md_m, self.to_md_m - self.from_md_m)


@dataclass(frozen=True, eq=False)
class Match:
    """``method`` is "block", "stretch" or "none". The agreements are mean correlations."""

    method: str
    shift: Shift
    before: float
    after: float
    is_at_limit: bool = False


def match_logs(
    moving: Log, reference: Log, *, max_shift_m: float = 5.0, stretch: bool = False
) -> Match | None:
    """The shift of the one curve in ``moving``; None if it shares too little depth to judge."""
    step_m = max(min(moving.step_m, reference.step_m), FINEST_STEP_M, max_shift_m / _MOST_STEPS)
    allowed = int(max_shift_m / step_m + 1e-6)
    reach = allowed + max(round(_BEYOND_M / step_m), 4)
    size = max(round(WINDOW_M / step_m), FEWEST_IN_WINDOW)
    centres_m, scores = _window_scores(moving, reference, step_m, reach, size)
    if len(scores) < FEWEST_WINDOWS:
        return None
    sign = _polarity(moving.curves[0], reference.curves[0])
    scores = sign * scores if sign else np.abs(scores)
    best = int(scores.mean(axis=0).argmax())
    is_peak = _significance(scores[:, best] - np.median(scores, axis=1)) > LEAST_PEAK
    is_clear = is_peak and _significance(scores[:, best] - scores[:, reach]) > LEAST_GAIN
    is_at_limit = is_clear and abs(best - reach) > allowed
    method = "block" if is_clear and not is_at_limit else "none"
    lags = np.full(len(scores), best if method == "block" else reach)
    bounded = np.where(np.abs(np.arange(-reach, reach + 1)) <= allowed, scores, -np.inf)
    if stretch and not is_at_limit:
        gains = _blind_scores(centres_m, bounded, step_m) - scores[:, lags[0]]
        if _significance(gains) > LEAST_GAIN:
            method, lags = "stretch", _best_path(centres_m, bounded, step_m)
    shift = Shift(centres_m - (lags - reach) * step_m, centres_m)
    after = scores[np.arange(len(scores)), lags].mean()
    return Match(method, shift, float(scores[:, reach].mean()), float(after), is_at_limit)


def _window_scores(
    moving: Log, reference: Log, step_m: float, reach: int, size: int
) -> tuple[Array, Array]:
    """The middle of each window, and its correlation at each shift, from the highest down."""
    top_m = max(moving.md_m[0], reference.md_m[0])
    count = max(int((min(moving.md_m[-1], reference.md_m[-1]) - top_m) / step_m / size), 0)
    md_m = top_m + step_m * np.arange(-reach, count * size + reach)
    own, fixed = (averageable(at_depths(log, md_m).curves[0]) for log in (moving, reference))
    centres_m, scores = [], []
    for start in range(reach, reach + count * size, size):
        shifted = sliding_window_view(own[start - reach : start + size + reach], size)[::-1]
        found = _shapes(shifted) @ _shapes(fixed[None, start : start + size])[0]
        if np.isfinite(found).all() and found.any():
            centres_m.append(md_m[start + size // 2])
            scores.append(found)
    return np.array(centres_m), np.array(scores)


def _polarity(one: Curve, other: Curve) -> int:
    """1 if two logs rise together, -1 if they mirror each other, and 0 if the rock decides."""
    if one.family and one.family == other.family:
        return 1
    return _WITH_POROSITY.get(one.family, 0) * _WITH_POROSITY.get(other.family, 0)


def _shapes(rows: Array) -> Array:
    """Each row less its straight line, which would match at any shift, and of unit length."""
    ramp = np.linspace(-1, 1, rows.shape[1])
    rows = rows - rows.mean(axis=1, keepdims=True)
    rows = rows - np.outer(rows @ ramp / (ramp @ ramp), ramp)
    length = np.linalg.norm(rows, axis=1, keepdims=True)
    return np.asarray(rows / np.where(length < 1e-9, np.inf, length))


def _significance(gains: Array) -> float:
    """The mean in standard errors, widened for a few windows as Student's distribution is."""
    error = gains.std(ddof=1) / np.sqrt(len(gains)) * (1 + 4 / len(gains))
    return float(gains.mean() / (error + 1e-9))


def _blind_scores(centres_m: Array, scores: Array, step_m: float) -> Array:
    """Each window's score at the shift that a path through the windows between gives it."""
    rows, blind = np.arange(len(scores)), np.empty(len(scores), dtype=np.int64)
    for seen in (rows % 2 == 0, rows % 2 == 1):
        path = _best_path(centres_m[seen], scores[seen], step_m)
        blind[~seen] = np.interp(centres_m[~seen], centres_m[seen], path).round()
    return np.asarray(scores[rows, blind])


def _best_path(centres_m: Array, scores: Array, step_m: float) -> IntArray:
    """A shift for each window, by dynamic programming."""
    lags = np.arange(scores.shape[1])
    change_m = np.abs(lags[:, None] - lags) * step_m
    totals, sources = scores[0], []
    for apart_m, own in zip(np.diff(centres_m), scores[1:], strict=True):
        is_allowed = change_m <= MOST_STRAIN * apart_m + 1e-9
        options = np.where(is_allowed, totals - _STIFFNESS * change_m, -np.inf)
        sources.append(options.argmax(axis=1))
        totals = options.max(axis=1) + own
    path = [int(totals.argmax())]
    for source in reversed(sources):
        path.append(int(source[path[-1]]))
    return np.array(path[::-1])
