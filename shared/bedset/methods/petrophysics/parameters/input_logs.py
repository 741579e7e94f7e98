"""The logs that the equations read, found among whatever the well has."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.notes import Note, Severity

RESISTIVITY = "resistivity"
_LIMESTONE_SCALED = ("DPHL", "DPRL", "DPLS", "DLDPL")
_DEEPEST_FIRST = (Family.DEEP_RESISTIVITY, Family.MEDIUM_RESISTIVITY, Family.SHALLOW_RESISTIVITY)
_POSITIVE = (*_DEEPEST_FIRST, Family.BULK_DENSITY, Family.SONIC)


class Readings:
    """Gives a curve by mnemonic or family. ``lacking`` gathers those asked for in vain."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self.notes: list[Note] = []
        self.lacking: dict[str, None] = {}
        self._read: dict[str, Array] = {}

    def __getitem__(self, key: str) -> Array:
        if key not in self._read:
            self._read[key] = self._find(key)
            if np.isnan(self._read[key]).all():
                self.lacking[key] = None
        return self._read[key]

    def __contains__(self, key: str) -> bool:
        return len(self[key]) > 0 and key not in self.lacking

    def _find(self, key: str) -> Array:
        if key == RESISTIVITY:
            return self._resistivity()
        if key == Family.BULK_DENSITY and Family.BULK_DENSITY not in self.log:
            return self._density_from_porosity()
        return self._possible(Family(key) if key in set(Family) else key)

    def _possible(self, key: str) -> Array:
        values, curve = self.log.values_or_nan(key), self.log.find(key)
        floor = 0.0 if curve and curve.family in _POSITIVE else -np.inf
        return np.where((values > floor) & (values < np.inf), values, np.nan)

    def _resistivity(self) -> Array:
        """The deep log. A medium one fills its gaps; a shallow one serves only when alone."""
        deep, medium, shallow = map(self._possible, _DEEPEST_FIRST)
        values = np.where(np.isnan(deep), medium, deep)
        values = shallow if np.isnan(values).all() else values
        if (length_m := self.log.thickness_m[np.isnan(deep) & np.isfinite(values)].sum()) >= 1:
            message = f"A shallower resistivity stands in for the deep one over {length_m:.0f} m."
            self.notes.append(Note(message, Severity.WARNING if length_m > 50 else Severity.INFO))
        return values

    def _density_from_porosity(self) -> Array:
        curve = self.log.find(Family.DENSITY_POROSITY)
        if curve is None:
            return np.full(len(self.log), np.nan)
        matrix = 2.71 if curve.mnemonic.upper() in _LIMESTONE_SCALED else 2.65
        message = f"Density is worked back from {curve.mnemonic}, with {matrix} and 1.0 g/cm3."
        self.notes.append(Note(message, Severity.INFO))
        return np.asarray(matrix - curve.values * (matrix - 1))
