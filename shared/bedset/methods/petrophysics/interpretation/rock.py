"""The chain from logs to shale volume, porosity and permeability. Each link is worked on demand."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData
from bedset.core.families import LOGARITHMIC, Family
from bedset.methods.petrophysics.calibration.core_models import (
    CLEAN_POROSITY,
    LOG_POROSITY,
    Calibration,
    CoreModel,
    linear,
)
from bedset.methods.petrophysics.equations import permeability, porosity, shale_volume
from bedset.methods.petrophysics.equations.shale_volume import Point
from bedset.methods.petrophysics.interpretation.samples import Samples
from bedset.methods.petrophysics.interpretation.whole_well import WholeWell
from bedset.methods.petrophysics.parameters.input_logs import RESISTIVITY
from bedset.methods.petrophysics.parameters.overrides import (
    AUTO,
    FromCurve,
    Linear,
    Method,
    Minerals,
    QuickLook,
)

GAMMA, DENSITY, NEUTRON, SONIC = Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC

# The default porosity goes no higher: more means a bad log, or mud that is not yet rock.
MOST_POROSITY = 0.45

# In an equation these names mean our own results, and not an earlier interpretation in the file.
RESULTS = {
    **dict.fromkeys(("shale_volume", "vsh"), "shale_volume"),
    **dict.fromkeys(("density_porosity", "phid"), "density_porosity"),
    **dict.fromkeys(("total_porosity", "phit"), "total_porosity"),
    **dict.fromkeys(("effective_porosity", "phie"), "effective_porosity"),
    LOG_POROSITY: LOG_POROSITY,
    CLEAN_POROSITY: CLEAN_POROSITY,
}


@dataclass(frozen=True, eq=False)
class Rock:
    at: Samples
    whole: WholeWell
    calibration: Calibration

    @cached_property
    def shale_volume(self) -> Array:
        def least(methods: Method | tuple[Method, ...]) -> Array:
            several = methods if isinstance(methods, tuple) else (methods,)
            return np.asarray(reduce(np.fmin, map(self._shale_volume, several)))

        return self._fraction("shale_volume", self.at.by_method("shale_volume", least))

    @cached_property
    def shale_or_none(self) -> Array:
        """Shale volume, taken as 0 throughout a well in which no log can tell it."""
        is_default = all(
            method == AUTO for method, _ in self.at.sheet.setting("shale_volume").in_use
        )
        can_tell = self.at.has(GAMMA) or (self.at.has(NEUTRON) and self.at.has(DENSITY))
        return self.shale_volume if can_tell or not is_default else np.asarray(0.0)

    @cached_property
    def density_porosity(self) -> Array:
        matrix, fluid = self.at["matrix_density"], self.at["fluid_density"]
        return porosity.from_density(self.at.log(DENSITY), matrix=matrix, fluid=fluid)

    @cached_property
    def log_porosity(self) -> Array:
        """Total porosity before any calibration to core."""
        return np.asarray(np.clip(self.at.by_method("porosity", self._porosity), 0, 1))

    @property
    def clean_porosity(self) -> Array:
        return np.asarray(self.log_porosity * (1 - np.nan_to_num(self.shale_or_none)))

    @cached_property
    def total_porosity(self) -> Array:
        def calibrated(method: Method) -> Array:
            if method != AUTO or self.calibration.porosity is None:
                return self.log_porosity
            return np.where(self._light_solid, 0.0, self._from_core(self.calibration.porosity))

        return self._fraction("porosity", self.at.by_method("porosity", calibrated))

    @cached_property
    def effective_porosity(self) -> Array:
        pores = self.at.by_method("effective_porosity", self._effective_porosity)
        return np.asarray(np.clip(pores, 0, 1))

    @cached_property
    def permeability_md(self) -> Array:
        values = self.at.shifted("permeability", self.at.by_method("permeability", self._flow))
        return np.asarray(np.clip(values, permeability.LEAST_MD, permeability.MOST_MD))

    @cached_property
    def triangle(self) -> tuple[Array, Array]:
        first, second, fluid = map(self._point, ("matrix", "second_matrix", "fluid"))
        return porosity.triangle(self._reading, first=first, second=second, fluid=fluid)

    def term(self, key: str) -> Array:
        """A result or a log, as equations take it: resistivity and permeability as their log10."""
        if key.lower() in RESULTS:
            return np.asarray(getattr(self, RESULTS[key.lower()]))
        key = key.removesuffix("_INPUT")
        curve, values = self.at.sheet.readings.log.find(key), self.at.log(key)
        if key == RESISTIVITY or (curve and curve.family in LOGARITHMIC):
            return np.asarray(np.log10(np.maximum(values, permeability.LEAST_MD)))
        return values

    def _shale_volume(self, method: Method) -> Array:
        at = self.at
        if isinstance(method, FromCurve):
            return at.log(method.curve)
        if isinstance(method, QuickLook):
            return self.whole.quick_look("shale_volume", method, at, self._shale_volume(AUTO))
        if method == AUTO:
            return self._usual_shale_volume()
        if method == "neutron_density":
            matrix, fluid, shale = map(self._point, ("matrix", "fluid", "shale"))
            return shale_volume.neutron_density(
                self._reading, matrix=matrix, fluid=fluid, shale=shale
            )
        index = shale_volume.gamma_index(at.log(GAMMA), clean=at["gr_clean"], shale=at["gr_shale"])
        return shale_volume.FROM_GAMMA_INDEX[str(method)](index)

    def _usual_shale_volume(self) -> Array:
        """Linear in gamma ray. If its lines are only picked, neutron and density may lower it:
        mica and feldspar make a clean sand as radioactive as a shale.
        """
        at, sheet = self.at, self.at.sheet
        if not at.has(GAMMA):
            return self._shale_volume("neutron_density")
        by_gamma_ray = self._shale_volume("linear")
        is_picked = sheet.setting("gr_clean").picked & sheet.setting("gr_shale").picked
        in_doubt = is_picked & ~sheet.layout.is_shale
        if not (in_doubt.any() and at.has(NEUTRON) and at.has(DENSITY)):
            return by_gamma_ray
        least = np.fmin(by_gamma_ray, self._shale_volume("neutron_density"))
        is_sound = ~(at.log(Family.BAD_HOLE) > 0)
        return np.where(at.spread_out(in_doubt) & is_sound, least, by_gamma_ray)

    def _porosity(self, method: Method) -> Array:
        at = self.at
        match method:
            case FromCurve():
                return at.log(method.curve)
            case Linear():
                return linear(method, self.term)
            case QuickLook():
                return self.whole.quick_look("porosity", method, at, self._usual_porosity())
            case Minerals():
                return self.whole.volumes(method).porosity[at.rows]
            case "density":
                return self.density_porosity
            case "wyllie":
                ends = {"matrix": at["matrix_sonic"], "fluid": at["fluid_sonic"]}
                return porosity.wyllie(at.log(SONIC), **ends, compaction=at["compaction"])
            case "raymer":
                ends = {"matrix": at["matrix_sonic"], "fluid": at["fluid_sonic"]}
                return porosity.raymer(at.log(SONIC), **ends)
            case "neutron_density":
                return porosity.neutron_density(at.log(NEUTRON), self.density_porosity)
            case "neutron_density_gas":
                return porosity.neutron_density_gas(at.log(NEUTRON), self.density_porosity)
            case "triangle":
                return self.triangle[0]
        return self._usual_porosity()

    def _usual_porosity(self) -> Array:
        """From density, less the effect of gas; from sonic where density is absent or spoilt."""
        at = self.at
        pores = self.density_porosity if at.has(DENSITY) else at.log(DENSITY)
        if at.has(NEUTRON):
            neutron = at.log(NEUTRON) - at["matrix_neutron"]
            is_alone = not at.has(DENSITY) and not at.has(SONIC)
            pores = neutron if is_alone else porosity.less_gas(pores, neutron)
        spoilt = np.isnan(at.log(DENSITY)) | (at.log(Family.BAD_HOLE) > 0)
        if (spoilt := spoilt & np.isfinite(at.log(SONIC))).any():
            pores = np.where(spoilt, self._porosity("raymer"), pores)
        return np.where(self._light_solid, 0.0, np.minimum(pores, MOST_POROSITY))

    def _effective_porosity(self, method: Method) -> Array:
        match method:
            case FromCurve():
                return self.at.shifted("porosity", self.at.log(method.curve))
            case "total":
                return self.total_porosity
            case "whole_shale":
                return self.total_porosity - self.shale_or_none
            case "scaled":
                return self.total_porosity * (1 - self.shale_or_none)
        bound = np.where(self.shale_or_none == 0, 0, self.shale_or_none * self.at["shale_porosity"])
        return self.total_porosity - bound

    def _flow(self, method: Method) -> Array:
        if isinstance(method, FromCurve):
            return self.at.log(method.curve)
        if isinstance(method, Linear):
            return np.asarray(10 ** np.minimum(linear(method, self.term), 10))
        model = self.calibration.permeability
        if method in ("timur", "coates") or (method == AUTO and model is None):
            pores = self.effective_porosity
            irreducible = self.at.given_or(
                "irreducible_saturation",
                lambda: permeability.buckles(pores, self.at["buckles_number"]),
            )
            law = permeability.coates if method == "coates" else permeability.timur
            return law(pores, irreducible)
        if model is None:
            message = f"The permeability method '{method}' needs a calibration to core plugs."
            raise InsufficientData(message, "permeability")
        fullest = list(model.regressions)[-1]
        name = {AUTO: "", "regression": fullest}.get(str(method), str(method))
        return np.where(self._light_solid, 0.0, 10 ** self._from_core(model, name))

    def _from_core(self, model: CoreModel, regression: str = "") -> Array:
        return model(self.term, self.at.facies, self.at.sheet.layout.facies_names, regression)

    def _fraction(self, name: str, values: Array) -> Array:
        return np.asarray(np.clip(self.at.shifted(name, values), 0, 1))

    def _point(self, name: str) -> Point:
        return self.at[f"{name}_neutron"], self.at[f"{name}_density"]

    @property
    def _reading(self) -> Point:
        return self.at.log(NEUTRON), self.at.log(DENSITY)

    @cached_property
    def _light_solid(self) -> Array:
        return np.asarray(porosity.is_coal_or_salt(*map(self.at.log, (DENSITY, NEUTRON, SONIC))))
