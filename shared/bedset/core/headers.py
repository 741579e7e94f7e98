"""What a well is called, where it stands, and what its logs' headings say of the hole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

# Facts that mean something only together, so are never taken from two files.
_TOGETHER = (
    ("x_m", "y_m", "crs"),
    ("latitude", "longitude"),
    ("rw_ohmm", "rw_temperature_c"),
    ("rmf_ohmm", "rmf_temperature_c"),
)
_OF_THE_HOLE = ("total_depth_m", "bit_size_in", "mud", "rmf_ohmm", "rmf_temperature_c")
# Runs of one hole give its depth as the driller or the logger found it.
_SAME_BOTTOM_M = 30.0


@dataclass(frozen=True)
class WellHeader:
    """Identity as typed, the wellhead's place, and the state of the hole when it was logged.

    The WellHeader message documents each field. A fact that no file gives is None, or empty.
    """

    name: str = ""
    uwi: str = ""
    x_m: float | None = None
    y_m: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    kb_m: float | None = None
    api: str = ""
    company: str = ""
    field: str = ""
    datum: str = ""
    crs: str = ""
    true_north_deg: float | None = None
    ground_level_m: float | None = None
    water_depth_m: float | None = None
    total_depth_m: float | None = None
    casing_shoe_m: float | None = None
    bit_size_in: float | None = None
    mud: str = ""
    rw_ohmm: float | None = None
    rw_temperature_c: float | None = None
    rmf_ohmm: float | None = None
    rmf_temperature_c: float | None = None
    bottom_hole_temperature_c: float | None = None
    surface_temperature_c: float | None = None

    @property
    def identity(self) -> str:
        """What the well is known by: its UWI, else its name, else its API number."""
        return self.uwi or self.name or self.api

    def filled_from(self, other: "WellHeader") -> "WellHeader":
        """This header, with what it lacks taken from another.

        >>> WellHeader(rmf_ohmm=0.3).filled_from(WellHeader("A", rmf_temperature_c=20)).name
        'A'
        """
        own = vars(self)
        given = {key: value for key, value in own.items() if value not in (None, "")}
        for group in _TOGETHER:
            if group[0] in given:
                given |= {key: own[key] for key in group}
        if self.latitude is not None and other.latitude not in (None, self.latitude):
            given["datum"] = self.datum
        return WellHeader(**vars(other) | given) if given else other


def of_runs(runs: Sequence[WellHeader]) -> WellHeader:
    """One header from those of a well's logs, of which the first to give a fact stands.

    But the hole is as the deepest run found it, and casing ended where the shallowest did.

    >>> upper = WellHeader(total_depth_m=900, bottom_hole_temperature_c=35, casing_shoe_m=300)
    >>> lower = WellHeader(total_depth_m=2500, bottom_hole_temperature_c=90, casing_shoe_m=890)
    >>> well = of_runs([upper, lower])
    >>> well.total_depth_m, well.bottom_hole_temperature_c, well.casing_shoe_m
    (2500, 90, 300)
    """
    if len(runs) < 2:
        return runs[0] if runs else WellHeader()
    deepest_first = sorted(runs, key=lambda run: -(run.total_depth_m or 0))
    first, deepest = (reduce(WellHeader.filled_from, order) for order in (runs, deepest_first))
    hole = {key: getattr(deepest, key) for key in _OF_THE_HOLE}
    bottom_m = deepest.total_depth_m or 0.0
    # A temperature that a shallower run measured is not that at total depth.
    at_bottom = (run for run in runs if (run.total_depth_m or bottom_m) > bottom_m - _SAME_BOTTOM_M)
    hottest = max(filter(None, (run.bottom_hole_temperature_c for run in at_bottom)), default=None)
    shoe = min(filter(None, (run.casing_shoe_m for run in runs)), default=None)
    return replace(first, **hole, bottom_hole_temperature_c=hottest, casing_shoe_m=shoe)
