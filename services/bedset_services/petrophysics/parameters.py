"""From the contract's messages to the library's rules and plans."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from google.protobuf.message import Message

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.rock_names import Lithology, lithology_named
from bedset.methods.petrophysics.calibration.core_fit import CalibrationPlan
from bedset.methods.petrophysics.calibration.pickett import WaterZone
from bedset.methods.petrophysics.calibration.plugs import Overburden
from bedset.methods.petrophysics.calibration.rock_typing import RockTyping
from bedset.methods.petrophysics.interpretation import mineral_solver
from bedset.methods.petrophysics.parameters.overrides import (
    AUTO,
    FromCurve,
    Linear,
    Method,
    Mineral,
    Minerals,
    QuickLook,
    Rule,
)
from bedset.methods.petrophysics.uncertainty.options import Uncertainty
from bedset.v1 import petrophysics_methods_pb2 as methods
from bedset.v1 import petrophysics_pb2 as pb
from bedset.wire.reading import chosen, given

Tables = Sequence[methods.PetrophysicsParameters]

_CHOICES = {
    ("pore_space", methods.PORE_SPACE_TOTAL): "total",
    ("rw_source", methods.RW_SOURCE_SP): "sp",
    ("rw_source", methods.RW_SOURCE_FIELD): AUTO,
    ("pore_space", methods.PORE_SPACE_EFFECTIVE): "effective",
}


def rules_of(tables: Tables) -> list[Rule]:
    return [rule for table in tables for rule in (rule_of(table), *_lithology_rules(table))]


def rule_of(table: methods.PetrophysicsParameters) -> Rule:
    """All but its map from facies to lithology, which is a rule for each facies."""
    return Rule(dict(_settings(table)), tuple(table.zone), tuple(table.facies), tuple(table.well))


def plan_of(message: pb.CoreCalibration) -> CalibrationPlan:
    options = {key: value for key, value in given(message).items() if key != "exclude_wells"}
    if message.HasField("overburden"):
        options["overburden"] = Overburden(**given(message.overburden))
    if message.HasField("rock_types"):
        types = message.rock_types
        options["rock_types"] = RockTyping(
            types.WhichOneof("method") or RockTyping.method,
            tuple(types.boundaries_um),
            types.count if types.HasField("count") else None,
        )
    return CalibrationPlan(**options)


def uncertainty_of(message: pb.MonteCarlo) -> Uncertainty:
    return Uncertainty(**given(message))


def with_field_m(request: pb.FitPickettRequest) -> pb.WaterZone:
    """The request's water zone, which takes the field's ``m`` if it has none of its own."""
    water = pb.WaterZone()
    if request.parameters.m.HasField("number"):
        water.m = request.parameters.m.number
    water.MergeFrom(request.water)
    return water


def water_zone_of(message: pb.WaterZone) -> WaterZone:
    """Its wells are left to the selection."""
    limits = {key: value for key, value in given(message).items() if not isinstance(value, list)}
    return WaterZone(Rule({}, tuple(message.zone), tuple(message.facies)), **limits)


def _lithology_rules(table: methods.PetrophysicsParameters) -> Iterator[Rule]:
    for facies, rock in sorted(table.facies_lithology.items()):
        settings = {"lithology": _lithology("facies_lithology", rock)}
        yield Rule(settings, tuple(table.zone), (facies,), tuple(table.well))


def _lithology(key: str, name: str) -> str:
    if rock := lithology_named(name):
        return rock.value
    hint = suggestion(name, [rock.value for rock in Lithology])
    raise InvalidInput(f"'{key}' cannot be '{name}'. {hint}", key)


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
        elif field.enum_type:
            yield name, _CHOICES.get((name, value), str(value))
        elif name == "lithology":
            yield name, _lithology(name, value)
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
            return mineral_solver.completed(model)
    return name
