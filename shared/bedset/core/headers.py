"""What a well is called, and where it stands."""

from dataclasses import asdict, dataclass, replace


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
