"""From the contract's messages to the library's rules and plans."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from google.protobuf.message import Message

from bedset.core.errors import InvalidInput
from bedset.methods.petrophysics.calibration.core_fit import Plan
from bedset.methods.petrophysics.calibration.pickett import WaterZone
from bedset.methods.petrophysics.interpretation import minerals
from bedset.methods.petrophysics.parameters.overrides import (
    FromCurve,
    Linear,
    Method,
    Mineral,
    Minerals,
    QuickLook,
    Rule,
)
from bedset.methods.petrophysics.uncertainty.monte_carlo import Uncertainty
from bedset.v1 import petrophysics_methods_pb2 as methods
from bedset.v1 import petrophysics_pb2 as pb
from bedset.wire.reading import chosen, given

Tables = Sequence[methods.PetrophysicsParameters]


def rules_of(tables: Tables) -> list[Rule]:
    return [
        Rule(dict(_settings(table)), tuple(table.zone), tuple(table.facies), tuple(table.well))
        for table in tables
    ]


def plan_of(message: pb.CoreCalibration) -> Plan:
    return Plan(**{key: value for key, value in given(message).items() if key != "exclude_wells"})


def uncertainty_of(message: pb.MonteCarlo) -> Uncertainty:
    return Uncertainty(**given(message))


def water_zone_of(message: pb.WaterZone) -> WaterZone:
    """Its wells are left to the selection."""
    limits = {key: value for key, value in given(message).items() if not isinstance(value, list)}
    return WaterZone(Rule({}, tuple(message.zone), tuple(message.facies)), **limits)


def _settings(table: Message, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for field, value in table.ListFields():
        name = prefix + field.name
        if isinstance(value, methods.NumberOrCurve):
            if not (choice := chosen(value, "kind")) or choice[1] == "":
                raise InvalidInput(f"'{name}' needs a number or a curve.", name)
            yield name, choice[1]
        elif isinstance(value, bool):
            yield name, float(value)
        elif name == "cutoffs":
            yield from _settings(value, "cutoffs.")
        elif name == "pore_space":
            yield name, "total" if value == methods.PORE_SPACE_TOTAL else "effective"
        elif name == "resistivity":
            yield name, FromCurve(value)
        elif name == "shale_volume":
            several = tuple(_method(name, one) for one in value)
            yield name, several if len(several) > 1 else several[0]
        elif isinstance(value, Message):
            yield name, _method(name, value)


def _method(step: str, message: Message) -> Method:
    if not (choice := chosen(message)):
        raise InvalidInput(f"'{step}' needs a method.", step)
    name, options = choice
    match options:
        case str():
            return FromCurve(options)
        case methods.LinearEquation():
            return Linear(dict(sorted(options.coefficients.items())), options.intercept)
        case methods.QuickLook():
            points = tuple((point.md_m, point.value) for point in options.points)
            return QuickLook(tuple(options.curves), points)
        case methods.MineralSolver():
            parts = tuple(replace(Mineral(""), **given(part)) for part in options.components)
            model = Minerals(parts, tuple(options.curves), dict(options.log_errors))
            return minerals.completed(model)
    return name
