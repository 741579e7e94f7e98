"""A well's logs as the equations read them, with a flag wherever a reading is not of rock."""

from enum import IntEnum

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.families import RESISTIVITIES, ROCK_MEASUREMENTS, Family
from bedset.core.logs import Curve
from bedset.core.notes import Note, Severity
from bedset.core.wells import Well
from bedset.methods.petrophysics.screening import borehole, casing
from bedset.methods.petrophysics.screening.flat_readings import flat_readings
from bedset.methods.petrophysics.screening.shoulder_beds import without_shoulders
from bedset.methods.petrophysics.screening.windows import widened

GAMMA, DENSITY, NEUTRON, SONIC = Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC
SP, RESISTIVITY = Family.SPONTANEOUS_POTENTIAL, "resistivity"

_DEEPEST_FIRST = (Family.DEEP_RESISTIVITY, Family.MEDIUM_RESISTIVITY, Family.SHALLOW_RESISTIVITY)
_POSITIVE = (*_DEEPEST_FIRST, DENSITY, SONIC)
_FLAGGED = (GAMMA, DENSITY, NEUTRON, SONIC, Family.DEEP_RESISTIVITY)
# Past this a resistivity tool may be at the end of its scale, which is a true reading.
_OFF_SCALE_OHMM = 150.0


class Flag(IntEnum):
    """The codes of the curve LOG_FLAG. Where several hold, the lowest is given."""

    SOUND = 0
    CASING = 1
    MUD = 2
    PICK_UP = 3
    FLAT_OR_FILLED = 4
    BAD_HOLE = 5

    @property
    def label(self) -> str:
        return self.name.lower().replace("pick_", "pick-").replace("_", " ")


class InputLogs:
    """Gives a curve by mnemonic or family. ``lacking`` gathers those asked for in vain.

    In casing and mud every log of the rock is missing, and where one is flat that one is. Nothing
    is taken out of the samples that are ``kept``.
    """

    def __init__(self, well: Well, kept: Mask | None = None) -> None:
        self.well, self.log = well, well.log
        self.notes: list[Note] = []
        self.lacking: dict[str, None] = {}
        self.is_shallower = np.zeros(len(self.log), dtype=bool)  # than the deep resistivity
        self._screened = np.ones(len(self.log), dtype=bool) if kept is None else ~kept
        self._read: dict[str, Array] = {}
        self._flat: dict[str, tuple[Mask, Mask]] = {}

    def __getitem__(self, key: str) -> Array:
        if key not in self._read:
            is_resistivity = key == RESISTIVITY
            self._read[key] = self._resistivity() if is_resistivity else self._of_rock(key)
            if np.isnan(self._read[key]).all():
                self.lacking[key] = None
        return self._read[key]

    def __contains__(self, key: str) -> bool:
        return len(self[key]) > 0 and key not in self.lacking

    @cached_property
    def flags(self) -> IntArray:
        curves = [curve for family in _FLAGGED if (curve := self._curve(family))]
        flat, pick_up = np.zeros((2, len(self.log)), dtype=bool)
        for own_flat, own_pick_up in map(self._flat_readings, curves):
            flat, pick_up = flat | own_flat, pick_up | own_pick_up
        found = (self._casing, self._mud, pick_up, flat | self._steel, self.bad_hole)
        return np.select(found, list(Flag)[1:], Flag.SOUND).astype(np.int64)

    @cached_property
    def not_rock(self) -> Mask:
        return (self._casing | self._mud) & self._screened

    @cached_property
    def bad_hole(self) -> Mask:
        density, neutron, sonic = self[DENSITY], self[NEUTRON], self[SONIC]
        resistivity, washout = self._logged(Family.DEEP_RESISTIVITY), borehole.washed_out(self.well)
        pad = borehole.off_the_wall(self.log.md_m, density, neutron, sonic, resistivity, washout)
        return washout | (pad & self._screened)

    @cached_property
    def near_bad_hole(self) -> Mask:
        """A pad bridges a washout's ends, so its reading there is in some doubt too."""
        return widened(self.log.md_m, self.bad_hole, borehole.PAD_M)

    @cached_property
    def bed_resistivity(self) -> Array:
        """The resistivity, less the effect of tight streaks on the rock beside them."""
        return without_shoulders(self.log.md_m, self[RESISTIVITY], self[DENSITY])

    @cached_property
    def _steel(self) -> Mask:
        return casing.rings_as_steel(self.log.md_m, *map(self._logged, (SONIC, DENSITY, NEUTRON)))

    @cached_property
    def _casing(self) -> Mask:
        md_m, shoe_m = self.log.md_m, self.well.header.casing_shoe_m
        deep, medium = map(self._logged, _DEEPEST_FIRST[:2])
        short = casing.shorted(md_m, deep, medium)
        neutron, sonic = self._logged(NEUTRON), self._logged(SONIC)
        is_soft = np.where(np.isnan(neutron), sonic > 125, neutron > 0.45)
        at_tops = casing.in_casing(
            md_m, np.fmax(deep, medium), signs=self._steel | short, is_soft=is_soft, shoe_m=shoe_m
        )
        return short | at_tops

    @cached_property
    def _mud(self) -> Mask:
        logs = map(self._logged, (DENSITY, NEUTRON, Family.DEEP_RESISTIVITY))
        return borehole.in_mud(self.well, *logs)

    def _curve(self, key: str) -> Curve | None:
        if key == DENSITY and DENSITY not in self.log:
            return self._density_from_porosity
        return self.log.find(Family(key) if key in set(Family) else key)

    def _logged(self, key: str) -> Array:
        """A curve, less only the values that it cannot have."""
        curve = self._curve(key)
        if curve is None:
            return np.full(len(self.log), np.nan)
        floor = 0.0 if curve.family in _POSITIVE else -np.inf
        return np.where((curve.values > floor) & (curve.values < np.inf), curve.values, np.nan)

    def _of_rock(self, key: str) -> Array:
        curve, values = self._curve(key), self._logged(key)
        if curve is None or curve.family not in ROCK_MEASUREMENTS:
            return values
        flat, pick_up = self._flat_readings(curve)
        spoilt = self.not_rock | flat | pick_up
        if curve.family == SONIC:
            spoilt |= self._steel
        return np.where(spoilt & self._screened, np.nan, values)

    def _flat_readings(self, curve: Curve) -> tuple[Mask, Mask]:
        if curve.mnemonic not in self._flat:
            flat, pick_up = flat_readings(self.log.md_m, curve.values, self.log.step_m)
            if curve.family in RESISTIVITIES:
                flat &= curve.values < _OFF_SCALE_OHMM
            elif curve.family == SP:
                flat[:] = False  # The shale baseline is flat by nature.
            self._flat[curve.mnemonic] = flat, pick_up
        return self._flat[curve.mnemonic]

    def _resistivity(self) -> Array:
        """The deep log. A medium one fills its gaps; a shallow one serves only when alone."""
        deep = values = self._of_rock(_DEEPEST_FIRST[0])
        if np.isnan(deep).any():
            values = np.where(np.isnan(deep), self._of_rock(_DEEPEST_FIRST[1]), deep)
        if np.isnan(values).all():
            values = self._of_rock(_DEEPEST_FIRST[2])
        self.is_shallower = np.isnan(deep) & np.isfinite(values)
        return values

    @cached_property
    def _density_from_porosity(self) -> Curve | None:
        curve = self.log.find(Family.DENSITY_POROSITY)
        if curve is None:
            return None
        message = f"Density is worked back from {curve.mnemonic}, with 2.71 and 1.0 g/cm3."
        self.notes.append(Note(message, Severity.INFO))
        return Curve(f"{curve.mnemonic} as density", 2.71 - 1.71 * curve.values, family=DENSITY)
