"""Writes the types of the client's keyword arguments, from the contracts."""

import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path

from google.protobuf import descriptor_pb2 as pb

_F = pb.FieldDescriptorProto
_PLAIN = {_F.TYPE_STRING: "str", _F.TYPE_BOOL: "bool", _F.TYPE_DOUBLE: "float"}
_HEAD = '''"""The types of the client's keyword arguments. Generated from proto/ by `make stubs`."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from google.protobuf.message import Message

# A message, its keys, or one of the study file's short forms of it.
Keys = Message | Mapping[str, Any] | bool | float | str | Iterable[Any]
'''

# Each type, the message whose fields it has, and those that its call takes by name instead.
OPTIONS = {
    "ConditioningOptions": ("ConditioningSteps", ""),
    "FileOptions": ("File", "path kind well"),
    "TableOptions": ("File", "path kind well decimal_mark"),
    "ImportOptions": ("File", "path"),
    "FieldOptions": ("Field", "name notes"),
    "TrainFaciesOptions": ("TrainFaciesModelRequest", "labels method curves"),
    "ClusterOptions": ("ClusterWellsRequest", "method clusters curves"),
    "ClassifyOptions": ("ClassifyWellsRequest", "model"),
    "ScoreOptions": ("ScoreFaciesRequest", "model"),
    "ComponentsOptions": ("AnalyseComponentsRequest", "curves"),
    "SequenceOptions": ("AnalyseSequenceRequest", "labels"),
    "DescribeOptions": ("DescribeFaciesRequest", "labels curves"),
    "CalibrateOptions": ("CalibrateToCoreRequest", "parameters overrides"),
    "PickettOptions": ("FitPickettRequest", "water parameters overrides model"),
    "EvaluateOptions": ("EvaluateWellsRequest", "parameters overrides model"),
    "PreviewOptions": ("PreviewWellRequest", "parameters overrides tops exclude_wells"),
    "CorrelateOptions": ("CorrelateTopsRequest", ""),
    "MapsOptions": ("MakeMapsRequest", "surfaces"),
    "DepthOptions": ("ConvertToDepthRequest", "volume"),
    "VolumesOptions": ("EstimateVolumesRequest", "reservoirs"),
    "MatchingOptions": ("BedMatching", "wells"),
    "FlowOptions": ("FlowSection", "wells"),
    "ProximityOptions": ("ProximityEquation", ""),
    "TieOptions": ("TieSettings", ""),
    "HorizonOptions": ("GridHorizonRequest", "top"),
    "TrackOptions": ("TrackHorizonsRequest", "tops"),
    "TrainSeismicOptions": ("TrainSeismicModelRequest", "target"),
    "PredictOptions": ("PredictVolumeRequest", "model components uncertainty"),
}
# These calls take no `wells` by name, so that key is among their options.
_WITH_WELLS = ("PickettOptions", "MapsOptions", "PredictOptions")


def write_options(descriptors: bytes, target: Path) -> None:
    contracts = _Contracts(pb.FileDescriptorSet.FromString(descriptors))
    lines = [line for name, terms in OPTIONS.items() for line in contracts.lines(name, *terms)]
    target.write_text(_HEAD + "\n".join(lines) + "\n", encoding="utf-8")


class _Contracts:
    def __init__(self, files: pb.FileDescriptorSet) -> None:
        self._messages: dict[str, pb.DescriptorProto] = {}
        self._enums: dict[str, pb.EnumDescriptorProto] = {}
        self._comments: dict[tuple[str, int], str] = {}
        for file in files.file:
            said = {tuple(at.path): at.leading_comments for at in file.source_code_info.location}
            self._enums |= {enum.name: enum for enum in file.enum_type}
            for place, message in enumerate(file.message_type):
                self._messages[message.name] = message
                self._messages |= {f"{message.name}.{m.name}": m for m in message.nested_type}
                self._enums |= {f"{message.name}.{enum.name}": enum for enum in message.enum_type}
                for number, field in enumerate(message.field):
                    self._comments[message.name, field.number] = said[4, place, 2, number]

    def lines(self, name: str, message: str, named: str) -> Iterator[str]:
        yield from ("", "", f"class {name}(TypedDict, total=False):")
        for key, (kind, comment) in self._keys(self._messages[message], name).items():
            if key not in named.split():
                yield f"    {key}: {kind} | None"
                text = " ".join(comment.replace('"', "'").replace("\\", "/").split())
                yield from textwrap.wrap(
                    f'"""{text}"""', 100, initial_indent="    ", subsequent_indent="    "
                )

    def _keys(self, message: pb.DescriptorProto, name: str) -> Mapping[str, tuple[str, str]]:
        keys = self._fields(message)
        if keys.pop("selection", None):
            if name in _WITH_WELLS:
                keys["wells"] = "str | Iterable[str]", "Wells by UWI or name. By default, all."
            keys["exclude_wells"] = "str | Iterable[str]", "Wells to leave out."
        for place, group in enumerate(message.oneof_decl):
            fields = (f for f in message.field if f.HasField("oneof_index"))
            members = [f for f in fields if f.oneof_index == place and f.type == _F.TYPE_MESSAGE]
            if members and not group.name.startswith("_"):
                words = ", ".join(f'"{member.name}"' for member in members)
                keys[group.name] = f"Literal[{words}]", "Its own keys may stand beside it."
                for member in members:
                    keys = self._fields(self._messages[_short(member.type_name)]) | keys
        return keys

    def _fields(self, message: pb.DescriptorProto) -> dict[str, tuple[str, str]]:
        return {
            field.name: (self._kind(field), self._comments.get((message.name, field.number), ""))
            for field in message.field
        }

    def _kind(self, field: pb.FieldDescriptorProto) -> str:
        if field.type == _F.TYPE_MESSAGE:
            inner = self._messages.get(_short(field.type_name))
            return "Mapping[Any, Any]" if inner and inner.options.map_entry else "Keys"
        kind = _PLAIN.get(field.type, "int")
        if field.type == _F.TYPE_ENUM:
            unspecified, *values = self._enums[_short(field.type_name)].value
            prefix = unspecified.name.removesuffix("UNSPECIFIED")
            words = ", ".join(f'"{value.name.removeprefix(prefix).lower()}"' for value in values)
            kind = f"Literal[{words}] | int"
        return f"{kind} | Iterable[{kind}]" if field.label == _F.LABEL_REPEATED else kind


def _short(type_name: str) -> str:
    return type_name.removeprefix(".bedset.v1.")
