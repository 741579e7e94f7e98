"""Messages from plain data: a study file's tables, or a client call's keyword arguments.

Keys are field names. Five short forms keep the data readable:

- one value stands for a list of one;
- an enum is its last words in lower case: ``"gamma_ray"``;
- ``true`` is an empty message, and ``false`` none;
- ``method = "archie"`` picks that member of the oneof ``method``, whose keys may then stand
  beside it; the bare word ``"archie"`` will do for the whole message;
- any other bare value fills the message's first field of that type.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from google.protobuf.descriptor import Descriptor, FieldDescriptor
from google.protobuf.message import Message

from bedset.core.errors import InvalidInput, suggestion

M = TypeVar("M", bound=Message)

_F = FieldDescriptor
_INTEGERS = (_F.CPPTYPE_INT32, _F.CPPTYPE_INT64, _F.CPPTYPE_UINT32, _F.CPPTYPE_UINT64)
_EXPECTED: dict[int, tuple[tuple[type, ...], str]] = {
    _F.CPPTYPE_STRING: ((str, bytes), "text in quotes"),
    _F.CPPTYPE_BOOL: ((bool,), "true or false"),
    _F.CPPTYPE_DOUBLE: ((float, int), "a number"),
    _F.CPPTYPE_FLOAT: ((float, int), "a number"),
    _F.CPPTYPE_ENUM: ((str, int), "a word in quotes"),
    **dict.fromkeys(_INTEGERS, ((int,), "a whole number")),
}


def build(kind: type[M], data: Mapping[str, Any], path: str = "") -> M:
    """A message from plain data. None is left out; a wrong key or value is refused by its path.

    >>> from bedset.v1.calls_pb2 import Selection
    >>> build(Selection, {"field": "troll", "wells": "31/2-7"}).wells
    ['31/2-7']
    """
    message = kind()
    _fill(message, data, path)
    return message


def _fill(message: Message, data: Any, path: str) -> None:
    descriptor: Any = message.DESCRIPTOR
    message.SetInParent()
    if isinstance(data, Message):
        if data.DESCRIPTOR.full_name != descriptor.full_name:
            raise InvalidInput(f"'{path}' must be a {descriptor.name}.", path)
        message.MergeFrom(data)
        return
    table = data if isinstance(data, Mapping) else _expanded(descriptor, data, path)
    for key, value in _with_choices(descriptor, table, path).items():
        field, place = descriptor.fields_by_name[key], _join(path, key)
        if value is None or (value is False and field.message_type):
            continue
        if (group := field.containing_oneof) and (other := message.WhichOneof(group.name)):
            raise InvalidInput(f"'{place}' and '{other}' exclude each other; give one.", place)
        try:
            _set(message, field, value, place)
        except ValueError as error:
            raise InvalidInput(f"'{place}' cannot be {value!r}: {error}.", place) from error


def _expanded(descriptor: Descriptor, value: Any, path: str) -> Mapping[str, Any]:
    """The table that a bare value stands for."""
    if value is True:
        return {}
    if isinstance(value, str) and "method" in descriptor.oneofs_by_name:
        return {"method": value}
    sample = next(iter(_listed(value)), "")
    for field in descriptor.fields:
        if _fits(field, sample) and (field.is_repeated or not _is_list(value)):
            return {field.name: value}
    keys = ", ".join(descriptor.fields_by_name)
    raise InvalidInput(f"'{path}' must be a table with keys such as {keys}, not {value!r}.", path)


def _with_choices(descriptor: Descriptor, data: Mapping[str, Any], path: str) -> dict[str, Any]:
    """The table with each named choice, and the keys that belong to it, moved under its member."""
    table = dict(data)
    known = [*descriptor.fields_by_name]
    for group in descriptor.oneofs:
        members = {field.name: field.message_type for field in group.fields if field.message_type}
        known += [group.name] if members and not group.name.startswith("_") else []
        if (choice := table.pop(group.name, None)) is None:
            continue
        if not isinstance(choice, str) or choice not in members:
            place = _join(path, group.name)
            hint = suggestion(str(choice), members)
            raise InvalidInput(f"'{place}' cannot be {choice!r}. {hint}", place)
        inner = [key for key in members[choice].fields_by_name if key not in known]
        inner += [nested.name for nested in members[choice].oneofs if nested.name not in known]
        known += inner
        moved = {key: table.pop(key) for key in inner if key in table}
        given = table.get(choice, {})
        table[choice] = {**given, **moved} if isinstance(given, Mapping) else given
    for key in sorted(table.keys() - descriptor.fields_by_name.keys()):
        place, homes = _join(path, key), _homes(descriptor, key)
        hint = f"Did you mean '{_join(path, homes[0])}.{key}'?" if homes else suggestion(key, known)
        raise InvalidInput(f"Unknown key '{place}'. {hint}", place)
    return table


def _homes(descriptor: Descriptor, key: str) -> list[str]:
    """The tables one level down that have this key."""
    tables = {
        field.name: field.message_type for field in descriptor.fields if not field.is_repeated
    }
    return [name for name, table in tables.items() if table and key in table.fields_by_name]


def _set(message: Message, field: FieldDescriptor, value: Any, path: str) -> None:
    target = getattr(message, field.name)
    if field.message_type and field.message_type.GetOptions().map_entry:
        _set_entries(target, field.message_type, value, path)
    elif field.is_repeated and field.message_type:
        for number, item in enumerate(_listed(value), start=1):
            _fill(target.add(), item, f"{path}[{number}]")
    elif field.is_repeated:
        target.extend(_scalar(field, item, path) for item in _listed(value))
    elif field.message_type:
        _fill(target, value, path)
    else:
        setattr(message, field.name, _scalar(field, value, path))


def _set_entries(target: Any, entry: Descriptor, table: Any, path: str) -> None:
    if not isinstance(table, Mapping):
        raise InvalidInput(f"'{path}' must be a table, not {table!r}.", path)
    keys, values = entry.fields_by_name["key"], entry.fields_by_name["value"]
    for text, value in table.items():
        key = int(text) if keys.cpp_type in _INTEGERS else str(text)
        if values.message_type:
            _fill(target[key], value, _join(path, text))
        else:
            target[key] = _scalar(values, value, _join(path, text))


def _scalar(field: FieldDescriptor, value: Any, path: str) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if field.cpp_type == _F.CPPTYPE_STRING and type(value) is int:
        return str(value)  # A facies code, or a well called 42.
    if not _fits(field, value):
        raise InvalidInput(f"'{path}' must be {_EXPECTED[field.cpp_type][1]}, not {value!r}.", path)
    if isinstance(value, float) and np.isnan(value):
        raise InvalidInput(f"'{path}' must be a number, not NaN.", path)
    if field.enum_type and isinstance(value, str):
        prefix = field.enum_type.values[0].name.removesuffix("UNSPECIFIED")
        words = {v.name.removeprefix(prefix).lower(): v.number for v in field.enum_type.values[1:]}
        if value.lower() not in words:
            raise InvalidInput(f"'{path}' cannot be {value!r}. {suggestion(value, words)}", path)
        return words[value.lower()]
    return value


def _fits(field: FieldDescriptor, value: Any) -> bool:
    types = _EXPECTED.get(field.cpp_type, ((), ""))[0]
    return isinstance(value, types) and (bool in types or not isinstance(value, bool))


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable | Sequence) and not isinstance(value, str | bytes | Mapping)


def _listed(value: Any) -> list[Any]:
    return list(value) if _is_list(value) else [value]


def _join(path: str, key: object) -> str:
    return f"{path}.{key}" if path else str(key)
