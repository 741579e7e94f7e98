"""Some samples of a well, with the logs and parameters that hold at each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS, RESULT_ERRORS
from bedset.methods.petrophysics.parameters.parameter_table import Sheet


@dataclass(frozen=True, eq=False)
class Samples:
    """``rows`` index the log. Many realisations are worked at once by broadcasting: ``facies``
    may have a row for each, and each of ``shifts`` is a column of changes to a parameter.
    """

    sheet: Sheet
    rows: IntArray | slice
    facies: IntArray
    shifts: Mapping[str, Array] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Array:
        """A parameter at each sample, or one number if it is the same at all."""
        values = self.spread_out(self.sheet.numbers(name))
        for value, cells in self.sheet.setting(name).in_use:
            if isinstance(value, str):
                curve = self.sheet.curve(name, value)[self.rows]
                values = np.where(self.spread_out(cells), curve, values)
        if name not in self.shifts:
            return values
        limits = PARAMETERS[name]
        return np.asarray(np.clip(self.shifted(name, values), limits.low, limits.high))

    def log(self, key: str) -> Array:
        return self.sheet.readings[key][self.rows]

    def has(self, key: str) -> bool:
        """Whether the well has a log, at any depth."""
        return key in self.sheet.readings

    def shifted(self, name: str, values: Array) -> Array:
        if name not in self.shifts:
            return values
        relative = (RESULT_ERRORS.get(name) or PARAMETERS[name]).relative
        return values * np.exp(self.shifts[name]) if relative else values + self.shifts[name]

    def by_method(self, step: str, compute: Callable[[Any], Array]) -> Array:
        """At each sample, the result of the method that holds there."""
        (first, _), *others = self.sheet.setting(step).in_use
        values = compute(first)
        for method, cells in others:
            values = np.where(self.spread_out(cells), compute(method), values)
        return values

    def given_or(self, name: str, otherwise: Callable[[], Array]) -> Array:
        """A parameter that has no default, filled in where it is unset."""
        unset = self.sheet.setting(name).winner == 0
        if not unset.any():
            return self[name]
        filled = self.shifted(name, otherwise())
        return filled if unset.all() else np.where(self.spread_out(unset), filled, self[name])

    def spread_out(self, by_cell: NDArray[Any]) -> NDArray[Any]:
        """A value for each cell as a value for each sample, in the smallest shape that serves."""
        if (by_cell == by_cell.flat[0]).all():
            return np.asarray(by_cell.flat[0])
        if (by_cell == by_cell[:, :1]).all():
            return by_cell[:, 0][self.sheet.layout.interval[self.rows]]
        return by_cell.take(self._cells)

    @cached_property
    def _cells(self) -> IntArray:
        layout = self.sheet.layout
        return layout.interval[self.rows] * layout.shape[1] + self.facies
