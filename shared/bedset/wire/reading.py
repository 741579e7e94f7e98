"""Messages to plain data."""

from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message


def to_data(message: Message, *, zeros: bool = True) -> dict[str, Any]:
    """A message as dictionaries and lists, in the form that ``build`` reads.

    ``zeros=False`` also leaves out the plain fields that hold their default, which makes the
    result fit to pass as keyword arguments.

    >>> from bedset.v1.calls_pb2 import SEVERITY_REPAIR, Note
    >>> to_data(Note(severity=SEVERITY_REPAIR, message="Sorted."), zeros=False)
    {'severity': 'repair', 'message': 'Sorted.'}
    """
    present = {field.name for field, _ in message.ListFields()}
    fields: Any = message.DESCRIPTOR.fields
    return {
        field.name: _field(field, getattr(message, field.name), zeros)
        for field in fields
        if field.name in present or (zeros and not field.has_presence)
    }


def given(message: Message) -> dict[str, Any]:
    """The fields that are set, as keyword arguments for a method that has its own defaults."""
    return to_data(message, zeros=False)


def chosen(message: Message, group: str = "method") -> tuple[str, Any] | None:
    """The name and the value of the oneof's member that is set, if one is."""
    name = message.WhichOneof(group)
    return (name, getattr(message, name)) if name else None


def _field(field: FieldDescriptor, value: Any, zeros: bool) -> Any:
    if field.message_type and field.message_type.GetOptions().map_entry:
        kind = field.message_type.fields_by_name["value"]
        return {key: _single(kind, value[key], zeros) for key in sorted(value)}
    if field.is_repeated:
        return [_single(field, item, zeros) for item in value]
    return _single(field, value, zeros)


def _single(field: FieldDescriptor, value: Any, zeros: bool) -> Any:
    if field.message_type:
        return to_data(value, zeros=zeros)
    if (words := field.enum_type) and value in words.values_by_number:
        prefix = words.values[0].name.removesuffix("UNSPECIFIED")
        return words.values_by_number[value].name.removeprefix(prefix).lower()
    return value
