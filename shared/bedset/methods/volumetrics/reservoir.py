"""What the user can say of a reservoir."""

from collections.abc import Sequence
from dataclasses import dataclass

from bedset.core.arrays import Array
from bedset.methods.volumetrics.trap.polygons import Area


@dataclass(frozen=True, eq=False)
class Reservoir:
    """The fields of the Reservoir message, which documents them, with its polygons loaded."""

    contact_tvdss_m: float | None = None
    contact_deviation_m: float | None = None
    gas_contact_tvdss_m: float | None = None
    fluid: str = ""
    oil_volume_factor: float | None = None
    gas_volume_factor: float | None = None
    net_to_gross: float | None = None
    porosity: float | None = None
    water_saturation: float | None = None
    saturation_height: str = ""
    boundary: Sequence[Array] = ()
    areas: Sequence[Area] = ()
    cell_m: float = 0.0
