"""A curve: one quantity along a well."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from bedset.core import matrices
from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.families import Family
from bedset.core.matrices import LIMESTONE, MATRIX_DENSITIES


@dataclass(frozen=True, eq=False)
class Curve:
    """Values in canonical units, NaN where missing. ``names`` spells out the codes of a label.

    The CurveInfo message documents each field.
    """

    mnemonic: str
    values: Array
    unit: str = ""
    family: Family = Family.UNKNOWN
    description: str = ""
    names: Mapping[int, str] = field(default_factory=dict)
    rank: int = 0
    matrix: str = ""
    matrix_density: float = 0.0
    fluid_density: float = 0.0

    @classmethod
    def described(cls, about: Mapping[str, Any], values: Array) -> "Curve":
        """The inverse of ``about``, once that has been through JSON or a message."""
        given = {one.name: about[one.name] for one in fields(cls) if one.name in about}
        given["family"] = Family(about.get("family", ""))
        given["names"] = {int(code): name for code, name in about.get("names", {}).items()}
        return cls(**{"mnemonic": "", **given, "values": values})

    @property
    def about(self) -> dict[str, Any]:
        """All but the values, as plain data."""
        own = {one.name: getattr(self, one.name) for one in fields(self) if one.name != "values"}
        return own | {"family": self.family.value, "names": dict(self.names), "count": self.count}

    @cached_property
    def count(self) -> int:
        """The number of samples that have a value."""
        return int(np.count_nonzero(np.isfinite(self.values)))

    @cached_property
    def has_values(self) -> bool:
        """Whether ``count`` is above zero, mostly without a pass over every sample."""
        some = self.values[:: len(self.values) // 16 + 1].tolist()
        return any(map(math.isfinite, some)) or self.count > 0

    @cached_property
    def is_discrete(self) -> bool:
        """Whether the values are codes or flags, which must never be averaged."""
        if self.names or self.family in (Family.FACIES, Family.BAD_HOLE, Family.BIT_SIZE):
            return True
        if self.family or not self.count:
            return False
        present = self.values[np.isfinite(self.values)]
        return bool(np.all(present == np.round(present)))

    @property
    def scale(self) -> tuple[str, float, float]:
        """The matrix, and its and the fluid's density. Where none is known, it is limestone."""
        matrix = self.matrix or LIMESTONE
        return matrix, self.matrix_density or MATRIX_DENSITIES[matrix], self.fluid_density or 1.0

    def with_values(self, values: Array) -> "Curve":
        return replace(self, values=values)

    def on_limestone(self) -> "Curve":
        """A neutron or density porosity on the limestone scale; any other curve as it is."""
        matrix, *densities = self.scale
        if self.family == Family.NEUTRON and matrix != LIMESTONE:
            values = matrices.limestone_neutron(self.values, matrix)
        elif self.family == Family.DENSITY_POROSITY and densities != [2.71, 1.0]:
            values = matrices.limestone_density_porosity(self.values, *densities)
        else:
            return self
        about = f"{self.family.words.capitalize()}, converted to limestone"
        return Curve(self.mnemonic, values, self.unit, self.family, about, {}, self.rank, LIMESTONE)
