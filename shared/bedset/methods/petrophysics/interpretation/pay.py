"""The rest of the chain: the water, its saturation, and the cut-offs that make rock pay."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.families import Family
from bedset.methods.petrophysics.equations import saturation, water
from bedset.methods.petrophysics.equations.saturation import Pores
from bedset.methods.petrophysics.interpretation.rock import Rock
from bedset.methods.petrophysics.parameters.input_logs import RESISTIVITY
from bedset.methods.petrophysics.parameters.overrides import AUTO, FromCurve, Method

_ON_TOTAL_POROSITY = ("archie", "waxman_smits")


@dataclass(frozen=True, eq=False)
class Pay(Rock):
    """A flag is 1 or 0, or NaN where the logs cannot tell."""

    @cached_property
    def porosity(self) -> Array:
        """The pore space that saturation, cut-offs and totals refer to: total or effective."""

        def space(name: Method) -> Array:
            if name == AUTO:
                return self.at.by_method("saturation", suited)
            return self.total_porosity if name == "total" else self.effective_porosity

        def suited(method: Method) -> Array:
            return space("total" if method in _ON_TOTAL_POROSITY else "effective")

        return self.at.by_method("pore_space", space)

    @cached_property
    def resistivity(self) -> Array:
        def read(method: Method) -> Array:
            values = self.at.log(method.curve if isinstance(method, FromCurve) else RESISTIVITY)
            return np.where(values > 0, values, np.nan)

        return self.at.by_method("resistivity", read)

    @cached_property
    def temperature_c(self) -> Array:
        at, well = self.at, self.at.sheet.layout.well

        def from_log_or_gradient() -> Array:
            logged = at.log(Family.TEMPERATURE)
            if np.isfinite(logged).all():
                return logged
            depth_km = well.trajectory.tvd_at(well.log.md_m[at.rows]) / 1000
            usual = at["surface_temperature_c"] + at["gradient_c_per_km"] * depth_km
            return np.where(np.isnan(logged), usual, logged)

        return at.given_or("temperature_c", from_log_or_gradient)

    @cached_property
    def rw(self) -> Array:
        """At formation temperature, as a guessed one already is."""
        at, sheet = self.at, self.at.sheet
        as_it_is = (sheet.setting("rw_temperature_c").winner == 0) | sheet.setting("rw").picked
        if as_it_is.all():
            return at["rw"]
        warmed = water.at_temperature(
            at["rw"], measured_c=at["rw_temperature_c"], formation_c=self.temperature_c
        )
        return np.where(at.spread_out(as_it_is), at["rw"], warmed)

    @cached_property
    def m(self) -> Array:
        exponent = self.at["m_permeability_exponent"]
        if not exponent.any():
            return self.at["m"]
        return self.at["m"] * np.where(exponent == 0, 1.0, self.permeability_md**exponent)

    @cached_property
    def water_saturation(self) -> Array:
        return np.asarray(np.clip(self.at.by_method("saturation", self._saturation), 0, 1))

    @cached_property
    def tests(self) -> dict[str, Array]:
        """A flag for each condition of reservoir. A cut-off that all would pass is not tried."""
        at = self.at
        spoilt = (at.log(Family.BAD_HOLE) > 0) & (at["keep_bad_hole"] == 0)
        most_shale, least_flow = at["cutoffs.shale_volume"], at["cutoffs.permeability_md"]
        margins = {
            "facies": at["reservoir"] - 0.5,
            "shale_volume": np.where(most_shale == 1, 0, most_shale - self.shale_or_none),
            "porosity": self.porosity - at["cutoffs.porosity"],
        }
        if least_flow.any():
            margin = np.where(least_flow == 0, 0, self.permeability_md - least_flow)
            margins["permeability_md"] = margin
        trust = np.where(spoilt, np.nan, 0)
        return {name: _passes(margin + trust) for name, margin in margins.items()}

    @cached_property
    def is_reservoir(self) -> Array:
        return all_pass(*self.tests.values())

    @cached_property
    def holds_hydrocarbon(self) -> Array:
        return _passes(self.at["cutoffs.water_saturation"] - self.water_saturation)

    @cached_property
    def is_pay(self) -> Array:
        pay = all_pass(self.is_reservoir, self.holds_hydrocarbon)
        return np.where(np.isnan(self.is_reservoir), np.nan, pay)

    @cached_property
    def hydrocarbon(self) -> Array:
        """The share of the rock's volume that is hydrocarbon."""
        return self.porosity * (1 - self.water_saturation)

    def _saturation(self, method: Method) -> Array:
        if isinstance(method, FromCurve):
            return self.at.log(method.curve)
        if np.isnan(self.resistivity).all():
            return self.resistivity
        pores = Pores(self.porosity, self.rw, self.at["a"], self.m, self.at["n"])
        if method == "archie":
            return saturation.archie(self.resistivity, pores)
        if method == "waxman_smits":
            return saturation.waxman_smits(self.resistivity, pores, b_qv=self._b_qv())
        equation = saturation.indonesia if method == "indonesia" else saturation.simandoux
        return equation(self.resistivity, pores, shale=self.shale_or_none, rsh=self.rsh)

    @cached_property
    def rsh(self) -> Array:
        """The shale's resistivity, which clean rock can do without."""
        rsh = self.at["shale_resistivity"]
        return np.where(self.shale_or_none == 0, 1.0, rsh) if np.isnan(rsh).any() else rsh

    def _b_qv(self) -> Array:
        at = self.at
        b = at.given_or("b", lambda: saturation.counterion_conductance(self.temperature_c, self.rw))

        def from_shale() -> Array:
            """The shale's conductivity beyond its water's, shared out by bound water (Juhasz)."""
            pores = np.maximum(at["shale_porosity"], 0.01)
            excess = np.maximum(at["a"] / (pores**self.m * self.rsh) - 1 / self.rw, 0)
            bound = np.minimum(self.shale_or_none * pores / np.maximum(self.porosity, 1e-6), 1)
            return np.where(self.shale_or_none == 0, 0, bound * excess / np.maximum(b, 1e-9))

        return b * at.given_or("qv", from_shale)


def _passes(margin: Array) -> Array:
    """A value that meets its cut-off but for rounding passes."""
    return np.asarray(np.heaviside(margin + 1e-12, 1))


def all_pass(*flags: Array) -> Array:
    """One failure settles it, even where another test is unknown.

    >>> all_pass(np.array([1, 0, 1.0]), np.array([1, np.nan, np.nan]))
    array([ 1.,  0., nan])
    """
    return np.where(reduce(np.fmin, flags) == 0, 0.0, reduce(np.minimum, flags))
