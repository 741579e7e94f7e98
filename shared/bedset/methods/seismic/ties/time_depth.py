"""Two-way time along a well, from checkshots, a time curve or the sonic."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.wells import Well

SLOWNESS_AT_1_M_S = 304_800.0  # us/ft
REPLACEMENT_VELOCITY_M_S = 2000.0
# No rock or water is outside these, so such a sonic value is a spike or a null.
SONIC_LIMITS = (30.0, 300.0)

CHECKSHOTS_AND_SONIC = "checkshots and sonic"
CHECKSHOTS = "checkshots"
TIME_CURVE = "time curve"
SONIC = "sonic"
DEPTH = "depth"


@dataclass(frozen=True, eq=False)
class TimeDepth:
    """``levels`` are times (ms), or depths below the datum (m) for a volume in depth.

    ``drift_ms`` is the most by which checkshots corrected the sonic.
    """

    md_m: Array
    levels: Array
    source: str
    drift_ms: float = 0.0

    def at(self, md_m: Array) -> Array:
        """The level at measured depths; NaN outside the relation."""
        return np.asarray(np.interp(md_m, self.md_m, self.levels, left=np.nan, right=np.nan))

    def md_at(self, levels: Array) -> Array:
        """The depth at which the well first reaches each level, or else its nearer end."""
        return np.asarray(np.interp(levels, np.maximum.accumulate(self.levels), self.md_m))


def in_depth(well: Well, datum_m: float = 0.0) -> TimeDepth:
    """The relation for a volume whose axis is vertical depth below the datum."""
    md_m = _depths(well)
    return TimeDepth(md_m, well.tvdss_at(md_m) + datum_m, DEPTH)


def time_depth(
    well: Well,
    *,
    datum_m: float = 0.0,
    sonic: str = Family.SONIC,
    replacement_velocity_m_s: float = REPLACEMENT_VELOCITY_M_S,
) -> TimeDepth:
    """Time from the seismic datum, by the best that the well has.

    With checkshots, the integrated sonic is stretched between each two so as to meet them both,
    and where there is no sonic, time is linear in vertical depth. Next best is a time curve. The
    sonic alone is hung from the datum with the replacement velocity.
    """
    md_m = _depths(well)
    depth_m = well.tvdss_at(md_m) + datum_m
    slowness = _slowness_ms_m(well, sonic, md_m)
    has_sonic = bool(np.isfinite(slowness).any())
    if len(well.checkshots):
        shots = well.checkshots["md_m"], well.checkshots["twt_ms"]
        source = CHECKSHOTS_AND_SONIC if has_sonic else CHECKSHOTS
    elif Family.TWO_WAY_TIME in well.log:
        times = well.log[Family.TWO_WAY_TIME]
        shots = well.log.md_m[np.isfinite(times)], times[np.isfinite(times)]
        source = TIME_CURVE
    elif has_sonic:
        known, above = np.isfinite(slowness), 2000 / replacement_velocity_m_s
        first = int(np.argmax(known))
        steps_ms = _crossing_ms(np.interp(md_m, md_m[known], slowness[known]), depth_m)
        steps_ms[:first] = np.diff(depth_m)[:first] * above
        return TimeDepth(md_m, np.cumsum(np.append(depth_m[0] * above, steps_ms)), SONIC)
    else:
        raise InsufficientData("It has no checkshots, time curve or sonic to give it a time.")
    shot_md_m, shot_ms = shots
    between_ms = _through_shots(depth_m, well.tvdss_at(shot_md_m) + datum_m, shot_ms)
    if not has_sonic:
        return TimeDepth(md_m, between_ms, source)
    by_sonic = _crossing_ms(slowness, depth_m)
    steps_ms = np.where(np.isfinite(by_sonic), by_sonic, np.diff(between_ms))
    sonic_ms = between_ms[0] + np.append(0, np.cumsum(steps_ms))
    at_shots = np.interp(shot_md_m, md_m, sonic_ms)
    order = np.argsort(at_shots, kind="stable")
    drift_ms = np.interp(sonic_ms, at_shots[order], (shot_ms - at_shots)[order])
    most = float(np.ptp(drift_ms[np.isfinite(slowness)]))
    return TimeDepth(md_m, sonic_ms + drift_ms, source, most)


def sonic_of(well: Well, sonic: str) -> Array:
    """The sonic (us/ft) on the log's depths, missing where it cannot be right."""
    values = well.log.values_or_nan(sonic)
    return np.where((values >= SONIC_LIMITS[0]) & (values <= SONIC_LIMITS[1]), values, np.nan)


def _depths(well: Well) -> Array:
    """The log's depths, and every 5 m up to the surface and down to the last checkshot."""
    others = well.checkshots["md_m"].tolist() if len(well.checkshots) else []
    deepest = max([*others, *well.log.md_m[-1:], 10.0])
    return np.unique(np.concatenate([well.log.md_m, others, np.arange(0, deepest, 5.0)]))


def _slowness_ms_m(well: Well, sonic: str, md_m: Array) -> Array:
    """Two-way time for each vertical metre."""
    if sonic not in well.log:
        return np.full(len(md_m), np.nan)
    along = np.interp(md_m, well.log.md_m, sonic_of(well, sonic), np.nan, np.nan)
    return np.asarray(along * 2000 / SLOWNESS_AT_1_M_S)


def _crossing_ms(slowness: Array, depth_m: Array) -> Array:
    return np.diff(depth_m) * (slowness[1:] + slowness[:-1]) / 2


def _through_shots(depth_m: Array, shot_depth_m: Array, shot_ms: Array) -> Array:
    """Linear from the datum through the shots, and on at the last 50 m's velocity."""
    deeper = shot_depth_m > np.append(-np.inf, np.maximum.accumulate(shot_depth_m)[:-1])
    depths, times = shot_depth_m[deeper], shot_ms[deeper]
    if depths[0] > 1 and times[0] > 0:
        depths, times = np.append(0.0, depths), np.append(0.0, times)
    if len(depths) < 2 or times[-1] <= times[0]:
        raise InsufficientData("Its checkshots or time curve do not increase with depth.")
    back = max(int(np.searchsorted(depths, depths[-1] - 50, side="right")) - 1, 0)
    first = (times[1] - times[0]) / (depths[1] - depths[0])
    last = (times[-1] - times[back]) / (depths[-1] - depths[back])
    beyond = first * np.minimum(depth_m - depths[0], 0) + last * np.maximum(depth_m - depths[-1], 0)
    return np.asarray(np.interp(depth_m, depths, times) + beyond)
