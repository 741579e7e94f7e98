"""The water: its temperature, its resistivity, and its share of the pores."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.families import Family
from bedset.methods.petrophysics.equations import shaly_sand, thomas_stieber
from bedset.methods.petrophysics.equations.archie import TINY, Pores, archie
from bedset.methods.petrophysics.equations.water_resistivity import at_temperature
from bedset.methods.petrophysics.interpretation.rock import Rock
from bedset.methods.petrophysics.parameters.overrides import AUTO, FromCurve, Method
from bedset.methods.petrophysics.screening.input_logs import RESISTIVITY

_ON_TOTAL_POROSITY = ("archie", "waxman_smits", "dual_water")


@dataclass(frozen=True, eq=False)
class Saturation(Rock):
    @cached_property
    def porosity(self) -> Array:
        """The pore space that saturation, cut-offs and totals refer to: total or effective."""
        return self.parameters.by_method("pore_space", self._pore_space)

    def _pore_space(self, name: Method) -> Array:
        if name == AUTO:
            return self.parameters.by_method("saturation", self._suited_pore_space)
        return self.total_porosity if name == "total" else self.effective_porosity

    def _suited_pore_space(self, saturation: Method) -> Array:
        return self._pore_space("total" if saturation in _ON_TOTAL_POROSITY else "effective")

    @cached_property
    def resistivity(self) -> Array:
        def read(method: Method) -> Array:
            if isinstance(method, FromCurve):
                return np.where(self.log(method.curve) > 0, self.log(method.curve), np.nan)
            # A user who gives Rw is following a recipe, which takes the log as it is.
            is_picked = not self.table.is_given_throughout("rw")
            logs = self.table.logs
            return (logs.bed_resistivity if is_picked else logs[RESISTIVITY])[self.parameters.rows]

        return self.parameters.by_method("resistivity", read)

    @cached_property
    def temperature_c(self) -> Array:
        parameters, well = self.parameters, self.table.zonation.well

        def from_log_or_gradient() -> Array:
            logged = self.log(Family.TEMPERATURE)
            if np.isfinite(logged).all():
                return logged
            depth_km = well.trajectory.tvd_at(well.log.md_m[parameters.rows]) / 1000
            usual = parameters["surface_temperature_c"] + parameters["gradient_c_per_km"] * depth_km
            return np.where(np.isnan(logged), usual, logged)

        return parameters.given_or("temperature_c", from_log_or_gradient)

    @cached_property
    def rw(self) -> Array:
        """At formation temperature, as a picked one already is."""
        parameters = self.parameters
        as_it_is = parameters.is_default("rw_temperature_c") | parameters.is_default("rw")
        if as_it_is.all():
            return parameters["rw"]
        measured_c = parameters["rw_temperature_c"]
        warmed = at_temperature(
            parameters["rw"], measured_c=measured_c, formation_c=self.temperature_c
        )
        return np.where(as_it_is, parameters["rw"], warmed)

    @cached_property
    def m(self) -> Array:
        exponent = self.parameters["m_permeability_exponent"]
        if not exponent.any():
            return self.parameters["m"]
        return self.parameters["m"] * np.where(exponent == 0, 1.0, self.permeability_md**exponent)

    @cached_property
    def rsh(self) -> Array:
        """The shale's resistivity, which clean rock can do without."""
        rsh = self.parameters["shale_resistivity"]
        return np.where(self.shale_or_none == 0, 1.0, rsh) if np.isnan(rsh).any() else rsh

    @cached_property
    def water_saturation(self) -> Array:
        return np.asarray(np.clip(self.parameters.by_method("saturation", self._saturation), 0, 1))

    @cached_property
    def shale_distribution(self) -> thomas_stieber.ShaleDistribution:
        return thomas_stieber.shale_distribution(
            self.total_porosity,
            self.shale_or_none,
            sand_porosity=self.parameters["sand_porosity"],
            shale_porosity=self.parameters["shale_porosity"],
        )

    @cached_property
    def sand_porosity(self) -> Array:
        """That of the sand between the laminae."""
        return np.asarray(np.minimum(self.porosity / self.shale_distribution.sand, 0.6))

    def _saturation(self, method: Method) -> Array:
        if isinstance(method, FromCurve):
            return self.log(method.curve)
        resistivity = self.resistivity
        if np.isnan(resistivity).all():
            return resistivity
        pores = self._pores(self.porosity)
        match method:
            case "archie":
                return archie(resistivity, pores)
            case "waxman_smits":
                return shaly_sand.waxman_smits(resistivity, pores, b_qv=self._b_qv())
            case "dual_water":
                rwb = self.parameters.given_or("bound_water_resistivity", self._rwb)
                return shaly_sand.dual_water(resistivity, pores, bound=self._bound_water, rwb=rwb)
            case "thomas_stieber":
                return self._between_laminae()
        equation = shaly_sand.indonesia if method == "indonesia" else shaly_sand.simandoux
        return equation(resistivity, pores, shale=self.shale_or_none, rsh=self.rsh)

    def _pores(self, porosity: Array) -> Pores:
        return Pores(porosity, self.rw, self.parameters["a"], self.m, self.parameters["n"])

    def _between_laminae(self) -> Array:
        """Simandoux in the sand alone, with the shale that is left in it."""
        found, rsh = self.shale_distribution, self.rsh
        resistivity = thomas_stieber.sand_resistivity(self.resistivity, found, rsh=rsh)
        shale = (found.dispersed + found.structural) / found.sand
        pores = self._pores(self.sand_porosity)
        return shaly_sand.simandoux(resistivity, pores, shale=shale, rsh=rsh)

    @cached_property
    def _shale_pores(self) -> Array:
        return np.asarray(np.fmax(self.parameters["shale_porosity"], 0.01))

    @cached_property
    def _bound_water(self) -> Array:
        """The share of the pores that is the shale's."""
        bound = self.shale_or_none * self._shale_pores / np.maximum(self.porosity, TINY)
        return np.asarray(np.minimum(bound, 1))

    def _rwb(self) -> Array:
        """The resistivity of the shale's water, by Archie's equation in the shale."""
        return np.asarray(self.rsh * self._shale_pores**self.m / self.parameters["a"])

    def _b_qv(self) -> Array:
        def usual_b() -> Array:
            return shaly_sand.counterion_conductance(self.temperature_c, self.rw)

        def from_shale() -> Array:
            """The shale's conductivity beyond its water's, shared out by bound water (Juhasz)."""
            excess = np.maximum(1 / self._rwb() - 1 / self.rw, 0)
            return np.asarray(self._bound_water * excess / np.maximum(b, 1e-9))

        b = self.parameters.given_or("b", usual_b)
        return b * self.parameters.given_or("qv", from_shale)
