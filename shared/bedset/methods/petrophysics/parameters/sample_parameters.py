"""The methods and parameters that hold at each of some samples of a well."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS, PICKED, RESULT_ERRORS
from bedset.methods.petrophysics.parameters.parameter_table import ParameterTable


@dataclass(frozen=True, eq=False)
class SampleParameters:
    """``rows`` index the log. Many realisations are worked at once by broadcasting: ``facies`` and
    each of ``shifts``, the changes to a parameter, may have a row for each. ``alternatives`` are
    methods that stand in for the defaults of their steps.
    """

    table: ParameterTable
    rows: IntArray | slice
    facies: IntArray
    shifts: Mapping[str, Array] = field(default_factory=dict)
    alternatives: Mapping[str, str] = field(default_factory=dict)
    _found: dict[str, Array] = field(default_factory=dict, init=False)

    def __getitem__(self, name: str) -> Array:
        """A parameter at each sample, or one number if it is the same at all."""
        if name not in self._found:
            values, limits = self._unshifted(name), PARAMETERS[name]
            if name in self.shifts:
                values = np.clip(self.shifted(name, values), limits.low, limits.high)
            self._found[name] = values
        return self._found[name]

    def shifted(self, name: str, values: Array) -> Array:
        if name not in self.shifts:
            return values
        relative = (RESULT_ERRORS.get(name) or PARAMETERS[name]).relative
        return values * np.exp(self.shifts[name]) if relative else values + self.shifts[name]

    def is_default(self, name: str) -> Mask:
        """Where no rule sets a method or a parameter."""
        return self.at_samples(self.table.setting(name).is_default)

    def by_method(self, step: str, compute: Callable[[Any], Array]) -> Array:
        """At each sample, the result of the method that holds there."""
        setting = self.table.setting(step)
        (first, _), *others = setting.in_use
        values = compute(self.alternatives.get(step, first) if setting.is_default.any() else first)
        for method, cells in others:
            values = np.where(self.at_samples(cells), compute(method), values)
        return values

    def given_or(self, name: str, otherwise: Callable[[], Array]) -> Array:
        """A parameter that has no default, filled in where it is unset."""
        unset = self.is_default(name)
        if not unset.any():
            return self[name]
        filled = self.shifted(name, otherwise())
        return filled if unset.all() else np.where(unset, filled, self[name])

    def at_samples(self, by_cell: NDArray[Any]) -> NDArray[Any]:
        """A value for each cell as a value for each sample, in the smallest shape that serves."""
        if (by_cell == by_cell.flat[0]).all() or (by_cell != by_cell).all():
            return np.asarray(by_cell.flat[0])
        if (by_cell == by_cell[:, :1]).all():
            return by_cell[:, 0][self.table.zonation.interval[self.rows]]
        return by_cell.take(self._cells)

    def _unshifted(self, name: str) -> Array:
        table = self.table
        values = self.at_samples(table.numbers(name))
        for value, cells in table.setting(name).in_use:
            if value is PICKED or isinstance(value, str):
                whole = table.picked(name) if value is PICKED else table.curve(name, value)
                own = whole[self.rows]
                values = own if cells.all() else np.where(self.at_samples(cells), own, values)
        return values

    @cached_property
    def _cells(self) -> IntArray:
        zonation = self.table.zonation
        return zonation.interval[self.rows] * zonation.shape[1] + self.facies
