"""Readings that no rock gave: a stuck or resting tool, and gaps filled with a straight line."""

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.methods.petrophysics.screening.windows import lasting, percentile

LEAST_FLAT_M, LEAST_RAMP_M, LEAST_PICK_UP_M = 3.0, 6.0, 1.0
# A curve with no live stretch this long was blocked or modelled, and is flat by design.
LEAST_LIVE_M = 30.0
_LEAST_SAMPLES = 8


def flat_readings(md_m: Array, values: Array, step_m: float) -> tuple[Mask, Mask]:
    """Where a curve is flat or dead straight; and where it is flat at its foot, before pick-up.

    >>> values = np.random.default_rng(0).normal(2.4, 0.05, 600)
    >>> values[100:150], values[-20:] = np.linspace(2.3, 2.5, 50), 2.1
    >>> [int(found.sum()) for found in flat_readings(np.arange(600) * 0.15, values, 0.15)]
    [50, 20]
    """
    flat, pick_up = np.zeros((2, len(values)), dtype=bool)
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 3 * _LEAST_SAMPLES:
        return flat, pick_up
    own, depth_m = values[known], md_m[known]
    changes = np.diff(own)
    # Resampling leaves a constant with a jitter in its last digits.
    is_level = np.abs(changes) <= 1e-5 * np.abs(own[1:])
    if is_level.all() or _is_blocked(depth_m[1:], is_level):
        return flat, pick_up
    is_moving = ~is_level
    rounding = float(np.abs(changes[is_moving]).min())
    # A curve that is coarsely rounded may well hold one value through a uniform bed.
    is_level &= (np.abs(own[1:]) > 50 * rounding) | (own[1:] == 0)
    shortest_m = _LEAST_SAMPLES * step_m
    level = lasting(depth_m[1:], is_level, max(LEAST_FLAT_M, shortest_m))
    ramp = lasting(depth_m[1:-1], _is_straight(depth_m, own), max(LEAST_RAMP_M, shortest_m))
    flat[known[1:][level]] = flat[known[:-1][level]] = True
    for rows in (known[:-2], known[1:-1], known[2:]):
        flat[rows[ramp]] = True
    resting = known[np.flatnonzero(is_moving)[-1] + 1 :]
    if md_m[resting[-1]] - md_m[resting[0]] >= max(LEAST_PICK_UP_M, 4 * step_m):
        pick_up[resting] = True
    return flat & ~pick_up, pick_up


def _is_blocked(md_m: Array, is_level: Mask) -> bool:
    if is_level.mean() < 0.2:
        return False
    live = ~lasting(md_m, is_level, LEAST_PICK_UP_M)
    return not lasting(md_m, live, LEAST_LIVE_M).any()


def _is_straight(md_m: Array, values: Array) -> Mask:
    """Where a sloping curve bends by under a thirtieth of what it usually does."""
    slopes = np.diff(values) / np.diff(md_m)
    bends = np.abs(np.diff(slopes)) / np.maximum(np.abs(values[1:-1]), 1e-3)
    usual = percentile(bends, 50)
    return np.asarray((bends < 0.03 * usual) & (slopes[1:] != 0) & (usual > 1e-3))
