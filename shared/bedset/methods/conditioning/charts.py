"""Environmental corrections, from a vendor's chart given as a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InvalidInput


@dataclass(frozen=True)
class Chart:
    """A factor and an addend at each of some conditions: hole sizes, temperatures, mud weights."""

    at: Sequence[float] = ()
    add: Sequence[float] = ()
    multiply: Sequence[float] = ()

    def __post_init__(self) -> None:
        if len(self.at) < 2 or np.any(np.diff(self.at) <= 0):
            raise InvalidInput("A chart's 'at' needs two or more increasing values.", "at")
        if {len(self.add), len(self.multiply)} - {0} != {len(self.at)}:
            raise InvalidInput(
                f"A chart needs 'add' or 'multiply', with {len(self.at)} values as 'at' has.", "add"
            )

    def correct(self, values: Array, condition: Array) -> Array:
        """``values * multiply + add``. Where the condition is unknown, the value stands.

        >>> Chart(at=[8, 12], add=[0, 0.04]).correct(np.full(3, 2.3), np.array([10, 20, np.nan]))
        array([2.32, 2.34, 2.3 ])
        """
        factor = np.interp(condition, self.at, self.multiply) if self.multiply else 1.0
        addend = np.interp(condition, self.at, self.add) if self.add else 0.0
        return np.where(np.isnan(condition), values, values * factor + addend)

    def is_off(self, condition: Array) -> Mask:
        """Where the condition lies beyond the chart, whose last value is then used."""
        return (condition < self.at[0]) | (condition > self.at[-1])
