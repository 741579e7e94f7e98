"""What holds for a whole field."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class FieldSettings:
    """``curve_aliases`` maps a mnemonic to a family; ``well_aliases`` a spelling to a well.

    ``zone_rank`` is the rank of the units that zone the wells; by default, formations.
    """

    crs: str = ""
    seismic_datum_m: float = 0.0
    curve_aliases: Mapping[str, str] = field(default_factory=dict)
    well_aliases: Mapping[str, str] = field(default_factory=dict)
    zone_rank: str = ""
