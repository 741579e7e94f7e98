"""A trained seismic model, and the form in which it is stored."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.models import ModelState
from bedset.methods.seismic.attributes.features import Feature
from bedset.methods.seismic.attributes.names import INVERTED
from bedset.methods.seismic.inversion.fitting import Inversion, Unlogged
from bedset.methods.seismic.inversion.low_frequency import LowFrequencyModel, Trend, doubt_of
from bedset.methods.seismic.prediction.network import Network
from bedset.methods.seismic.prediction.regression import Regression
from bedset.methods.seismic.structure.background import Background
from bedset.methods.seismic.structure.geological_time import Structure
from bedset.methods.seismic.structure.kriging import Covariance
from bedset.methods.seismic.structure.misties import Misties
from bedset.methods.seismic.structure.smoothing import Smoothing
from bedset.methods.seismic.structure.steering import Steering
from bedset.methods.seismic.structure.surfaces import Surface, Window

METHOD = "seismic"


@dataclass(frozen=True, eq=False)
class Predictor:
    """A regression, plus any network on its features, plus any kriged residuals.

    ``error`` is the blind-well RMS in the transformed target, at each whole age from ``first_age``.
    Unless the background follows the structure, an age is a sample's number.
    """

    regression: Regression
    error: Array
    first_age: float = 0.0
    network: Network | None = None
    background: Background | None = None


@dataclass(frozen=True, eq=False)
class SeismicModel:
    """``predictors`` are by component, such as "combined", for traces of this sampling.

    They predict the target after ``transform``; results are held from ``low`` to ``high``.
    ``inversion`` makes the attribute of inverted impedance. The traces must have had ``smoothing``,
    and ``steering`` corrects the ages that ``structure`` gives them.
    """

    predictors: Mapping[str, Predictor]
    structure: Structure | None
    samples: int
    first: float
    step: float
    transform: str
    low: float
    high: float
    window: Window
    inversion: Inversion | None = None
    smoothing: Smoothing = field(default_factory=Smoothing)
    steering: Steering | None = None

    def inversion_for(self, component: str) -> Inversion | None:
        """The inversion, if that predictor reads it."""
        features = self.predictors[component].regression.features
        return self.inversion if any(f.attribute == INVERTED for f in features) else None

    def relative_error(self, component: str, positions_m: Array) -> Array:
        """The error of a predictor at these places, over its error at a well that is left out."""
        inversion = self.inversion_for(component)
        kriged = self.predictors[component].background or (inversion and inversion.kriged)
        if not kriged:
            return np.ones(len(positions_m))
        if inversion:
            return np.sqrt(doubt_of(kriged, positions_m))
        return kriged.relative_error(positions_m)

    def to_state(self) -> ModelState:
        arrays: dict[str, Any] = {}
        return ModelState(METHOD, _set_aside(asdict(self), arrays), arrays)

    @classmethod
    def from_state(cls, state: ModelState) -> "SeismicModel":
        if state.method != METHOD:
            raise InvalidInput(f"This is a {state.method} model, not a seismic one.", "model")
        stored = _put_back(state.settings, state.arrays)
        parts = {
            "predictors": {name: _predictor(**own) for name, own in stored["predictors"].items()},
            "structure": stored["structure"] and Structure(**stored["structure"]),
            "window": Window(**{end: s and Surface(**s) for end, s in stored["window"].items()}),
            "inversion": _inversion(**stored["inversion"]) if stored.get("inversion") else None,
            "smoothing": Smoothing(**stored.get("smoothing", {})),
            "steering": _steering(**stored["steering"]) if stored.get("steering") else None,
        }
        return cls(**stored | parts)


def _predictor(regression: Any, network: Any, background: Any, **plain: Any) -> Predictor:
    regression["features"] = tuple(Feature(**feature) for feature in regression["features"])
    return Predictor(
        Regression(**regression),
        network=network and Network(**network),
        background=background and _background(**background),
        **plain,
    )


def _background(covariance: Any, **plain: Any) -> Background:
    return Background(Covariance(**covariance), **plain)


def _inversion(background: Any, unlogged: Any = None, **plain: Any) -> Inversion:
    trend, residuals = Trend(**background["trend"]), _background(**background["residuals"])
    model = LowFrequencyModel(trend, residuals)
    return Inversion(background=model, unlogged=unlogged and Unlogged(**unlogged), **plain)


def _steering(misties: Any, **plain: Any) -> Steering:
    return Steering(misties=misties and Misties(**misties), **plain)


def _set_aside(value: Any, arrays: dict[str, Any]) -> Any:
    """Plain data with each array moved to ``arrays``, and its key left in its place."""
    if isinstance(value, np.ndarray):
        arrays[key := f"array_{len(arrays)}"] = value
        return {"array": key}
    if isinstance(value, dict):
        return {name: _set_aside(item, arrays) for name, item in value.items()}
    return value


def _put_back(value: Any, arrays: Mapping[str, Any]) -> Any:
    if not isinstance(value, Mapping):
        return value
    if "array" in value:
        return arrays[value["array"]]
    return {name: _put_back(item, arrays) for name, item in value.items()}
