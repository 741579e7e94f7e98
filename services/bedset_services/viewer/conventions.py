"""What the page shares with the report and the contracts: scales, colours and parameters."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from typing import Any

from google.protobuf.descriptor import FieldDescriptor

from bedset.core.families import LOGARITHMIC
from bedset.core.rock_names import Lithology
from bedset.methods.facies.features.crossplots import mineral_points
from bedset.methods.petrophysics.lithology.minerals import MATRICES
from bedset.study.plots import colours, log_scales
from bedset.v1.petrophysics_methods_pb2 import NumberOrCurve, PetrophysicsParameters, PlainMethod

_SHOWN_MATRICES = (Lithology.SANDSTONE, Lithology.LIMESTONE, Lithology.DOLOMITE)


@cache
def conventions() -> dict[str, Any]:
    return {
        "logged": [list(map(asdict, track)) for track in log_scales.LOGGED],
        "computed": [list(map(asdict, track)) for track in log_scales.COMPUTED],
        "logarithmic": LOGARITHMIC,
        "colours": {
            "rocks": colours.ROCK_COLOURS,
            "spare": colours.SPARE_COLOURS,
            "zones": colours.ZONE_COLOURS,
            "lithology": log_scales.LITHOLOGY_COLOURS,
            "flags": log_scales.FLAG_COLOURS,
        },
        "matrices": {rock: asdict(MATRICES[rock]) for rock in _SHOWN_MATRICES},
        "minerals": {name: {"l": at[1], "k": at[2]} for name, at in mineral_points().items()},
        "parameters": dict(_parameters(PetrophysicsParameters.DESCRIPTOR)),
    }


def _parameters(table: Any, prefix: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Each key that takes a number or a curve; or else its choices, with the JSON of each."""
    for field in table.fields:
        if field.message_type is NumberOrCurve.DESCRIPTOR:
            yield prefix + field.name, {}
        elif field.name == "cutoffs":
            yield from _parameters(field.message_type, "cutoffs.")
        elif choices := _choices(field):
            yield field.name, {"choices": choices}


def _choices(field: Any) -> dict[str, Any]:
    if field.name == "lithology":
        return {rock.value: rock.value for rock in Lithology}
    if field.type == FieldDescriptor.TYPE_BOOL:
        return {"yes": True, "no": False}
    if field.enum_type:
        prefix = field.enum_type.values[0].name.removesuffix("UNSPECIFIED")
        return {v.name.removeprefix(prefix).lower(): v.name for v in field.enum_type.values[1:]}
    members = field.message_type.fields if field.message_type else ()
    names = [one.name for one in members if one.message_type is PlainMethod.DESCRIPTOR]
    return {name: [{name: {}}] if field.is_repeated else {name: {}} for name in names}
