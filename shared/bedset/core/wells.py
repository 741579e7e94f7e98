"""A well: its header, log, tops, core, survey and checkshots."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from bedset.core import trajectory
from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData, suggestion
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.core.trajectory import Trajectory

__all__ = ["Top", "Well", "WellHeader", "Zone"]


@dataclass(frozen=True)
class WellHeader:
    """Identity as typed, and the wellhead's place. ``kb_m`` is the depth reference's elevation."""

    name: str = ""
    uwi: str = ""
    x_m: float | None = None
    y_m: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    kb_m: float | None = None

    @property
    def identity(self) -> str:
        """What the well is known by: its UWI, else its name."""
        return self.uwi or self.name

    def filled_from(self, other: "WellHeader") -> "WellHeader":
        """This header, with what it lacks taken from another."""
        given = {key: value for key, value in asdict(self).items() if value not in (None, "")}
        return replace(other, **given)


@dataclass(frozen=True)
class Top:
    """The depth at which a zone starts. ``source`` is "given" or "correlated"."""

    name: str
    md_m: float
    source: str = "given"
    uncertainty_m: float | None = None


@dataclass(frozen=True)
class Zone:
    """From a top down to the next one; the deepest zone has no base, so ``base_md_m`` is inf."""

    name: str
    top_md_m: float
    base_md_m: float

    def contains(self, md_m: Array) -> Mask:
        return (md_m >= self.top_md_m) & (md_m < self.base_md_m)


def _no_rows() -> Table:
    return Table({})


@dataclass(frozen=True, eq=False)
class Well:
    """What a method may know of a well. A table that the well lacks has no rows.

    ``core`` has ``md_m`` (plugs, sidewall points) or ``top_m`` and ``base_m`` (intervals), and any
    of ``core``, ``facies``, ``porosity``, ``permeability_md`` and the user's own columns.
    ``survey`` has ``md_m``, ``inclination`` and ``azimuth``; ``checkshots`` ``md_m`` and
    ``twt_ms``. ``label`` is the header's name, or its UWI where the name is absent or shared.
    """

    header: WellHeader
    log: Log
    tops: tuple[Top, ...] = ()
    core: Table = field(default_factory=_no_rows)
    survey: Table = field(default_factory=_no_rows)
    checkshots: Table = field(default_factory=_no_rows)
    label: str = ""

    @cached_property
    def trajectory(self) -> Trajectory:
        """From the survey, else from the log's position curves, else vertical."""
        if len(self.survey):
            stations = (self.survey[name] for name in ("md_m", "inclination", "azimuth"))
            return trajectory.minimum_curvature(*stations)
        return trajectory.from_log(self.log, self.header.x_m, self.header.y_m, self.header.kb_m)

    @cached_property
    def wellhead_m(self) -> tuple[float, float]:
        """X and Y from the header, else from the log's position curves, else NaN."""
        if self.header.x_m is not None and self.header.y_m is not None:
            return self.header.x_m, self.header.y_m
        if Family.X not in self.log or Family.Y not in self.log:
            return np.nan, np.nan
        x, y = self.log[Family.X], self.log[Family.Y]
        first = int(np.argmax(np.isfinite(x + y)))
        east, north = self.trajectory.offset_at(self.log.md_m[first : first + 1])
        return float(x[first] - east[0]), float(y[first] - north[0])

    def position_at(self, md_m: Array) -> tuple[Array, Array]:
        """X and Y along the path; NaN if the well has no position."""
        east, north = self.trajectory.offset_at(md_m)
        return self.wellhead_m[0] + east, self.wellhead_m[1] + north

    def tvdss_at(self, md_m: Array) -> Array:
        """Vertical depth below sea level, taking an unknown elevation as zero."""
        return self.trajectory.tvd_at(md_m) - (self.header.kb_m or 0.0)

    @property
    def zones(self) -> tuple[Zone, ...]:
        return zones_of(self.tops)

    def zone_mask(self, name: str) -> Mask:
        """The log's samples that lie in a zone, which a fault or a long well may repeat."""
        zones = [zone for zone in self.zones if match_key(zone.name) == match_key(name)]
        if not zones:
            hint = suggestion(name, (top.name for top in self.tops))
            raise InsufficientData(f"The well has no top '{name}'. {hint}")
        return np.asarray(np.any([zone.contains(self.log.md_m) for zone in zones], axis=0))


def zones_of(tops: Iterable[Top]) -> tuple[Zone, ...]:
    """Each top's zone, from the shallowest down.

    >>> zones_of([Top("B", 20.0), Top("A", 10.0)])[0]
    Zone(name='A', top_md_m=10.0, base_md_m=20.0)
    """
    ordered = sorted(tops, key=lambda top: top.md_m)
    bases = [top.md_m for top in ordered[1:]] + [np.inf]
    return tuple(Zone(top.name, top.md_m, base) for top, base in zip(ordered, bases, strict=False))
