"""Rock types: classes of pore size, by flow zone indicator or by Winland's throat radius."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.methods.petrophysics.equations.rock_types import flow_zone_indicator, winland_r35

FLOW_ZONE, WINLAND = "flow_zone", "winland"
_MEASURES = {FLOW_ZONE: ("FZI", flow_zone_indicator), WINLAND: ("R35", winland_r35)}


@dataclass(frozen=True)
class RockTypes:
    """Type 1 lies under the first of ``boundaries_um``, and each next type has larger pores."""

    method: str
    boundaries_um: Sequence[float]

    def __post_init__(self) -> None:
        if any(not low < high for low, high in pairwise([0, *self.boundaries_um, np.inf])):
            raise InvalidInput("'boundaries_um' must be above 0, and rise.", "boundaries_um")

    @property
    def mnemonic(self) -> str:
        return _MEASURES[self.method][0]

    @property
    def names(self) -> dict[int, str]:
        """
        >>> RockTypes(WINLAND, [0.5, 2]).names
        {1: 'R35 under 0.5', 2: 'R35 0.5 to 2', 3: 'R35 over 2'}
        """
        ends = [f"{boundary:g}" for boundary in self.boundaries_um]
        between = (f"{low} to {high}" for low, high in pairwise(ends))
        spans = [f"under {ends[0]}", *between, f"over {ends[-1]}"] if ends else ["of any size"]
        return {code: f"{self.mnemonic} {span}" for code, span in enumerate(spans, start=1)}

    def size_um(self, porosity: Array, permeability_md: Array) -> Array:
        return _MEASURES[self.method][1](porosity, permeability_md)

    def codes(self, size_um: Array) -> Array:
        codes = np.searchsorted(self.boundaries_um, size_um, side="right") + 1.0
        return np.where(np.isnan(size_um), np.nan, codes)
