"""What a user can tell a reader that the file does not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.matrices import MATRIX_DENSITIES
from bedset.core.units import UNITS, find_unit


class Kind(StrEnum):
    """What a file holds."""

    LOGS = "logs"
    WELLS = "wells"
    TOPS = "tops"
    CORE = "core"
    SURVEYS = "surveys"
    CHECKSHOTS = "checkshots"
    PRESSURES = "pressures"
    HORIZON = "horizon"
    VOLUME = "volume"
    POLYGONS = "polygons"


@dataclass(frozen=True)
class SegyOptions:
    """The fields of the SegyOptions message, which documents them."""

    inline_byte: int = 0
    crossline_byte: int = 0
    x_byte: int = 0
    y_byte: int = 0
    coordinate_scale: float = 0.0
    sample_format: str = ""
    sample_interval: float = 0.0
    first_sample: float | None = None
    axis: str = ""


@dataclass(frozen=True)
class Options:
    """The fields of the File message that guide a reader, and the field's aliases and system."""

    kind: str = ""
    depth_unit: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""
    encoding: str = ""
    decimal_mark: str = ""
    segy: SegyOptions = field(default_factory=SegyOptions)
    curve_aliases: Mapping[str, str] = field(default_factory=dict)
    crs: str = ""
    matrix: str = ""
    domain: str = ""
    headings: Sequence[str] = ()

    def __post_init__(self) -> None:
        for unit in filter(None, (self.depth_unit, *self.units.values())):
            if not find_unit(unit):
                raise InvalidInput(f"'{unit}' is not a known unit. {suggestion(unit, UNITS)}")
        if (depth := find_unit(self.depth_unit)) and depth.quantity != "length":
            raise InvalidInput(f"'{self.depth_unit}' is not a unit of depth.", "depth_unit")
        if self.matrix and self.matrix not in MATRIX_DENSITIES:
            hint = suggestion(self.matrix, MATRIX_DENSITIES)
            raise InvalidInput(f"'{self.matrix}' is not a matrix. {hint}", "matrix")
        if self.decimal_mark not in ("", ".", ","):
            raise InvalidInput('The decimal mark is "." or ",".', "decimal_mark")

    def unit_of(self, *names: str) -> str:
        """The unit that the user gave for a curve or column, by any of its names."""
        wanted = {name.casefold() for name in names}
        return next((unit for name, unit in self.units.items() if name.casefold() in wanted), "")
