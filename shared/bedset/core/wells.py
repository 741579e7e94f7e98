"""A well: its header, log, tops, core, survey and checkshots."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from bedset.core import trajectory
from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.display import html_table, plotting
from bedset.core.errors import InsufficientData, suggestion
from bedset.core.families import Family
from bedset.core.headers import WellHeader
from bedset.core.logs import Log
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.core.tops import Top, Zone, units_of, zones_of
from bedset.core.trajectory import Trajectory

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Top", "Well", "WellHeader", "Zone"]


def _no_rows() -> Table:
    return Table({})


@dataclass(frozen=True, eq=False)
class Well:
    """What a method may know of a well. A table that the well lacks has no rows.

    ``core`` has ``md_m`` (plugs, sidewall points) or ``top_m`` and ``base_m`` (intervals), and any
    of ``core``, ``facies``, ``porosity``, ``permeability_md`` and the user's own columns.
    ``survey`` has ``md_m``, ``inclination`` and ``azimuth``; ``checkshots`` ``md_m`` and
    ``twt_ms``. ``label`` is the header's name, or its UWI where the name is absent or shared.
    ``zone_rank`` is the rank of the units that zone it; by default, formations.
    """

    header: WellHeader
    log: Log
    tops: tuple[Top, ...] = ()
    core: Table = field(default_factory=_no_rows)
    survey: Table = field(default_factory=_no_rows)
    checkshots: Table = field(default_factory=_no_rows)
    label: str = ""
    zone_rank: str = ""

    @cached_property
    def trajectory(self) -> Trajectory:
        """From the survey, else from the log's position curves, else vertical."""
        if len(self.survey):
            return trajectory.from_survey(self.survey, self.header.true_north_deg)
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
        """Vertical depth below sea level, from the header's elevation where it has one.

        Otherwise it is as the log's own curves have it, else from the ground, else from zero.
        """
        elevation = self.header.kb_m
        if elevation is None and self.trajectory.source == "log":
            elevation = trajectory.implied_elevation(self.log)
        if elevation is None:
            elevation = self.header.ground_level_m or 0.0
        return self.trajectory.tvd_at(md_m) - elevation

    def at_measured_depth(self, table: Table) -> Table:
        """A table of ``tvdss_m`` or ``tvd_m`` with the ``md_m`` at which the path first gets there.

        Rows that it never reaches are left out. Any other table is returned as it is.
        """
        if "tvdss_m" in table and (self.header.kb_m is not None or "tvd_m" not in table):
            tvd_m = table["tvdss_m"] + (self.header.kb_m or 0.0)
        elif "tvd_m" in table:
            tvd_m = table["tvd_m"]
        else:
            return table
        md_m = self.trajectory.md_at(tvd_m)
        others = {name: column for name, column in table.columns.items() if name != "md_m"}
        return Table({"md_m": md_m, **others}).rows(np.isfinite(md_m))

    @cached_property
    def zones(self) -> tuple[Zone, ...]:
        """From the shallowest down. They never overlap, but may leave gaps and end at a base."""
        return zones_of(self.tops, self.zone_rank)

    @cached_property
    def units(self) -> tuple[Zone, ...]:
        """The whole range of each top, whatever its rank: a group holds its formations."""
        return units_of(self.tops)

    def zone_mask(self, name: str) -> Mask:
        """The log's samples that lie in a unit of any rank, which a fault may repeat."""
        known = (*self.units, *self.zones)
        zones = [zone for zone in known if match_key(zone.name) == match_key(name)]
        if not zones:
            hint = suggestion(name, (top.name for top in self.tops))
            raise InsufficientData(f"The well has no top '{name}'. {hint}")
        return np.asarray(np.any([zone.contains(self.log.md_m) for zone in zones], axis=0))

    def plot(self, top_md_m: float = -np.inf, base_md_m: float = np.inf) -> "Figure":
        """The logs and results between two measured depths, as a matplotlib figure."""
        shown = self.log.rows((self.log.md_m >= top_md_m) & (self.log.md_m <= base_md_m))
        figure: Figure = plotting().well_figure(replace(self, log=shown))
        return figure

    def _repr_html_(self) -> str:
        facts = [
            (key, value) for key, value in vars(self.header).items() if value not in (None, "")
        ]
        parts = [html_table(self.label or self.header.identity, (), facts), self.log._repr_html_()]
        if self.tops:
            rows = ((top.name, top.md_m, top.base_md_m, top.source) for top in self.tops)
            parts.append(html_table("Tops", ("Top", "Depth (m)", "Base (m)", "Source"), rows))
        return "".join(parts)
