"""What a well is called, where it stands, and what its logs' headings say of the hole."""

from dataclasses import dataclass, fields, replace

# Facts that mean something only together, so are never taken from two files.
_TOGETHER = (
    ("x_m", "y_m", "crs"),
    ("latitude", "longitude"),
    ("rw_ohmm", "rw_temperature_c"),
    ("rmf_ohmm", "rmf_temperature_c"),
)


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
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        given = {key: value for key, value in own.items() if value not in (None, "")}
        for group in _TOGETHER:
            if group[0] in given:
                given |= {key: own[key] for key in group}
        if self.latitude is not None and other.latitude not in (None, self.latitude):
            given["datum"] = self.datum
        return replace(other, **given)
