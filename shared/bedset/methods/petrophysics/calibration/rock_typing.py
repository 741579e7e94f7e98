"""Divides the plugs into rock types, and describes each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.tables import Table
from bedset.methods.petrophysics.parameters.rock_types import FLOW_ZONE, WINLAND, RockTypes

# Nano, micro, meso, macro and mega ports.
PORT_SIZES_UM = (0.1, 0.5, 2.0, 10.0)
USUAL_COUNT = 4


@dataclass(frozen=True)
class RockTyping:
    """With no boundaries, the plugs fall into ``count`` groups; for Winland, the usual ports."""

    method: str = FLOW_ZONE
    boundaries_um: Sequence[float] = ()
    count: int | None = None

    def __post_init__(self) -> None:
        RockTypes(self.method, self.boundaries_um)
        if self.count is not None and self.boundaries_um:
            raise InvalidInput("Give 'count' or 'boundaries_um', not both.", "count")
        if self.count is not None and not 2 <= self.count <= 12:
            raise InvalidInput(f"'count' must be between 2 and 12, not {self.count}.", "count")

    def fit(self, plugs: Table) -> RockTypes:
        size_um = RockTypes(self.method, ()).size_um(plugs["porosity"], plugs["permeability_md"])
        size_um = size_um[np.isfinite(size_um)]
        if not len(size_um):
            message = "Rock types need plugs that have both porosity and permeability."
            raise InsufficientData(message, "rock_types")
        if self.boundaries_um:
            return RockTypes(self.method, list(self.boundaries_um))
        if self.method == WINLAND and self.count is None:
            return RockTypes(self.method, list(PORT_SIZES_UM))
        edges = _natural_breaks(np.log10(size_um), self.count or USUAL_COUNT)
        return RockTypes(self.method, sorted({float(f"{10**edge:.3g}") for edge in edges}))


def with_rock_types(plugs: Table, types: RockTypes) -> Table:
    codes = types.codes(types.size_um(plugs["porosity"], plugs["permeability_md"]))
    names = np.array(["", *types.names.values()])
    return plugs.with_columns(rock_type=names[np.nan_to_num(codes).astype(int)])


def described(plugs: Table, types: RockTypes) -> Table:
    """For each type that has plugs: their number, mean porosity, and geometric means."""
    rows = []
    for code, name in types.names.items():
        if len(own := plugs.rows(plugs["rock_type"] == name)):
            size_um = types.size_um(own["porosity"], own["permeability_md"])
            rows.append(
                {
                    "code": code,
                    "name": name,
                    "plugs": len(own),
                    "porosity": own["porosity"].mean(),
                    "permeability_md": np.exp(np.log(own["permeability_md"]).mean()),
                    "size_um": np.exp(np.log(size_um).mean()),
                }
            )
    return Table.from_rows(rows)


def _natural_breaks(values: Array, count: int) -> Array:
    """The edges between groups that are each as tight as can be: k-means on a line."""
    centres = np.quantile(values, (np.arange(count) + 0.5) / count)
    for _ in range(100):
        edges = (centres[1:] + centres[:-1]) / 2
        groups = np.searchsorted(edges, values)
        centres = np.array([values[groups == group].mean() for group in np.unique(groups)])
    return np.asarray((centres[1:] + centres[:-1]) / 2)
