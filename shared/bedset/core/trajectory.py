"""Where a well goes: position and vertical depth along measured depth."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.tables import Table

__all__ = ["Trajectory"]

# Arcs are kept as chords this long, which depart from a 10 degree per 30 m arc by under 1 mm.
CHORD_M = 1.0


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A path from the wellhead, in metres. Past its ends it runs straight on."""

    md_m: Array
    tvd_m: Array
    east_m: Array
    north_m: Array
    source: str  # "survey", "log" or "vertical"

    def tvd_at(self, md_m: Array) -> Array:
        """True vertical depth below the depth reference."""
        return _extrapolated(md_m, self.md_m, self.tvd_m)

    def md_at(self, tvd_m: Array) -> Array:
        """The measured depth at which the path first reaches a vertical depth; NaN if never."""
        is_new = np.diff(np.maximum.accumulate(self.tvd_m), prepend=-np.inf) > 0
        if np.count_nonzero(is_new) < 2:
            return np.full(len(tvd_m), np.nan)
        md_m = _extrapolated(tvd_m, self.tvd_m[is_new], self.md_m[is_new])
        return np.where(is_new[-1] | (tvd_m <= self.tvd_m.max()), md_m, np.nan)

    def offset_at(self, md_m: Array) -> tuple[Array, Array]:
        """Distance east and north of the wellhead."""
        east, north = (_extrapolated(md_m, self.md_m, axis) for axis in (self.east_m, self.north_m))
        return east, north


def vertical() -> Trajectory:
    depth = np.array([0.0, 1.0])
    return Trajectory(depth, depth, np.zeros(2), np.zeros(2), "vertical")


def minimum_curvature(md_m: Array, inclination_deg: Array, azimuth_deg: Array) -> Trajectory:
    """The path of circular arcs through survey stations, tied to a vertical start at the surface.

    >>> path = minimum_curvature(np.array([0, 50 * np.pi]), np.array([0, 90]), np.array([0, 0]))
    >>> path.tvd_at(np.array([50 * np.pi])).round(6)  # a quarter circle of radius 100 m
    array([100.])
    """
    if md_m[0] > 0:
        md_m, inclination_deg = np.append(0.0, md_m), np.append(0.0, inclination_deg)
        azimuth_deg = np.append(azimuth_deg[0], azimuth_deg)
    if len(md_m) < 2:
        return vertical()
    dip, bearing = np.radians(inclination_deg), np.radians(azimuth_deg)
    tangents = np.column_stack(
        [np.cos(dip), np.sin(dip) * np.sin(bearing), np.sin(dip) * np.cos(bearing)]
    )
    fine = np.union1d(md_m, np.arange(md_m[0], md_m[-1], CHORD_M))
    leg = np.clip(np.searchsorted(md_m, fine, side="right") - 1, 0, len(md_m) - 2)
    along = _slerp(tangents[leg], tangents[leg + 1], (fine - md_m[leg]) / np.diff(md_m)[leg])
    half_dogleg = _angle(along[:-1], along[1:]) / 2
    ratio = np.sinc(half_dogleg / np.pi) / np.cos(half_dogleg)
    steps = (along[:-1] + along[1:]) * (ratio * np.diff(fine) / 2)[:, None]
    path = np.vstack([np.zeros(3), np.cumsum(steps, axis=0)])
    # One more point along the last tangent, so that the path leaves in the surveyed direction.
    tvd, east, north = np.vstack([path, path[-1] + tangents[-1]]).T
    return Trajectory(np.append(fine, fine[-1] + 1), tvd + md_m[0], east, north, "survey")


def from_survey(survey: Table, true_north_deg: float | None) -> Trajectory:
    """A survey's path on the map's grid. Azimuths are grid ones unless its ``north`` says true.

    One that has ``tvd_m``, ``east_m`` and ``north_m`` runs straight from point to point.
    """
    if "tvd_m" in survey:
        return _through_points(survey, true_north_deg if "north" in survey else None)
    azimuth = survey["azimuth"]
    if "north" in survey and true_north_deg:
        azimuth = azimuth + np.where(survey["north"] == "true", true_north_deg, 0.0)
    return minimum_curvature(survey["md_m"], survey["inclination"], azimuth)


def _through_points(survey: Table, true_north_deg: float | None) -> Trajectory:
    offset = (survey["north_m"] + 1j * survey["east_m"]) * np.exp(
        1j * np.radians(true_north_deg or 0)
    )
    points = np.array([survey["md_m"], survey["tvd_m"], offset.imag, offset.real])
    md, tvd, east, north = np.column_stack([np.zeros(4), points]) if points[0, 0] > 0 else points
    return Trajectory(md, tvd, east, north, "survey")


def from_log(log: Log, x_m: float | None, y_m: float | None, kb_m: float | None) -> Trajectory:
    """The path that a log's vertical-depth and position curves give; vertical if it has none."""
    tvd = _vertical_depth(log, kb_m)
    known = np.isfinite(tvd)
    if np.count_nonzero(known) < 2:
        return vertical()
    md = log.md_m[known]
    east, north = _offset(log, Family.X, x_m, md), _offset(log, Family.Y, y_m, md)
    points = np.array([md, tvd[known], east, north])
    if md[0] > 0:
        points = np.column_stack([np.zeros(4), points])
    # Rounded positions make the last step's direction noisy; leave along the last 10 m instead.
    back = min(int(np.searchsorted(points[0], md[-1] - 10)), points.shape[1] - 2)
    md, tvd, east, north = np.column_stack([points, 2 * points[:, -1] - points[:, back]])
    return Trajectory(md, tvd, east, north, "log")


def implied_elevation(log: Log) -> float | None:
    """The elevation that ties a log's vertical depths to its depths below sea level, if any."""
    gaps = _vertical_depth(log, None) - _below_sea(log)
    gaps = gaps[np.isfinite(gaps)]
    return round(float(np.median(gaps)), 3) if len(gaps) and np.std(gaps) < 0.5 else None


def _below_sea(log: Log) -> Array:
    depth = log.values_or_nan(Family.ELEVATION if Family.ELEVATION in log else Family.TVDSS)
    known = depth[np.isfinite(depth)]
    # Files disagree on the sign of these curves, but a well ends deeper than it starts.
    is_rising = len(known) and known[-1] < known[0]
    # A lateral may climb, but then it climbs little for its length.
    is_lateral = len(known) > 1 and np.ptp(known) < 0.2 * np.ptp(log.md_m[np.isfinite(depth)])
    return -depth if (known[0] < 0 if is_lateral else is_rising) else depth


def _vertical_depth(log: Log, kb_m: float | None) -> Array:
    if Family.TVD in log:
        return np.abs(log[Family.TVD])
    below_sea = _below_sea(log)
    known = np.flatnonzero(np.isfinite(below_sea))
    if not len(known):
        return below_sea
    return below_sea + (log.md_m[known[0]] - below_sea[known[0]] if kb_m is None else kb_m)


def _offset(log: Log, family: Family, wellhead: float | None, md_m: Array) -> Array:
    position = log.values_or_nan(family)
    known = np.isfinite(position)
    if not known.any():
        return np.zeros(len(md_m))
    first = position[known][0]
    # A well cannot be further from its head than it is long; if so, the two differ in system.
    near = wellhead is not None and abs(first - wellhead) <= log.md_m[known][0] + 100
    origin = wellhead if near and wellhead is not None else first
    return np.asarray(np.interp(md_m, log.md_m[known], position[known]) - origin)


def _angle(first: Array, second: Array) -> Array:
    chord = np.linalg.norm(second - first, axis=1)
    return np.asarray(2 * np.arcsin(np.minimum(chord / 2, 1)))


def _slerp(first: Array, second: Array, share: Array) -> Array:
    turn = _angle(first, second) / np.pi
    weights = [part * np.sinc(part * turn) / np.sinc(turn) for part in (1 - share, share)]
    return np.asarray(first * weights[0][:, None] + second * weights[1][:, None])


def _extrapolated(at: Array, known: Array, values: Array) -> Array:
    first = (values[1] - values[0]) / (known[1] - known[0])
    last = (values[-1] - values[-2]) / (known[-1] - known[-2])
    beyond = first * np.minimum(at - known[0], 0) + last * np.maximum(at - known[-1], 0)
    return np.asarray(np.interp(at, known, values) + beyond)
