"""The mineral solver: the volumes, none negative and summing to one, that best explain the logs."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family
from bedset.methods.petrophysics.lithology import minerals
from bedset.methods.petrophysics.parameters.overrides import Mineral, Minerals
from bedset.methods.petrophysics.screening.input_logs import InputLogs

_LOGS = (Family.BULK_DENSITY.value, Family.NEUTRON.value, Family.SONIC.value)
_ERRORS = dict(zip(_LOGS, (0.025, 0.025, 4.0), strict=True)) | {"gamma_ray": 10.0}
# Neutron is on the limestone scale. The clay is dry, so the fluids make up total porosity.
_KNOWN = {
    "quartz": astuple(minerals.QUARTZ),
    "calcite": astuple(minerals.CALCITE),
    "dolomite": astuple(minerals.DOLOMITE),
    "anhydrite": astuple(minerals.ANHYDRITE),
    "halite": astuple(minerals.HALITE),
    "clay": astuple(minerals.DRY_CLAY),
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


def solve(model: Minerals, logs: InputLogs) -> Volumes:
    """A sample uses the logs that it has."""
    from bedset.methods.facies.features.compositional import unmix

    model = completed(model)
    parts, curves = model.components, model.curves
    mixture = unmix(
        np.column_stack([logs[curve] for curve in curves]),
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
