"""The middle of the chain: porosity and permeability."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData
from bedset.core.families import LOGARITHMIC
from bedset.methods.petrophysics.equations import permeability, porosity
from bedset.methods.petrophysics.interpretation.shale import Shale
from bedset.methods.petrophysics.parameters.core_models import (
    CLEAN_POROSITY,
    LOG_POROSITY,
    Calibration,
    CoreModel,
    linear,
)
from bedset.methods.petrophysics.parameters.overrides import (
    AUTO,
    FromCurve,
    Linear,
    Method,
    Minerals,
    QuickLook,
)
from bedset.methods.petrophysics.screening.input_logs import (
    DENSITY,
    NEUTRON,
    RESISTIVITY,
    SONIC,
)

# The default porosity goes no higher: more means a bad log, or mud that is not yet rock.
MOST_POROSITY = 0.45
# Past this the grains hardly carry the sound. Past the other, the sonic tells nothing of pores.
MOST_SONIC_POROSITY = 0.37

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
class Rock(Shale):
    calibration: Calibration

    @cached_property
    def assumes_porosity(self) -> bool:
        """With no log of porosity, it is assumed if it is given or SP shows permeable rock."""
        if self.has(DENSITY) or self.has(NEUTRON) or self.has(SONIC):
            return False
        is_given = not self.table.setting("sand_porosity").is_default.all()
        return is_given or (self._has_sp_lines and self.has(RESISTIVITY))

    @cached_property
    def is_from_sonic(self) -> Mask:
        """Where sonic stands in for density in the default porosity."""
        return np.asarray((np.isnan(self.log(DENSITY)) | self.bad_hole) & (self.log(SONIC) > 0))

    @cached_property
    def density_porosity(self) -> Array:
        matrix, fluid = self.parameters["matrix_density"], self.parameters["fluid_density"]
        return porosity.from_density(self.log(DENSITY), matrix=matrix, fluid=fluid)

    @cached_property
    def log_porosity(self) -> Array:
        """Total porosity before any calibration to core."""
        return np.asarray(np.clip(self.parameters.by_method("porosity", self._porosity), 0, 1))

    @property
    def clean_porosity(self) -> Array:
        return np.asarray(self.log_porosity * (1 - np.nan_to_num(self.fines)))

    @cached_property
    def total_porosity(self) -> Array:
        def calibrated(method: Method) -> Array:
            model = self.calibration.porosity
            if method != AUTO or model is None or model.refusal or self.assumes_porosity:
                return self.log_porosity
            return np.where(self.has_no_pores, 0.0, self._from_core(model))

        return self._fraction("porosity", self.parameters.by_method("porosity", calibrated))

    @cached_property
    def effective_porosity(self) -> Array:
        pores = self.parameters.by_method("effective_porosity", self._effective_porosity)
        return np.asarray(np.clip(pores, 0, 1))

    @cached_property
    def permeability_md(self) -> Array:
        values = self.parameters.shifted(
            "permeability", self.parameters.by_method("permeability", self._flow)
        )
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
        curve, values = self.table.logs.log.find(key), self.log(key)
        if key == RESISTIVITY or (curve and curve.family in LOGARITHMIC):
            return np.asarray(np.log10(np.maximum(values, permeability.LEAST_MD)))
        return values

    def _porosity(self, method: Method) -> Array:
        parameters = self.parameters
        match method:
            case FromCurve():
                return self.log(method.curve)
            case Linear():
                return linear(method, self.term)
            case QuickLook():
                return self.fitted.quick_look(
                    "porosity", method, parameters, self._usual_porosity()
                )
            case Minerals():
                return self.fitted.volumes(method).porosity[parameters.rows]
            case "density":
                return self.density_porosity
            case "wyllie":
                ends = {"matrix": parameters["matrix_sonic"], "fluid": parameters["fluid_sonic"]}
                return porosity.wyllie(self.log(SONIC), **ends, compaction=parameters["compaction"])
            case "raymer":
                ends = {"matrix": parameters["matrix_sonic"], "fluid": parameters["fluid_sonic"]}
                return porosity.raymer(self.log(SONIC), **ends)
            case "neutron_density":
                return porosity.neutron_density(self.log(NEUTRON), self.density_porosity)
            case "neutron_density_gas":
                return porosity.neutron_density_gas(self.log(NEUTRON), self.density_porosity)
            case "triangle":
                return self.triangle[0]
        return self._usual_porosity()

    def _usual_porosity(self) -> Array:
        """From density, less the effect of gas; from sonic where density is absent or spoilt."""
        if self.assumes_porosity:
            return np.where(np.isnan(self.shale_or_none), np.nan, self.parameters["sand_porosity"])
        pores = self.density_porosity if self.has(DENSITY) else self.log(DENSITY)
        if self.has(NEUTRON):
            neutron = self.log(NEUTRON) - self.parameters["matrix_neutron"]
            is_alone = not self.has(DENSITY) and not self.has(SONIC)
            pores = neutron if is_alone else self._less_gas(pores, neutron)
        if self.is_from_sonic.any():
            by_sonic = self._by_sonic()
            pores = np.where(self.is_from_sonic & np.isfinite(by_sonic), by_sonic, pores)
        return np.where(self.has_no_pores, 0.0, np.minimum(pores, MOST_POROSITY))

    def _less_gas(self, by_density: Array, by_neutron: Array) -> Array:
        """A carbonate's matrix is less sure than a sand's, so any crossover there is shared out."""
        pores = porosity.less_gas(by_density, by_neutron)
        shared = np.fmin(pores, (2 * by_density + by_neutron) / 3)
        return np.where(self.is_carbonate, shared, pores)

    def _by_sonic(self) -> Array:
        """The time average suits carbonates, and Raymer's equation sands."""
        pores = self._porosity("raymer")
        if self.is_carbonate.any():
            pores = np.where(self.is_carbonate, self._porosity("wyllie"), pores)
        return np.where(pores > MOST_POROSITY, np.nan, np.minimum(pores, MOST_SONIC_POROSITY))

    def _effective_porosity(self, method: Method) -> Array:
        match method:
            case FromCurve():
                return self.parameters.shifted("porosity", self.log(method.curve))
            case "total":
                return self.total_porosity
            case "whole_shale":
                return self.total_porosity - self.shale_or_none
            case "scaled":
                return self.total_porosity * (1 - self.shale_or_none)
        bound = np.where(
            self.shale_or_none == 0, 0, self.shale_or_none * self.parameters["shale_porosity"]
        )
        return self.total_porosity - bound

    def _flow(self, method: Method) -> Array:
        if isinstance(method, FromCurve):
            return self.log(method.curve)
        if isinstance(method, Linear):
            return np.asarray(10 ** np.minimum(linear(method, self.term), 10))
        model = self.calibration.permeability
        if method in ("timur", "coates") or (method == AUTO and (model is None or model.refusal)):
            pores = self.effective_porosity
            irreducible = self.parameters.given_or(
                "irreducible_saturation",
                lambda: permeability.buckles(pores, self.parameters["buckles_number"]),
            )
            law = permeability.coates if method == "coates" else permeability.timur
            return law(pores, irreducible)
        if model is None:
            message = f"The permeability method '{method}' needs a calibration to core plugs."
            raise InsufficientData(message, "permeability")
        fullest = list(model.regressions)[-1]
        name = {AUTO: "", "regression": fullest}.get(str(method), str(method))
        return np.where(self.has_no_pores, 0.0, 10 ** self._from_core(model, name))

    def _from_core(self, model: CoreModel, regression: str = "") -> Array:
        return model(
            self.term, self.parameters.facies, self.table.zonation.facies_names, regression
        )
