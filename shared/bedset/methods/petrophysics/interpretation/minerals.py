"""The mineral solver: the volumes, none negative and summing to one, that best explain the logs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family
from bedset.methods.petrophysics.parameters.input_logs import Readings
from bedset.methods.petrophysics.parameters.overrides import Mineral, Minerals

_LOGS = (Family.BULK_DENSITY.value, Family.NEUTRON.value, Family.SONIC.value)
_ERRORS = dict(zip(_LOGS, (0.025, 0.025, 4.0), strict=True)) | {"gamma_ray": 10.0}
# Neutron is on the limestone scale. The clay is dry, so the fluids make up total porosity.
_KNOWN = {
    "quartz": (2.65, -0.04, 55.5),
    "calcite": (2.71, 0.0, 47.5),
    "dolomite": (2.87, 0.02, 43.5),
    "anhydrite": (2.98, -0.02, 50.0),
    "halite": (2.04, -0.03, 67.0),
    "clay": (2.70, 0.30, 75.0),
    "water": (1.0, 1.0, 189.0),
    "oil": (0.8, 1.0, 230.0),
}
_FLUIDS = ("water", "oil", "gas")
_USUAL = tuple(map(Mineral, ("quartz", "calcite", "clay", "water")))


@dataclass(frozen=True, eq=False)
class Volumes:
    """``misfit`` is the RMS of the logs' residuals, each over its standard error."""

    by_name: Mapping[str, Array]
    porosity: Array
    misfit: Array


def completed(model: Minerals) -> Minerals:
    """The model with its defaults filled in, or an error that says what it lacks."""
    parts = model.components or _USUAL
    named = [curve for part in parts for curve in part.responses]
    any_known = any(part.name.lower() in _KNOWN for part in parts)
    curves = model.curves or tuple(dict.fromkeys([*(_LOGS if any_known else ()), *named]))
    parts = tuple(_with_responses(part, curves) for part in parts)
    if len({part.name.lower() for part in parts}) < len(parts):
        raise InvalidInput("Each of the 'components' needs a name of its own.", "components")
    if {part.fluid for part in parts} != {True, False}:
        raise InvalidInput(
            "The 'components' need a solid and a fluid, such as water.", "components"
        )
    for curve, error in model.log_errors.items():
        if curve not in curves or error <= 0:
            message = f"'log_errors' takes an error above 0 for any of {', '.join(curves)}."
            raise InvalidInput(message, "log_errors")
    spans = {curve: np.ptp([part.responses[curve] for part in parts]) for curve in curves}
    errors = {curve: _ERRORS.get(curve, 0.03 * float(spans[curve]) or 1.0) for curve in curves}
    return Minerals(parts, curves, errors | dict(model.log_errors))


def solve(model: Minerals, readings: Readings) -> Volumes:
    """A sample uses the logs that it has."""
    from bedset.methods.facies.features.compositional import unmix

    model = completed(model)
    parts, curves = model.components, model.curves
    mixture = unmix(
        np.column_stack([readings[curve] for curve in curves]),
        np.array([[part.responses[curve] for part in parts] for curve in curves]),
        scale=np.array([model.log_errors[curve] for curve in curves]),
    )
    by_name = {part.name: share for part, share in zip(parts, mixture.shares.T, strict=True)}
    fluids = mixture.shares[:, [part.fluid for part in parts]]
    return Volumes(by_name, fluids.sum(axis=1), mixture.misfit)


def _with_responses(part: Mineral, curves: tuple[str, ...]) -> Mineral:
    usual = dict(zip(_LOGS, _KNOWN.get(part.name.lower(), ()), strict=False))
    responses = usual | dict(part.responses)
    if lacking := [curve for curve in curves if curve not in responses]:
        hint = "" if usual else f" It is not a built-in one. {suggestion(part.name, _KNOWN)}"
        message = f"The component '{part.name}' needs 'responses' for {', '.join(lacking)}.{hint}"
        raise InvalidInput(message, "components")
    return Mineral(part.name, responses, part.fluid or part.name.lower() in _FLUIDS)
