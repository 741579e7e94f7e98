"""The start of the chain: lithology and shale volume. Each link is worked out on demand."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.rock_names import Lithology
from bedset.methods.petrophysics.equations import porosity, shale_volume
from bedset.methods.petrophysics.equations.shale_volume import Point
from bedset.methods.petrophysics.equations.spontaneous_potential import shale_volume_from_sp
from bedset.methods.petrophysics.interpretation.fitted_methods import FittedMethods
from bedset.methods.petrophysics.lithology.minerals import CODES, WITHOUT_PORES
from bedset.methods.petrophysics.parameters.overrides import AUTO, FromCurve, Method, QuickLook
from bedset.methods.petrophysics.parameters.parameter_table import ParameterTable
from bedset.methods.petrophysics.parameters.sample_parameters import SampleParameters
from bedset.methods.petrophysics.screening.input_logs import DENSITY, GAMMA, NEUTRON, SP

# What the range tries in place of the default shale volume: two other readings of the same logs.
UNLOWERED, CURVED = "auto, not lowered by neutron and density", "auto, with larionov_older"
GAS_CROSSOVER = 0.08


@dataclass(frozen=True, eq=False)
class Shale:
    parameters: SampleParameters
    fitted: FittedMethods

    @property
    def table(self) -> ParameterTable:
        return self.parameters.table

    def log(self, key: str) -> Array:
        return self.table.logs[key][self.parameters.rows]

    def has(self, *keys: str) -> bool:
        """Whether the well has all of some logs, at any depth."""
        return all(key in self.table.logs for key in keys)

    @cached_property
    def bad_hole(self) -> Mask:
        return self.table.logs.bad_hole[self.parameters.rows]

    @cached_property
    def lithology(self) -> IntArray:
        def codes(method: Method) -> Array:
            if method == AUTO:
                return np.asarray(self.table.lithology.codes[self.parameters.rows])
            return np.asarray(CODES[Lithology(str(method))])

        return np.asarray(self.parameters.by_method("lithology", codes))

    @cached_property
    def has_no_pores(self) -> Mask:
        """Coal and evaporites."""
        return np.asarray(reduce(np.logical_or, (self.is_of(rock) for rock in WITHOUT_PORES)))

    @cached_property
    def is_carbonate(self) -> Mask:
        return self.is_of(Lithology.LIMESTONE) | self.is_of(Lithology.DOLOMITE)

    def is_of(self, rock: Lithology) -> Mask:
        return np.asarray(self.lithology == CODES[rock])

    @cached_property
    def shale_volume(self) -> Array:
        def least(methods: Method | tuple[Method, ...]) -> Array:
            several = methods if isinstance(methods, tuple) else (methods,)
            return np.asarray(reduce(np.fmin, map(self._shale_volume, several)))

        return self._fraction("shale_volume", self.parameters.by_method("shale_volume", least))

    @cached_property
    def shale_or_none(self) -> Array:
        """Shale volume. In a well where no log can tell it, 0, or 1 in what is called shale."""
        is_auto = all(method == AUTO for method, _ in self.table.setting("shale_volume").in_use)
        if not is_auto or self.has(GAMMA) or self.has(NEUTRON, DENSITY) or self._has_sp_lines:
            return self.shale_volume
        return self.is_of(Lithology.SHALE).astype(np.float64)

    @cached_property
    def fines(self) -> Array:
        """What hinders flow. Mica and silt are no clay to neutron and density, but they do hinder
        it, so half of what those logs took off the default shale volume is put back.
        """
        is_default = self.parameters.is_default("shale_volume")
        if not is_default.any() or not self.has(GAMMA):
            return self.shale_or_none
        halfway = (self.shale_volume + self._usual_shale_volume(UNLOWERED)) / 2
        return np.where(is_default, halfway, self.shale_volume)

    def _shale_volume(self, method: Method) -> Array:
        parameters = self.parameters
        match method:
            case FromCurve():
                return self.log(method.curve)
            case QuickLook():
                usual = self._usual_shale_volume(AUTO)
                return self.fitted.quick_look("shale_volume", method, parameters, usual)
            case "neutron_density":
                matrix, fluid, shale = map(self._point, ("matrix", "fluid", "shale"))
                return shale_volume.neutron_density(
                    self._reading, matrix=matrix, fluid=fluid, shale=shale
                )
            case "sp":
                lines = {"clean": parameters["sp_clean"], "shale": parameters["sp_shale"]}
                return shale_volume_from_sp(self.log(SP), **lines)
            case str() if method in shale_volume.FROM_GAMMA_INDEX:
                lines = {"clean": parameters["gr_clean"], "shale": parameters["gr_shale"]}
                index = shale_volume.gamma_index(self.log(GAMMA), **lines)
                return shale_volume.FROM_GAMMA_INDEX[method](index)
        return self._usual_shale_volume(str(method))

    def _usual_shale_volume(self, variant: str) -> Array:
        """Linear in gamma ray, or else in SP. The other logs correct it in sound hole, unless
        the user has drawn its lines.
        """
        parameters, are_picked = self.parameters, np.asarray(True)
        if self.has(GAMMA):
            index = self._shale_volume("linear")
            are_picked = parameters.is_default("gr_clean") & parameters.is_default("gr_shale")
        else:
            index = self._shale_volume("sp") if self.has(SP) else self.log(GAMMA)
            are_picked = parameters.is_default("sp_clean") if self.has(SP) else are_picked
        if variant == CURVED:
            index = shale_volume.larionov_older(index)
        if not are_picked.any():
            return index
        by_separation = np.asarray(np.nan)
        if self.has(NEUTRON, DENSITY):
            by_separation = self._shale_volume("neutron_density")
        least, most = (limit[parameters.rows] for limit in self.table.lithology.lines.limits)
        combined = shale_volume.combined(index, by_separation, self.log(NEUTRON))
        combined = np.maximum(np.minimum(combined, most), least)
        if variant == UNLOWERED:
            # No shale hides behind the crossover of gas.
            is_gas = porosity.from_density(self.log(DENSITY)) - self.log(NEUTRON) > GAS_CROSSOVER
            combined = np.where(is_gas, combined, np.fmax(combined, index))
        is_sound = ~self.table.logs.near_bad_hole[parameters.rows] | np.isnan(index)
        return np.where(are_picked & is_sound, combined, index)

    @property
    def _has_sp_lines(self) -> bool:
        if not self.has(SP):
            return False
        is_picked = self.table.setting("sp_clean").is_default.all()
        return not is_picked or bool(np.isfinite(self.table.picked("sp_clean")).any())

    def _fraction(self, name: str, values: Array) -> Array:
        return np.asarray(np.clip(self.parameters.shifted(name, values), 0, 1))

    def _point(self, name: str) -> Point:
        return self.parameters[f"{name}_neutron"], self.parameters[f"{name}_density"]

    @property
    def _reading(self) -> Point:
        return self.log(NEUTRON), self.log(DENSITY)
