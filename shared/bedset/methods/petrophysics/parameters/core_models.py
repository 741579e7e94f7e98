"""Regressions that give porosity and permeability from logs, as fitted to core."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InvalidInput
from bedset.core.models import ModelState
from bedset.methods.petrophysics.parameters.overrides import Linear
from bedset.methods.petrophysics.parameters.rock_types import RockTypes

# The porosity that the logs give before any calibration, and that less its share of fines.
LOG_POROSITY, CLEAN_POROSITY = "log_porosity", "clean_porosity"
_METHOD = "core_calibration"

Inputs = Callable[[str], Array]


def linear(equation: Linear, inputs: Inputs) -> Array:
    terms = (weight * inputs(curve) for curve, weight in equation.coefficients.items())
    return np.asarray(sum(terms, start=np.asarray(equation.intercept)))


@dataclass(frozen=True)
class Regression:
    """One equation for all rock, and others for the facies that have their own."""

    overall: Linear
    by_facies: Mapping[str, Linear] = field(default_factory=dict)

    def __call__(self, inputs: Inputs, facies: IntArray, names: tuple[str, ...]) -> Array:
        values = linear(self.overall, inputs)
        for place, name in enumerate(names):
            if name in self.by_facies:
                values = np.where(facies == place, linear(self.by_facies[name], inputs), values)
        return values


@dataclass(frozen=True)
class CoreModel:
    """``regressions`` run from the simplest. An estimate is held between ``low`` and ``high``.

    ``error`` is how far it was off, on the whole, in a core or well that it had not seen. A model
    with a ``refusal``, which says why, is used only when a rule names it.
    """

    regressions: Mapping[str, Regression]
    chosen: str
    low: float
    high: float
    error: float = 0.0
    refusal: str = ""

    def __call__(
        self, inputs: Inputs, facies: IntArray, names: tuple[str, ...], regression: str = ""
    ) -> Array:
        """Where a regression lacks a log, the next simpler one that has its logs stands in."""
        order = list(self.regressions)
        values: NDArray[Any] = np.asarray(np.nan)
        for name in reversed(order[: order.index(regression or self.chosen) + 1]):
            if np.isnan(values).any():
                simpler = self.regressions[name](inputs, facies, names)
                values = np.where(np.isnan(values), simpler, values)
        return np.asarray(np.clip(values, self.low, self.high))


@dataclass(frozen=True)
class Calibration:
    """Total porosity, and the log10 of permeability in mD; either is absent without plugs."""

    porosity: CoreModel | None = None
    permeability: CoreModel | None = None
    rock_types: RockTypes | None = None

    @property
    def models(self) -> dict[str, CoreModel]:
        both = {"porosity": self.porosity, "permeability": self.permeability}
        return {name: model for name, model in both.items() if model}

    def state(self) -> ModelState:
        settings = {name: _as_data(model) for name, model in self.models.items()}
        if self.rock_types:
            settings["rock_types"] = asdict(self.rock_types)
        return ModelState(_METHOD, settings)

    @classmethod
    def from_state(cls, state: ModelState) -> "Calibration":
        if state.method != _METHOD:
            raise InvalidInput(f"The model is '{state.method}', not a core calibration.", "model")
        settings = dict(state.settings)
        types = settings.pop("rock_types", None)
        models = {name: _from_data(data) for name, data in settings.items()}
        return cls(**models, rock_types=RockTypes(**types) if types else None)


def _as_data(model: CoreModel) -> dict[str, Any]:
    """Regressions go as a list, since stored JSON does not keep the order of keys."""
    data = asdict(model)
    return data | {"regressions": list(data["regressions"].items())}


def _from_data(data: Mapping[str, Any]) -> CoreModel:
    regressions = {
        name: Regression(
            Linear(**own["overall"]),
            {facies: Linear(**equation) for facies, equation in own["by_facies"].items()},
        )
        for name, own in data["regressions"]
    }
    return CoreModel(**{**data, "regressions": regressions})
